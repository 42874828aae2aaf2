"""One cost that falls: by the shadow rule, the triangle rule, or one and then both."""

from dataclasses import dataclass, field

from augviz.model import LinkTable
from augviz.paper.lifting import Update
from augviz.story.builder import StoryBuilder, link_arc, pair_arc, view
from augviz.story.cut_picture import CutPicture
from augviz.story.format import Arc, HeatView, Question, View

Told = tuple[str, str, View, View]  # the line, the text and the two panes


@dataclass
class UpdateSteps:
    builder: StoryBuilder
    picture: CutPicture
    links: LinkTable  # with their ends in the structure
    marks: dict[str, list[int]]
    rules_told: set[str] = field(default_factory=set)
    shadows_told: set[tuple[int, frozenset[int]]] = field(default_factory=set)

    def build(
        self, update: Update, before: HeatView | None, heat: HeatView | None
    ) -> None:
        """Add an update's step, after that of the shadow which its triangle uses."""
        shadow = update.link, frozenset((update.entry, update.node))
        is_unseen = self._has_shadow(update) and shadow not in self.shadows_told
        if update.rule == "triangle" and is_unseen:
            self.builder.step(*self._shadow_first(update), heat=before)
        self.shadows_told.add(shadow)
        told, question = self._told(update, alone=False), None
        if update.rule not in self.rules_told:
            question = self._question(update, told[3])
        self.builder.step(*told, question=question, heat=heat)
        self.rules_told.add(update.rule)

    def fold(self, update: Update, heat: HeatView) -> int:
        """Add an update as a folded step, which shows its shadow itself."""
        pair = self.picture.pair_name(update.source, update.node)
        name = f"{pair}: {self._result(update)['label']}"
        return self.builder.detail(name, *self._told(update, alone=True), heat=heat)

    def _has_shadow(self, update: Update) -> bool:
        return {*self.links.ends[update.link].tolist()} != {update.entry, update.node}

    def _price(self, update: Update) -> int:
        return int(self.links.costs[update.link])

    def _candidate(self, update: Update, kind: str = "real") -> Arc:
        price = self.builder.cost(self._price(update))
        return link_arc(update.link, self.links.ends[update.link], kind, price)

    def _pair(self, one: int, other: int, kind: str, label: str) -> Arc:
        key = f"pair {min(one, other)} {max(one, other)}"
        return pair_arc(key, (one, other), kind, label)

    def _result(self, update: Update) -> Arc:
        write = self.builder.cost
        old = "∞" if update.old is None else write(update.old)
        label = f"{old} → {write(update.new)}"
        return self._pair(update.source, update.node, "metric", label)

    def _named(self, arc: Arc) -> str:
        return f"{self.picture.pair_name(arc['u'], arc['v'])} ({arc['label']})"

    def _passing(self, update: Update) -> str:
        """Return the sentence that says why a pair is a candidate's shadow."""
        link, name = self.builder.priced(update.link), self.picture.name
        ends = f"{name(update.entry)} and {name(update.node)}"
        return f"On its way, the candidate {link} covers every cut between {ends}."

    def _panes(self, update: Update, arcs: list[Arc]) -> tuple[View, View]:
        lit = {}
        if self.picture.structure.is_tree:  # a cactus's bent edges would hide the links
            lit["lit"] = self.picture.path(arcs[-1]["u"], arcs[-1]["v"])
        real = self.builder.real_arcs([update.link], "real")
        left = self.builder.today({}, hulls=True, links=real)
        return left, view("structure", nodes=self.marks, edges=lit, links=arcs)

    def _shadow_first(self, update: Update) -> Told:
        link = self._candidate(update)
        shadow = self._pair(update.entry, update.node, "metric", link["label"])
        text = (
            f"{self._passing(update)} The next step uses that stretch, its shadow, as a"
            f" link that costs {link['label']} too."
        )
        return "shadow", text, *self._panes(update, [link, shadow])

    def _told(self, update: Update, alone: bool) -> Told:
        write, link = self.builder.cost, self._candidate(update)
        pair = self.picture.pair_name(update.source, update.node)
        price = self._price(update)
        new = self.builder.total([update.new - price, price])
        change = f"{pair} gets the cost {new}"
        if update.old is not None and write(update.old) == write(update.new):
            change = f"{pair} falls slightly, to {new}"
        elif update.old is not None:
            change = f"{pair} falls from {write(update.old)} to {new}"
        if update.rule == "shadow":
            text = (
                f"{self._passing(update)} So that stretch, its shadow, can be had for"
                f" the same price: {change}."
            )
            return "shadow", text, *self._panes(update, [link, self._result(update)])
        so_far = write(update.new - price)
        first = self._pair(update.source, update.entry, "real", so_far)
        second, behind, text = link, [], ""
        if self._has_shadow(update):
            second = self._pair(update.entry, update.node, "real", link["label"])
        if self._has_shadow(update) and alone:
            behind = [self._candidate(update, "candidate")]
            real_name = self.builder.given.link_name(update.link)
            text = f"The candidate {real_name} has the shadow {self._named(second)}. "
        text += (
            f"{self._named(first)} and {self._named(second)} meet at"
            f" {self.picture.name(update.entry)}, so together they cover every cut"
            f" between their far ends. By this triangle, {change}."
        )
        arcs = [*behind, first, second, self._result(update)]
        return "triangle", text, *self._panes(update, arcs)

    def _question(self, update: Update, right: View) -> Question | None:
        price, write = self._price(update), self.builder.cost
        guesses = {price, update.new - price, update.new + price, update.old or 0}
        guesses = (guesses | {2 * update.new, 3 * update.new}) - {0}
        new = write(update.new)
        wrong = [cost for cost in sorted(guesses) if write(cost) != new][:2]
        choices = list(dict.fromkeys(map(write, sorted([*wrong, update.new]))))
        if len(choices) < 2:
            return None
        pair = self.picture.pair_name(update.source, update.node)
        why = "the cost of the link that covers it"
        if update.rule == "triangle":
            why = "the sum of the two links"
        *given, asked = right["links"]
        return {
            "prompt": (
                f"What is drawn in blue covers every cut of {pair}. What does that pair"
                " cost now?"
            ),
            "panes": [
                self.builder.today(hulls=True),
                {**right, "links": [*given, {**asked, "label": "?"}]},
            ],
            "pane": 1,
            "pick": "choices",
            "choices": choices,
            "answer": [choices.index(new)],
            "missed": f"It is {{}}, {why}.",
            "extra": "It is not {}.",
        }
