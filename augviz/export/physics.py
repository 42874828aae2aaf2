"""The answer in pyvis: a free view that physics arranges."""

import re

from pyvis.network import Network

from augviz.export.markup import rendered
from augviz.model import InputError
from augviz.pipeline import Verdict
from augviz.story.layout import network_layout
from augviz.story.look import PALETTES
from augviz.story.scenes import scaled

MOST_NODES = 20_000
MOVING_NODES = 300  # physics would freeze the page on a larger network
_REMOTE_TAG = re.compile(
    r'<link\s[^>]*href="https?://[^>]*>'
    r'|<script\s[^>]*src="(?:https?:|\.\./)[^>]*>\s*</script>'
)


def to_pyvis(run: Verdict, theme: str = "light") -> str:
    given, palette = run.given, PALETTES[theme]
    if len(given.nodes) > MOST_NODES:
        raise InputError(f"The pyvis view takes up to {MOST_NODES:,} nodes.")
    network = Network(height="96vh", bgcolor=palette["paper"], cdn_resources="in_line")
    network.toggle_physics(len(given.nodes) <= MOVING_NODES)
    # Nodes and edges are set directly, as pyvis would drop parallel edges. Labels are
    # drawn on a canvas, as text.
    places = scaled(network_layout(given)).tolist()
    font = {"color": palette["ink"], "size": 26}
    style = {"shape": "dot", "size": 9, "color": palette["line"], "font": font}
    network.nodes = [
        {"id": node, "label": given.labels[node], "x": at.real, "y": at.imag} | style
        for node, at in enumerate(places)
    ]
    network.edges = [
        {"from": one, "to": other, "color": palette["line"]}
        for one, other in given.edges.tolist()
    ]
    font = {"color": palette["link"], "strokeColor": palette["paper"], "size": 26}
    style = {"color": palette["link"], "width": 4, "dashes": True, "font": font}
    for row, link in zip(run.chosen, run.result.links, strict=True):
        one, other = given.links.ends[row].tolist()
        label = given.cost_format(link.cost)
        network.edges.append({"from": one, "to": other, "label": label} | style)
    page = network.generate_html()
    if given.credit:
        note = rendered("pyvis_credit.html", credit=given.credit, colour=palette["ink"])
        start, _, end = page.rpartition("</body>")
        page = f"{start}{note}</body>{end}"
    return _REMOTE_TAG.sub("", page)
