"""Views as plain shapes on a page, for the exports that are made without a browser.

A *row* is bare pictures for a slide or a paper. A *step* adds what the player shows.
"""

import math
import textwrap
from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from operator import itemgetter
from typing import cast

from augviz.export.charts import draw_heat, draw_ledger, draw_table
from augviz.export.labels import hidden_by, line_points
from augviz.export.picture import MARGINS, draw_pane, line_shapes, node_shapes
from augviz.export.print_size import PrintSize
from augviz.export.shapes import PANE, Figure, Label, printable
from augviz.export.svg import to_svg
from augviz.export.tikz import to_tikz
from augviz.model import InputError, counted, joined
from augviz.story.arrangement import with_tight_box
from augviz.story.camera import is_large
from augviz.story.curves import curve
from augviz.story.format import Scene, Step, Story, View
from augviz.story.look import COSTS, LINKS, Look
from augviz.story.text_size import extent

FIGURE_KINDS = ("pdf", "svg", "png", "tex")
IN_NO_FONT = "\u0378"  # unassigned, so it looks like any letter that has no font
PNG_DENSITY = 300  # in pixels an inch
# Shapes and labels in a picture; pdflatex runs out of memory at less than three times
# as many.
MOST_TIKZ_MARKS = 4_000
GAP = 24  # between the pictures of a row
ROW_GAP = 10
ROOMY_WIDTH = 200  # narrower pictures take another row, if that is clearer
OVERHANG = 4
NAMES_HEIGHT = 50  # above and below a picture; what they do not use is cropped
RIM = 1 + 1j  # round a row
# Tried in turn, as shares of a picture's room, until its links and labels fit.
MARGIN_SHARES = (0.03, 0.07, 0.12, 0.18, 0.26, 0.36)
LEAST_MARGIN = 10
LEAST_PICTURE = 20
ASPECTS = 0.6, 2.0  # a picture's room is no narrower or wider than this
CROWD = 40  # nodes and links; more earn a picture no more room
SMALL_FLAW = 0.4  # a label with a leader or over a line, beside 1 for one left out
ROW_FLAW = 3  # each row after the first
MARGIN_FLAW = 10  # for a margin's share: a picture should not shrink to gain one name
LEAST_EDGE = 2
MOST_CLASHING = 300  # more nodes are a crowd at any size
TOO_SMALL = "The pictures do not fit this size. Give more room, or smaller type."
FULL = 0.85  # a row that takes this share of its width is given all of it
TITLE_HEIGHT = 20
LINE_HEIGHT = 18
CAPTION_CHARACTERS_A_PANE = 66
CREDIT_SIZE = 9
LEGEND_MARGIN = 38
SWATCH_WIDTH = 32
WIDE_NODES = 40  # fewer can be told apart in any pane


def figure_file(figure: Figure, kind: str) -> bytes:
    """Return a file of one of `FIGURE_KINDS`."""
    if kind == "tex":
        if len(figure.shapes) + len(figure.labels) > MOST_TIKZ_MARKS:
            raise InputError(
                "This figure draws more than pdflatex can hold. Save it as PDF."
            )
        return to_tikz(figure).encode()
    if kind == "svg":
        return to_svg(figure).encode()
    import vl_convert  # it is large, and only these two kinds need it

    # It takes a length without a unit for points.
    svg = to_svg(figure, background=kind == "png", unit="")
    if kind == "png":
        return vl_convert.svg_to_png(svg, ppi=PNG_DENSITY)
    # It uses nothing newer, and pdflatex would warn of the version.
    return vl_convert.svg_to_pdf(svg).replace(b"%PDF-1.7", b"%PDF-1.5", 1)


def figure_notes(figure: Figure, kind: str, credit: str = "") -> list[str]:
    """Tell what a bare figure leaves out."""
    notes = font_notes(figure, kind)
    if figure.unwritten:
        notes.append(
            f"At this size there was no room for {counted(figure.unwritten, 'label')}."
            " A wider figure has more."
        )
    if credit:
        notes.append(f"For the caption: {credit}")
    return notes


