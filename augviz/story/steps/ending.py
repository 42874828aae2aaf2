"""The last step: the answer on the network itself, or why there is none."""

import numpy as np

from augviz.model import counted, format_cost, joined
from augviz.pipeline.summary import failures, verdict
from augviz.story.steps.covering import DRAWN_AT_ONCE
from augviz.story.teller import Teller, view

CROWDED_NODES = 60  # in a larger network a short link is hard to find, so its ends are marked


def tell_ending(teller: Teller) -> None:
    teller.stage = "Result"
    run = teller.run
    before = teller.story["steps"][-1]["panes"][1]
    if run.obstacle and run.obstacle.spot:
        teller.step("none", f"There is no answer. {run.result.reason}", teller.spot_view(run.obstacle.spot), before)
    elif run.result.cost is None:
        teller.step(
            "none", verdict(run).replace("Infeasible.", "There is no answer."), teller.today(hulls=True), before
        )
    elif run.found.route == "met":
        goal = "is connected" if run.target == 1 else f"survives {failures(run, run.target - 1)}"
        text = f"The network {goal} already, so there is nothing to add. Raise the target to see more."
        text = (
            text if len(run.given.nodes) > 1 else "There is nothing to connect yet. Draw some nodes, or load a network."
        )
        teller.step("met", text, teller.today({}), view("network", title="Nothing to add"))
    else:
        chosen = list(run.found.chosen)
        goal = (
            "is connected"
            if run.target == 1
            else f"survives any {failures(run, run.target - 1)}".replace("any one", "any")
        )
        if run.result.weak:
            goal = "is as well connected as the candidates allow"
        links = (
            joined([teller.priced(link) for link in chosen])
            if 0 < len(chosen) <= 4
            else counted(len(chosen), "new link")
        )
        sure = (
            "no answer costs less"
            if run.result.status == "optimal"
            else f"{'the search was cancelled' if run.cancelled else 'time ran out'} before that was proved the least"
        )
        total = format_cost(run.result.cost, run.given.cost_unit) + " with the pinned links" * bool(run.given.pinned)
        text = f"With {links} the network {goal}, as a separate check confirms. The total is {total}, and {sure}."
        many = len(chosen) > DRAWN_AT_ONCE
        ends = np.unique(teller.links.ends[chosen if len(run.given.nodes) > CROWDED_NODES and not many else []])
        if many:
            before = {**before, "links": []}
        right = before if before["scene"] != "network" else view("network", title="Before")
        teller.step(
            "verify",
            text,
            teller.today(
                teller.faint(), nodes={"end": ends}, links=teller.real_arcs(chosen, "chosen"), title="The answer"
            ),
            right,
        )
