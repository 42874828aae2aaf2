"""What the parts of Explain share: the picture, its clicks, and the workers."""

import json
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from augviz.analysis import OpenCut, rows_of
from augviz.analysis.choices import with_named
from augviz.analysis.compare.marks import cut_marks
from augviz.analysis.compare.words import cut_name
from augviz.app.component import mount
from augviz.app.inspector import row_between
from augviz.app.progress import QUICK_SECONDS, job_for, outcome
from augviz.app.state import State
from augviz.app.workers.tasks import Solved
from augviz.candidates import about, with_listed
from augviz.model import (
    Cost,
    Instance,
    Link,
    joined,
)
from augviz.pipeline import Question, Verdict
from augviz.story.builder import DRAWN_LINKS, link_arc, shows_costs, view
from augviz.story.format import Arc, Scene, Story
from augviz.story.steps.cover import DRAWN_AT_ONCE

PICKER = "picker"
WIDENED = "explained run"
LISTED_LINKS = 2_000
ROOMY_NODES = 50  # web/picker.js zooms in on a larger network by itself
FRAME_MARGIN = 0.08  # these two are shares of the whole picture
SMALLEST_FRAME = 0.4


def _framing(scene: Scene, nodes: Sequence[int]) -> Scene:
    """Return the scene with its box drawn round some nodes."""
    corners = np.reshape(scene["box"], (2, 2))
    whole = corners[1] - corners[0]
    points = np.array(
        [(scene["nodes"][node]["x"], scene["nodes"][node]["y"]) for node in nodes]
    )
    size = np.clip(
        np.ptp(points, axis=0) + 2 * FRAME_MARGIN * whole, SMALLEST_FRAME * whole, whole
    )
    centre = (points.min(axis=0) + points.max(axis=0)) / 2
    start = np.clip(centre - size / 2, corners[0], corners[1] - size)
    return scene | {"box": np.concatenate([start, start + size]).tolist()}


