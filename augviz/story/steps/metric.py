"""Metric costs: a step a round, after the answer's updates and each rule's example.

Every route shows one corner's wave. The kernel's route has the whole table too.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from augviz.candidates import is_shortlist
from augviz.graph import pair_keys
from augviz.model import IntArray, counted
from augviz.paper.lifting import Update
from augviz.pipeline import traces
from augviz.story.builder import StoryBuilder, view
from augviz.story.by_hand import add_by_hand
from augviz.story.cut_picture import CutPicture
from augviz.story.format import HeatView, WaveRounds
from augviz.story.heat import add_heat
from augviz.story.steps.cost_table import TABLE_NODES, CostTable
from augviz.story.steps.structure import corner_marks
from augviz.story.steps.updates import UpdateSteps
from augviz.story.steps.wave import WaveSteps
from augviz.story.wave import Wave

STAGE = "Metric costs"
TOLD_ROUNDS = 6  # later rounds share one step
TOLD_UPDATES = 8
TOLD_UPDATES_IF_LARGE = 3
FOLDED_UPDATES = 1_200


def build_tie(builder: StoryBuilder, picture: CutPicture) -> None:
    """Say that lengths take the place of costs. `builder` tells the run by length."""
    builder.stage = STAGE
    count, leaves = len(builder.run.trace.cover.chosen), picture.structure.leaves
    links = counted(count, "link")
    settled = f"the solver has settled it at {count:,}"
    if count == (len(leaves) + 1) // 2:
        settled = f"the {len(leaves):,} leaves settle it at {count:,}"
    text = (
        f"All links cost the same, so only their number counts, and {settled}. Many"
        " such answers tie, and we want a short one. So from here on the budget is"
        f" {links}, and {builder.length_as_cost()}."
    )
    right = view("structure", nodes={"leaf": leaves})
    builder.step("lengths", text, builder.today(hulls=True), right)


def build_metric(builder: StoryBuilder, picture: CutPicture, wave: Wave) -> None:
    builder.stage = STAGE
    trace, table = builder.run.trace, None
    if isinstance(trace, traces.KernelTrace):
        used = [update for updates in trace.derivations for update in updates]
        table = CostTable(trace.kernel.completion, used)
    else:
        _build_quicker_route(builder, picture, wave)
    _Rounds(builder, picture, wave, table).build()
    add_by_hand(builder, picture)


def _build_quicker_route(
    builder: StoryBuilder, picture: CutPicture, wave: Wave
) -> None:
    trace = builder.run.trace
    reason = builder.run.plan.reason
    if isinstance(trace, traces.DirectTrace):
        reason = trace.reason
    route = "The solver took a quicker route than the paper's."
    if isinstance(trace, traces.TooManyLeaves):
        route = "The solver has stopped here."
    text = (
        f"{route} {reason} To show the paper's stages anyway, we compute them now for"
        f" one corner, {picture.name(wave.source)}"
    )
    if is_shortlist(builder.given):
        text += f", with the {len(builder.links):,} most promising links"
    marks = corner_marks(picture, chains=False) | {"source": [wave.source]}
    right = view("structure", nodes=marks, about=[wave.source])
    builder.step("complete", f"{text}.", builder.today(hulls=True), right)


@dataclass
class _Rounds:
    builder: StoryBuilder
    picture: CutPicture
    wave: Wave
    table: CostTable | None

    def build(self) -> None:
        builder, table, numbers = self.builder, self.table, self._numbers
        if table:
            tables = [("Cheapest candidates", table.offered(numbers[0]))]
            for round_ in numbers:
                title = f"Completed costs, up to {self._reach(round_)}"
                tables.append((title, table.after(round_)))
            if len(table.nodes) < len(table.completion.sources):
                tables = [(f"{title} (excerpt)", costs) for title, costs in tables]
            labels = [self.picture.label(node) for node in table.nodes]
            infinity = table.completion.relaxation.infinity
            add_heat(builder, labels, table.nodes.tolist(), tables, infinity)
        is_idle = self._is_idle()
        self._build_opening(is_idle)
        if is_idle:
            return
        if data := self._waves.data():
            builder.story["wave"] = data
        for index, (since, round_) in enumerate(pairwise([0, *numbers])):
            self._build_round(index, since, round_)

    @cached_property
    def _numbers(self) -> list[int]:
        """The last round of each step."""
        every = self.wave.layers.rounds[1:]
        if self.table:
            every = sorted({*every, *self.table.completion.rounds})
        return every[: TOLD_ROUNDS - 1] + every[TOLD_ROUNDS - 1 :][-1:] or [1]

    @cached_property
    def _waves(self) -> WaveSteps:
        return WaveSteps(self.builder, self.picture, self.wave)

    @cached_property
    def _updates(self) -> UpdateSteps:
        marks = corner_marks(self.picture, chains=False)
        links = self.wave.relaxation.links
        return UpdateSteps(self.builder, self.picture, links, marks)

    @cached_property
    def _used(self) -> list[Update]:
        """The answer's updates that get a step of their own."""
        most = TOLD_UPDATES
        if self.picture.structure.node_count > TABLE_NODES:
            most = TOLD_UPDATES_IF_LARGE
        seen = map(self._as_seen, self.table.used if self.table else ())
        return [update for update in seen if update.old != update.new][:most]

    @cached_property
    def _by_pair(self) -> tuple[IntArray, IntArray]:
        """The candidates' pair keys in order, and their rows."""
        keys = pair_keys(self.wave.relaxation.links.ends)
        rows = keys.argsort()
        return keys[rows], rows

    def _as_seen(self, update: Update) -> Update:
        """Return the update with the old cost that is seen, maybe a candidate's."""
        links, (keys, rows) = self.wave.relaxation.links, self._by_pair
        (key,) = pair_keys(np.array([[update.source, update.node]]))
        rows = rows[keys.searchsorted(key) : keys.searchsorted(key, "right")]
        costs = links.costs[rows[links.weights[rows] <= update.round]].tolist()
        if update.old is not None:
            costs.append(update.old)
        return update._replace(old=min(costs, default=None))

    def _is_idle(self) -> bool:
        """Return whether completing the costs is seen to change nothing."""
        table = self.table
        if not len(self.wave.relaxation.useful) or not self.wave.last_round:
            return True
        if not table or len(table.nodes) < self.picture.structure.node_count:
            return False
        spans = pairwise([0, *self._numbers])
        return not any(table.lowered(since, round_) for since, round_ in spans)

    def _build_opening(self, is_idle: bool) -> None:
        builder, ends = self.builder, self.wave.relaxation.links.ends
        rows = builder.cheapest(self.picture.structure.node_of)
        if self.picture.structure.node_count > TABLE_NODES:
            rows = np.flatnonzero((ends == self.wave.source).sum(axis=1) == 1).tolist()
            rows = sorted(rows, key=builder.links.costs.__getitem__)[:5]
        rows.sort(key=lambda row: -builder.links.costs[row])
        cheapest = {frozenset(ends[row].tolist()): row for row in rows}
        arcs = [
            builder.priced_arc(row, ends[row], "candidate")
            for pair, row in cheapest.items()
            if len(pair) == 2
        ]
        text = (
            "These are some of the candidates. A longer link, or several in a row, may"
            " cover the same cuts for less. So each pair of nodes now gets a completed"
            " cost: the least that it takes to cover every cut between them."
        )
        if is_idle:
            text = (
                "Each pair of nodes gets a completed cost: the least that it costs to"
                " cover every cut between them. No candidate can stand in for a dearer"
                " one here, so completing the costs changes nothing."
            )
        right = view("structure", nodes=self._updates.marks, links=arcs)
        heat = self.table and {"table": 0}
        builder.step("complete", text, builder.today(hulls=True), right, heat=heat)

    def _build_round(self, index: int, since: int, round_: int) -> None:
        builder, table = self.builder, self.table
        cells, folded = [], []
        if table:
            cells = table.lowered(since, round_)
            some = cells[: FOLDED_UPDATES // len(self._numbers)]
            folded = [self._as_seen(table.update(cell, round_)) for cell in some]
        self._build_examples(index, since, round_, folded)
        lead = f"Round {round_:,} allows {self._reach(round_)} to cover each pair"
        if index and any(since < other < round_ for other in self.wave.layers.rounds):
            lead = f"Later rounds allow up to {self._reach(round_)} for each pair"
        details, heat = [], None
        if table:
            lowered = counted(len(cells), "cost") if cells else "nothing"
            lead += f", which lowers {lowered} in the table"
            heat = {"table": index + 1, "fallen": cells}
            for update in folded:
                own: HeatView = {"table": index + 1, "focus": table.cell(update)}
                details.append(self._updates.fold(update, own))
        text, right = self._waves.told(since, round_)
        is_last = round_ == self._numbers[-1]
        until = self.wave.last_round if is_last else min(round_, self.wave.last_round)
        rounds: WaveRounds = {"since": str(since), "until": str(until), "lead": lead}
        if is_last:
            rounds["lead"] = f"This step takes all rounds from {since + 1:,} on"
            if not self.wave.is_whole:
                rounds["lead"] += f", up to round {until:,}"
            text += self._ending()
        if not index and "wave" in builder.story:
            text += " Click a node to start there."
        panes, text = (builder.today(hulls=True), right), f"{lead}. {text}"
        builder.step("round", text, *panes, heat=heat, details=details, wave=rounds)

    def _ending(self) -> str:
        if self.wave.is_whole:
            return " These costs are final."
        last = self.wave.last_round
        return f" The picture stops at round {last:,}, and later ones may lower more."

    def _build_examples(
        self, index: int, since: int, round_: int, folded: list[Update]
    ) -> None:
        """Add the answer's updates in these rounds, and one for each rule not told."""
        steps, table = self._updates, self.table
        shown = [update for update in self._used if since < update.round <= round_]
        spare = folded or self._in_wave(since, round_)
        for update in sorted(spare, key=lambda update: update.old is None):
            if update.rule not in steps.rules_told | {other.rule for other in shown}:
                shown.append(update)
        shown.sort(key=lambda update: update.rule == "triangle")
        fallen: list[list[int]] = []
        for update in dict.fromkeys(shown):
            if not table:
                steps.build(update, None, None)
                continue
            before: HeatView = {"table": index, "after": index + 1, "fallen": fallen}
            heat = before.copy()
            if cell := table.cell(update):
                fallen = [*fallen, cell]
                heat |= {"focus": cell, "fallen": fallen}
            steps.build(update, before, heat)

    def _in_wave(self, since: int, round_: int) -> list[Update]:
        """Return the wave's updates that beat a candidate, where jumps end or wash."""
        jumps = self.wave.jumps(since, round_)
        nodes = [jump.update.node for jump in jumps]
        washed = [jump.washed[0] for jump in jumps if jump.washed]
        if "shadow" not in self._updates.rules_told:
            nodes = washed + nodes
        seen = (self._as_seen(self.wave.causes.update(node, round_)) for node in nodes)
        return [update for update in seen if update.old != update.new]

    def _reach(self, round_: int) -> str:
        if (self.wave.relaxation.weights != 1).any():
            return f"weight {round_:,}"
        return counted(round_, "link")