def font_notes(figure: Figure, kind: str) -> list[str]:
    """Tell of the letters that a PDF or PNG shows as boxes."""
    if kind not in ("pdf", "png"):
        return []
    import vl_convert

    sample = to_svg(Figure(24 + 24j, labels=[Label(12 + 12j, "?")]))

    def picture(letter: str) -> bytes:
        return vl_convert.svg_to_png(sample.replace("?", letter))

    used = set(printable("".join(label.text for label in figure.labels)))
    rare = sorted(letter for letter in used if not letter.isascii())
    box = rare and picture(IN_NO_FONT)
    lacking = [letter for letter in rare if picture(letter) == box]
    if not lacking:
        return []
    return [
        f"No font on this computer has {joined(lacking)}, so boxes stand there. Install"
        " one, such as Noto Sans, or save the figure as SVG."
    ]


def row_figure(
    story: Story,
    views: Sequence[View],
    size: PrintSize | None = None,
    titled: bool = False,
) -> Figure:
    """Return views side by side and cropped, with type of the size that is asked for.

    Where one row is too cramped, they take several. `titled` writes each view's title
    under it, and a legend of the links.
    """
    size = size or PrintSize()
    page = size.pixels(len(views))
    shown = {view["scene"] for view in views} & story["scenes"].keys()
    scenes = {name: _bare(story["scenes"][name]) for name in shown}
    story = story | {"scenes": scenes}
    fitting = []
    for count in range(1, len(views) + 1):
        with suppress(_NoRoom):
            rows = _rows(story, views, count, page, size.font_size, titled)
            flaws = _flaws(rows)
            fitting.append((flaws + ROW_FLAW * count, rows))
            is_roomy = page.real / math.ceil(len(views) / count) >= ROOMY_WIDTH
            if is_roomy or flaws <= ROW_FLAW:
                break
    if not fitting:
        raise InputError(TOO_SMALL)
    figure = min(fitting, key=itemgetter(0))[1]
    if titled:
        figure.size += 12j
        kinds = (link["kind"] for view in views for link in view.get("links", []))
        looks = (LINKS[kind] for kind in dict.fromkeys(kinds))
        _add_legend(figure, [look for look in looks if "name" in look])
        figure.size -= 10j
    return figure


class _NoRoom(Exception):
    pass


