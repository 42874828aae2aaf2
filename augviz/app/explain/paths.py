"""The paths between two nodes, and what failures leave of them. web/paths does it."""

from augviz.app.component import mount
from augviz.app.explain.board import Board


def show_paths(board: Board) -> None:
    story = board.story
    needed = {
        "scenes": {"network": story["scenes"]["network"]},
        "catalogue": {"ids": story["catalogue"].get("ids", [])},
        "paths": story["paths"],
    }
    mount("paths", "paths", {"id": board.solved.story_id, "story": needed})
