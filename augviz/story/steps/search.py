"""Solve by search: the branches that really ran, with their bounds."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from augviz.model import LinkTable, counted, joined
from augviz.paper.cover import Cover, SearchTree, Tried
from augviz.story.builder import StoryBuilder, agreeing, view
from augviz.story.cut_picture import CutPicture
from augviz.story.format import Arc, Scene, View
from augviz.story.scenes import diagram, new_node

DRAWN_BRANCHES = 16
DRAWN_CHILDREN = 4  # of one branch, and twice as many of the root
DRAWN_TRIES = 5  # more links than that tangle on the structure
TOLD_BRANCHES = 4
LABEL_LEVELS = 5  # the room for a label, in levels of the tree
LOOKS = {
    "branched": "branch",
    "answer": "answer",
    "waiting": "later",
    "bound": "dead",
    "counting": "dead",
}


@dataclass
class SearchSteps:
    builder: StoryBuilder
    picture: CutPicture
    scene: str
    links: LinkTable  # with their ends in the picture
    cover: Cover
    arc: Callable[[int], Arc]
    marks: dict[str, list[int]]

    @property
    def search(self) -> SearchTree:
        return self.cover.search

    def first_answer(self) -> tuple[str, list[Arc]]:
        """Return a sentence on the answer that the search must beat, and its links."""
        first = self.search.first_answer
        if not first:
            return "A quick first try finds no answer to start from.", []
        cost = self.builder.cost(self.links.total(first), unit=True)
        arcs: list[Arc] = [{**self.arc(link), "kind": "greedy"} for link in first]
        return f"A quick first try gives an answer to beat, at {cost}.", arcs

    def build(self) -> None:
        builder, tried = self.builder, self.search.tried
        if not tried or tried[0].ending == "waiting":
            return
        if len(tried) == 1:  # a tree of one node would show nothing
            builder.step(*self._text(0), builder.today(hulls=True), self._view(0))
            return
        drawn = self._drawn()
        tree = builder.add_scene("search", self._tree(drawn))
        opens = tree["opens"] = []
        told: list[tuple[str, str, View, View]] = []
        for at, index in enumerate(drawn):
            branch = tried[index]
            panes = view("search", nodes={"focus": [at]}), self._view(index)
            step = *self._text(index), *panes
            opens.append(builder.detail(self._label(branch), *step))
            is_opened = any(child in drawn for child in self._children(index))
            is_answer = branch.ending == "answer"
            is_best = is_answer and sorted(branch.links) == sorted(self.cover.chosen)
            is_eventful = not index or is_opened or is_answer
            if is_best or (is_eventful and len(told) < TOLD_BRANCHES):
                told.append(step)
        if self.search.explored > 1:
            arcs = list(map(self.arc, self.cover.chosen))
            best = view(self.scene, nodes=self.marks, links=arcs)
            told.append(("prune", self._closing_text(), view("search"), best))
        for step in told:
            builder.step(*step, details=opens)

    def _closing_text(self) -> str:
        text = "The search has nothing left to try."
        if self.cover.status in ("feasible", "unknown"):
            branches = counted(self.search.explored, "branch", "branches")
            text = f"The search is stopped after it has opened {branches}."
        if self.cover.chosen:
            first = self.links.total(self.search.first_answer)
            best = self.links.total(self.cover.chosen)
            write = self.builder.cost
            if best < first and write(best) == write(first):
                text += f" Its best answer, at {write(best)}, just beats the first one."
            elif best < first:
                text += (
                    f" Its best answer costs {write(best)}, which beats the first"
                    f" answer's {write(first)}."
                )
            elif self.search.first_answer:
                text += f" No branch beat the first answer, at {write(first)}."
            else:
                text += f" Its best answer costs {write(best)}."
        return f"{text} Click any branch of the tree to see it."

    def _children(self, index: int) -> list[int]:
        tried = self.search.tried
        return [child for child in range(len(tried)) if tried[child].parent == index]

    def _drawn(self) -> list[int]:
        """Return the first branches with their first children, in the tree's order."""
        tried, kept, waiting = self.search.tried, {0}, [0]
        while waiting:
            index = waiting.pop()
            most = DRAWN_CHILDREN if index else 2 * DRAWN_CHILDREN
            children = self._children(index)[:most]
            if len(kept) + len(children) > DRAWN_BRANCHES:
                break
            kept.update(children)
            waiting += reversed(children)

        def path(index: int) -> list[int]:
            return [*path(tried[index].parent), index] if index else []

        return sorted(kept, key=path)

    def _tree(self, drawn: list[int]) -> Scene:
        """Depth runs to the right, and each branch has a row for its label."""
        nodes, edges = [], []
        for row, index in enumerate(drawn):
            tried = self.search.tried[index]
            label, kind = self._label(tried), LOOKS[tried.ending]
            nodes.append(new_node(-(10**6) - row, label, kind, len(tried.links), row))
            if row:
                edges.append((drawn.index(tried.parent), row))
        title = "The search tree"
        if len(drawn) < len(self.search.tried):
            title += ", its first branches"
        width = max(node["x"] for node in nodes) + LABEL_LEVELS
        box = [0, -0.5, width, len(nodes) - 0.5]
        return diagram(title, nodes, edges, box) | {"indented": True}

    def _name(self, link: int) -> str:
        return self.picture.pair_name(*self.links.ends[link])

    def _label(self, tried: Tried) -> str:
        if not tried.links:
            return "start"
        sign = "=" if tried.ending == "answer" else "≥"
        return f"{sign} {self.builder.cost(tried.bound)}: {self._name(tried.links[-1])}"

    def _text(self, index: int) -> tuple[str, str]:
        """Return a branch's line of pseudocode, and its words."""
        tried = self.search.tried[index]
        line = "prune" if LOOKS[tried.ending] == "dead" else "try"
        text = self._outcome(index)
        if tried.links:
            text = (
                f"Suppose we take {joined(list(map(self._name, tried.links)))}. {text}"
            )
        return line, text

    def _outcome(self, index: int) -> str:
        tried = self.search.tried[index]
        rivals = [] if tried.to_beat is None else [tried.to_beat]
        write = self.builder.cost
        bound, best = write(tried.bound), "".join(map(write, rivals))
        match tried.ending:
            case "branched":
                return self._branching_text(index, best)
            case "answer" if rivals and tried.bound >= rivals[0]:
                return f"That covers every cut for {bound}, which is no better."
            case "answer":
                return f"That covers every cut for {bound}, the best answer so far."
            case "bound" if best:
                return (
                    f"Covering the rest brings the cost to at least {bound}, so this"
                    f" cannot beat {best}."
                )
            case "bound" | "counting":
                limits = [f" for less than {best}"] if best else []
                if self.builder.instance.p is not None:
                    limits.append(" within the budget")
                how = " and".join(limits)
                return f"The links that are left cannot cover every cut{how}."
            case "waiting":
                return "The search was stopped before it came to this branch."

    def _branching_text(self, index: int, best: str) -> str:
        tried = self.search.tried[index]
        cut = "one open cut"
        if side := self._side(tried):
            cut = f"the cut around {joined(list(map(self.picture.name, side)), 3)}"
        children = [self.search.tried[child] for child in self._children(index)]
        text = f"Some link must cross {cut}, so the search tries each that could"
        if len(children) > DRAWN_TRIES:
            text += f" ({DRAWN_TRIES} are drawn)"
        text += ", and works out the least that an answer with it costs"
        hopeless = sum(
            child.ending == "bound" and child.to_beat == tried.to_beat
            for child in children
        )
        if not best or not hopeless:
            return f"{text}."
        if hopeless < len(children):
            some, are = (
                f"{hopeless} of the {len(children)}",
                agreeing(hopeless, "is", "are"),
            )
            return f"{text}. {some} cannot beat {best}, and {are} dropped."
        if index:
            return f"{text}. None can beat {best}."
        return f"{text}. None can beat {best}, so the first answer is the cheapest."

    def _side(self, tried: Tried) -> list[int]:
        """Return the smaller side of the cut that is branched on, less empty nodes."""
        if tried.span is None:
            return []
        count = self.picture.structure.node_count
        side = np.arange(*tried.span)
        if 2 * len(side) > count:
            side = np.setdiff1d(np.arange(count), side)
        nodes = self.picture.scene["nodes"]
        return [node for node in side.tolist() if nodes[node]["label"]]

    def _view(self, index: int) -> View:
        tried = self.search.tried[index]
        arcs = list(map(self.arc, tried.links))
        for child in self._children(index)[:DRAWN_TRIES]:
            option = self.search.tried[child].links[-1]
            arcs.append(self.arc(option) | {"kind": "kernel"})
        taken = self.links.ends[list(tried.links)].tolist()
        still_open = self.picture.still_open(taken)[0]
        every = np.arange(len(self.picture.scene["edges"]))
        edges = {"open": still_open, "covered": np.setdiff1d(every, still_open)}
        nodes = self.marks | {"side": self._side(tried)}
        return view(self.scene, nodes=nodes, edges=edges, links=arcs)
