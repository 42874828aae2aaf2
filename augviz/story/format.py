"""A story is plain data: scenes, and steps that mark them. See also web/types.js.

Costs are text, since a browser rounds long integers. Indices in a view count the nodes
and edges of its scene.

A *subject* is something that can be followed through the stages. Its key is a word and
some numbers:

- `node 3`, a node of the network: a node of a scene that `shows` something, by its
  `anchor` or else its `key`.
- `class 4`, a class, block or empty node: such a node whose `kind` is "class" or
  "empty", by its entry in `Scene.classes`.
- `edge 7`, an edge of the network: an edge of a scene that shows "network", if the
  scene "network" has that index.
- `between 2 4`, an edge of the structure or a folded chain: an edge of a scene that
  shows "classes".
- `link 12`, a candidate: the `row` of an arc, of a bar or of the catalogue.
- `ends 3 9`, the candidate between two nodes that the catalogue has no link for.
- `kernel 2 4 1`, a kernel link by its corners and weight: the `subject` of an arc.
- `pair 2 4`, the completed cost of two classes: the `subject` of an arc, or a cell's
  two `Heat.classes`.

`between` takes the `Scene.classes` of the edge's ends; if one is -1, the subject is
that end, a cut node. In `between`, `ends` and `pair` the lower number comes first. A
node's own `subject` goes before all these rules.
"""

from collections.abc import Sequence
from typing import Literal, NotRequired, TypedDict


class Node(TypedDict):
    # The same node in two scenes has one key; the key of a network's node is its
    # number.
    key: int
    x: float
    y: float  # downwards
    label: str
    kind: NotRequired[str]  # a node look; "node" if absent
    # The network's node that this one goes with, if its key is not one.
    anchor: NotRequired[int]
    subject: NotRequired[str]


class Hull(TypedDict):
    lines: list[list[int]]
    triangles: list[list[int]]


# The ends, and the angle in radians between the curve and its chord. Then, if the edge
# takes a course, how far along and across the chord each of its points is, in chords.
Edge = tuple[int, int, float, *tuple[float, ...]]


class Basemap(TypedDict):
    """What lies under a network that stands at its longitudes and latitudes.

    Lengths are in the scene's units.
    """

    land: str  # rings, as SVG path data; empty under a town, or on the open sea
    borders: str
    grain: float  # the unit of that data
    tolerance: float  # how far the outlines may be off near the nodes
    # The x of the world's two sides; a line goes out at one and in at the other if that
    # is shorter.
    seams: list[float]
    equator: float  # its y
    degree: float  # the height of one degree of latitude
    unplaced: list[int]  # nodes without coordinates, which stand near their neighbours


# Its nodes, as a start and an end in `Wedges.order`; the units a pixel at which it
# opens; and the nodes at its corners.
Wedge = tuple[int, int, float, list[int]]


class Wedges(TypedDict):
    """The parts of a large tree or cactus that may be folded."""

    order: list[int]  # of the nodes
    nested: list[Wedge]  # each comes before those within it


class Scene(TypedDict):
    title: str
    nodes: list[Node]
    edges: Sequence[Edge]
    box: list[float]  # left, top, right, bottom
    map: NotRequired[Basemap]  # only where the nodes are at their true places
    # It stands on the map of the scene "network", which is sent only once.
    sharesMap: NotRequired[bool]
    # For each node of the network, the node here that holds it.
    home: NotRequired[list[int]]
    absorbs: NotRequired[dict[int, int]]  # the same, by key, for nodes of other scenes
    hulls: NotRequired[list[Hull]]
    # How edges here stand for cuts of the network.
    cuts: NotRequired[Literal["tree", "cactus", "hubs"]]
    rings: NotRequired[list[list[int]]]  # a cactus's edges, circuit by circuit
    # Pairs of edges that show a cut for the second time.
    repeats: NotRequired[list[list[int]]]
    wedges: NotRequired[Wedges]  # from `add_geometry`
    stretch: NotRequired[bool]  # a diagram that may fill the pane in both directions
    indented: NotRequired[bool]  # each node has a row, with its label on the right
    opens: NotRequired[list[int]]  # the detail that a click on each node opens
    # If absent, its nodes and edges are no subjects.
    shows: NotRequired[Literal["network", "classes"]]
    # Where it shows "classes": the class that each node is; -1 for a cut node.
    classes: NotRequired[list[int]]


class Arc(TypedDict):
    """A link in a picture.

    Between steps, one with the same key slides to its new ends.
    """

    key: str
    u: int
    v: int
    kind: str
    label: str
    row: NotRequired[int]  # of the candidate that it is
    subject: NotRequired[str]  # of one that is no candidate
    # The key of the link in the step before that this one splits from.
    out_of: NotRequired[str]
    bend: NotRequired[float]  # as that of an edge; from `add_geometry`


