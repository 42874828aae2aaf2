"""An instance as a task: a page that opens on Beat the solver, without the answer."""

from augviz.candidates import is_shortlist
from augviz.export.handout import TASK_STAGE
from augviz.export.page import player_page
from augviz.model import InputError
from augviz.pipeline import Verdict
from augviz.pipeline.summary import task_headline
from augviz.story import Story
from augviz.story.builder import DRAWN_LINKS
from augviz.story.catalogue import catalogue
from augviz.story.format import Game
from augviz.story.game import MOST_CUTS, demand, game_links

MOST_CANDIDATES = 50_000  # some 5 MB


def task_page(run: Verdict, story: Story) -> str:
    """Return the player with only what is known before the solve."""
    if is_shortlist(run.given) or len(run.given.links) > MOST_CANDIDATES:
        raise InputError(
            "A page without its answer lists every candidate, and there are too many. "
            "Offer fewer, as with --candidates nearest:10."
        )
    return player_page(task_headline(run), [_task(run, story)], hide_answer=True)


def _task(run: Verdict, story: Story) -> Story:
    """Each part is copied by name, so that a new part of a story stays out."""
    steps = [step for step in story["steps"] if step["stage"] == TASK_STAGE]
    task: Story = {
        "title": story["title"],
        "credit": run.given.credit,
        "stages": [TASK_STAGE],
        "code": [line for line in story["code"] if line[1] == TASK_STAGE],
        "scenes": {"network": story["scenes"]["network"]},
        "steps": steps,
        "details": [],
        "catalogue": catalogue(run.given, chosen=()),
    }
    if "game" in story:
        arcs = steps[0]["panes"][-1].get("links", [])
        task["game"] = _open_game(run, story["game"], {arc["row"] for arc in arcs})
        if "demand" in story["game"]:
            task["game"]["demand"] = demand(run)
        else:
            task["scenes"]["structure"] = story["scenes"]["structure"]
    return task


def _open_game(run: Verdict, game: Game, drawn: set[int]) -> Game:
    """Offer every candidate: a short list that must hold the optimum betrays it."""
    rows = run.question.offered.tolist()
    return {
        "links": game_links(run.given, rows),
        "drawn": [index for index, row in enumerate(rows) if row in drawn],
        "pinned": game["pinned"],
        "budget": game["budget"],
        "limit": game["limit"],
        "scale": game["scale"],
        "costStyle": game["costStyle"],
        "onePerPair": game["onePerPair"],
    }


def require_game(run: Verdict, story: Story) -> None:
    """Refuse to set a task that a student could not play."""
    if "game" not in story:
        raise InputError(
            "The answer cannot be hidden, as there is no Beat the solver to open on:"
            f" {_why_no_game(run)}. Nothing was written. --handout --hide-answer prints"
            " the task alone."
        )


def _why_no_game(run: Verdict) -> str:
    if run.result.status == "infeasible":
        return "this instance has no answer"
    if run.result.status != "optimal":
        return "the optimum was not found in time"
    if not run.chosen:
        return "there is nothing to add"
    if run.question.by_node:
        return "the game is about the loss of edges, not of nodes"
    if run.question.is_partial:
        return "the game needs a target that can be reached in full"
    if run.given.terminal_numbers is not None:
        return "the network or its answer is too large to play"
    if run.plan.route == "pairing":
        return (
            "any pair may be linked at one price, so there are no candidates to pick"
            " from"
        )
    return (
        "it needs a connected network whose edge connectivity is to go up by one, with"
        f" up to {MOST_CUTS} minimum cuts and up to {DRAWN_LINKS // 2} links in the"
        " answer"
    )
