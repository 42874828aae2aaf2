"""The map behind a sheet, in the sheet's own units."""

from functools import lru_cache
from typing import Any

import numpy as np

from augviz.app.editor.sheet import Sheet, places_on
from augviz.story.basemap import GRAIN, map_under
from augviz.story.format import Basemap
from augviz.story.layout import Projection
from augviz.story.layout.plane import extent
from augviz.story.scenes import SIDE


def sheet_map(sheet: Sheet) -> dict[str, Any] | None:
    """Return the map with its projection, unless most nodes' places are guesses."""
    projection = Projection(*sheet["projection"])
    guesses = sum(node.get("at", ()) is None for node in sheet["nodes"])
    if projection.seam is None or 2 * guesses > len(sheet["nodes"]):
        return None
    ground = _ground(projection, tuple(places_on(sheet).tolist()))
    return ground and {"projection": sheet["projection"], "map": ground}


@lru_cache(maxsize=32)  # most edits move no node
def _ground(projection: Projection, places: tuple[complex, ...]) -> Basemap | None:
    layout = np.array(places)
    if not extent(layout):
        return None
    return map_under(projection, layout, 0, 1, GRAIN * extent(layout) / SIDE)
