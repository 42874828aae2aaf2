"""Kernel: chains fold, kernel links open into real ones, and long costs shrink."""

from augviz.cuts import BlockTree, CutStructure
from augviz.kernel import Kernel, Update
from augviz.kernel.compression import SHORT_COSTS
from augviz.model import IntArray, cost_text, counted
from augviz.pipeline.identity import cut_nodes, kernel_link_id
from augviz.pipeline.traces import KernelTrace
from augviz.pipeline.written_kernel import compression_of, emulated, real_costs
from augviz.story.builder import DRAWN_LINKS, StoryBuilder, arc, cheapest_at_each, link_arc, view
from augviz.story.cut_picture import CutPicture, picture_of
from augviz.story.format import Arc, View
from augviz.story.questions import pick_nodes
from augviz.story.steps.structure import corner_marks

OPENED_LINKS = 300
SHOWN_COSTS = 12  # compressing more would hold the page up


def folded(builder: StoryBuilder, full: CutPicture, small: CutStructure, stay: IntArray, name: str) -> CutPicture:
    """Add the scene of a structure whose chains are folded, but for the nodes that stay."""
    count = full.structure.node_count
    folds_into = small.node_of.tolist()
    kept = stay.tolist()
    number = {hub: at for at, hub in enumerate(cut_nodes(small), start=small.node_count)}
    hubs = zip(cut_nodes(full.structure), full.structure.circuits, strict=False)
    folds_into += [number.get(hub, folds_into[ring[1]]) for hub, ring in hubs]
    kept += [full.scene["home"][hub] for hub in cut_nodes(small)]
    nodes = full.scene["nodes"]
    picture = picture_of(
        small, [nodes[at] for at in kept], [folds_into[at] for at in full.scene["home"]], f"The {name}"
    )
    picture.scene["absorbs"] = {nodes[at]["key"]: folds_into[at] for at in range(count)}
    builder.add_scene(name, picture.scene)
    return picture


def kernel_key(kernel: Kernel, link: int) -> str:
    return "kernel {} {} {}".format(*kernel_link_id(kernel, link))


def kernel_arc(builder: StoryBuilder, kernel: Kernel, link: int, kind: str, in_full: bool = False) -> Arc:
    ends = kernel.links.ends[link]
    return arc(
        kernel_key(kernel, link),
        kernel.corners[ends] if in_full else ends,
        kind,
        builder.cost(kernel.links.costs[link]),
    )


def opened_arcs(builder: StoryBuilder, kernel: Kernel, link: int, updates: list[Update], kind: str) -> list[Arc]:
    """Return the real links that stand in for a kernel link, on the full structure."""
    real = kernel.completion.relaxation.links
    return [
        link_arc(u.link, real.ends[u.link], kind, builder.cost(real.costs[u.link]), kernel_key(kernel, link))
        for u in updates
    ]


def build_kernel(builder: StoryBuilder, full: CutPicture, trace: KernelTrace) -> CutPicture:
    builder.stage = "Kernel"
    kernel = trace.kernel
    of_blocks = isinstance(kernel.structure, BlockTree)
    picture = folded(builder, full, kernel.structure, kernel.corners, "kernel")
    network, marks = builder.today(hulls=True), corner_marks(picture)
    chains = corner_marks(full)["chain"]
    size, budget = kernel.structure.node_count, builder.instance.p
    text = "There is no chain to fold, so the kernel has the same nodes."
    if chains:
        text = (
            f"Each chain folds into one edge, which leaves {size:,} of {full.structure.node_count:,} nodes: the kernel."
        )
    if budget is not None and not of_blocks:
        bound = 4 * budget - 2 if kernel.structure.is_tree else 10 * budget - 8
        left = f"{budget:,} left" if builder.given.pinned else f"{budget:,}"
        text += f" With a budget of {left} it can never have more than {bound:,}, however large the network."
    question = pick_nodes(
        "Click the nodes that will fold away.",
        [network, view("structure")],
        1,
        chains,
        full.structure.node_count,
        missed="{} lies inside a chain, so it folds away.",
        extra="{} is a corner, so it stays.",
    )
    builder.step(
        "fold",
        text,
        network,
        view("kernel", nodes=marks),
        question=None if of_blocks else question,
    )
    count = len(kernel.links)
    drawn = drawn_kernel_links(trace)
    right = view("kernel", nodes=marks, links=[kernel_arc(builder, kernel, link, "kernel") for link in drawn])
    text = f"The kernel keeps only links between corners, at their completed costs: {counted(count, 'link')}"
    text += f", of which {len(drawn)} are drawn." if len(drawn) < count else "."
    details = _opened(builder, full, kernel)
    if count:
        text += " Each stands for real links."
    builder.step("keep", text, network, right, details=details)
    if 0 < count <= OPENED_LINKS and (builder.links.weights[builder.run.question.offered] == 1).all():
        _build_unweighted(builder, full, kernel, drawn)
    _build_compression(builder, kernel, network, right, drawn)
    return picture


