"""The Learn and Gallery tabs: the guided tour, a lecturer's lessons, the samples."""

import hashlib
import json
from dataclasses import replace
from functools import cache, partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from augviz.app.component import mount
from augviz.app.document import Upload
from augviz.app.exercise_form import show_exercise_form
from augviz.app.progress import outcome, solved_sample
from augviz.app.state import State, callback
from augviz.app.text import literal, say, theme
from augviz.app.workers import tasks
from augviz.export import player_page
from augviz.export.figure import PANE, Figure, draw_pane
from augviz.export.svg import to_svg
from augviz.formats import SAMPLES, sample
from augviz.lessons.course import tour_file
from augviz.model import Clock, InputError

GALLERY_COLUMNS = 4
UPLOADS = "uploaded lessons"  # their count, by which each gets a new, empty box


def show_learn(state: State, top: DeltaGenerator, sidebar: DeltaGenerator) -> None:
    """`top` is where the headline goes."""
    title, stories = _course(state, top)
    with top:
        say(title, "headline")
    digest = "tour"
    if state.lessons:
        digest = hashlib.sha256(state.lessons.content).hexdigest()
    lessons = {"stories": stories, "course": True, "title": title}
    mount("player", "course", {"id": digest, "digest": digest, **lessons})
    with sidebar:
        _show_for_lecturers(state, title, stories)


def _show_for_lecturers(state: State, title: str, stories: str) -> None:
    note = "Each lesson brings its own network. Yours is waiting in the Watch tab."
    say(note, "note")
    st.markdown("**For lecturers**")
    with st.expander("Your own lessons", expanded=bool(state.lessons)):
        _show_lesson_files(state, title, stories)
    with st.expander("An exercise for each student"):
        show_exercise_form(state)


def _show_lesson_files(state: State, title: str, stories: str) -> None:
    def page() -> str:
        return player_page(title, json.loads(stories), True)

    key = f"lesson file {st.session_state.get(UPLOADS, 0)}"
    hint = "Start from a copy of the tour's file"
    st.file_uploader(
        "A lesson file", key=key, on_change=callback(_take), args=(key,), help=hint
    )
    if state.lessons:
        say(f"These lessons come from {state.lessons.name}.", "note")
        back = callback(lambda state: setattr(state, "lessons", None))
        st.button("Back to the tour", on_click=back)
    with st.container(horizontal=True):
        save = partial(st.download_button, on_click="ignore")
        save("The tour's lesson file", tour_file(), "tour.json")
        save("As an offline page", page, "lessons.html")


def _take(state: State, key: str) -> None:
    if file := st.session_state[key]:
        st.session_state[UPLOADS] = st.session_state.get(UPLOADS, 0) + 1
        state.lessons = Upload(file.name, file.getvalue())


def _course(state: State, top: DeltaGenerator) -> tuple[str, str]:
    """Return the title and the stories of the lessons.

    A file that cannot be read gives way to the one before.
    """
    file = state.lessons
    if file is None:
        place = top.empty()  # that of the progress bar
        state.good_lessons = None
        if not _tour.cache_info().currsize:
            place.info("Preparing the lessons. This takes a moment, the first time.")
        tour = _tour()
        place.empty()
        return tour
    try:
        with top:
            course = outcome(state, "lessons", file, tasks.lessons, file.content)
    except InputError as error:
        state.error = str(error.at(file.name))
        state.lessons, state.good_lessons = state.good_lessons, None
        del state.jobs["lessons"]
        st.rerun()
    before, state.good_lessons = state.good_lessons, file
    if before and before != file:  # the browser still keeps that one
        st.rerun()
    return course


def show_gallery(state: State) -> None:
    for at, name in enumerate(SAMPLES):
        if at % GALLERY_COLUMNS == 0:
            columns = st.columns(GALLERY_COLUMNS)
        column = columns[at % GALLERY_COLUMNS]
        with column.container(border=True, height="stretch", gap="xsmall"):
            _show_sample(state, name)


def _show_sample(state: State, name: str) -> None:
    instance = sample(name)

    def open_it() -> None:
        state.load(instance, f"sample:{name}")
        st.session_state.tab = "Watch"

    picture, title = _thumbnail(name, theme()), literal(instance.name)
    st.image(picture, width="stretch", alt=f"The sample {instance.name}")
    st.button(title, key=f"open {name}", on_click=open_it, width="stretch", wrap=True)
    st.caption(literal(instance.description))


@cache
def _tour() -> tuple[str, str]:
    return tasks.lessons(tour_file(), Clock())


@cache
def _thumbnail(name: str, theme: str) -> str:
    story = json.loads(solved_sample(name).unproved.stories or "")[0]
    view = story["steps"][-1]["panes"][0]
    view.get("edges", {}).pop("faint", None)
    figure = Figure(PANE)
    draw_pane(figure, story["scenes"][view["scene"]], view)
    bolder = [
        replace(shape, width=1.8 * shape.width, radius=1.5 * shape.radius)
        for shape in figure.shapes
    ]
    return to_svg(Figure(PANE, bolder), theme, background=False)
