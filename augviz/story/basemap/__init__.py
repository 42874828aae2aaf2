"""The coasts and borders under a network that stands at its true places."""

from augviz.story.basemap.excerpt import GRAIN, basemap, map_under
from augviz.story.basemap.seams import seams_of, short_way

__all__ = ["GRAIN", "basemap", "map_under", "seams_of", "short_way"]
