"""The player in a notebook.

It stands in a frame, so that keys and styles are its own and it needs no extension.
"""

import html
import os
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from augviz.analysis.choices import LinkLike, as_list, rows_of, with_named
from augviz.analysis.compare.comparison import MINE, OPTIMUM, Side, compare_sides
from augviz.analysis.compare.missteps import review
from augviz.analysis.compare.steps import picks_story
from augviz.analysis.follow.histories import with_histories
from augviz.api.proof_stage import with_timely_proof
from augviz.api.time_limits import (
    answer_page_seconds,
    before,
    clock_for,
    drawing_seconds,
    in_time,
    run_to_show,
    saving_seconds,
)
from augviz.export import exported
from augviz.export.answer_page import answer_page
from augviz.export.homework import task_page
from augviz.export.page import player_page
from augviz.model import Clock, Instance, OutOfTime, Result
from augviz.model.numbers import read_count
from augviz.pipeline import Run, run
from augviz.pipeline.summary import headline, task_headline
from augviz.proofs import NoProof
from augviz.story import build_story

PROVING_SECONDS = 10  # a picture should not wait longer for its proof
LEAST_HEIGHT = 540
JUPYTER_THEME = """<style>
[data-jp-theme-light="true"] iframe.augviz { color-scheme: light; }
[data-jp-theme-light="false"] iframe.augviz { color-scheme: dark; }
</style>"""


@dataclass(frozen=True)
class Player:
    """A notebook shows it. `html` is a whole page."""

    title: str
    html: str = field(repr=False)
    height: int = field(repr=False)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the page, which a browser plays offline."""
        Path(path).write_text(self.html, encoding="utf-8")

    def _repr_html_(self) -> str:
        # The data has far more double quotes.
        page = html.escape(self.html, quote=False).replace("'", "&#39;")
        return (
            f'<iframe class="augviz" title="{html.escape(self.title)}"'
            f' allow="fullscreen" srcdoc=\'{page}\' style="width: 100%; height:'
            f' {self.height}px; border: 0"></iframe>{JUPYTER_THEME}'
        )


def show(
    instance: Instance,
    links: Iterable[LinkLike] | Result | None = None,
    *,
    engine: str = "auto",
    time_limit: float | None = None,
    height: int = 700,
) -> Player:
    """Return the player, for a notebook to display.

    It holds all that it needs, so it is saved with the notebook.

    With `links`, it plays those candidates in their order beside the optimum, and marks
    the first after which the optimum is out of reach. Without, it plays the algorithm.
    `height` is in pixels.

    >>> import augviz
    >>> show(augviz.load("sample:triangle"), links=[("A", "E")]).title[-29:]
    'Add 2 links, cost 7. Optimal.'
    """
    clock = clock_for(instance, time_limit)
    height = read_count(height, "height", LEAST_HEIGHT)
    if links is not None:  # comparing them takes solves of its own
        done = run(instance, engine, clock.leaving(clock.remaining() / 2), watch=True)
        making = partial(_picks_page, done, as_list(links), clock)
    elif instance.hide_answer:
        done = run_to_show(instance, engine, clock)
        page = in_time(clock, lambda: task_page(done, build_story(done)))
        return Player(task_headline(done), page, height)
    else:
        done = run_to_show(instance, engine, clock)
        making = partial(_algorithm_page, done, clock)
    try:
        page = clock.leaving(answer_page_seconds(instance)).within(making)
    except OutOfTime:
        page = answer_page(done, "the animation")
    return Player(headline(done), page, height)


def _algorithm_page(done: Run, clock: Clock) -> str:
    story = build_story(done)
    with suppress(NoProof):
        story = with_timely_proof(done, story, clock, PROVING_SECONDS)
    clock = clock.leaving(saving_seconds(done.given))
    return exported(done, "html", story, clock=clock)


def _picks_page(done: Run, links: list[LinkLike], whole: Clock) -> str:
    clock = before(whole, drawing_seconds(done.given))
    done = done.with_instance(with_named(done.given, links))
    picks = rows_of(done.given, links, set(done.chosen))
    found = compare_sides(done, Side(MINE, tuple(picks)), Side(OPTIMUM), clock)
    reviewed = review(done, picks, found.other.rows, clock)
    done = done.with_instance(reviewed.listed)
    story = picks_story(done, found, reviewed)
    clock = whole.leaving(saving_seconds(done.given))
    return player_page(headline(done), [with_histories(story, done, whole=clock)])
