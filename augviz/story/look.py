"""How things are drawn, for the player, the editor and every export alike.

The colours follow Okabe and Ito's palette for colour-blind readers. No meaning rests on
colour alone: each look also has its own width, dash or shape. A look with a `name`
appears in the legend while it is in the picture.
"""

from typing import Any

Look = dict[str, Any]


def _line(colour: str, width: float, name: str = "", **more: Any) -> Look:
    """`more` may be a `dash`, a `slash` through the middle, and `studs` along it."""
    return _named({"colour": colour, "width": width, **more}, name)


def _mark(shape: str, size: float, colour: str, name: str = "", **more: Any) -> Look:
    """With a `fill`, the colour is that of the outline."""
    return _named({"shape": shape, "size": size, "colour": colour, **more}, name)


def _named(look: Look, name: str) -> Look:
    if name:
        look["name"] = name
    return look


PALETTES = {
    "light": {
        "paper": "#ffffff",
        "ink": "#232a35",
        "line": "#7c8594",
        "faint": "#b4bbc6",
        "hull": "#56b4e9",
        "tint": "#dceefa",
        # The far end of the heat map's scale, on which ink is still easy to read.
        "deep": "#62ace0",
        "blank": "#f4f5f7",  # a cell of the heat map without a cost
        "weak": "#d55e00",
        "side": "#f3c969",
        "sand": "#fcefc7",
        "amber": "#9a6a00",
        "good": "#00875f",
        "link": "#0b6bcb",
        "second": "#a8437f",
        "land": "#9b8d62",  # this and the coast are laid on thinly
        "coast": "#3a3628",
        "note": "#666e7b",  # the lettering of a map
        "wedge": "#e9ecf1",
        # From cheap to dear. They differ in lightness too, and the cheapest stands out.
        "shade0": "#7a1f8f",
        "shade1": "#b53a8c",
        "shade2": "#e2626e",
        "shade3": "#f79259",
        "shade4": "#fbc06a",
        "shade5": "#f5e3a0",
    },
    "dark": {
        "paper": "#0e1117",
        "ink": "#e9edf3",
        "line": "#8e98a8",
        "faint": "#566070",
        "hull": "#56b4e9",
        "tint": "#1a3347",
        "deep": "#2468ad",
        "blank": "#181c24",
        "weak": "#ff9147",
        "side": "#8a6a1c",
        "sand": "#453813",
        "amber": "#d9ad45",
        "good": "#35cf9f",
        "link": "#62b0ff",
        "second": "#ee9acb",
        "land": "#7a8390",
        "coast": "#c9d1de",
        "note": "#8e98a8",
        "wedge": "#222935",
        "shade0": "#fbe98a",
        "shade1": "#fbb653",
        "shade2": "#ee7f52",
        "shade3": "#cc5273",
        "shade4": "#96398a",
        "shade5": "#573080",
    },
}

PATHS: dict[str, Look] = {
    "path 1": _line("good", 4.5, "path 1"),
    "path 2": _line("second", 4.5, "path 2", dash=[8, 7]),
    "path 3": _line("link", 4.5, "path 3", dash=[2, 6]),
    "path 4": _line("weak", 3, "path 4", dash=[12, 5, 2, 5]),
    "path 5": _line("ink", 2.5, "path 5"),
    "path 6": _line("ink", 2.5, "path 6", dash=[4, 6]),
}

# A stroke across a line that is `ticked`, so far along it that a label has room.
TICK = _line("ink", 2.5, "the cut that limits the paths", across=0.28)
_EVERY_PATH = PATHS | {"more paths": _line("amber", 2, "further paths")}
# For edges and links alike.
PATH_LINES: dict[str, Look] = {
    **_EVERY_PATH,
    **{f"{name} cut": look | {"ticked": True} for name, look in _EVERY_PATH.items()},
    "failed": _line("weak", 3, "failed line", dash=[2, 5], slash=True),
}

