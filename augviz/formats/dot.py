"""Graphviz's DOT, with edge chains, subgraphs as ends, ports, and `strict`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from augviz.formats.text import check_depth, check_occurrences, line_at
from augviz.model import InputError, quoted
from augviz.model.draft import Draft
from augviz.model.limits import check_count

_TOKEN = re.compile(
    r'//.*|^[ \t]*\#.*|/\*(?s:.*?)(?:\*/|\Z)|(?P<text>"(?:[^"\\]++|\\[\s\S])*+")|(?P<html><)'
    r"|(?P<name>-?\.?\w[\w.]*)|(?P<mark>--|->|\S)",
    re.M,
)
_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")
_NAME, _END = "a name", "the end of the file"


@dataclass
class _Parser:
    text: str
    draft: Draft
    offset: int = 0
    kind: str = ""  # a keyword, a mark, or one of the two constants above
    value: str = ""
    seen: set[tuple[int, int]] | None = None  # in a strict graph, the edges so far
    tokens: Iterator[tuple[str, str]] = field(init=False)

    def graph(self) -> None:
        self.tokens = self._scan()
        self.advance()
        self.seen = set() if self.take("strict") else None
        self.draft.has_arcs = self.take("digraph")
        if not self.draft.has_arcs:
            self.expect("graph")
        if self.kind == _NAME:
            self.draft.fields["name"] = self.name()
        self.block(1)
        self.expect(_END)

    def block(self, depth: int) -> list[int]:
        """Read statements in braces, and return the nodes that they name."""
        check_depth(depth)
        self.expect("{")
        named: dict[int, None] = {}
        while not self.take("}"):
            if self.take("graph") or self.take("node") or self.take("edge"):
                self.attributes()
            elif not self.take(";") and not self.take(","):
                named |= dict.fromkeys(self.statement(depth))
        return list(named)

    def statement(self, depth: int) -> list[int]:
        ends = [self.end(depth)]
        while self.take("--") or self.take("->"):
            ends.append(self.end(depth))
        attributes = self.attributes()
        for tails, heads in pairwise(ends):
            check_count(len(tails) * len(heads), "edges")
            for pair in ((tail, head) for tail in tails for head in heads):
                if self.seen is not None:
                    if pair in self.seen or (pair[::-1] in self.seen and not self.draft.has_arcs):
                        continue
                    self.seen.add(pair)
                self.draft.edge(*pair, attributes.get("weight"))
        if len(ends) == 1 and attributes:
            details = {**attributes, "pos": attributes.get("pos", "").rstrip("!").split(",")}
            details["label"] = re.sub(r"\\[nlr]", " ", attributes.get("label", "").replace("\\N", ""))
            for node in ends[0]:
                self.draft.describe(node, details)
        return [node for end in ends for node in end]

    def end(self, depth: int) -> list[int]:
        if self.take("subgraph") and self.kind == _NAME:
            self.name()
        if self.kind == "{":
            return self.block(depth + 1)
        name = self.name()
        if self.take("="):
            self.name()
            return []
        while self.take(":"):
            self.name()
        return [self.draft.node(name)]

    def attributes(self) -> dict[str, str]:
        found = {}
        while self.take("["):
            while not self.take("]"):
                if not self.take(",") and not self.take(";"):
                    key = self.name()
                    found[key] = self.name() if self.take("=") else ""
        return found

    def name(self) -> str:
        name = self.expect(_NAME)
        while self.take("+"):
            name += self.expect(_NAME)
        return name

    def advance(self) -> None:
        self.kind, self.value = next(self.tokens, (_END, ""))

    def take(self, kind: str) -> bool:
        if found := self.kind == kind:
            self.advance()
        return found

    def expect(self, kind: str) -> str:
        value = self.value
        if not self.take(kind):
            found = _END if self.kind == _END else quoted(value)
            raise InputError(f"Expected {kind if kind in (_NAME, _END) else quoted(kind)}, but found {found}.")
        return value

    def _scan(self) -> Iterator[tuple[str, str]]:
        at = 0
        while token := _TOKEN.search(self.text, at):
            self.offset, at = token.span()
            word = token[0]
            if token.lastgroup == "text":
                yield _NAME, word[1:-1].replace("\\\n", "").replace('\\"', '"')
            elif token.lastgroup == "html":
                at = self._html_end(at)
                yield _NAME, re.sub(r"<[^<>]*>", "", self.text[self.offset + 1 : at - 1]).strip()
            elif token.lastgroup == "name":
                yield word.lower() if word.lower() in _KEYWORDS else _NAME, word
            elif token.lastgroup:
                yield word, word

    def _html_end(self, start: int) -> int:
        depth = 1
        for bracket in re.compile("[<>]").finditer(self.text, start):
            if not (depth := depth + (1 if bracket[0] == "<" else -1)):
                return bracket.end()
        raise InputError("An HTML label is never closed.")


def read_dot(text: str, draft: Draft) -> None:
    check_occurrences(text, r"[\w\"]\s?-[->]\s?[\w\"]", "edges")
    parser = _Parser(text, draft)
    try:
        parser.graph()
    except InputError as error:
        raise error.at(line_at(text, parser.offset)) from None
