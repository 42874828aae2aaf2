"""The way back: the chosen kernel links unfold into real ones."""

from augviz.pipeline.traces import KernelTrace
from augviz.story.builder import StoryBuilder, agreeing, shows_costs, view
from augviz.story.cut_picture import CutPicture
from augviz.story.format import Arc, Question, View
from augviz.story.phrases import few
from augviz.story.questions import pick_links
from augviz.story.steps.kernel import kernel_arc, kernel_key, opened_arcs
from augviz.story.steps.structure import corner_marks

UNFOLDED_LINKS = 6


def build_lifting(builder: StoryBuilder, full: CutPicture, trace: KernelTrace) -> None:
    builder.stage = "Result"
    kernel, marks = trace.kernel, corner_marks(full, chains=False)
    updates = dict(zip(trace.kernel_cover.chosen, trace.derivations, strict=True))
    rows = {link: [update.link for update in some] for link, some in updates.items()}
    chosen = sorted(rows, key=lambda link: -len(rows[link]))
    on_structure = {
        link: [kernel_arc(builder, kernel, link, "metric", in_full=True)]
        for link in chosen
    }
    on_network = {link: _on_network(full, *arcs) for link, arcs in on_structure.items()}

    def panes() -> tuple[View, View]:
        left, right = _distinct(on_network), _distinct(on_structure)
        if not shows_costs(len(right), "chosen"):
            left, right = _unlabelled(left), _unlabelled(right)
        network = builder.today(hulls=True, links=left)
        return network, view("structure", nodes=marks, links=right)

    def name(link: int) -> str:
        pair = full.pair_name(*kernel.corners[kernel.links.ends[link]])
        return f"{pair} ({builder.itemised(rows[link])[1]})"

    def unfold(links: list[int]) -> str:
        """Draw the real links in place of these, and return their names."""
        for link in links:
            key = kernel_key(kernel, link)
            real = builder.real_arcs(rows[link], "chosen")
            on_structure[link] = opened_arcs(builder, full, key, rows[link], "chosen")
            on_network[link] = [arc | {"out_of": key} for arc in real]
        return builder.itemised([row for link in links for row in rows[link]])[0]

    text = "Only candidates can be built, so each chosen kernel link gives way to"
    if kernel.structure.node_count < full.structure.node_count:
        text = f"The chains unfold again. {text}"
    question = _question(builder, full, name(chosen[0]), rows[chosen[0]], panes()[1])
    spare = _spare_text(builder, {row for some in rows.values() for row in some})
    told = [link for link in chosen if len(rows[link]) > 1][:UNFOLDED_LINKS]
    if not told:
        text += f" one real link that costs just as much: {unfold(chosen)}."
        builder.step("lift", text + spare, *panes(), question=question)
        return
    builder.step("lift", f"{text} real links that cost just as much.", *panes())
    rest = chosen[len(told) :]
    for link in told:
        text = f"{name(link)} splits into the real links {unfold([link])}."
        if rest and link == told[-1]:
            others = agreeing(len(rest), "one stands", f"{len(rest):,} stand")
            text += f" The other {others} for {unfold(rest)}."
        if link == told[-1]:
            text += spare
        builder.step("lift", text, *panes(), question=question)
        question = None


def _spare_text(builder: StoryBuilder, lifted: set[int]) -> str:
    """Return a sentence on the real links that the answer does without, if any."""
    spare = sorted(lifted.difference(builder.run.chosen))
    if not spare:
        return ""
    names = few(list(map(builder.given.link_name, spare)))
    return f" The answer can do without {names}."


def _distinct(arcs: dict[int, list[Arc]]) -> list[Arc]:
    return list({arc["key"]: arc for some in arcs.values() for arc in some}.values())


def _unlabelled(links: list[Arc]) -> list[Arc]:
    return [link | {"label": ""} for link in links]


def _on_network(full: CutPicture, link: Arc) -> list[Arc]:
    """Return a link of the structure between nodes of the network that its ends hold.

    An empty node holds none.
    """
    ends = (full.scene["nodes"][link["u"]], full.scene["nodes"][link["v"]])
    one, other = (node.get("anchor", node["key"]) for node in ends)
    if min(one, other) < 0 or one == other:
        return []
    return [link | {"u": one, "v": other}]


def _question(
    builder: StoryBuilder, full: CutPicture, name: str, rows: list[int], right: View
) -> Question | None:
    cheap, total = builder.cheapest(full.structure.node_of), builder.links.total(rows)
    dearer = [row for row in cheap if builder.links.costs[row] > total]
    return pick_links(
        f"Click the real links that {name} stands for.",
        [builder.today({}, hulls=True), right],
        0,
        builder.real_arcs(rows, ""),
        builder.real_arcs(dearer[:3], ""),
        missed="{} is needed to cover its cuts at that cost.",
        extra="{} alone costs more than that.",
    )
