"""A tree or cactus whose nodes the user has dragged, as web/player/arrangement.js."""

import numpy as np

from augviz.story.curves import curve, point_at
from augviz.story.format import Scene, Story
from augviz.story.geometry import add_geometry, views_of
from augviz.story.scenes import box_of, placed, places_of

Arrangement = dict[str, list[list[float]]]  # as in `Instance`


def arrange(story: Story, arrangement: Arrangement) -> None:
    """Move the nodes, and route the links anew.

    Places that were kept for other nodes, before an edit, do not apply.
    """
    for name, rows in arrangement.items():
        scene = story["scenes"].get(name)
        places = {key: complex(x, y) for key, x, y in rows}
        if not scene or places.keys() != {node["key"] for node in scene["nodes"]}:
            continue
        nodes = [placed(node, places[node["key"]]) for node in scene["nodes"]]
        story["scenes"][name] = with_tight_box(scene | {"nodes": nodes})
        for view in views_of(story):
            if view["scene"] == name and "links" in view:
                view["links"] = [link.copy() for link in view["links"]]
                for link in view["links"]:
                    link.pop("bend", None)
        add_geometry(story)


def with_tight_box(scene: Scene) -> Scene:
    """Return a tree or cactus with the box round its nodes and arcs."""
    places = places_of(scene)
    arcs = [curve(places[u], places[v], bend) for u, v, bend, *_ in scene["edges"]]
    along = [point_at(arc, share) for arc in arcs for share in (0.25, 0.5, 0.75)]
    return scene | {"box": box_of(np.append(places, along))}