class Region(TypedDict):
    """A shape round some nodes, with a tag beside it."""

    outline: Hull
    look: str
    # How many regions lie one within another inside it; a deeper one is drawn wider.
    depth: int
    tag: str
    at: int  # the node that the tag stands by


class Box(TypedDict):
    look: str
    start: float  # from 0 to 1 along its bar
    end: float
    text: str


class Bar(TypedDict):
    row: int  # of the candidate that it is about, or -1
    name: str
    text: str
    # The text to keep room for, so that bars do not shift from step to step.
    widest: str
    chosen: bool
    full: bool
    boxes: list[Box]  # later ones lie on top


class LedgerLayout(TypedDict):
    """Heights are in rows, so that it fits any pane."""

    height: float
    bars: list[tuple[float, float]]  # the total's middle and thickness, then each bar's
    beside: tuple[list[str], list[str]]  # the bars leave room for these, left and right
    # The text, its side ("start" or "end"), its middle, its colour, and if it is bold.
    texts: list[tuple[str, str, float, str, bool]]


class Ledger(TypedDict):
    total: Bar
    heading: tuple[str, str]  # above the bars' names, and above their texts
    bars: list[Bar]
    rest: str  # of the links that have no bar
    layout: NotRequired[LedgerLayout]  # from `add_geometry`


class Shade(TypedDict):
    """The nodes in one band of costs."""

    name: str  # in the legend
    nodes: list[int]


class View(TypedDict):
    """What one pane shows. web/player/panes and export/figure.py paint each kind."""

    # "picture" if absent.
    kind: NotRequired[Literal["picture", "heat", "table", "ledger"]]
    scene: str  # empty for a kind that draws no scene
    nodes: NotRequired[dict[str, list[int]]]  # look → nodes
    edges: NotRequired[dict[str, list[int]]]
    links: NotRequired[list[Arc]]
    hulls: NotRequired[bool]
    regions: NotRequired[list[Region]]  # later ones lie on top
    shades: NotRequired[list[Shade]]  # cheapest first, one for each of `look.SHADES`
    # On a large scene the camera goes to what is marked, unless one of these is set.
    about: NotRequired[list[int]]  # nodes
    whole: NotRequired[bool]
    window: NotRequired[list[float]]  # where it goes, as a box; from `add_geometry`
    ledger: NotRequired[Ledger]  # of the kind "ledger"
    title: NotRequired[str]
    heat: NotRequired["HeatView"]  # of the kind "heat"
    rows: NotRequired[list[list[str]]]  # of the kind "table"; the first is the header
    # On screen, in place of the body: each row with its subject.
    listed: NotRequired[list[tuple[str, list[str], str]]]  # the last shows on hover


class HeatTable(TypedDict):
    title: str
    range: tuple[str, str]  # the costs at the two ends of the colour scale
    values: list[list[float | None]]
    texts: list[list[str]]


class Heat(TypedDict):
    labels: list[str]
    names: list[str]  # short forms of those, all distinct
    classes: list[int]  # the class of each row, and so of each column
    tables: list[HeatTable]


class HeatView(TypedDict):
    table: int
    after: NotRequired[int]  # the table that the cells `fallen` are taken from
    fallen: NotRequired[list[list[int]]]
    focus: NotRequired[list[int]]


class WaveData(TypedDict):
    """What the player needs to start the wave at any node of the scene "structure"."""

    source: int  # of the story's own wave
    circuits: list[list[int]]
    ends: list[int]  # of the links, two by two
    costs: str  # in integer units, with spaces between
    weights: str
    lastRound: str
    limits: list[str]  # the greatest cost of each shade but the last


class WaveRounds(TypedDict):
    """The rounds that a step's second pane shows: after one, up to another."""

    since: str
    until: str
    lead: str  # the sentence that holds for any source


class Question(TypedDict):
    """Asked before its step is shown, and answered by clicking."""

    prompt: str
    panes: list[View]
    pane: int
    pick: Literal["nodes", "links", "choices"]
    choices: NotRequired[list[str]]  # shown as buttons
    # Of the scene's nodes only so many are asked about; the rest are cut nodes.
    among: NotRequired[int]
    answer: list[int]
    missed: str  # why one that was left out belongs; {} stands for its name
    extra: str


class Step(TypedDict):
    stage: str
    text: str
    line: str  # the key of a line of pseudocode
    panes: list[View]  # one or more, and not always as many as in the step before
    name: NotRequired[str]  # of a detail, in the list that opens it
    # Covers the first pane, until the user asks for what is under it.
    heat: NotRequired[HeatView]
    # Shown in place of the first pane; its first row is the header.
    table: NotRequired[list[list[str]]]
    details: NotRequired[list[int]]
    question: NotRequired[Question]
    wave: NotRequired[WaveRounds]


class GameLink(TypedDict):
    ends: list[int]  # in the network
    name: str
    label: str
    units: str  # the exact cost, in units of 1 / scale
    weight: int


