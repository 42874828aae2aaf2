"""The player as one HTML file that needs nothing else."""

from augviz.export.markup import rendered
from augviz.export.modules import WEB, module_script, style_sheet
from augviz.story import LOOK, Story


def player_page(
    title: str,
    stories: list[Story],
    course: bool = False,
    hide_answer: bool = False,
    step: int = 0,
) -> str:
    """It opens on `step`.

    `hide_answer` keeps nothing out of the file; `task_page` does.
    """
    player = player_element(
        title, stories, course, owns_page=True, hide_answer=hide_answer, step=step
    )
    return rendered("player_page.html", title=title, player=player)


def player_element(
    title: str,
    stories: list[Story],
    course: bool = False,
    owns_page: bool = False,
    hide_answer: bool = False,
    step: int = 0,
) -> str:
    """Return one element that holds a player and all it needs. A page may have several.

    A player that owns its page also takes the keys that are pressed outside it.
    """
    data = {
        "programme": {
            "stories": stories,
            "course": course,
            "title": title,
            "hideAnswer": hide_answer,
            "standalone": True,
            "place": {"step": step},
        },
        "look": LOOK,
        "ownsPage": owns_page,
    }
    script = module_script(WEB / "hosts" / "offline.js", data)
    return rendered("player.html", style=style_sheet(), script=script)
