"""Finding the node that a table's cell names."""

import difflib
import unicodedata
from collections.abc import Sequence

from augviz.formats.tables.cells import on_one_line, tidy
from augviz.formats.tables.evidence import whole
from augviz.model import InputError, NodeId, joined, quoted

_AMBIGUOUS = -1
COMPARED_NAMES = 50_000


class NodeNames:
    """Looks nodes up by id or, failing that, by a label that only one node has."""

    def __init__(self, ids: Sequence[NodeId], labels: Sequence[str]) -> None:
        self._ids, self._labels = ids, labels
        self._number: dict[str, int] = {}
        for node, label in enumerate(map(_normal, labels)):
            self._number[label] = _AMBIGUOUS if label in self._number else node
        self._number |= {whole(name): node for node, name in enumerate(ids) if isinstance(name, str)}
        self._number |= {_normal(str(name)): node for node, name in enumerate(ids)}

    def __contains__(self, name: str) -> bool:
        return name in self._number or whole(name) in self._number

    def add(self, name: str, node: int) -> None:
        self._number[name] = node

    def nearest(self, name: str, likeness: float = 0) -> str | None:
        """Return the known name that is most like this one."""
        known = {other.casefold(): other for other in list(self._number)[:COMPARED_NAMES]}
        matches = difflib.get_close_matches(name[:200].casefold(), known, 1, likeness)
        return known[matches[0]] if matches else None

    def find(self, name: str) -> int:
        node = self._number.get(name, self._number.get(name.removeprefix("'")))  # as our own CSV guards formulas
        if node is None:
            node = self._number.get(whole(name))
        if node is None:
            nearest = self.nearest(name)
            hint = f" The nearest name is {quoted(nearest)}." if nearest else ""
            raise InputError(f"There is no node {quoted(name)}.{hint}")
        if node == _AMBIGUOUS:
            ids = [quoted(id_) for id_, label in zip(self._ids, self._labels, strict=True) if _normal(label) == name]
            raise InputError(f"Several nodes are labelled {quoted(name)}. Use one of their ids: {joined(ids)}.")
        return node


def look_alikes(names: Sequence[str]) -> list[str]:
    """Return the first two names that differ only in case, in the width of their letters or in a final full stop."""
    seen: dict[str, str] = {}
    for name in names[:COMPARED_NAMES]:
        if (
            len(name) > 1
            and (other := seen.setdefault(unicodedata.normalize("NFKC", name).casefold().rstrip("."), name)) != name
        ):
            return [other, name]
    return []


def _normal(name: str) -> str:
    return on_one_line(name.strip() if name.isascii() else tidy(name))