class CostStyle(TypedDict):
    """How the browser writes a sum of costs with its unit."""

    before: str
    after: str
    cents: bool  # a cost that is not whole gets at least two decimals
    decimals: int | None  # that costs are rounded to; None: exact


class Demand(TypedDict):
    nodes: list[int]  # every two of them need so many paths that share no edge
    paths: int
    copies: int  # how often one link may be picked


class Game(TypedDict):
    links: list[GameLink]
    best: NotRequired[list[int]]  # a saved task has none
    drawn: NotRequired[list[int]]  # all if absent; the others can be typed
    pinned: list[GameLink]  # in every answer
    budget: int | None
    limit: str | None  # on the cost, in the same units
    scale: str
    costStyle: CostStyle
    onePerPair: bool
    demand: NotRequired[Demand]  # without it, the structure has the cuts to cover


class PathsData(TypedDict):
    """What the player needs to find disjoint paths in the scene "network"."""

    edgeCount: int  # today's; the scene's further edges are pinned links
    links: list[list[int]]  # the new ones, pinned too, once a copy
    lengths: list[int]  # of those edges and then links, in steps; empty: 1 each
    step: float
    unit: str  # "hop", "km" or none
    byNode: bool
    pair: list[int]  # to begin with


class ByHandData(TypedDict):
    """Figure 1's input, on the scene "structure". The links are as in `WaveData`."""

    circuits: list[list[int]]
    ends: list[int]
    costs: str
    weights: str  # all 1 without a budget
    lastRound: str  # that is computed
    budget: str | None
    scale: str
    costStyle: CostStyle
    labels: list[str]
    names: list[str]  # short forms of those, all distinct


class StretchFrame(TypedDict):
    """The network at one stop of the Stretch slider, beside its kernel."""

    size: int  # nodes of the network
    corners: int
    text: str
    places: list[float]  # x and y of each node beyond those of the scene "network"
    edges: Sequence[Edge]
    box: list[float]
    links: list[Arc]  # a few of the new candidates
    kernel: Scene
    marks: dict[str, list[int]]  # of its corners


class Stretch(TypedDict):
    sizes: list[int]  # the stops; the first is the story's own network
    corners: int  # at the first stop
    limit: str  # why there is no stop after the last
    frames: list[StretchFrame]  # only where no worker can be asked


class Catalogue(TypedDict):
    """The candidates that Find knows, column by column.

    Of very many: the chosen, the marked and the cheapest.
    """

    rows: list[int]
    ends: list[list[int]]  # in the network
    costs: list[str]
    chosen: list[int]  # rows; not to be shown while the answer is hidden
    total: int  # candidates in all
    ids: NotRequired[list[str]]  # of the nodes, unless they are the labels


class Mention(TypedDict):
    """Another subject, which can be clicked on."""

    subject: str
    name: str


class HistoryLine(TypedDict):
    """What one stage does to a subject.

    A line names no step by its number, since the proof and lessons renumber them. Its
    step is the first of its `stage`, or else the first detail, that has an arc of the
    subject `shows`; or else a step of the stage that is about no other subject, with
    its `line` if there is one. The story may lack the stage.
    """

    stage: str
    text: str
    line: NotRequired[str]  # the key of a line of pseudocode
    shows: NotRequired[str]
    related: NotRequired[list[Mention]]


class History(TypedDict):
    """A subject's way through the stages.

    While the answer is hidden, only the lines of "Input" may be shown.
    """

    # The usual key: `ends 3 9` may turn out to be `link 12`, and a class of one node is
    # that node.
    subject: str
    title: str  # "Riga–Oslo"
    kind: str  # in words, such as "candidate" or "kernel link"
    # Of a candidate.
    fate: NotRequired[Literal["chosen", "excluded", "no-cut", "passed-over"]]
    row: NotRequired[int]  # of a candidate that is listed
    # Of the network, to light; a scene's `home` says where they are in it.
    nodes: list[int]
    edges: list[int]  # of the network, to light
    links: list[Arc]  # real links to draw, with their ends in the network
    lines: list[HistoryLine]


class Story(TypedDict):
    title: str
    credit: NotRequired[str]  # whose data the network is
    notes: NotRequired[list[str]]  # those of the result
    stages: list[str]
    code: list[tuple[str, str, str]]  # key, stage, text
    scenes: dict[str, Scene]
    steps: list[Step]
    details: list[Step]  # steps that are folded away until they are opened
    heat: NotRequired[Heat]
    wave: NotRequired[WaveData]
    byHand: NotRequired[ByHandData]
    stretch: NotRequired[Stretch]
    game: NotRequired[Game]
    paths: NotRequired[PathsData]
    catalogue: NotRequired[Catalogue]
    # By subject; only where no worker can be asked, and maybe not all of them.
    histories: NotRequired[dict[str, History]]
