"""What the player needs to find the paths between any two nodes."""

from augviz.pipeline import Verdict
from augviz.pipeline.upgrade import Upgrade
from augviz.story.format import PathsData


def paths_data(run: Verdict) -> PathsData:
    upgrade, count = Upgrade(run.given, run.chosen), len(run.given.edges)
    site, hub, _ = upgrade.showcase()
    ruler = upgrade.ruler
    return {
        "edgeCount": count,
        "links": upgrade.lines[count:].tolist(),
        "lengths": [] if ruler.unit == "hop" else ruler.lengths.tolist(),
        "step": float(ruler.step),
        "unit": ruler.unit,
        "byNode": upgrade.by_node,
        "pair": [site, hub],
    }