PARTS: dict[str, Look] = {
    "part 1": _mark("circle", 13, "side", "part 1"),
    "part 2": _mark("square", 12, "deep", "part 2"),
    "part 3": _mark("diamond", 16, "good", "part 3", fill="paper"),
    "part 4": _mark("circle", 13, "second", "part 4", fill="paper"),
    "part 5": _mark("square", 12, "weak", "part 5", fill="paper"),
    "part 6": _mark("diamond", 16, "faint", "part 6"),
}

BRANCHES = {
    f"branch {at}": look | {"name": f"branch {at}"}
    for at, look in enumerate(PARTS.values(), start=1)
}

PINNED = _line("amber", 2.8, "pinned link", studs=[0.25, 0.75])

EDGES: dict[str, Look] = {
    "edge": _line("line", 1.5),
    "faint": _line("faint", 1.2),
    "class": _line("hull", 4, "edge inside this class"),
    "weak": _line("weak", 3, "edge of a weakest cut"),
    "open": _line("weak", 2.5, "in an open cut", dash=[2, 5]),
    "covered": _line("good", 3, "all its cuts covered"),
    "cut": _line("weak", 4, "the cut", slash=True),
    "series": _line("weak", 3, "edges in series"),
    "first cut": _line("weak", 4, "the first cut", slash=True),
    "second cut": _line("link", 2.5, "the second cut", slash=True),
    "both cuts": _line("ink", 5.5, "in both cuts", slash=True),
    "one way": _line("good", 4.5, "one way round"),
    "other way": _line("second", 3, "the other way round", dash=[2, 5]),
    **PATH_LINES,
    "lit": _line("good", 5, "cuts that it covers"),
    "backwash": _line("good", 5, "backwash, by the shadow rule"),
    "chain": _line("good", 2.5, "the chain"),
    "added": _line("good", 4, "link already taken"),
    "pinned": PINNED,
    "picked": _line("link", 5),
    "selected": _line("second", 5),
    "tree": _line("good", 4, "tree that joins the leaves"),
}

# The sides of a comparison. Any two may meet, so each has a colour and a dash of its
# own.
SIDES: dict[str, Look] = {
    "optimum": _line("link", 4, "the optimum"),
    "best found": _line("link", 4, "the best answer found"),
    "mine": _line("second", 3.5, "your answer", dash=[6, 7]),
    "earlier": _line("amber", 3.5, "the earlier answer", dash=[1, 6]),
    "greedy": _line("good", 3, "the greedy answer", dash=[10, 7, 1, 7]),
    "primal-dual": _line("amber", 3, "the primal–dual answer", dash=[12, 7]),
    "networkx": _line("weak", 3, "the answer of networkx", dash=[4, 7]),
}

SPARE = {"width": 2, "dash": [], "slash": True}

COMPARED: dict[str, Look] = {
    **{
        f"in {side}": look | {"name": f"in {look['name']}"}
        for side, look in SIDES.items()
    },
    **{
        f"only {side}": look | {"name": f"only in {look['name']}"}
        for side, look in SIDES.items()
    },
    **{
        f"spare {side}": look | SPARE | {"name": f"spare in {look['name']}"}
        for side, look in SIDES.items()
    },
    "shared": _line("ink", 2, "in both"),
    "needed": _line("ink", 2.2, "link that is not spare"),
    "kept": _line("ink", 2.2, "link that stays"),
    "lost": _line("line", 1.6, "no longer a candidate", dash=[1, 4], slash=True),
    "taken out": _line("weak", 2.2, "taken out", slash=True),
    "put in": _line("good", 4, "put in"),
    "just taken": _line("good", 4.5, "taken in this step"),
    "pick": _line("second", 3, "pick, with its turn and cost", dash=[6, 7]),
    "misstep": _line(
        "weak", 3.5, "first pick that rules out the optimum", studs=[0.2, 0.8]
    ),
    "taken": _line("link", 2.4, "link already taken"),
    "offered": _line("line", 1.2, "candidate to click", dash=[3, 4]),
    "built": _line("ink", 1.6, "link of an earlier phase"),
    "earning": _line("link", 1.2, "candidate that earns", dash=[5, 4]),
}

