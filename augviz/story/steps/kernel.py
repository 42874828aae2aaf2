"""Kernel: its links open into real ones, and long costs shrink."""

import numpy as np

from augviz.model import cost_text, counted
from augviz.paper.compression import SHORT_COSTS, compression_of
from augviz.paper.kernel import Kernel, emulated, real_costs
from augviz.paper.lifting import Update
from augviz.pipeline.identity import kernel_link_id
from augviz.pipeline.traces import KernelTrace
from augviz.story.builder import StoryBuilder, arc, view
from augviz.story.cut_picture import CutPicture
from augviz.story.format import Arc, View
from augviz.story.steps.folding import build_folding, build_size_bound, folded, unfolded
from augviz.story.steps.structure import corner_marks

OPENED_LINKS = 300
FAN_LINKS = 5  # drawn at one corner
OPENED_CORNERS = 40
UNWEIGHTED_LINKS = 8  # of more, only some are drawn
SHOWN_COSTS = 12  # compressing more would hold the page up


def kernel_key(kernel: Kernel, link: int) -> str:
    return "kernel {} {} {}".format(*kernel_link_id(kernel, link))


def kernel_arc(
    builder: StoryBuilder, kernel: Kernel, link: int, kind: str, in_full: bool = False
) -> Arc:
    ends = kernel.links.ends[link]
    if in_full:
        ends = kernel.corners[ends]
    key, cost = kernel_key(kernel, link), builder.cost(kernel.links.costs[link])
    return arc(key, ends, kind, cost) | {"subject": key}


def opened_arcs(
    builder: StoryBuilder, full: CutPicture, key: str, rows: list[int], kind: str
) -> list[Arc]:
    """Return the real links that stand in for a kernel link, on the full structure."""
    placed = full.structure.place_ends(builder.links.ends[rows])
    return [
        builder.priced_arc(row, ends, kind, key)
        for row, ends in zip(rows, placed, strict=True)
    ]


def build_kernel(
    builder: StoryBuilder, full: CutPicture, trace: KernelTrace
) -> CutPicture:
    kernel = trace.kernel
    picture = build_folding(builder, full, kernel.structure, kernel.corners)
    network, marks = builder.today(hulls=True), corner_marks(picture)
    count = len(kernel.links)
    text = (
        f"{unfolded(full, picture)}The kernel has {counted(count, 'link')} between"
        " corners, at their completed costs, in place of all candidates."
    )
    corner, drawn = first_fan(trace)
    right = _fan_view(builder, kernel, marks, drawn)
    details = _opened(builder, full, kernel)
    if len(drawn) < count:
        name = picture.name(corner)
        text += f" The cheapest from {name} are drawn."
        details += _fans(builder, picture, kernel)
    builder.step("keep", text, network, right, details=details)
    weights = builder.links.weights[builder.run.question.offered]
    if 0 < count <= OPENED_LINKS and (weights == 1).all():
        _build_unweighted(builder, full, kernel, drawn)
    build_size_bound(builder, picture)
    _build_compression(builder, kernel, network, right, drawn)
    return picture


def first_fan(trace: KernelTrace) -> tuple[int, list[int]]:
    """Return a corner, of the answer if there is one, and the links to draw there."""
    ends, chosen = trace.kernel.links.ends, trace.kernel_cover.chosen
    link = chosen[0] if chosen else 0
    corner = int(ends[link, 0]) if len(ends) else 0
    return corner, _fan(trace.kernel, corner)


def _fan(kernel: Kernel, corner: int) -> list[int]:
    """Return the cheapest link from a corner to each of the few cheapest to reach."""
    links = kernel.links
    rows = np.flatnonzero((links.ends == corner).any(axis=1))
    rows = rows[np.argsort(links.costs[rows], kind="stable")]
    firsts = np.unique(links.ends[rows].sum(axis=1), return_index=True)[1]
    return rows[np.sort(firsts)[:FAN_LINKS]].tolist()


def _fan_view(
    builder: StoryBuilder, kernel: Kernel, marks: dict[str, list[int]], links: list[int]
) -> View:
    arcs = [kernel_arc(builder, kernel, link, "kernel") for link in links]
    return view("kernel", nodes=marks, links=arcs)


def _fans(builder: StoryBuilder, picture: CutPicture, kernel: Kernel) -> list[int]:
    """Add a folded step for the links at each corner."""
    network, marks, details = builder.today(hulls=True), corner_marks(picture), []
    for corner in range(min(kernel.structure.node_count, OPENED_CORNERS)):
        if links := _fan(kernel, corner):
            name, others = picture.name(corner), counted(len(links), "other corner")
            text = f"The cheapest kernel links from {name}, to {others}."
            panes = network, _fan_view(builder, kernel, marks, links)
            details.append(builder.detail(f"Links from {name}", "keep", text, *panes))
    return details


