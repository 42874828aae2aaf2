"""The story while it is being written, and the small helpers that all stages use."""

from collections import Counter
from collections.abc import Iterable, Sequence
from copy import copy
from fractions import Fraction
from functools import lru_cache
from typing import Any, cast

import numpy as np

from augviz.graph import DeficientCut
from augviz.model import CostArray, CostFormat, Instance, IntArray, joined, with_unit
from augviz.model.costs import exact
from augviz.pipeline import Run
from augviz.pipeline.identity import ClassNames
from augviz.pipeline.reasons import budget_amount
from augviz.story.format import Arc, Scene, Step, Story, View
from augviz.story.geometry import add_geometry
from augviz.story.pseudocode import LINES, whole_stage
from augviz.story.scenes import network_scene

DRAWN_LINKS = 24  # of more candidates, only the cheapest are drawn
LISTED_LINKS = 4  # in one sentence
NAMED_COSTS = 12  # with more chosen links in a picture, their costs are left out


def agreeing(count: int, singular: str, plural: str) -> str:
    """Return the words that agree with a count, such as "is" or "are"."""
    return singular if count == 1 else plural


def view(scene: str, **marks: Any) -> View:
    """Return a view without its empty parts."""
    for part in ("nodes", "edges"):
        marks[part] = {
            look: list(map(int, some))
            for look, some in marks.get(part, {}).items()
            if len(some)
        }
    return cast(View, {"scene": scene} | _filled(marks))


def _filled(parts: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in parts.items() if value}


def arc(
    key: str, ends: Iterable[int], kind: str, label: str = "", out_of: str = ""
) -> Arc:
    one, other = map(int, ends)
    made: Arc = {"key": key, "u": one, "v": other, "kind": kind, "label": label}
    if out_of:
        made["out_of"] = out_of
    return made


def link_arc(
    row: int,
    ends: Iterable[int],
    kind: str,
    label: str = "",
    out_of: str = "",
    copy: int = 0,
) -> Arc:
    """Return a candidate, which has one key in all stories of its instance."""
    made = arc(f"link {row}" + "'" * copy, ends, kind, label, out_of)
    return made | {"row": int(row)}


def pair_arc(key: str, ends: Iterable[int], kind: str, label: str) -> Arc:
    """Return a pair at its completed cost, in a scene whose nodes are the classes."""
    made = arc(key, ends, kind, label)
    return {**made, "subject": "pair {} {}".format(*sorted((made["u"], made["v"])))}


@lru_cache(maxsize=4096)  # a story writes the same few costs thousands of times
def _number(write: CostFormat, units: int, scale: int) -> str:
    return write.number(exact(Fraction(units, scale)))


def link_label(given: Instance, link: int) -> str:
    cost = _number(given.cost_format, int(given.links.costs[link]), given.links.scale)
    weight = int(given.links.weights[link])
    if weight == 1:
        return cost
    return f"{cost} (weight {weight})"


def shows_costs(count: int, kind: str) -> bool:
    most = NAMED_COSTS if kind == "chosen" else DRAWN_LINKS
    return count <= most


def cheapest_at_each(ends: IntArray, costs: CostArray, count: int) -> list[int]:
    """Return cheap links to draw.

    Each node's own cheapest comes first, or one crowded region would have them all.
    """
    rows = np.argsort(costs, kind="stable")
    firsts = np.sort(np.unique(ends[rows], return_index=True)[1]) // 2
    return list(dict.fromkeys([*rows[firsts].tolist(), *rows[:count].tolist()]))[:count]