LINKS: dict[str, Look] = {
    "candidate": _line("link", 1.4, "candidate, with its cost", dash=[5, 4]),
    "internal": _line("line", 1.6, "internal link", dash=[2, 4]),
    "external": _line("second", 1.6, "external link", dash=[8, 3, 2, 3]),
    "foliate": _line("link", 2, "foliate link", dash=[5, 4]),
    "kernel": _line("second", 1.5, "kernel link", dash=[8, 3, 2, 3]),
    "jump": _line("link", 2.5, "jump, by the triangle rule", dash=[8, 4]),
    "lowered": _line("link", 2.5, "link to be lowered", dash=[8, 4]),
    "metric": _line("second", 3, "link at its completed cost", dash=[8, 3, 2, 3]),
    "sliding": _line("link", 3, "link that slides", dash=[7, 6]),
    "partner": _line("second", 2.2, "link that covers the next cut", dash=[8, 3, 2, 3]),
    "real": _line("link", 2.2, "link that it rests on", dash=[7, 4]),
    "part": _line("link", 2, "link taken in part", dash=[2, 4]),
    "scoring": _line("link", 1.4, "candidate, with its points", dash=[5, 4]),
    "whole": _line("deep", 1.6, "link taken whole"),
    "disputed": _line("second", 3, "link that the split is about", dash=[2, 5]),
    "assumed": _line("good", 3.5, "taken in this case"),
    "excluded": _line("line", 1.4, "left out in this case", dash=[1, 4], slash=True),
    "chosen": _line("link", 3.5, "chosen link"),
    "pinned": PINNED,
    "greedy": _line("second", 3, "link of the first answer", dash=[8, 4]),
    "other": _line("second", 3, "link to compare", dash=[8, 4]),
    "banned": _line("faint", 1.3, "banned", dash=[1, 4]),
    "picked": _line("second", 4, "your pick"),
    "option": _line("ink", 1.6, "click to choose", dash=[2, 4]),
    "selected": _line("second", 4, "selected link"),
    "off the paths": _line("deep", 1.4, "other new link"),
    **PATH_LINES,
    **COMPARED,
}

NODES: dict[str, Look] = {
    "node": _mark("circle", 4.5, "ink"),
    "class": _mark("circle", 8, "ink", "merged nodes", fill="hull"),
    "terminal": _mark("square", 6, "ink", "terminal", fill="good"),
    "empty": _mark("circle", 7, "ink", "empty node", fill="paper"),
    "unplaced": _mark("circle", 4.5, "line", "no coordinates", fill="paper"),
    "hub": _mark("square", 6.5, "weak", "cut node"),
    "in the cut": _mark("square", 6.5, "weak", "node in the cut"),
    "copy": _mark("square", 4, "ink", "copy of a cut node", fill="paper"),
    "leaf": _mark("diamond", 9, "ink", "corner: leaf", fill="side"),
    "fork": _mark("diamond", 9, "ink", "corner: junction"),
    "hollow": _mark("diamond", 9, "ink", "corner: empty node", fill="paper"),
    "chain": _mark("circle", 4, "line", "chain node"),
    "failed": _mark("cross", 9, "weak", "failed node"),
    "link": _mark("square", 6, "link", "link as a node"),
    "taken": _mark("square", 8, "good", "link in the tree"),
    "branch": _mark("circle", 5, "ink", "branch"),
    "later": _mark("circle", 3.5, "faint", "not tried yet"),
    "dead": _mark("cross", 5, "weak", "dropped branch"),
    "answer": _mark("diamond", 8, "good", "an answer"),
    "split": _mark("circle", 5, "ink", "split in two"),
    "impossible": _mark("cross", 6, "weak", "impossible case"),
    "bounded": _mark("square", 5.5, "amber", "case with nothing cheaper"),
    "best": _mark("diamond", 8, "good", "case of the chosen links"),
}

