"""The pictures that a figure can show by name, each with no marks but its own."""

from collections.abc import Iterable

from augviz.model import InputError, joined, quoted
from augviz.pipeline import Run, traces
from augviz.story.builder import DRAWN_LINKS, view
from augviz.story.format import Story, View
from augviz.story.look import NODES

PLATES = ("network", "input", "classes", "cactus", "corners", "kernel", "answer")
SYNONYMS = {"tree": "cactus"}


def plate_names(show: str | Iterable[str]) -> list[str]:
    """Return the names in a list, or in a text with commas."""
    typed = show.split(",") if isinstance(show, str) else map(str, show)
    names = [name.strip().casefold() for name in typed if name.strip()]
    names = [SYNONYMS.get(name, name) for name in names]
    choices = f"The pictures are {joined(PLATES, len(PLATES))}."
    if not names:
        raise InputError(f"No picture is named. {choices}")
    for name in names:
        if name not in PLATES:
            raise InputError(f"There is no picture {quoted(name)}. {choices}")
    return names


def plate_views(run: Run, story: Story, names: list[str]) -> list[View]:
    plates = _plates(run, story)
    for name in names:
        if name not in plates:
            others = joined([each for each in PLATES if each in plates], len(PLATES))
            raise InputError(
                f"There is no {name} to draw: {_why_not(run, name)} It has {others}."
            )
    return [plates[name] for name in names]


def _plates(run: Run, story: Story) -> dict[str, View]:
    scenes, steps = story["scenes"], story["steps"]
    plain, offered = steps[0]["panes"][0], steps[0]["panes"][-1]
    network = view("network", edges=plain.get("edges", {}))
    if "split" in scenes:  # the cut nodes are not known yet
        kinds = [node.get("kind") for node in scenes["network"]["nodes"]]
        network["nodes"] = {"node": [at for at, kind in enumerate(kinds) if kind]}
    plates = {"network": network, "input": network}
    if len(run.question.offered) <= DRAWN_LINKS:  # a few of many would mislead
        plates["input"] = network | {"links": offered.get("links", [])}
    if "merged" in scenes:
        scene = "split" if "split" in scenes else "network"
        plates["classes"] = view(scene, hulls=True, edges=plain.get("edges", {}))
    if "structure" in scenes:
        plates["cactus"] = view("structure")
    for pane in (pane for step in steps for pane in step["panes"]):
        marks = pane.get("nodes", {})
        name = {"structure": "corners", "kernel": "kernel"}.get(pane["scene"])
        own = {look: nodes for look, nodes in marks.items() if look in NODES}
        known = plates.get(name or "", view("")).get("nodes", {})
        if name and "leaf" in own and own.keys() > known.keys():
            plates[name] = view(pane["scene"], nodes=own)
    if run.result.cost is not None:
        answer = steps[-1]["panes"][0]
        plates["answer"] = view(answer["scene"], links=answer.get("links", []))
    return plates


def _why_not(run: Run, name: str) -> str:
    if name == "answer" or isinstance(run.trace, traces.TooManyLeaves):
        return f"this instance has no answer. {run.result.reason or ''}".strip()
    if isinstance(run.trace, traces.Unstarted):
        return "time ran out first."
    if run.question.is_met:
        return "the network meets its target already."
    return "that takes a connected network, raised by one at all its nodes."
