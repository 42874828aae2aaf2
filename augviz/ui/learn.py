"""The Learn tab: the guided tour, a lecturer's own lessons, and the gallery of samples."""

import json
from dataclasses import replace
from functools import cache

import streamlit as st

from augviz.export import player_page
from augviz.export.figure import PANE, Figure, draw_pane
from augviz.export.svg import to_svg
from augviz.formats import SAMPLES, sample
from augviz.jobs import tasks
from augviz.model import Clock, InputError
from augviz.story.lessons import tour_file
from augviz.ui.component import mount
from augviz.ui.state import State
from augviz.ui.text import literal, say, theme
from augviz.ui.working import outcome, solved_sample

GALLERY_COLUMNS = 4


def show_learn(state: State) -> None:
    player = st.container()
    with st.sidebar:
        say("Each lesson brings its own network. Yours is waiting in the Watch tab.", "note")
        st.markdown("**For lecturers**")
        file = st.file_uploader("A lesson file", help="Start from a copy of the tour's file")
        stories, lessons_id = _tour(), "tour"
        try:
            if file:
                stories, lessons_id = (
                    outcome(state, "lessons", file.file_id, tasks.lessons, file.getvalue()),
                    file.file_id,
                )
        except InputError as error:
            st.error(literal(str(error.at(file.name if file else ""))))
        with st.container(horizontal=True):
            st.download_button("The tour's lesson file", tour_file(), "tour.json", on_click="ignore")
            st.download_button(
                "These lessons as one HTML file",
                lambda: player_page("Lessons", json.loads(stories), True),
                "lessons.html",
                on_click="ignore",
            )
    with player:
        mount("player", "course", {"id": lessons_id, "stories": stories, "course": True})


def show_gallery(state: State) -> None:
    def open_sample(name: str) -> None:
        state.load(sample(name), f"sample:{name}")
        st.session_state.tab = "Watch"

    for start in range(0, len(SAMPLES), GALLERY_COLUMNS):
        for column, name in zip(st.columns(GALLERY_COLUMNS), SAMPLES[start : start + GALLERY_COLUMNS], strict=False):
            with column.container(border=True, height="stretch", gap="xsmall"):
                st.image(_thumbnail(name, theme()), width="stretch", alt=f"The sample {sample(name).name}")
                st.button(
                    literal(sample(name).name),
                    key=f"open {name}",
                    on_click=open_sample,
                    args=(name,),
                    width="stretch",
                    wrap=True,
                )
                st.caption(literal(sample(name).description))


@cache
def _tour() -> str:
    return tasks.lessons(tour_file(), Clock())


@cache
def _thumbnail(name: str, theme: str) -> str:
    story = json.loads(solved_sample(name).stories or "")[0]
    view = story["steps"][-1]["panes"][0]
    view.get("edges", {}).pop("faint", None)
    draw_pane(figure := Figure(PANE), story["scenes"][view["scene"]], view)
    bolder = [replace(shape, width=1.8 * shape.width, radius=1.5 * shape.radius) for shape in figure.shapes]
    return to_svg(Figure(PANE, bolder), theme, background=False)