# These go behind a node, so that it keeps its own look.
HALOS: dict[str, Look] = {
    "side": _mark("circle", 13, "side", "side that is cut off"),
    **PARTS,
    **BRANCHES,
    "focus": _mark("circle", 14, "link", fill="paper"),
    "source": _mark("square", 14, "link", "start of the wave", fill="paper"),
    "end": _mark("circle", 10, "deep", "end of a new link"),
    "needy": _mark("circle", 13, "side", "leaf: a link must end here"),
    "special": _mark("square", 12, "second", "cheapest to reach", fill="paper"),
    "picked": _mark("circle", 14, "second", "your pick", fill="paper"),
    "right": _mark("circle", 14, "good", "right", fill="paper"),
    "wrong": _mark("square", 13, "weak", "wrong pick", fill="paper"),
    "missed": _mark("diamond", 17, "link", "missed", fill="paper"),
}

# The bands of a view's `shades`, behind its halos.
SHADES = [_mark("circle", 12 - band / 2, f"shade{band}") for band in range(6)]

WEDGE = _mark("wedge", 7, "faint", "folded nodes, with their count", fill="wedge")

CAMERA: dict[str, Any] = {
    "roomy_nodes": 80,  # in a scene of this size the camera stays
    "filled": 0.7,  # the share of a pane that a window takes
    "singled_out": 12,  # so many marks of one look open their wedges
    "named": 30,  # in a close-up of more nodes, only the marked ones have names
    # So many marks of one look shrink no further than this scale.
    "few": 40,
    "few_scale": 0.7,
    "wedge_scale": 0.86,  # about its middle, so that neighbours stand apart
    "folded_scale": 0.27,  # of a mark on a wedge
    # In a close-up, edges of one look that are longer in all, in pixels, fade.
    "backdrop_length": 20_000,
    "backdrop_opacity": 0.03,  # at least
}

HULL: dict[str, Any] = _line("tint", 17, "class")

# Regions on the network and boxes in a ledger's bars. Those with a `width` are frames,
# and the others are filled.
PRICES: dict[str, Look] = {
    "priced": _mark("square", 7, "amber", "a cut and its price", fill="sand"),
    "scored": _mark("square", 7, "amber", "a cut and its points", fill="sand"),
    "pricing": _mark("square", 7, "weak", "new in this step", fill="side"),
    "rising": _mark("square", 7, "weak", "active cut, whose price rises", fill="side"),
    "paid": _mark("square", 7, "link", "cost of links already taken", fill="tint"),
    "rounding": _mark("square", 7, "line", "gained by rounding up", fill="tint"),
    "excess": _mark("square", 7, "weak", "overpaid", fill="weak"),
    "bound": _mark("square", 7, "amber", fill="sand"),
    "amount": _mark("square", 7, "link", fill="tint"),
    "cost": _line("line", 1.2),
    "chosen": _line("link", 2.4),
    "goal": _line("link", 2.4),
    "toll": _line("second", 1.6, "toll", dash=[4, 4]),
    "owed": _line("weak", 1.6, "taken off", dash=[2, 4]),
    "allowance": _line("second", 1.6, "allowance", dash=[4, 4]),
    "supply": _line("second", 2.6, "the most that links can score"),
}
REGION = {"radius": 14, "a_depth": 6, "rim": 1.5}  # in pixels

MAP: dict[str, Any] = {
    "credit": "Natural Earth",
    # Land lies over hulls and regions like a glaze, or they would hide it.
    "opacity": 0.14,
    "coast": 0.7,  # widths, in pixels
    "border": 1,
    "font": 10,
    "bar": 90,  # the most pixels that the scale bar takes
    # If the scale varies by more within a pane, the bar says where it holds.
    "even": 0.05,
}

