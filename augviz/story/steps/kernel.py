"""Kernel: chains fold, kernel links open into real ones, and long costs shrink."""

from augviz.cuts import CutStructure
from augviz.kernel import Kernel, Update
from augviz.kernel.compression import SHORT_COSTS
from augviz.model import IntArray, cost_text, counted, joined
from augviz.pipeline.written_kernel import compression_of, emulated, real_costs
from augviz.story.cut_picture import CutPicture
from augviz.story.format import Arc, View
from augviz.story.questions import pick_nodes
from augviz.story.steps.structure import corner_marks
from augviz.story.teller import DRAWN_LINKS, Teller, arc, cheapest_at_each, view

OPENED_LINKS = 300
SHOWN_COSTS = 12  # compressing more would hold the page up


def _folded(teller: Teller, full: CutPicture, small: CutStructure, stay: IntArray, name: str) -> CutPicture:
    """Add the scene of a structure whose chains are folded, but for the nodes that stay."""
    count = full.structure.node_count
    folds_into = small.node_of.tolist()
    kept = stay.tolist()
    if small.hubs is not None and full.structure.hubs is not None:
        number = {hub: small.node_count + at for at, hub in enumerate(small.hubs.tolist())}
        hubs = list(zip(full.structure.hubs.tolist(), full.structure.circuits, strict=True))
        folds_into += [number.get(hub, folds_into[ring[1]]) for hub, ring in hubs]
        kept += [full.scene["home"][hub] for hub in small.hubs.tolist()]
    nodes = full.scene["nodes"]
    picture = CutPicture.of(
        small, [nodes[at] for at in kept], [folds_into[at] for at in full.scene["home"]], f"The {name}"
    )
    picture.scene["absorbs"] = {nodes[at]["key"]: folds_into[at] for at in range(count)}
    teller.add_scene(name, picture.scene)
    return picture


def kernel_arc(teller: Teller, kernel: Kernel, link: int, kind: str, in_full: bool = False) -> Arc:
    ends = kernel.links.ends[link]
    return arc(f"kernel {link}", kernel.corners[ends] if in_full else ends, kind, teller.cost(kernel.links.costs[link]))


def opened_arcs(teller: Teller, kernel: Kernel, link: int, updates: list[Update], kind: str) -> list[Arc]:
    """Return the real links that stand in for a kernel link, on the full structure."""
    real = kernel.completion.relaxation.links
    return [
        arc(f"link {u.link}", real.ends[u.link], kind, teller.cost(real.costs[u.link]), f"kernel {link}")
        for u in updates
    ]


