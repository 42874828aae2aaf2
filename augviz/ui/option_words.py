"""A reader's message names options of the command line. In the app it must name the preview's controls instead."""

import re

from augviz.formats.registry import FORMATS

CONTROLS = {
    "format": "Format",
    "sheet": "Sheet",
    "header": "First row is a heading",
    "keep-both-directions": "Keep both directions",
    "multiplicities": "Weights count parallel edges",
}
_BOXES = {"links": "A table of candidates", "nodes": "A table of coordinates"}

_WORD = r"""(?:"[^"]*"|'[^']*'|“[^”]*”|[^\s,.;:()]+(?:\.[^\s,.;:()]+)*)"""
_ROLES = rf"""["']?\w+={_WORD}(?:\[?,\w+={_WORD})*(?:,…\]?)?["']?"""
_OPTION = re.compile(
    r"“[^”]*”"  # the user's own text, which stays as it is
    rf"|(?<![\w-])`?--(?:(?P<columns>(?:link-)?columns)(?: (?P<roles>{_ROLES}))?"
    r"|(?P<header>header)(?: (?P<answer>yes\|no|yes or no|yes|no)\b)?"
    rf"|(?P<choice>format|sheet)(?: (?!(?:and|or|to|is|if)\b)(?P<value>{_WORD}))?"
    r"|(?P<switch>keep-both-directions|multiplicities|links|nodes))(?![\w-])`?"
)


def names_an_option(message: str) -> bool:
    return in_app_words(message) != message


def in_app_words(message: str) -> str:
    """Return the message with a control in the place of each option.

    >>> in_app_words("Choose with --header yes or --header no.")
    'Choose with “First row is a heading” on or “First row is a heading” off.'
    """
    return _OPTION.sub(_control, message)


def _control(option: re.Match[str]) -> str:
    if option["columns"]:
        return _roles(option["roles"] or "")
    if option["header"]:
        return f"“{CONTROLS['header']}”" + {"yes": " on", "no": " off"}.get(option["answer"], "")
    if option["choice"]:
        title, value = CONTROLS[option["choice"]], (option["value"] or "NAME").strip("\"'“”`")
        if value == "NAME":
            return f"the {title} menu"
        return f"the {title.lower()} “{FORMATS[value].title if title == 'Format' and value in FORMATS else value}”"
    if option["switch"] in _BOXES:
        return f"the box “{_BOXES[option['switch']]}”"
    return f"“{CONTROLS[option['switch']]}”" if option["switch"] else option[0]


def _roles(text: str) -> str:
    pairs = [part.partition("=") for part in text.strip("\"'`").split(",") if "=" in part]
    if not pairs or any(column.startswith("COL") for _, _, column in pairs):
        return "the menus over the columns"
    named = [f"{role.capitalize()} over {_column(column)}" for role, _, column in pairs]
    return " and ".join(named)


def _column(name: str) -> str:
    return f"column {name}" if name.isdigit() else "“" + name.strip("\"'“”") + "”"