# Links that make up an answer are the strongest thing in a picture, however crowded it
# is. Lengths are in pixels.
ANSWER: dict[str, Any] = {
    "kinds": [
        *(
            "chosen",
            "pinned",
            "greedy",
            "other",
            "picked",
            "selected",
            "put in",
            "just taken",
            "pick",
            "misstep",
            "taken",
            "shared",
        ),
        *(f"{part} {side}" for part in ("in", "only") for side in SIDES),
    ],
    "many": 150,
    # In square pixels; many long links get thinner, or they would make one blot.
    "ink": 30_000,
    # With marks below this scale, plain nodes go pale and behind an answer.
    "crowded": 0.75,
    # The least width; a link shorter than the span swells into a loop.
    "few_links": {"width": 2.8, "span": 16},
    "many_links": {"width": 1.7, "span": 5},
    # Under a few other short links in a crowd, which would be lost without it.
    "glow": {"width": 13, "opacity": 0.25, "longest": 50, "nodes": 25},
}

# The heat map, and the table that may stand in its place.
COSTS: dict[str, Any] = {
    # A larger heat map shows its costs only under the pointer, and a dot where one
    # fell.
    "most_written": 14,
    "table_title": "The costs, before and after",
    "looks": {
        "low": _mark("square", 7, "tint"),
        "high": _mark("square", 7, "deep"),
        "none": _mark("square", 7, "faint", "no cost yet (∞)", fill="blank"),
        "bold": {"name": "in bold: cost that fell"},
        "dot": _mark("circle", 2.5, "ink", "cost that fell"),
        "focus": _mark("square", 7, "second", "this step's pair", fill="paper"),
    },
}

TERMS = {
    "cut": (
        "A split of the nodes into two sides. Its size is the number of edges between"
        " the sides."
    ),
    "cut node": "A node whose loss splits the network.",
    "candidate": "A link that could be added, at a cost.",
    "terminal": (
        "A node that needs the target. Paths between terminals may use any other node."
    ),
    "class": (
        "Nodes that already have enough separate paths between them. They can be"
        " treated as one node."
    ),
    "block": "A part of the network that the loss of one node cannot split.",
    "cactus": (
        "A graph of rings in which two rings share at most one node. Any two edges of a"
        " ring are a cut."
    ),
    "empty node": (
        "A node of the tree or cactus that holds no node of the network. It only keeps"
        " the cuts apart."
    ),
    "leaf": (
        "A node at an end of the tree, or on just one ring. It is a cut by itself, so a"
        " link must end there."
    ),
    "corner": (
        "A node that is not inside a chain. Some cheapest answer has links between"
        " corners only."
    ),
    "chain": "A run of nodes without any branching.",
    "shadow": (
        "A link that covers only cuts that another link covers too. It need never cost"
        " more than that one."
    ),
    "triangle": (
        "Two links that meet cover every cut between their far ends, so that pair costs"
        " at most their sum."
    ),
    "completed cost": (
        "The least that real links cost if together they cover every cut between two"
        " nodes."
    ),
    "wave": (
        "The completed costs from one node. With each round, which allows one more"
        " link, they spread further or fall."
    ),
    "kernel": (
        "What is left after the reductions: an instance with the same optimum, whose"
        " size depends only on the budget."
    ),
    "unweighted kernel": (
        "A kernel of real links. The usual one gives a link the weight of all that it"
        " stands for."
    ),
    "overpaid": (
        "An overpaid link earns more than it costs. The difference is taken off the"
        " bound."
    ),
    "active cut": "A smallest set of nodes that still needs a link to the rest.",
    "ratio": "An answer's cost, divided by the optimum. The best possible is 1.",
    "toll": (
        "An extra cost that the proof puts on links. The most that an answer could pay"
        " is taken off the bound."
    ),
    "budget": (
        "The most that the chosen links may weigh together. A link weighs 1 unless it"
        " says otherwise."
    ),
}

LOOK = {
    "palettes": PALETTES,
    "edges": EDGES,
    "links": LINKS,
    "nodes": NODES,
    "halos": HALOS,
    "shades": SHADES,
    "wedge": WEDGE,
    "camera": CAMERA,
    "hull": HULL,
    "tick": TICK,
    "costs": COSTS,
    "prices": PRICES,
    "region": REGION,
    "map": MAP,
    "answer": ANSWER,
    "terms": TERMS,
}