def tell_kernel(teller: Teller, full: CutPicture, kernel: Kernel) -> CutPicture:
    teller.stage = "Kernel"
    picture = _folded(teller, full, kernel.structure, kernel.corners, "kernel")
    network, marks = teller.today(hulls=True), corner_marks(picture)
    chains = corner_marks(full)["chain"]
    size, budget = kernel.structure.node_count, teller.instance.p
    text = "There is no chain to fold, so the kernel has the same nodes."
    if chains:
        text = (
            f"Each chain folds into one edge, which leaves {size:,} of {full.structure.node_count:,} nodes: the kernel."
        )
    if budget is not None and kernel.structure.hubs is None:
        bound = 4 * budget - 2 if kernel.structure.is_tree else 10 * budget - 8
        text += f" With a budget of {budget:,} it can never have more than {bound:,}, however large the network."
    question = pick_nodes(
        "Click the nodes that will fold away.",
        [network, view("structure")],
        1,
        chains,
        full.structure.node_count,
        missed="{} lies inside a chain, so it folds away.",
        extra="{} is a corner, so it stays.",
    )
    teller.step(
        "fold",
        text,
        network,
        view("kernel", nodes=marks),
        question=None if kernel.structure.hubs is not None else question,
    )
    count = len(kernel.links)
    drawn = cheapest_at_each(kernel.links.ends, kernel.links.costs, count if count <= DRAWN_LINKS // 2 else 6)
    drawn = sorted({*drawn, *teller.run.found.cover.chosen[:DRAWN_LINKS]})
    right = view("kernel", nodes=marks, links=[kernel_arc(teller, kernel, link, "kernel") for link in drawn])
    text = f"The kernel keeps only links between corners, at their completed costs: {counted(count, 'link')}"
    text += f", of which {len(drawn)} are drawn." if len(drawn) < count else "."
    details = _opened(teller, full, kernel)
    if count:
        text += " Each stands for real links."
    teller.step("keep", text, network, right, details=details)
    if 0 < count <= OPENED_LINKS and (teller.links.weights == 1).all():
        _tell_unweighted(teller, full, kernel, drawn)
    _tell_compression(teller, kernel, network, right, drawn)
    return picture


def _tell_unweighted(teller: Teller, full: CutPicture, kernel: Kernel, drawn: list[int]) -> None:
    small, stay, real, rows = emulated(kernel)
    if len(real) > DRAWN_LINKS:
        teller.story["steps"][-1]["text"] += (
            f" Those make the unweighted kernel: {counted(len(real), 'link')} on {len(stay):,} nodes."
        )
        return
    picture = _folded(teller, full, small, stay, "unweighted kernel")
    opened = zip(drawn, kernel.derivations(drawn), strict=True)
    out_of = {update.link: f"kernel {link}" for link, updates in opened for update in updates}
    arcs = [
        arc(f"link {row}", ends, "candidate", teller.cost(teller.links.costs[row]), out_of.get(row, ""))
        for row, ends in zip(rows.tolist(), real.ends, strict=True)
    ]
    text = (
        "The kernel links can also open into their real links, and keep the nodes where those end. That gives the "
        f"unweighted kernel: {counted(len(real), 'link')} on {len(stay):,} nodes, with the same optimum."
    )
    left = teller.today({}, hulls=True, links=teller.real_arcs(rows.tolist(), "candidate"))
    teller.step("keep", text, left, view("unweighted kernel", nodes=corner_marks(picture), links=arcs))


def _opened(teller: Teller, full: CutPicture, kernel: Kernel) -> list[int]:
    links = list(range(min(len(kernel.links), OPENED_LINKS)))
    marks, details = corner_marks(full, chains=False), []
    for link, updates in zip(links, kernel.derivations(links), strict=True):
        one, other = kernel.corners[kernel.links.ends[link]].tolist()
        name = f"{full.pair_name(one, other)} ({teller.cost(kernel.links.costs[link])})"
        rows = [update.link for update in updates]
        arcs = [
            kernel_arc(teller, kernel, link, "metric", in_full=True),
            *opened_arcs(teller, kernel, link, updates, "real"),
        ]
        text = f"The kernel link {name} opens into {joined([teller.priced(row) for row in rows])}."
        left = teller.today({}, hulls=True, links=teller.real_arcs(rows, "real"))
        right = view("structure", nodes=marks, edges={"lit": full.way(one, other)}, links=arcs)
        details.append(teller.detail(f"{name}, {counted(len(rows), 'real link')}", "keep", text, left, right))
    return details


def _tell_compression(teller: Teller, kernel: Kernel, left: View, right: View, drawn: list[int]) -> None:
    if not len(kernel.links):
        return
    costs = kernel.links.costs.tolist()
    long = max(costs) >= SHORT_COSTS
    parts = real_costs(kernel) if long and len(costs) <= OPENED_LINKS else [[cost] for cost in costs]
    if long and len({cost for some in parts for cost in some}) > SHOWN_COSTS:
        text = "The costs are long. Too many differ to shorten them here, but the kernel command can."
        teller.step("compress", text, left, right)
        return
    compression = compression_of(kernel.links, parts, kernel.structure.node_count, teller.instance.p, [])
    table = [["Cost", "Bits", "Becomes", "Bits"]] + [
        [_shortened(old), f"{old.bit_length():,}", _shortened(new), f"{new.bit_length():,}"]
        for old, new in zip(compression.before, compression.after, strict=True)
    ]
    if not compression.shortened:
        teller.step(
            "compress", f"Costs of very many digits would be shortened now. {compression.summary()}", left, right
        )
        return
    short = compression.apply([costs[link] for link in drawn])
    arcs = [{**link, "label": _shortened(cost)} for link, cost in zip(right["links"], short, strict=True)]
    text = f"{compression.summary()} So the same links win, and the next steps show their true costs again."
    teller.step("compress", text, left, view("kernel", nodes=right["nodes"], links=arcs), table=table)


def _shortened(cost: int) -> str:
    digits = cost_text(cost)
    return digits if len(digits) <= 16 else f"{digits[:7]}…{digits[-5:]}"
