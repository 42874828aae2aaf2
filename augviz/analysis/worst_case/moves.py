"""Random changes to a case, aimed by what the heuristic and the optimum took.

The ratio grows while the heuristic keeps its picks, if they get dearer or the optimum
cheaper. It jumps where a new link lures the heuristic, or a good one is taken from it.
"""

from collections.abc import Callable, Collection
from random import Random

from augviz.analysis.worst_case.cases import TARGETS, Case, Offer
from augviz.analysis.worst_case.trials import Trial
from augviz.graph.generators import GENERATORS

MOST_COST = 1_000
LINKS_A_NODE = 3  # more would only slow the heuristic and the optimum


def random_case(structure: str, allow_doubling: bool, nodes: int, rng: Random) -> Case:
    edges, _ = GENERATORS[structure](nodes, rng, 0)
    number = rng.sample(range(nodes), nodes)
    case = Case(structure, allow_doubling, ())
    case = case.with_edges((number[one], number[other]) for one, other in edges)
    pairs = case.free_pairs()
    count = min(len(pairs), rng.randint(nodes, LINKS_A_NODE * nodes))
    least = rng.choice([1, MOST_COST // 3, MOST_COST * 9 // 10])
    links = [
        (*pair, rng.randint(least, MOST_COST)) for pair in rng.sample(pairs, count)
    ]
    return _mended(case.with_links(links), rng)


def neighbour(trial: Trial, rng: Random) -> Case:
    """Return a case like this trial's, which has an answer."""
    (move,) = rng.choices(list(MOVES), list(MOVES.values()))
    case = _mended(move(trial, rng), rng)
    # Small costs would leave no room between them.
    stretch = MOST_COST // max(case.costs)
    return case.with_costs(cost * stretch for cost in case.costs)


def _dearer_pick(trial: Trial, rng: Random) -> Case:
    return _repriced(trial.case, [rng.choice(_wrong_picks(trial))], _factor(rng))


def _dearer_picks(trial: Trial, rng: Random) -> Case:
    return _repriced(trial.case, _wrong_picks(trial), _factor(rng))


def _cheaper_in_optimum(trial: Trial, rng: Random) -> Case:
    return _repriced(trial.case, [rng.choice(trial.case.optimum)], 1 / _factor(rng))


def _cheaper_optimum(trial: Trial, rng: Random) -> Case:
    return _repriced(trial.case, trial.case.optimum, 1 / _factor(rng))


def _any_costs(trial: Trial, rng: Random) -> Case:
    rows = range(len(trial.case.links))
    some = rng.sample(rows, min(len(rows), rng.randint(1, 3)))
    return _repriced(trial.case, some, _factor(rng) ** rng.choice([-1, 1]))


def _new_link(trial: Trial, rng: Random) -> Case:
    case, pairs = trial.case, trial.case.free_pairs()
    if not pairs or len(case.links) >= LINKS_A_NODE * case.node_count:
        return _lost_link(trial, rng)
    return _with_link(case, rng.choice(pairs), rng)


def _lost_link(trial: Trial, rng: Random) -> Case:
    links = list(trial.case.links)
    del links[rng.randrange(len(links))]
    return trial.case.with_links(links)


def _lost_bystanders(trial: Trial, _: Random) -> Case:
    used = sorted({*trial.picks, *trial.case.optimum})
    return trial.case.with_links(trial.case.links[row] for row in used)


def _moved_end(trial: Trial, rng: Random) -> Case:
    links = list(trial.case.links)
    *ends, cost = links.pop(rng.randrange(len(links)))
    moved = rng.choice(ends), rng.randrange(trial.case.node_count), cost
    return trial.case.with_links(_inserted(links, moved, rng))


def _split_pick(trial: Trial, rng: Random) -> Case:
    """Put two links that meet or overlap in the place of one."""
    case, links = trial.case, list(trial.case.links)
    *ends, cost = links.pop(rng.choice(trial.picks))
    for end in ends:
        half = end, rng.randrange(case.node_count), _within(cost / _factor(rng))
        links = _inserted(links, half, rng)
    return case.with_links(links)


def _moved_node(trial: Trial, rng: Random) -> Case:
    """Contract an edge, and grow the node that is set free somewhere else."""
    case = trial.case
    home, node = rng.sample(rng.choice(case.edges), 2)
    number = [*range(node), home, *range(node + 1, case.node_count)]
    merged = case.with_edges((number[one], number[other]) for one, other in case.edges)
    edges = list(merged.edges)
    at = rng.randrange(len(edges))
    host, beyond = rng.sample(edges[at], 2)
    if rng.random() < 0.5:
        edges[at : at + 1] = [(host, node), (node, beyond)]
    else:
        edges += [(host, node)] * (TARGETS[case.structure] - 1)
    follows = rng.random()

    def moved(end: int) -> int:
        if number[end] == host and rng.random() < follows:
            return node
        return number[end]

    links = [(moved(one), moved(other), cost) for one, other, cost in case.links]
    return case.with_edges(edges).with_links(links)


MOVES: dict[Callable[[Trial, Random], Case], int] = {
    _dearer_pick: 4,
    _dearer_picks: 2,
    _cheaper_in_optimum: 2,
    _cheaper_optimum: 1,
    _any_costs: 1,
    _new_link: 4,
    _lost_link: 1,
    _lost_bystanders: 1,
    _moved_end: 2,
    _split_pick: 2,
    _moved_node: 4,
}


def _wrong_picks(trial: Trial) -> list[int]:
    wrong = [row for row in trial.picks if row not in trial.case.optimum]
    return wrong or list(trial.picks)


def _factor(rng: Random) -> float:
    """Return 1.003 to 4. The best costs lie just short of a tie, so any step may do."""
    return 1 + 3 * 1000 ** -rng.random()


def _within(cost: float) -> int:
    return min(max(1, round(cost)), MOST_COST)


def _repriced(case: Case, rows: Collection[int], factor: float) -> Case:
    """Where a cost would pass the limit, all others fall instead."""
    costs: list[float] = list(case.costs)
    for row in rows:
        costs[row] *= factor
    excess = max(1, max(costs) / MOST_COST)
    return case.with_costs(_within(cost / excess) for cost in costs)


def _inserted(links: list[Offer], link: Offer, rng: Random) -> list[Offer]:
    at = rng.randint(0, len(links))
    return [*links[:at], link, *links[at:]]


def _with_link(case: Case, pair: tuple[int, int], rng: Random) -> Case:
    """Add a link that undercuts another, or ties with it."""
    rival = rng.choice(case.costs or [MOST_COST])
    link = *pair, _within(rival / _factor(rng) ** rng.choice([0, 1, 1, 2]))
    return case.with_links(_inserted(list(case.links), link, rng))


def _mended(case: Case, rng: Random) -> Case:
    while cuts := case.open_cuts(range(len(case.links))):
        useful = [pair for pair in case.free_pairs() if case.cuts_between(*pair) & cuts]
        case = _with_link(case, rng.choice(useful), rng)
    return case
