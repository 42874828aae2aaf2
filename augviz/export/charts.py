"""The panes that draw no scene: the heat map, a table and a ledger."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import permutations

from augviz.export.shapes import SQUARE, Figure, Label, Shape
from augviz.story.format import Bar, Heat, HeatView, Ledger
from augviz.story.look import COSTS, PRICES, Look
from augviz.story.text_size import FONT_SIZE, extent

PADDING = 10
LEDGER_PADDING = 14
TALLEST_ROW = 26


def draw_heat(
    figure: Figure, heat: Heat, view: HeatView, corner: complex, room: complex
) -> list[Look]:
    """Draw the heat map, and return the looks for its legend."""
    now = heat["tables"][view["table"]]
    after = heat["tables"][view.get("after", view["table"])]
    fallen = {frozenset(pair) for pair in view.get("fallen", [])}
    names = heat["names"]
    count = len(names)
    written = count <= COSTS["most_written"]
    name_size = min(FONT_SIZE, room.imag / (count + 8))
    name_width = _widest(names, name_size) + 6
    width = (room.real - 2 * PADDING - name_width) / count
    upright = name_width > width
    header = name_width if upright else name_size + 6
    height = (room.imag - 2 * PADDING - header) / count
    origin = corner + complex(PADDING + name_width, PADDING + header)
    widest = max(_widest(row, 1) for row in now["texts"] + after["texts"])
    size = min(FONT_SIZE, 0.8 * height, (width - 5) / max(widest, 1))

    def centre(row: int, column: int) -> complex:
        return origin + complex((column + 0.5) * width, (row + 0.5) * height)

    def cell(row: int, column: int) -> tuple[complex, ...]:
        return _corners(centre(row, column), complex(width - 1, height - 1))

    for row, name in enumerate(names):
        beside = complex(origin.real - 4, centre(row, 0).imag)
        label = Label(beside, name, size=name_size, halo=False, align="end")
        x = centre(0, row).real
        above = replace(
            label, centre=x + (origin.imag - header / 2) * 1j, align="middle"
        )
        if upright:
            foot = complex(x, origin.imag - 4)
            above = replace(label, centre=foot, align="start", upright=True)
        figure.labels += [label, above]
    has_gaps = False
    for row, column in permutations(range(count), 2):
        fell = frozenset((row, column)) in fallen
        table = after if fell else now
        shade, text = table["values"][row][column], table["texts"][row][column]
        spot, corners = centre(row, column), cell(row, column)
        fill, colour = "tint", "ink"
        if shade is None:
            fill, colour, text, has_gaps = "blank", "line", "∞", True
        figure.shapes.append(Shape("polygon", corners, fill=fill))
        if shade:
            figure.shapes.append(Shape("polygon", corners, fill="deep", opacity=shade))
        if written:
            figure.labels.append(Label(spot, text, colour, fell, size, halo=False))
        elif fell:
            dot = Shape("circle", (spot,), fill="ink", radius=min(2, height / 7))
            figure.shapes.append(dot)
    low, high = now["range"]
    looks = COSTS["looks"]
    legend = [looks["low"] | {"name": f"cost {low}"}] if low else []
    if high != low:
        legend.append(looks["high"] | {"name": f"cost {high}"})
    if has_gaps:
        legend.append(looks["none"])
    if fallen:
        legend.append(looks["bold" if written else "dot"])
    if "focus" in view:
        one, other = view["focus"]
        for corners in (cell(one, other), cell(other, one)):
            figure.shapes.append(Shape("polygon", corners, "second", width=2.5))
        legend.append(looks["focus"])
    return legend


def draw_table(
    figure: Figure, rows: list[list[str]], corner: complex, room: complex
) -> None:
    """Draw a table of numbers whose first row is its header."""
    widths = [_widest(column, 1) + 1.5 for column in zip(*rows, strict=True)]
    size = min(
        FONT_SIZE,
        (room.real - 2 * PADDING) / sum(widths),
        (room.imag - 2 * PADDING) / (2 * len(rows)),
    )
    left = corner.real + (room.real - size * sum(widths)) / 2
    for at, row in enumerate(rows):
        right, y = left, corner.imag + PADDING + (2 * at + 1) * size
        for text, width in zip(row, widths, strict=True):
            right += width * size
            spot = complex(right - size / 2, y)
            figure.labels.append(
                Label(spot, text, bold=at == 0, size=size, halo=False, align="end")
            )
        rule = (complex(left, y + size), complex(right, y + size))
        figure.shapes.append(Shape("polygon", rule, "faint", width=0.7))


def draw_ledger(
    figure: Figure, ledger: Ledger, corner: complex, room: complex
) -> list[Look]:
    """Draw a ledger, and return the looks for its legend."""
    layout, bars = ledger["layout"], [ledger["total"], *ledger["bars"]]
    row = min(TALLEST_ROW, room.imag / layout["height"])
    left, right = corner + LEDGER_PADDING, corner + room.real - LEDGER_PADDING
    for text, side, middle, colour, bold in layout["texts"]:
        spot = (left if side == "start" else right) + middle * row * 1j
        figure.labels.append(Label(spot, text, colour, bold, halo=False, align=side))
    before, after = (_widest(texts) + LEDGER_PADDING for texts in layout["beside"])
    for bar, (middle, thickness) in zip(bars, layout["bars"], strict=True):
        start, end = left, right
        if bar is not ledger["total"]:
            start, end = left + before, right - after
        size = complex(max(LEDGER_PADDING, (end - start).real), thickness * row)
        _draw_bar(figure, bar, start + middle * row * 1j, size)
    return [PRICES[box["look"]] for bar in bars for box in bar["boxes"]]


def _draw_bar(figure: Figure, bar: Bar, origin: complex, size: complex) -> None:
    """`origin` is the middle of the bar's left end."""
    for box in bar["boxes"]:
        look = PRICES[box["look"]]
        length = (box["end"] - box["start"]) * size.real
        middle = origin + box["start"] * size.real + length / 2
        corners = _corners(middle, complex(length, size.imag))
        line = look.get("width", 1), look.get("dash", ())
        fill = look.get("fill", "")
        figure.shapes.append(Shape("polygon", corners, look["colour"], fill, *line))
        if box["text"] and extent(box["text"]).real + 4 < length:
            figure.labels.append(Label(middle, box["text"], bold=True, halo=False))


def _corners(centre: complex, size: complex) -> tuple[complex, ...]:
    half = size / 2
    return tuple(
        centre + complex(way.real * half.real, way.imag * half.imag) for way in SQUARE
    )


def _widest(texts: Iterable[str], size: float = FONT_SIZE) -> float:
    return max((extent(text, size).real for text in texts), default=0)