def drawn_kernel_links(trace: KernelTrace) -> list[int]:
    """Return all links of a small kernel; of a larger one, a few cheap ones and those of the answer."""
    links = trace.kernel.links
    cheap = cheapest_at_each(links.ends, links.costs, len(links) if len(links) <= DRAWN_LINKS // 2 else 6)
    return sorted({*cheap, *trace.kernel_cover.chosen[:DRAWN_LINKS]})


def _build_unweighted(builder: StoryBuilder, full: CutPicture, kernel: Kernel, drawn: list[int]) -> None:
    small, stay, real, rows = emulated(kernel)
    if len(real) > DRAWN_LINKS:
        builder.story["steps"][-1]["text"] += (
            f" Those make the unweighted kernel: {counted(len(real), 'link')} on {len(stay):,} nodes."
        )
        return
    picture = folded(builder, full, small, stay, "unweighted kernel")
    opened = zip(drawn, kernel.derivations(drawn), strict=True)
    out_of = {update.link: kernel_key(kernel, link) for link, updates in opened for update in updates}
    arcs = [
        link_arc(row, ends, "candidate", builder.cost(builder.links.costs[row]), out_of.get(row, ""))
        for row, ends in zip(rows.tolist(), real.ends, strict=True)
    ]
    text = (
        "The kernel links can also open into their real links, and keep the nodes where those end. That gives the "
        f"unweighted kernel: {counted(len(real), 'link')} on {len(stay):,} nodes, with the same optimum."
    )
    left = builder.today({}, hulls=True, links=builder.real_arcs(rows.tolist(), "candidate"))
    builder.step("keep", text, left, view("unweighted kernel", nodes=corner_marks(picture), links=arcs))


def _opened(builder: StoryBuilder, full: CutPicture, kernel: Kernel) -> list[int]:
    links = list(range(min(len(kernel.links), OPENED_LINKS)))
    marks, details = corner_marks(full, chains=False), []
    for link, updates in zip(links, kernel.derivations(links), strict=True):
        one, other = kernel.corners[kernel.links.ends[link]].tolist()
        name = f"{full.pair_name(one, other)} ({builder.cost(kernel.links.costs[link])})"
        rows = [update.link for update in updates]
        arcs = [
            kernel_arc(builder, kernel, link, "metric", in_full=True),
            *opened_arcs(builder, kernel, link, updates, "real"),
        ]
        parts, total = builder.itemised(rows)
        text = f"The kernel link {full.pair_name(one, other)} ({total}) opens into {parts}."
        left = builder.today({}, hulls=True, links=builder.real_arcs(rows, "real"))
        right = view("structure", nodes=marks, edges={"lit": full.path(one, other)}, links=arcs)
        details.append(builder.detail(f"{name}, {counted(len(rows), 'real link')}", "keep", text, left, right))
    return details


def _build_compression(builder: StoryBuilder, kernel: Kernel, left: View, right: View, drawn: list[int]) -> None:
    if not len(kernel.links):
        return
    costs = kernel.links.costs.tolist()
    long = max(costs) >= SHORT_COSTS
    parts = real_costs(kernel) if long and len(costs) <= OPENED_LINKS else [[cost] for cost in costs]
    if long and len({cost for some in parts for cost in some}) > SHOWN_COSTS:
        text = "The costs are long. Too many differ to shorten them here, but the kernel command can."
        builder.step("compress", text, left, right)
        return
    compression = compression_of(kernel.links, parts, kernel.structure.node_count, builder.instance.p, [])
    table = [["Cost", "Bits", "Becomes", "Bits"]] + [
        [_shortened(old), f"{old.bit_length():,}", _shortened(new), f"{new.bit_length():,}"]
        for old, new in zip(compression.before, compression.after, strict=True)
    ]
    if not compression.shortened:
        builder.step(
            "compress", f"Costs of very many digits would be shortened now. {compression.summary()}", left, right
        )
        return
    short = compression.apply([costs[link] for link in drawn])
    arcs = [{**link, "label": _shortened(cost)} for link, cost in zip(right["links"], short, strict=True)]
    text = f"{compression.summary()} So the same links win, and the next steps show their true costs again."
    builder.step("compress", text, left, view("kernel", nodes=right["nodes"], links=arcs), table=table)


def _shortened(cost: int) -> str:
    digits = cost_text(cost)
    return digits if len(digits) <= 16 else f"{digits[:7]}…{digits[-5:]}"
