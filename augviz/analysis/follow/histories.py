"""Histories: accounts as the player reads them."""

from collections.abc import Iterator
from itertools import combinations, islice

from augviz.analysis.follow.follower import Follower
from augviz.analysis.follow.words import Line
from augviz.model import NO_LIMIT, Clock, OutOfTime
from augviz.model.clock import ROUTE
from augviz.pipeline import Verdict
from augviz.story.builder import link_arc, shows_costs
from augviz.story.format import Arc, History, HistoryLine, Scene, Step, Story

EMBEDDED_HISTORIES = 3_000
EMBEDDING_SECONDS = 5
# A larger network gets only the histories of its answer's links and their ends.
WHOLLY_EMBEDDED_NODES = 1_000


def history_of(follower: Follower, subject: str) -> History:
    """Raises `InputError` for a key that names nothing, and `OutOfTime`."""
    account, ends = follower.account(subject), follower.stages.links.ends
    arcs = []
    for row, look in account.links.items():
        is_labelled = row == account.row or shows_costs(len(account.links), look)
        label = follower.words.number([row]) if is_labelled else ""
        arcs.append(link_arc(row, ends[row], look, label))
    history: History = {
        "subject": account.subject,
        "title": account.title,
        "kind": account.kind,
        "nodes": list(account.nodes),
        "edges": list(account.edges),
        "links": arcs,
        "lines": list(map(_line, account.lines)),
    }
    if account.fate:
        history["fate"] = account.fate
    if account.row is not None:
        history["row"] = account.row
    return history


def with_histories(
    story: Story,
    run: Verdict,
    seconds: float = EMBEDDING_SECONDS,
    whole: Clock = NO_LIMIT,
) -> Story:
    """Return the story for a player that has no worker to ask.

    Of too many histories, it gets those that matter most.
    """
    clock = whole.part(seconds)
    histories = dict(story.get("histories", {}))
    # A proof may draw pairs that the run's shortlist lacks.
    unlisted = {
        f"link {arc['row']}": f"ends {arc['u']} {arc['v']}"
        for arc in _arcs(story["steps"] + story["details"])
        if arc.get("row", -1) >= len(run.given.links)
    }
    subjects = _subjects(story, run, histories)
    missing = (subject for subject in subjects if subject not in histories)

    def tell() -> None:
        follower = Follower(run, clock)
        for subject in islice(missing, EMBEDDED_HISTORIES):
            clock.check()
            histories[subject] = history_of(follower, unlisted.get(subject, subject))

    try:
        clock.within(tell, ROUTE)
    except OutOfTime:
        if whole.expired():
            whole.omitted.append("some of the inspector's histories")
    return {**story, "histories": histories.copy()}


def _line(line: Line) -> HistoryLine:
    made: HistoryLine = {"stage": line.stage, "text": line.text}
    if line.code:
        made["line"] = line.code
    if line.shows:
        made["shows"] = line.shows
    if line.related:
        made["related"] = [{"subject": key, "name": name} for key, name in line.related]
    return made


def _subjects(story: Story, run: Verdict, told: dict[str, History]) -> Iterator[str]:
    """Yield the story's subjects by importance, then those that `told` mentions."""
    given = run.given
    yield from (f"link {row}" for row in (*run.chosen, *given.pinned, *given.banned))
    yield from (f"node {node}" for node in given.links.ends[list(run.chosen)].flat)
    if len(given.nodes) > WHOLLY_EMBEDDED_NODES:
        return
    yield from _drawn(story["steps"])
    yield from (f"node {node}" for node in range(len(given.nodes)))
    for scene in story["scenes"].values():
        yield from _classes_and_edges(scene)
    yield from (f"edge {edge}" for edge in range(len(run.question.residual.edges)))
    if "heat" in story:
        for one, other in combinations(story["heat"]["classes"], 2):
            yield f"pair {one} {other}"
    if "catalogue" in story:
        yield from (f"link {row}" for row in story["catalogue"]["rows"])
    yield from _drawn(story["details"])
    waiting = list(told)
    for known in waiting:
        for line in told[known]["lines"]:
            for mention in line.get("related", ()):
                if mention["subject"] not in told:
                    waiting.append(mention["subject"])
                    yield mention["subject"]


def _arcs(steps: list[Step]) -> Iterator[Arc]:
    for step in steps:
        for pane in step["panes"]:
            yield from pane.get("links", ())


def _drawn(steps: list[Step]) -> Iterator[str]:
    for arc in _arcs(steps):
        if "subject" in arc or "row" in arc:
            yield arc.get("subject") or f"link {arc['row']}"


def _classes_and_edges(scene: Scene) -> Iterator[str]:
    if classes := scene.get("classes"):
        for node, number in zip(scene["nodes"], classes, strict=False):
            if node.get("kind") in ("class", "empty"):
                yield f"class {number}"
        for edge in scene["edges"]:
            one, other = sorted((classes[edge[0]], classes[edge[1]]))
            if one >= 0:
                yield f"between {one} {other}"
    yield from (node["subject"] for node in scene["nodes"] if "subject" in node)