def _build_unweighted(
    builder: StoryBuilder, full: CutPicture, kernel: Kernel, drawn: list[int]
) -> None:
    if (kernel.links.weights == 1).all():
        return
    small, stay, real, rows = emulated(kernel)
    picture = folded(builder, full, small, stay, "unweighted kernel")
    out_of = {}
    for link, updates in zip(drawn, kernel.derivations(drawn), strict=True):
        for update in updates:
            out_of[update.link] = kernel_key(kernel, link)
    text = (
        "A kernel link that stands for 2 real ones counts as 2 links: that is its"
        " weight. We could keep the real ones instead. This unweighted kernel has"
        f" {counted(len(real), 'link')} on {len(stay):,} nodes, and the same cheapest"
        " cost."
    )
    shown = dict(zip(rows.tolist(), real.ends.tolist(), strict=True))
    if len(shown) > UNWEIGHTED_LINKS:
        shown = {row: ends for row, ends in shown.items() if row in out_of}
        text += " Some links are drawn."
    arcs = [
        builder.priced_arc(row, ends, "candidate", out_of.get(row, ""))
        for row, ends in shown.items()
    ]
    in_network = builder.real_arcs(list(shown), "candidate")
    left = builder.today({}, hulls=True, links=in_network)
    right = view("unweighted kernel", nodes=corner_marks(picture), links=arcs)
    builder.step("unweighted", text, left, right)


def _opened(builder: StoryBuilder, full: CutPicture, kernel: Kernel) -> list[int]:
    links = list(range(min(len(kernel.links), OPENED_LINKS)))
    marks, details = corner_marks(full, chains=False), []
    for link, updates in zip(links, kernel.derivations(links), strict=True):
        whole = kernel_arc(builder, kernel, link, "metric", in_full=True)
        pair = full.pair_name(whole["u"], whole["v"])
        name = f"{pair} ({whole['label']}), {counted(len(updates), 'real link')}"
        told = opening_link(builder, full, marks, whole, updates)
        details.append(builder.detail(name, "keep", *told))
    return details


def opening_link(
    builder: StoryBuilder,
    full: CutPicture,
    marks: dict[str, list[int]],
    whole: Arc,
    updates: list[Update],
) -> tuple[str, View, View]:
    """Return the text and panes in which a kernel link opens into its real links."""
    rows, ends = [update.link for update in updates], (whole["u"], whole["v"])
    parts, total = builder.itemised(rows)
    text = (
        f"For the kernel link {full.pair_name(*ends)} ({total}), we would really build"
        f" {parts}. That covers all its cuts, at the same cost."
    )
    left = builder.today({}, hulls=True, links=builder.real_arcs(rows, "real"))
    arcs = [whole, *opened_arcs(builder, full, whole["key"], rows, "real")]
    lit = {"lit": full.path(*ends)}
    return text, left, view("structure", nodes=marks, edges=lit, links=arcs)


def _build_compression(
    builder: StoryBuilder, kernel: Kernel, left: View, right: View, drawn: list[int]
) -> None:
    costs = kernel.links.costs.tolist()
    if max(costs, default=0) < SHORT_COSTS:
        return
    parts = [[cost] for cost in costs]
    if len(costs) <= OPENED_LINKS:
        parts = real_costs(kernel)
    if len({cost for some in parts for cost in some}) > SHOWN_COSTS:
        text = (
            "The costs are long. Too many differ to shorten them here, but the kernel"
            " command can."
        )
        builder.step("compress", text, left, right)
        return
    compression = compression_of(
        kernel.links, parts, kernel.structure.node_count, builder.instance.p, []
    )
    if not compression.shortened:
        return
    table = [["Cost", "Bits", "Becomes", "Bits"]]
    for old, new in zip(compression.before, compression.after, strict=True):
        table.append([*_with_bits(old), *_with_bits(new)])
    short = compression.apply([costs[link] for link in drawn])
    arcs = [
        {**link, "label": _shortened(cost)}
        for link, cost in zip(right["links"], short, strict=True)
    ]
    text = (
        f"{compression.summary()} So the same links win, and the next steps show their"
        " true costs again."
    )
    right = view("kernel", nodes=right["nodes"], links=arcs)
    builder.step("compress", text, left, right, table=table)


def _with_bits(cost: int) -> tuple[str, str]:
    return _shortened(cost), f"{cost.bit_length():,}"


def _shortened(cost: int) -> str:
    digits = cost_text(cost)
    return digits if len(digits) <= 16 else f"{digits[:7]}…{digits[-5:]}"
