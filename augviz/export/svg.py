"""A figure as SVG."""

from dataclasses import replace
from itertools import groupby
from xml.sax.saxutils import escape

from augviz.export.shapes import Box, Figure, Label, Shape, printable
from augviz.story.look import PALETTES
from augviz.story.text_size import FONT_SIZE


def to_svg(
    figure: Figure, theme: str = "light", background: bool = True, unit: str = "pt"
) -> str:
    """`unit` follows the size in points of a figure that has one."""
    palette = PALETTES[theme] | {"": "none"}
    width, height = figure.size.real, figure.size.imag
    scale = (figure.font_size or FONT_SIZE) / FONT_SIZE
    unit = unit if figure.font_size else ""
    lines = [
        (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{scale * width:g}{unit}"'
            f' height="{scale * height:g}{unit}" viewBox="0 0 {width:g} {height:g}"'
            f' font-family="sans-serif" font-size="{FONT_SIZE}" text-anchor="middle"'
            ' stroke-linecap="round" stroke-linejoin="round">'
        ),
    ]
    if background:
        lines.append(f'<rect width="100%" height="100%" fill="{palette["paper"]}"/>')
    for clip, shapes in groupby(figure.shapes, lambda shape: shape.clip):
        elements = [_element(shape, palette) for shape in shapes]
        lines += _clipped(elements, clip) if clip else elements
    lines += [_text(label, palette) for label in figure.labels]
    return "\n".join([*lines, "</svg>\n"])


def _element(shape: Shape, palette: dict[str, str]) -> str:
    options = ""
    if shape.dash:
        options += f' stroke-dasharray="{" ".join(map(str, shape.dash))}"'
    if shape.opacity < 1:
        options += f' opacity="{shape.opacity:g}"'
    return (
        f'<{_geometry(shape)} stroke="{palette[shape.stroke]}"'
        f' stroke-width="{shape.width:.2g}"'
        f' fill="{palette[shape.fill]}"{options}/>'
    )


def _clipped(elements: list[str], clip: Box) -> list[str]:
    """The name follows from the place, so figures on one page may share it."""
    corner = clip.centre - clip.size / 2
    x, y, width, height = corner.real, corner.imag, clip.size.real, clip.size.imag
    name = f"pane-{x:.0f}-{y:.0f}-{width:.0f}-{height:.0f}"
    frame = f'<rect x="{x:g}" y="{y:g}" width="{width:g}" height="{height:g}"/>'
    return [
        f'<clipPath id="{name}">{frame}</clipPath>',
        f'<g clip-path="url(#{name})">',
        *elements,
        "</g>",
    ]


def _text(label: Label, palette: dict[str, str]) -> str:
    if label.hand:  # its width is a guess, so it is held by the end next to its node
        align, way = ("start", -1) if label.hand == "right" else ("end", 1)
        near = label.centre + way * label.room.size.real / 2
        label = replace(label, centre=near, align=align)
    x, y = label.centre.real, label.centre.imag
    attributes = [
        f'x="{x:.1f}" y="{y + 0.35 * label.size:.1f}" fill="{palette[label.colour]}"'
    ]
    if label.bold:
        attributes.append('font-weight="bold"')
    if label.size != FONT_SIZE:
        attributes.append(f'font-size="{label.size:.1f}"')
    if label.align != "middle":
        attributes.append(f'text-anchor="{label.align}"')
    if label.upright:
        attributes.append(f'transform="rotate(-90 {x:.1f} {y:.1f})"')
    if label.halo:
        attributes.append(
            f'stroke="{palette["paper"]}" stroke-width="4" paint-order="stroke"'
        )
    return f"<text {' '.join(attributes)}>{escape(printable(label.text))}</text>"


def _geometry(shape: Shape) -> str:
    if shape.kind == "outlines":
        parts = [_coordinates(part) for part in shape.parts]
        return f'path fill-rule="evenodd" d="M{"M".join(parts)}"'
    if shape.kind == "circle":
        x, y = shape.points[0].real, shape.points[0].imag
        return f'circle cx="{x:.1f}" cy="{y:.1f}" r="{shape.radius:.1f}"'
    first, rest = _coordinates(shape.points[:1]), _coordinates(shape.points[1:])
    if shape.kind == "curve":
        return f'path d="M{first}C{rest}"'
    if shape.kind == "line":
        return f'path d="M{first}L{rest}"'
    return f'path d="M{first}L{rest}Z"'


def _coordinates(points: tuple[complex, ...]) -> str:
    return " ".join(f"{point.real:.1f} {point.imag:.1f}" for point in points)