@dataclass
class Board:
    state: State
    solved: Solved
    place: DeltaGenerator
    has_picture: bool  # drawn in this run, or left on the page by the one before

    @property
    def run(self) -> Verdict:
        """The verdict, with any pairs that this tab has added to a shortlist."""
        story, run = st.session_state.get(WIDENED, (None, None))
        return run if story == self.solved.story_id else self.solved.run

    def take_pairs_of(self, listed: Instance) -> None:
        """Go on with an instance that lists more pairs.

        The rows so far stay as they are.
        """
        if listed is not self.instance:
            run = self.run.with_instance(listed)
            st.session_state[WIDENED] = self.solved.story_id, run

    @property
    def question(self) -> Question:
        return self.run.question

    @property
    def instance(self) -> Instance:
        """The instance with its candidates listed."""
        return self.run.given

    @property
    def chosen(self) -> list[int]:
        return list(self.run.chosen)

    @cached_property
    def story(self) -> Story:
        return json.loads(self.solved.stories or "")[0]

    @cached_property
    def scene(self) -> Scene:
        scene = self.story["scenes"]["network"]
        return scene | {"edges": scene["edges"][: len(self.instance.edges)]}

    def key(self, name: str) -> str:
        """Return a widget's key that starts afresh with each instance."""
        return f"{name} {self.state.stamp}"

    def ask(self, function: Callable[..., Any], *arguments: Any) -> Any:
        """Return `function(question, *arguments, clock)` from a worker."""
        asked = self.state.question_id, arguments
        purpose = f"explain {function.__name__}"
        return self.wait_for(purpose, asked, function, self.question, *arguments)

    def wait_for(
        self, purpose: str, asked: Any, function: Callable[..., Any], *arguments: Any
    ) -> Any:
        """Return a worker's result, and show the bare network meanwhile."""
        job = job_for(self.state, purpose, asked, function, *arguments)
        if not self.has_picture and not job.wait(QUICK_SECONDS / 4):
            plain = {"scene": self.scene, "view": view("network")}
            self._mount(f"waiting {PICKER}", plain | {"handles": [], "near": []})
        return outcome(self.state, purpose, asked, function, *arguments)

    def rows(self, links: Iterable[Link]) -> list[int]:
        links = list(links)
        self.take_pairs_of(with_named(self.instance, links))
        return rows_of(self.instance, links, preferred=set(self.chosen))

    def row_between(self, ends: Sequence[int]) -> int | None:
        """Return the cheapest candidate between two nodes, if there is one."""
        self.take_pairs_of(with_listed(self.instance, np.array([ends])))
        return row_between(self.instance, ends)

    def cost(self, cost: Cost, rows: Sequence[int] = ()) -> str:
        """Write a cost, as an estimate if one of the links that it rests on is."""
        return about(self.instance, rows) + self.instance.cost_format(cost)

    def mark(self, row: int) -> str:
        if row in self.instance.pinned:
            return "pinned"
        return "banned" if row in self.instance.banned else ""

    def pair_name(self, ends: Iterable[int]) -> str:
        return "–".join(self.instance.labels[end] for end in ends)

    def split_off(self, cut: OpenCut) -> str:
        return cut_name(self.instance, cut)

    def link_name(self, row: int) -> str:
        """Return "MT–ME (837 km)", with any mark, which tells it from a twin."""
        instance = self.instance
        details = [self.cost(instance.links.cost(row), [row]), self.mark(row)]
        return f"{instance.link_name(row)} ({', '.join(filter(None, details))})"

    def link_names(self, links: Iterable[Link]) -> str:
        names = [self.instance.link_name(row) for row in self.rows(links)]
        return joined(names, 6) or "no links"

    def others(self, most: int = LISTED_LINKS) -> list[int]:
        """Return the cheapest links that are not chosen; of many, those of use."""
        links, structure = self.instance.links, self.question.weakest.structure
        order = np.argsort(links.costs, kind="stable")
        if structure and self.question.is_by_one and len(links) > DRAWN_LINKS:
            order = order[np.not_equal(*structure.place_ends(links.ends[order]).T)]
        return order[~np.isin(order, self.chosen)][:most].tolist()

    def arcs(self, rows: Sequence[int], kind: str) -> list[Arc]:
        links, copies, arcs = self.instance.links, Counter[int](), []
        for row in rows:
            label, look, mark = "", kind, self.mark(row)
            if shows_costs(len(rows), kind):
                label = self.cost(links.cost(row), [row])
            shows_pin = kind in ("candidate", "chosen") and not copies[row]
            if (mark, kind) == ("banned", "candidate") or (
                mark == "pinned" and shows_pin
            ):
                look = mark
            copy = min(copies[row], DRAWN_LINKS)
            arcs.append(link_arc(row, links.ends[row], look, label, copy=copy))
            copies[row] += 1
        return arcs

    def backdrop(self, rows: Sequence[int]) -> list[Arc]:
        """Return an answer's links, unless they would bury the one in question."""
        return self.arcs(rows, "chosen") if len(rows) <= DRAWN_AT_ONCE else []

    def cut_marks(self, cut: OpenCut) -> dict[str, Any]:
        return cut_marks(self.instance, cut)

    def draw(
        self,
        links: Sequence[Arc] = (),
        on_click: Callable[[str, int], object] | None = None,
        near: Sequence[int] = (),
        framed: bool = False,
        **marks: Any,
    ) -> None:
        """Show the network.

        `on_click` gets "links" and a row of the candidates.

        A large network is zoomed in on the candidates `near`. If `framed`, so is a
        small one on a map.
        """
        arcs = list({link["key"]: link for link in links}.values())
        handles = list(self._handles(arcs)) if on_click else []

        def clicked(clicks: list[list[Any]]) -> None:
            for time, token in clicks:
                kind, index, stamp = token.split()
                is_new = time > st.session_state.get("last click", 0)
                if is_new and on_click and int(stamp) == self.state.stamp:
                    st.session_state["last click"] = time
                    on_click(kind, int(index))

        if arcs:
            faint = {"faint": range(len(self.instance.edges))}
            marks["edges"] = faint | marks.get("edges", {})
        ends = self.instance.links.ends[list(near)].ravel().tolist()
        scene = self.scene
        if framed and ends and "map" in scene and len(scene["nodes"]) <= ROOMY_NODES:
            scene = _framing(scene, ends)
        shown = view("network", links=arcs, **marks)
        picture = {"scene": scene, "view": shown, "handles": handles, "near": ends}
        self._mount(PICKER, picture, clicks=clicked)

    def _mount(
        self, key: str, picture: dict[str, Any], **listeners: Callable[[Any], object]
    ) -> None:
        self.has_picture = True
        with self.place:
            mount("picker", key, picture, **listeners)

    def _handles(self, arcs: list[Arc]) -> Iterator[dict[str, Any]]:
        for at, row in enumerate(arc["row"] for arc in arcs):
            name = f"Link {self.instance.link_name(row)}"
            token = f"links {row} {self.state.stamp}"
            yield {"kind": "links", "index": at, "name": name, "token": token}
