"""A step as plain shapes on a page, for the exports that are made without a browser."""

import textwrap

from augviz.export.charts import draw_heat, draw_ledger, draw_table
from augviz.export.picture import draw_pane, line_shapes, node_shapes
from augviz.export.shapes import PANE, Figure, Label, printable
from augviz.story.curves import curve
from augviz.story.format import Step, Story, View
from augviz.story.look import COSTS, Look
from augviz.story.text_size import extent

TITLE_HEIGHT = 20
LINE_HEIGHT = 18
CAPTION_CHARACTERS_A_PANE = 66
CREDIT_SIZE = 9
LEGEND_MARGIN = 38
SWATCH_WIDTH = 32
WIDE_NODES = 40  # fewer can be told apart in any pane


def step_figure(story: Story, index: int, captioned: bool = True) -> Figure:
    """Return a step as the player shows it: titled panes, narration and legend."""
    step = story["steps"][index]
    views = _views_in_sight(step)
    size, stride = PANE, complex(PANE.real)
    if captioned and len(views) == 2 and _is_wide(story, views[0]):
        size, stride = PANE + PANE.real, (TITLE_HEIGHT + PANE.imag) * 1j
    figure = Figure((len(views) - 1) * stride + size + (TITLE_HEIGHT + 14) * 1j)
    looks: list[Look] = []
    for pane, view in enumerate(views):
        corner = pane * stride
        title, used = _draw_view(figure, story, view, corner + TITLE_HEIGHT * 1j, size)
        looks += used
        top = corner + complex(size.real / 2, 14)
        title = view.get("title", title)
        if "window" in view:
            title += ", close up"
        figure.labels.append(Label(top, title, bold=True))
    caption = printable(step["text"]) if captioned else ""
    for line in textwrap.wrap(caption, CAPTION_CHARACTERS_A_PANE * len(views)):
        middle = complex(figure.size.real / 2, figure.size.imag)
        figure.labels.append(Label(middle, line))
        figure.size += LINE_HEIGHT * 1j
    figure.size += 8j
    named = {look["name"]: look for look in looks if "name" in look}
    _add_legend(figure, list(named.values()))
    if captioned:  # a handout gives both itself
        _add_credit(figure, story.get("credit", ""))
    return figure


def _draw_view(
    figure: Figure, story: Story, view: View, corner: complex, size: complex
) -> tuple[str, list[Look]]:
    """Draw a view, and return its default title and the looks for the legend."""
    match view.get("kind"):
        case "heat":
            heat, shown = story["heat"], view["heat"]
            table = heat["tables"][shown.get("after", shown["table"])]
            return table["title"], draw_heat(figure, heat, shown, corner, size)
        case "table":
            draw_table(figure, view["rows"], corner, size)
            return COSTS["table_title"], []
        case "ledger":
            return "", draw_ledger(figure, view["ledger"], corner, size)
    scene = story["scenes"][view["scene"]]
    if scene.get("sharesMap"):
        scene = scene | {"map": story["scenes"]["network"]["map"]}
    return scene["title"], draw_pane(figure, scene, view, corner, size)


def _add_credit(figure: Figure, credit: str) -> None:
    characters = int(figure.size.real / extent("x", CREDIT_SIZE).real)
    for line in textwrap.wrap(printable(credit), characters, break_on_hyphens=False):
        middle = complex(figure.size.real / 2, figure.size.imag)
        figure.labels.append(Label(middle, line, size=CREDIT_SIZE, halo=False))
        figure.size += (CREDIT_SIZE + 4) * 1j


def _is_wide(story: Story, view: View) -> bool:
    """Return whether a view would be a thumbnail in half a page."""
    if view.get("kind", "picture") != "picture" or "window" in view:
        return False
    scene = story["scenes"][view["scene"]]
    left, top, right, bottom = scene["box"]
    return (
        len(scene["nodes"]) > WIDE_NODES
        and not scene.get("stretch")
        and right - left > 2 * (bottom - top)
    )


def _views_in_sight(step: Step) -> list[View]:
    """Return a step's panes, with its table or heat map in place of the first."""
    first, *rest = step["panes"]
    if "table" in step:
        first = {"kind": "table", "scene": "", "rows": step["table"]}
    elif "heat" in step:
        first = {"kind": "heat", "scene": "", "heat": step["heat"]}
    return [first, *rest]


def _add_legend(figure: Figure, looks: list[Look]) -> None:
    """Lengthen the figure by as many centred rows as the looks need."""
    rows: list[list[Look]] = []
    room = figure.size.real - LEGEND_MARGIN
    for look in looks:
        if not rows or _legend_width([*rows[-1], look]) > room:
            rows.append([])
        rows[-1].append(look)
    for row in rows:
        start = complex((figure.size.real - _legend_width(row)) / 2, figure.size.imag)
        for look in row:
            middle = start + SWATCH_WIDTH / 2
            if "shape" in look:
                figure.shapes += node_shapes(middle, look, min(1, 7 / look["size"]))
            elif "width" in look:
                reach = 14 - max(3, look["width"] / 2)
                swatch = curve(middle - reach, middle + reach)
                figure.shapes += line_shapes(swatch, look, 0.85)
            name = Label(start + SWATCH_WIDTH, look["name"], halo=False, align="start")
            figure.labels.append(name)
            start += _legend_width([look])
        figure.size += (LINE_HEIGHT + 2) * 1j


def _legend_width(looks: list[Look]) -> float:
    return sum(SWATCH_WIDTH + extent(look["name"]).real for look in looks)
