"""The wave as a picture and a sentence, and what the player needs for other sources."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from augviz.model import counted
from augviz.pipeline.identity import placed_links
from augviz.pipeline.traces import KernelTrace
from augviz.solvers import undominated
from augviz.story.builder import StoryBuilder, pair_arc, view
from augviz.story.cut_picture import CutPicture
from augviz.story.format import Arc, View, WaveData
from augviz.story.phrases import few_named
from augviz.story.wave import Jump, Wave

SENT_LINKS = 150_000  # more would make the story too large for a page


def leaf_link(builder: StoryBuilder, picture: CutPicture) -> tuple[int, int | None]:
    """Return the leaf that the story follows, and its link in the answer, if any."""
    structure, links = picture.structure, builder.instance.links
    rows = np.array(builder.run.trace.cover.chosen or builder.run.question.offered, int)
    rows = rows[np.argsort(links.costs[rows], kind="stable")[::-1]]
    ends = structure.place_ends(links.ends[rows])
    found = np.argwhere((structure.degree[ends] == 1) & (ends != ends[:, ::-1]))
    if not len(found):
        return int(structure.leaves[0]), None
    at, end = found[0]
    row = int(rows[at])
    return int(ends[at, end]), row if row in builder.run.chosen else None


def wave_of(builder: StoryBuilder, picture: CutPicture) -> Wave:
    trace, structure = builder.run.trace, picture.structure
    if isinstance(trace, KernelTrace):
        links = trace.kernel.completion.relaxation.links
    else:
        links = placed_links(builder.instance, structure)
    source = leaf_link(builder, picture)[0]
    return Wave.of(structure, links, links.binding(builder.instance.p), source)


@dataclass
class WaveSteps:
    builder: StoryBuilder
    picture: CutPicture
    wave: Wave

    def told(self, since: int, round_: int) -> tuple[str, View]:
        """Return the words and the picture for the rounds after `since`."""
        wave, picture = self.wave, self.picture
        source, jumps = picture.name(wave.source), wave.jumps(since, round_)
        text = f"No cost from {source} falls."
        if jumps:
            example = max(jumps, key=lambda jump: len(jump.washed))
            jumps.sort(key=example.__eq__)  # the last link is labelled first
            subject = f"The wave from {source}"
            if not since:
                subject = f"Colours show the costs from {source} as a wave. It"
            text = f"{subject} {self._jump_text(example)}"
        if since and len(wave.reached(since)) < len(wave.reached(round_)):
            text += f" It has now reached {counted(len(wave.reached(round_)), 'node')}."
        backwash = [
            edge
            for update, washed in jumps
            if washed
            for edge in picture.path(update.node, washed[-1])
        ]
        shades = zip(self._shade_names, wave.shades(round_), strict=True)
        return text, view(
            "structure",
            title=f"The costs from {source}",
            nodes={"source": [wave.source]},
            edges={"backwash": backwash},
            links=list(map(self._arc, jumps)),
            shades=[{"name": name, "nodes": nodes} for name, nodes in shades],
        )

    def data(self) -> WaveData | None:
        relaxation = self.wave.relaxation
        links = relaxation.links.take(relaxation.useful)
        links = links.take(undominated(links, self.wave.last_round))
        if len(links) > SENT_LINKS:
            return None
        return {
            "source": self.wave.source,
            "circuits": relaxation.structure.circuits,
            "ends": links.ends.ravel().tolist(),
            "costs": " ".join(map(str, links.costs.tolist())),
            "weights": " ".join(map(str, links.weights.tolist())),
            "lastRound": str(self.wave.last_round),
            "limits": list(map(str, self.wave.limits)),
        }

    @cached_property
    def _shade_names(self) -> list[str]:
        limits = [self.builder.cost(limit, unit=True) for limit in self.wave.limits]
        return [*(f"up to {limit}" for limit in limits), f"over {limits[-1]}"]

    def _arc(self, jump: Jump) -> Arc:
        update = jump.update
        price = self.builder.cost(self.builder.links.costs[update.link])
        ends = update.entry, update.node
        return pair_arc(f"jump {update.node}", ends, "jump", f"+{price}")

    def _jump_text(self, jump: Jump) -> str:
        (update, washed), name = jump, self.picture.name
        total = self.builder.cost(update.new, unit=True)
        text = f"jumps along a link to {name(update.node)} for {total}"
        if update.entry != update.source:
            way = f"from {name(update.entry)} to {name(update.node)}"
            text = f"jumps on {way}, for {total} in all"
        if not washed:
            return f"{text}."
        passed = few_named(list(map(name, washed)))
        return f"{text}, which also pays for {passed} on the way."
