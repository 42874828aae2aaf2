"""The stages of a solve as ordinary objects, in the user's own node ids."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from augviz import pipeline
from augviz.analysis.follow.follower import Follower
from augviz.analysis.follow.words import Fate
from augviz.api.instance import public
from augviz.api.time_limits import clock_for
from augviz.model import (
    NO_LIMIT,
    InputError,
    Instance,
    Link,
    NodeId,
    Result,
    counted,
)
from augviz.model.names import Names
from augviz.model.numbers import read_count
from augviz.paper.completion import complete
from augviz.paper.corners import corner_nodes
from augviz.paper.structure import BlockTree, CutStructure
from augviz.pipeline.identity import ClassNames, members_of, placed_links, shared_nodes
from augviz.pipeline.question import weakest_cuts
from augviz.story.cut_picture import picture_of
from augviz.story.layout import Places, network_layout
from augviz.story.scenes import contracted_scene, network_scene, places_of

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd

# Of a larger structure, the table of costs has only the corners unless others are asked
# for.
TABLE_NODES = 500
EXACT_IN_FLOAT = 2**53


class Stage(NamedTuple):
    stage: str
    text: str


@dataclass(frozen=True, repr=False)
class Followed:
    """What each stage does to a node or a candidate. `print` it to read them all."""

    title: str
    # Of a candidate: "chosen", "excluded", "no-cut" or "passed-over".
    fate: Fate | None
    stages: tuple[Stage, ...]

    def __repr__(self) -> str:
        return (
            f"<Followed {self.title!r}: {self.fate or 'a node'}."
            f" {' '.join(self.stages[-1].text.split())}>"
        )

    def __str__(self) -> str:
        return "\n".join(f"{stage}: {text}" for stage, text in self.stages)


class Trace:
    """The stages of one solve.

    Each is worked out when it is first asked for, whichever route the solve took.

    Pinned links count as edges. A stage that the instance does not have raises
    `InputError`.
    """

    def __init__(self, verdict: pipeline.Verdict) -> None:
        self._follower = Follower(verdict)
        self._stages = self._follower.stages
        self._ids = verdict.given.nodes

    def __repr__(self) -> str:
        result, given = self.result, self._stages.given
        name = f" of {given.name!r}" if given.name else ""
        found = ""
        if result.cost is not None:
            found = (
                f", {counted(len(result.links), 'link')} for"
                f" {given.cost_format(result.cost)}"
            )
        return f"<Trace{name}: {result.status}{found}, route {self._stages.route}>"

    @property
    def result(self) -> Result:
        """What `augviz.solve` returns."""
        return self._stages.run.result

    @cached_property
    def classes(self) -> tuple[tuple[NodeId, ...], ...]:
        """The sets of nodes that need no help to reach the target.

        From node connectivity 1 to 2 they are the blocks, which share their cut nodes.
        """
        parts = zip(self._stages.own_members, self._stages.shared_members, strict=True)
        return tuple(
            self._in_ids(own + shared) for own, shared in parts if own or shared
        )

    @cached_property
    def structure(self) -> "nx.MultiGraph":
        """The tree or cactus of minimum cuts, or the tree of blocks and cut nodes.

        A node has the id of its first member, and the attributes `members`, `label`,
        `pos` (x, y) and `kind`: "class", "empty", "block" or "cut node". Each edge of a
        tree is a cut, and so are any two edges of one `circuit` of a cactus.

        >>> import augviz
        >>> list(trace(augviz.load("sample:triangle")).structure.edges())
        [('A', 'B'), ('B', 'C'), ('C', 'D'), ('D', 'E')]
        """
        import networkx as nx  # slow to import, so not at the top

        cuts, given, keys = self._cuts, self._stages.given, self._keys
        has_blocks = isinstance(cuts, BlockTree)
        shape = "tree" if cuts.is_tree else "cactus"
        graph = nx.MultiGraph(kind="block tree" if has_blocks else shape)
        filled = "block" if has_blocks else "class"
        labels = self.names.values()
        nodes = zip(keys, labels, members_of(cuts), shared_nodes(cuts), strict=True)
        for key, label, own, shared in nodes:
            kind = filled if own or shared else "empty"
            graph.add_node(
                key, members=self._in_ids(own + shared), label=label, kind=kind
            )
        for circuit, ring in enumerate(cuts.circuits):
            stops = [keys[node] for node in ring]
            if isinstance(cuts, BlockTree):
                hub = int(cuts.hubs[circuit])
                key, label = self._ids[hub], given.labels[hub]
                graph.add_node(key, members=(key,), label=label, kind="cut node")
                nx.add_star(graph, [self._ids[hub], *stops])
            elif cuts.is_tree:
                graph.add_edge(*stops)
            else:
                nx.add_cycle(graph, stops, circuit=circuit)
        nx.set_node_attributes(graph, self._structure_positions(list(graph)), "pos")
        return graph

    @cached_property
    def positions(self) -> dict[NodeId, tuple[float, float]]:
        """Each node's (x, y), with y upwards, as the network is drawn.

        A network without positions is laid out, always in the same way. One on a map is
        projected.

        >>> import augviz
        >>> list(trace(augviz.load("sample:triangle")).positions)
        ['A', 'B', 'C', 'D', 'E']
        """
        return _upright(self._ids, network_layout(self._stages.residual))

    @cached_property
    def names(self) -> dict[NodeId, str]:
        """What `follow` and the app call each class.

        `structure`, `corners` and `costs` use its first member's id.

        >>> import augviz
        >>> trace(augviz.load("sample:tour")).names["Ash"]
        'Cove+2'
        """
        names = ClassNames(self._stages.given).in_structure(self._cuts)
        return dict(zip(self._keys, names, strict=True))

    @cached_property
    def corners(self) -> tuple[NodeId, ...]:
        """The nodes of `structure` that lie inside no chain.

        `names` has what the app calls them.

        >>> import augviz
        >>> trace(augviz.load("sample:triangle")).corners
        ('A', 'E')
        """
        return tuple(self._keys[node] for node in corner_nodes(self._cuts).tolist())

    @cached_property
    def kernel(self) -> Instance:
        """What `augviz.kernel_of` returns: the corners, with the same optimum."""
        return public(pipeline.kernel_instance(self._stages.given).instance)

    def costs(
        self, weight: int | None = None, nodes: Iterable[NodeId] | NodeId | None = None
    ) -> "pd.DataFrame":
        """Return the completed costs: the cheapest chain over two nodes' cuts.

        A chain is what the paper's triangle and shadow rules build, and its links weigh
        at most `weight` together. By default the weight is what the pins leave of the
        budget, and the nodes are those of `structure`, or its corners if it has more
        than 500. Any `nodes` of the network may be asked for instead. Costs are exact,
        and infinite where no links will do.
        `costs().rename(index=names, columns=names)` has the app's `names`.

        >>> import augviz
        >>> stages = trace(augviz.load("sample:triangle"))
        >>> int(stages.costs(1).loc["A", "E"]), int(stages.costs(2).loc["A", "E"])
        (9, 7)
        """
        import pandas as pd  # slow to import, so not at the top

        cuts, residual = self._cuts, self._stages.residual
        budget = residual.p if weight is None else read_count(weight, "weight", 0)
        if nodes is None:
            asked = np.arange(cuts.node_count)
            if cuts.node_count > TABLE_NODES:
                asked = corner_nodes(cuts)
            keys = [self._keys[node] for node in asked.tolist()]
            ends = np.stack(np.meshgrid(asked, asked), axis=-1).reshape(-1, 2)
        else:
            asked = np.array(Names(residual, typed=True).nodes(nodes), dtype=np.int64)
            keys = [self._ids[node] for node in asked.tolist()]
            ends = cuts.place_ends(
                np.stack(np.meshgrid(asked, asked), axis=-1).reshape(-1, 2)
            )
        links, sources = placed_links(residual, cuts), np.unique(ends)
        completion = complete(cuts, links, sources, links.binding(budget), NO_LIMIT)
        table = completion.table(max(completion.rounds, default=0)).reshape(
            len(sources), len(sources)
        )
        units = table[tuple(np.searchsorted(sources, ends).T)].tolist()
        infinity = completion.relaxation.infinity
        values: list[Any] = [
            np.inf if cost >= infinity else links.unscaled(cost) for cost in units
        ]
        index = pd.Index(keys, tupleize_cols=False)
        frame = pd.DataFrame(
            np.array(values, dtype=object).reshape(len(keys), len(keys)), index, index
        )
        return frame.infer_objects() if infinity < EXACT_IN_FLOAT else frame

    def follow(
        self, u: NodeId | Link | tuple[NodeId, NodeId], v: NodeId | None = None
    ) -> Followed:
        """Return what each stage does to the node `u`, or to the candidate `u`–`v`.

        Nodes go by id or by label.

        A candidate may also be given whole: as a `Link`, a pair, or a name such as
        "A–E" or "a-e".

        >>> import augviz
        >>> stages = trace(augviz.load("sample:triangle"))
        >>> stages.follow("A", "E").fate
        'passed-over'
        >>> stages.follow("c").stages[3].text
        'It only lies between two others, inside a chain, so it is no corner.'
        """
        account = self._follower.named(u, v)
        stages = tuple(Stage(line.stage, line.text) for line in account.lines)
        return Followed(account.title, account.fate, stages)

    @cached_property
    def _cuts(self) -> CutStructure:
        question = self._stages.question
        if question.instance.terminal_numbers is not None:
            raise InputError(
                "No tree or cactus holds the cuts between terminals, so this solve has"
                " none."
            )
        is_unprepared = self._stages.run.plan.route == "none"
        structure = question.weakest.structure
        if is_unprepared:
            structure = weakest_cuts(question.residual).structure
        if structure is None:
            which = "a cut node" if question.by_node else "two nodes or more"
            raise InputError(
                "There is no tree or cactus of cuts: that takes a network that is"
                f" connected and has {which}."
            )
        return structure

    @cached_property
    def _keys(self) -> list[NodeId]:
        """The id of each node of the structure.

        One that has no member of its own gets a new id.
        """
        keys, taken = [], set(self._ids)
        for number, own in enumerate(members_of(self._cuts)):
            kind = "block" if isinstance(self._cuts, BlockTree) else "empty"
            made_up = f"{kind} {number}"
            while made_up in taken:
                made_up += "'"
            keys.append(self._ids[own[0]] if own else made_up)
        return keys

    def _structure_positions(
        self, keys: list[NodeId]
    ) -> dict[NodeId, tuple[float, float]]:
        """`keys` has the classes and then the cut nodes, as the picture has."""
        drawn, cuts = self._stages.residual, self._cuts
        merged = contracted_scene(network_scene(drawn), cuts, ClassNames(drawn))
        picture = picture_of(cuts, merged["nodes"], merged["home"], "")
        return _upright(keys, places_of(picture.scene))

    def _in_ids(self, nodes: list[int]) -> tuple[NodeId, ...]:
        return tuple(self._ids[node] for node in sorted(nodes))


def _upright(
    keys: Iterable[NodeId], places: Places
) -> dict[NodeId, tuple[float, float]]:
    points = ((place.real, 0 - place.imag) for place in places.tolist())
    return dict(zip(keys, points, strict=True))


def trace(
    instance: Instance, engine: str = "auto", time_limit: float | None = None
) -> Trace:
    """Solve an instance as `augviz.solve` does, and return its stages.

    The time limit is for the solve alone.

    >>> import augviz
    >>> stages = trace(augviz.load("sample:triangle"))
    >>> stages.result.cost, len(stages.classes), stages.follow("A", "D").fate
    (7, 5, 'chosen')
    """
    clock = clock_for(instance, time_limit)
    return Trace(pipeline.run(instance, engine, clock, watch=True))