class StoryBuilder:
    """Collects the scenes and steps of one run."""

    def __init__(self, run: Run, network: Scene | None = None) -> None:
        self.run, self.given, self.links = run, run.given, run.given.links
        self.instance = run.question.residual  # pinned links are its last edges
        self.class_names = ClassNames(run.given)
        self.network = network or network_scene(self.instance)
        self.story: Story = {
            "title": run.given.name,
            "credit": run.given.credit,
            "notes": list(run.result.notes),
            "stages": [],
            "code": [],
            "scenes": {},
            "steps": [],
            "details": [],
        }
        self.story["scenes"]["network"] = self.network
        self.weak_edges: list[int] = []
        self.stage = ""

    def telling(self, run: Run) -> "StoryBuilder":
        """Return a builder that goes on with the same story, at another run's costs."""
        other = copy(self)
        other.run, other.given, other.links = run, run.given, run.given.links
        other.instance = run.question.residual
        return other

    @property
    def added(self) -> list[int]:
        """The links of the answer, pins aside."""
        return list((Counter(self.run.chosen) - Counter(self.given.pinned)).elements())

    def add_scene(self, name: str, scene: Scene) -> Scene:
        if "map" in scene and scene["map"] is self.network.get("map"):
            del scene["map"]
            scene["sharesMap"] = True
        self.story["scenes"][name] = scene
        return scene

    def step(self, line: str, text: str, *panes: View, **more: Any) -> Step:
        step = self._made(line, text, list(panes), more)
        self.story["steps"].append(step)
        return step

    def detail(
        self, name: str, line: str, text: str, left: View, right: View, **more: Any
    ) -> int:
        """Add a folded step, and return the number that opens it."""
        step = self._made(line, text, [left, right], more | {"name": name})
        self.story["details"].append(step)
        return len(self.story["details"]) - 1

    def finished(self) -> Story:
        story = self.story
        story["stages"] = list(dict.fromkeys(step["stage"] for step in story["steps"]))
        used: dict[str, set[str]] = {stage: set() for stage in story["stages"]}
        for step in story["steps"] + story["details"]:
            used.setdefault(step["stage"], set()).add(step["line"])
        story["code"] = [
            (key, stage, LINES[key])
            for stage in story["stages"]
            for key in whole_stage(used[stage])
        ]
        add_geometry(story)
        return story

    def today(
        self, edges: dict[str, Sequence[int]] | None = None, **marks: Any
    ) -> View:
        """Return the network with its pins and, by default, its weak edges marked."""
        if edges is None:
            edges = {"weak": self.weak_edges}
        pinned = range(len(self.given.edges), len(self.instance.edges))
        return view("network", edges={"pinned": pinned} | edges, **marks)

    def crossing(self, cut: DeficientCut) -> list[int]:
        """Return the edges that cross a cut."""
        crosses = cut.crossed_by(self.instance.edges, len(self.instance.nodes))
        return np.flatnonzero(crosses).tolist()

    def cut_view(self, cut: DeficientCut, **marks: Any) -> View:
        """Return a view of the network with one cut shown."""
        nodes = {"side": cut.side, "failed": cut.removed}
        return self.today({"cut": self.crossing(cut)}, nodes=nodes, **marks)

    def cost(self, units: int, unit: bool = False) -> str:
        """Return a cost that is given in the links' integer units."""
        write = self.given.cost_format
        number = _number(write, int(units), self.links.scale)
        return with_unit(number, write.unit) if unit else number

    def total(self, parts: Iterable[int], unit: bool = False) -> str:
        """Return the sum of costs that the sentence lists: "7", or "about 1,335"."""
        listed = list(map(int, parts))
        about = self.given.cost_format.about(map(self.links.unscaled, listed))
        return about + self.cost(sum(listed), unit)

    def itemised(self, links: Sequence[int]) -> tuple[str, str]:
        """Return "A–D (4) and C–E (3)" and their total, "7"."""
        items = list(map(self.priced, links[:LISTED_LINKS]))
        items += [""] * (len(links) - len(items))  # these are only counted
        total = self.cost(self.links.total(links))
        if len(links) <= LISTED_LINKS:
            total = self.total(self.links.costs[list(links)])
        return joined(items, LISTED_LINKS), total

    def budget_name(self) -> str:
        """Return "A budget of 3 links", for the start of a sentence."""
        amount = budget_amount(self.given, self.instance.p or 0)
        if self.given.pinned:
            return f"What the pins leave of the budget, {amount},"
        return f"A budget of {amount}"

    def length_as_cost(self) -> str:
        """Return "a link costs its length in km", for a run by length."""
        unit = self.given.cost_unit
        if unit == "hops":
            return "a link costs its hops, the edges that it spans"
        return "a link costs its length" + f" in {unit}" * bool(unit)

    def names(self, nodes: Iterable[int]) -> str:
        return joined([self.instance.labels[node] for node in nodes])

    def priced(self, link: int) -> str:
        """Return "Riga–Oslo (4)"."""
        return f"{self.given.link_name(link)} ({self.cost(self.links.costs[link])})"

    def priced_arc(
        self, link: int, ends: Iterable[int], kind: str, out_of: str = ""
    ) -> Arc:
        """Return a candidate under its cost, with its ends in any scene."""
        return link_arc(link, ends, kind, self.cost(self.links.costs[link]), out_of)

    def real_arcs(
        self, links: Sequence[int], kind: str, home: Sequence[int] | None = None
    ) -> list[Arc]:
        """Return candidates in the network's scene or, given its `home`, in another."""
        found, copies = [], Counter[int]()
        is_labelled = shows_costs(len(links), kind)
        for link in links:
            ends = self.links.ends[link].tolist()
            if home is not None:
                ends = [home[end] for end in ends]
            label = link_label(self.given, link) if is_labelled else ""
            if ends[0] != ends[1] and copies[link] < DRAWN_LINKS:
                found.append(link_arc(link, ends, kind, label, copy=copies[link]))
            copies[link] += 1
        return found

    def cheapest(self, class_of: IntArray | None = None) -> list[int]:
        """Return the candidates to draw: all if few, else the cheapest useful ones."""
        rows = self.run.question.offered
        if len(rows) <= DRAWN_LINKS:
            return rows.tolist()
        ends = self.links.ends if class_of is None else class_of[self.links.ends]
        rows = rows[ends[rows, 0] != ends[rows, 1]]
        costs = self.links.costs[rows]
        return rows[cheapest_at_each(ends[rows], costs, DRAWN_LINKS // 2)].tolist()

    def faint(self) -> dict[str, Sequence[int]]:
        """Return marks that put the network's own edges in the background."""
        return {"faint": range(len(self.run.given.edges))}

    def _made(
        self, line: str, text: str, panes: list[View], more: dict[str, Any]
    ) -> Step:
        step = {"stage": self.stage, "text": text, "line": line, "panes": panes}
        return cast(Step, step | _filled(more))
