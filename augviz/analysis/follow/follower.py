"""From a subject's key, or from the names that a user gives, to its account.

story/format.py lists the keys.
"""

import re

from augviz.analysis.choices import rows_of
from augviz.analysis.follow.links import ends_account, link_account
from augviz.analysis.follow.nodes import class_account, node_account
from augviz.analysis.follow.pairs import kernel_account, pair_account
from augviz.analysis.follow.spans import between_account, edge_account
from augviz.analysis.follow.stages import Stages
from augviz.analysis.follow.words import Account, Words
from augviz.model import NO_LIMIT, Clock, InputError, Instance, Link, quoted
from augviz.model.names import Names
from augviz.pipeline import Verdict

KEY = re.compile(r"[a-z]+( [0-9]{1,19}){1,3}")


def named_nodes(instance: Instance, name: object, other: object = None) -> list[int]:
    """Return the node to follow, or the two ends of the link."""
    names = Names(instance, typed=True)
    return names.node_or_ends(name) if other is None else names.ends((name, other))


class Follower:
    """Gives accounts of one run. What one has found serves the next.

    May raise `OutOfTime`.
    """

    def __init__(self, run: Verdict, clock: Clock = NO_LIMIT) -> None:
        self.stages = Stages(run, clock)
        self.words = Words(self.stages)

    def named(self, name: object, other_name: object = None) -> Account:
        """Return the account of a node or a candidate. One name may hold both ends."""
        given = self.stages.given
        # Its cost tells parallel candidates apart.
        if isinstance(name, Link) and other_name is None:
            (row,) = rows_of(given, [name], preferred=self.stages.copies)
            return link_account(self.words, row)
        nodes = named_nodes(given, name, other_name)
        if len(nodes) == 1:
            return node_account(self.words, nodes[0])
        if nodes[0] == nodes[1]:
            both = quoted(given.labels[nodes[0]])
            raise InputError(f"Both ends are {both}. Name it once to follow the node.")
        account = ends_account(self.words, *nodes)
        if account.fate is None:
            raise InputError(account.lines[0].text)
        return account

    def account(self, subject: str) -> Account:
        """Return the account of the subject with this key."""
        account = None
        if KEY.fullmatch(subject):
            kind, *numbers = subject.split()
            account = self._account(kind, list(map(int, numbers)))
        if account is None:
            raise InputError(f"There is no {quoted(subject)} to follow here.")
        return account

    def _account(self, kind: str, numbers: list[int]) -> Account | None:
        stages, words, given = self.stages, self.words, self.stages.given
        match kind, numbers:
            case "node", [node] if node < stages.count:
                return node_account(words, node)
            case "link", [row] if row < len(given.links):
                return link_account(words, row)
            case "link", [row] if stages.earnings and row < len(stages.earnings.ends):
                return ends_account(words, *stages.earnings.ends[row].tolist())
            case "edge", [edge] if edge < len(given.edges):
                return edge_account(words, edge)
            case "edge", [edge] if edge < len(stages.residual.edges):
                return link_account(words, given.pinned[edge - len(given.edges)])
            case "ends", [one, other] if one != other and max(numbers) < stages.count:
                return ends_account(words, one, other)
            case "class", [number] if number < len(stages.own_members):
                return class_account(words, number)
            case _, [one, other, *rest] if one != other:
                return self._of_classes(kind, min(one, other), max(one, other), rest)
        return None

    def _of_classes(
        self, kind: str, one: int, other: int, rest: list[int]
    ) -> Account | None:
        metric = self.words.metric
        if other >= len(self.stages.own_members):
            return None
        match kind, rest:
            case "between", []:
                return between_account(self.words, one, other)
            case "pair", [] if metric.stages.costs:
                return pair_account(metric, one, other)
            case "kernel", [weight] if metric.stages.costs:
                for cost in metric.stages.costs.falls(one, other):
                    if cost.round == weight and metric.stages.is_kernel_link(cost):
                        return kernel_account(metric, cost)
        return None