def _rows(
    story: Story,
    views: Sequence[View],
    count: int,
    page: complex,
    font_size: float,
    titled: bool,
) -> Figure:
    """Return views in so many centred rows, the shorter ones on top."""
    room = complex(page.real, (page.imag - ROW_GAP * (count - 1)) / count)
    ends = [len(views) * row // count for row in range(count + 1)]
    rows = [
        _row(story, views[start:end], room, font_size, titled)
        for start, end in pairwise(ends)
    ]
    width = max(row.size.real for row in rows)
    figure = Figure(complex(width, -ROW_GAP), font_size=font_size)
    for row in rows:
        left, top = (width - row.size.real) / 2, figure.size.imag + ROW_GAP
        figure.add(row, complex(left, top))
        figure.size = complex(width, top + row.size.imag)
    return figure


def _row(
    story: Story, views: Sequence[View], page: complex, font_size: float, titled: bool
) -> Figure:
    inside = page - 2 * RIM - GAP * (len(views) - 1) - titled * TITLE_HEIGHT * 1j
    pictures = _pictures(story, views, inside, font_size)
    titles = [view.get("title", "") * titled for view in views]
    widths = [
        max(picture.size.real, min(extent(title).real, inside.real / len(views)))
        for picture, title in zip(pictures, titles, strict=True)
    ]
    spare = (inside.real - sum(widths)) / max(1, len(views) - 1)
    gap = GAP + min(spare, 2 * GAP)
    used = sum(widths) + gap * (len(views) - 1)
    width = page.real if titled or used >= FULL * page.real else used + 2 * RIM.real
    height = max(picture.size.imag for picture in pictures) + 2 * RIM.imag
    row = Figure(complex(width, height))
    left = (width - used) / 2
    for picture, title, taken in zip(pictures, titles, widths, strict=True):
        middle = complex(left + taken / 2, height / 2)
        row.add(picture, middle - picture.size / 2)
        if title:
            foot = complex(middle.real, height + TITLE_HEIGHT - 8)
            row.labels.append(Label(foot, title, halo=False))
        left += taken + gap
    row.size += titled * TITLE_HEIGHT * 1j
    return row


def _bare(scene: Scene) -> Scene:
    if "cuts" in scene:
        return with_tight_box(scene)
    bare = {key: part for key, part in scene.items() if key not in ("map", "sharesMap")}
    return cast(Scene, bare)


def _pictures(
    story: Story, views: Sequence[View], inside: complex, font_size: float
) -> list[Figure]:
    """Share out the width: more to a picture that is wide, or has more in it.

    Views of one place are drawn at one scale.
    """
    alike: dict[object, list[int]] = {}
    for at, view in enumerate(views):
        scene = story["scenes"].get(view["scene"])
        place: object = at
        if scene and "window" not in view and not scene.get("stretch"):
            place = tuple(scene["box"])
        alike.setdefault(place, []).append(at)
    aspects, claims = {}, {}
    for place, some in alike.items():
        aspect, items = PANE.real / PANE.imag, 10
        if isinstance(place, tuple):
            left, top, right, bottom = place
            aspect = (right - left + 1) / (bottom - top + 1)
            items = len(story["scenes"][views[some[0]]["scene"]]["nodes"])
            items += max(len(views[at].get("links", [])) for at in some)
        aspects[place] = min(max(aspect, ASPECTS[0]), ASPECTS[1])
        claims[place] = aspects[place] * min(items + 3, CROWD) ** 0.4
    unit = inside.real / sum(claims[place] * len(some) for place, some in alike.items())
    tallest = max(unit * claims[place] / aspects[place] for place in alike)
    height = min(inside.imag, tallest + NAMES_HEIGHT)
    pictures: dict[int, Figure] = {}
    for place, some in alike.items():
        room = complex(unit * claims[place], height)
        fitted = _fitted(story, [views[at] for at in some], room, font_size)
        pictures.update(zip(some, fitted, strict=True))
    return [pictures[at] for at in range(len(views))]


def _fitted(
    story: Story, views: list[View], room: complex, font_size: float
) -> list[Figure]:
    """Return the largest pictures that fit with the most labels, cropped alike."""
    within = room - 2 * LEAST_MARGIN * (1 + 1j)
    if min(within.real, within.imag) < LEAST_PICTURE:
        raise _NoRoom
    scene = story["scenes"].get(views[0]["scene"])
    tries = 1 if scene and is_large(scene) else 4
    fitting: list[tuple[float, list[Figure]]] = []
    for share in MARGIN_SHARES:
        margin = share * complex(within.real, within.imag / 2) + LEAST_MARGIN * (1 + 1j)
        # A name at the pane's wall may be wider than was reckoned.
        for inset in (0, OVERHANG):
            drawn = [Figure(room, font_size=font_size) for _ in views]
            overlaid = Figure(room)
            for picture, view in zip(drawn, views, strict=True):
                _draw_view(picture, story, view, 0j, room - 2 * inset, margin - inset)
                overlaid.add(picture, 0)
            middle, size = overlaid.inked()
            if size.real <= room.real + 1 and size.imag <= room.imag + 1:
                break
        else:
            continue
        cropped = [Figure(size) for _ in views]
        for picture, whole in zip(cropped, drawn, strict=True):
            picture.add(whole, size / 2 - middle)
        flaws = sum(map(_flaws, cropped)) if tries > 1 else 0
        fitting.append((flaws + MARGIN_FLAW * share * len(views), cropped))
        if not flaws or len(fitting) == tries:
            break
    if not fitting:
        raise _NoRoom
    return min(fitting, key=itemgetter(0))[1]


def _flaws(picture: Figure) -> float:
    leaders = sum(shape.style == "leader" for shape in picture.shapes)
    points = line_points(picture.shapes)
    names = (label for label in picture.labels if isinstance(label.of, complex))
    hiding = sum(hidden_by(name.room, points) > 0 for name in names)
    return picture.unwritten + SMALL_FLAW * (leaders + hiding) + _clashes(picture)


def _clashes(picture: Figure) -> int:
    """Count the nodes so near another that no edge would show between them."""
    radii = {
        shape.at: shape.radius + abs(shape.points[0] - shape.at)
        for shape in picture.shapes
        if shape.at is not None and shape.style.endswith(" node")
    }
    if len(radii) > MOST_CLASHING:
        return 0
    return sum(
        any(
            0 < abs(one - other) < radii[one] + radii[other] + LEAST_EDGE
            for other in radii
        )
        for one in radii
    )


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
    figure: Figure,
    story: Story,
    view: View,
    corner: complex,
    size: complex,
    margin: complex = MARGINS,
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
    return scene["title"], draw_pane(figure, scene, view, corner, size, margin)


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
