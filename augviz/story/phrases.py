"""Names and amounts as the narration says them, short enough for its two lines."""

from collections.abc import Iterable, Sequence

from augviz.model import Instance, joined

LIST_CHARACTERS = 36
MOST_NAMES = 4


def few(names: Sequence[str]) -> str:
    """Return "a, b and 7 more", with fewer names where they are long."""
    for most in range(MOST_NAMES, 2, -1):
        if len(text := joined(names, most)) <= LIST_CHARACTERS:
            return text
    return joined(names, 2)


def few_nodes(instance: Instance, nodes: Iterable[int]) -> str:
    """Return the names of some of a network's nodes."""
    return few_named([instance.labels[node] for node in nodes])


def few_named(names: Sequence[str]) -> str:
    """Return `few` for nodes. Bare numbers would read as amounts."""
    if not names or not names[0].isdigit():
        return few(names)
    noun = "node" if len(names) == 1 else "nodes"
    return f"{noun} {few(names)}"


def opening(text: str) -> str:
    """Return `few_nodes` for the start of a sentence, with names left as they are."""
    if text.startswith(("node ", "nodes ")):
        return f"N{text[1:]}"
    return text
