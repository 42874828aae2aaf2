"""The picture on which picks are played: the rooted tree, or the cactus."""

import numpy as np

from augviz.graph.multigraphs import breadth_first
from augviz.model import IntArray
from augviz.pipeline import Verdict
from augviz.pipeline.identity import ClassNames
from augviz.story.cut_picture import CutPicture, picture_of
from augviz.story.format import Scene
from augviz.story.layout import Places
from augviz.story.scenes import (
    SIDE,
    box_of,
    contracted_scene,
    ends_of,
    mark_classes,
    placed,
)

ROOTED_NODES = 60  # a larger tree has no room for its leaves side by side
HEIGHT = 0.7 * SIDE
LEAST_COLUMNS = 1.5  # gaps across the width; a path would lie too flat with fewer


def rooted_picture(run: Verdict, network: Scene) -> CutPicture:
    """Return the cuts of a question that is by one."""
    structure = run.question.structure
    merged = contracted_scene(network, structure, ClassNames(run.given))
    picture = picture_of(structure, merged["nodes"], merged["home"], "")
    scene = picture.scene
    scene["absorbs"] = merged["absorbs"]
    mark_classes(scene, range(structure.node_count))
    if structure.is_tree and len(scene["nodes"]) <= ROOTED_NODES:
        places = _hanging(len(scene["nodes"]), ends_of(scene))
        scene["nodes"] = list(map(placed, scene["nodes"], places.tolist()))
        scene["box"] = box_of(places)
    return picture


def _hanging(count: int, edges: IntArray) -> Places:
    """Hang a tree from its centre, with each node above the middle of its leaves."""
    far_end = int(breadth_first(count, edges, 0)[0][-1])
    order, parent = breadth_first(count, edges, far_end)
    longest = [int(order[-1])]
    while longest[-1] != far_end:
        longest.append(int(parent[longest[-1]]))
    root = longest[len(longest) // 2]
    parent = breadth_first(count, edges, root)[1]
    places = np.zeros(count, dtype=complex)

    def hang(node: int, first: int, depth: int) -> int:
        """Return the first column that is still free."""
        free = first
        for child in np.flatnonzero(parent == node).tolist():
            free = hang(child, free, depth + 1)
        free = max(free, first + 1)
        places[node] = complex((first + free - 1) / 2, depth)
        return free

    gaps = max(hang(root, 0, 0) - 1, LEAST_COLUMNS)
    return places.real * SIDE / gaps + 1j * places.imag * HEIGHT / places.imag.max()
