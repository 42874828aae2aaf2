"""A run as steps that can be played: scenes, marks and narration, all plain data."""

from augviz.story.format import Scene, Step, Story, View
from augviz.story.look import LOOK
from augviz.story.telling import can_draw, tell

__all__ = ["LOOK", "Scene", "Step", "Story", "View", "can_draw", "tell"]
