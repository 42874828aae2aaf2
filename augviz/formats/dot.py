"""Graphviz's DOT, with edge chains, lists and subgraphs as ends, default attributes, ports, and `strict`."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from augviz.formats.listing import USED_KEYS, Caveats
from augviz.formats.text import check_depth, check_occurrences, line_at
from augviz.model import InputError, quoted
from augviz.model.draft import Draft, says_yes
from augviz.model.limits import check_count

_TOKEN = re.compile(
    r'//.*|^[ \t]*\#.*|/\*(?s:.*?)(?:\*/|\Z)|(?P<text>"(?:[^"\\]++|\\[\s\S])*+")|(?P<html><)'
    r"|(?P<name>-?\.?(?:\w|[^\x00-\x7f\s])(?:[\w.]|[^\x00-\x7f\s])*+)|(?P<mark>--|->|\S)",
    re.M,
)
_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")
_NAME, _END = "a name", "the end of the file"
_USED = USED_KEYS | {"key", "crs"}

_Defaults = dict[str, dict[str, str]]  # the attributes of each later "node" and "edge", and of the "graph"


@dataclass
class _Parser:
    text: str
    draft: Draft
    offset: int = 0
    kind: str = ""  # a keyword, a mark, or one of the two constants above
    value: str = ""
    strict: bool = False
    stated: int = 0  # edges so far, with those that repeat
    seen: set[tuple[int, int, str]] = field(default_factory=set)  # the edges that have a key, or are strict
    subgraphs: dict[str, dict[int, None]] = field(default_factory=dict)  # the nodes of those that have a name
    names: list[str] = field(default_factory=list)  # by node
    caveats: Caveats = field(default_factory=Caveats)
    tokens: Iterator[tuple[str, str]] = field(init=False)

    def graph(self) -> None:
        self.tokens = self._scan()
        self.advance()
        self.strict = self.take("strict")
        if not self.take("digraph"):
            self.expect("graph")
        if self.kind == _NAME:
            self.draft.fields["name"] = self.name()
        defaults: _Defaults = {"graph": {}, "node": {}, "edge": {}}
        self.block(1, defaults)
        self.expect(_END)
        self.draft.describe_graph({"crs": defaults["graph"].get("crs")})
        self.draft.notes += self.caveats.notes()

    def block(self, depth: int, defaults: _Defaults) -> dict[int, None]:
        """Read statements in braces, and return the nodes that they name."""
        check_depth(depth)
        self.expect("{")
        named: dict[int, None] = {}
        while not self.take("}"):
            if (kind := self.kind) in defaults:
                self.advance()
                defaults[kind] = defaults[kind] | self.attributes()
            elif not self.take(";") and not self.take(","):
                self.statement(depth, defaults, named)
        return named

    def statement(self, depth: int, defaults: _Defaults, named: dict[int, None]) -> None:
        is_subgraph = self.kind in ("subgraph", "{")
        ends, marks = [self.end(depth, defaults, named)], []
        while self.kind in ("--", "->"):
            marks.append(self.expect(self.kind))
            ends.append(self.end(depth, defaults, named))
        attributes = self.attributes()
        for mark, (tails, heads) in zip(marks, pairwise(ends), strict=True):
            self.join(tails, heads, mark == "->", defaults["edge"] | attributes)
        if attributes and not marks and not is_subgraph:
            for node in ends[0]:
                self.describe(node, attributes)

    def join(self, tails: Collection[int], heads: Collection[int], is_arc: bool, attributes: dict[str, str]) -> None:
        self.stated += len(tails) * len(heads)
        check_count(self.stated, "edges")
        key = "" if self.strict else attributes.get("key")
        for tail, head in ((tail, head) for tail in (tails if heads else ()) for head in heads):
            if key is not None:
                if (tail, head, key) in self.seen or (not is_arc and (head, tail, key) in self.seen):
                    continue
                self.seen.add((tail, head, key))
            self.caveats.look_at(attributes)
            if is_arc:
                self.draft.arc(tail, head, attributes.get("weight"), says_yes(attributes.get("oneway")))
            else:
                self.draft.edge(tail, head, attributes.get("weight"))

    def end(self, depth: int, defaults: _Defaults, named: dict[int, None]) -> Collection[int]:
        """Read a subgraph or a list of nodes. Return its nodes, and add those that it names here to `named`."""
        if self.kind in ("subgraph", "{"):
            members: dict[int, None] = {}
            if self.take("subgraph") and self.kind == _NAME:
                members = self.subgraphs.setdefault(self.name(), members)
            inside = self.block(depth + 1, defaults.copy()) if self.kind == "{" else {}
            named |= inside
            members |= inside
            return members
        name = self.name()
        if self.take("="):
            defaults["graph"] = defaults["graph"] | _used({name: self.name()})
            return []
        nodes = [self.node(name, defaults)]
        while self.take(",") and self.kind == _NAME:
            name = self.name()
            if self.take("="):
                self.name()
            else:
                nodes.append(self.node(name, defaults))
        named |= dict.fromkeys(nodes)
        return nodes

    def node(self, name: str, defaults: _Defaults) -> int:
        while self.take(":"):  # a port
            self.name()
        is_new = name not in self.draft.index
        node = self.draft.node(name)
        if is_new:
            self.names.append(name)
            if defaults["node"]:
                self.describe(node, defaults["node"])
        return node

    def describe(self, node: int, attributes: dict[str, str]) -> None:
        label = attributes.get("label", "")[:1000].replace("\\N", self.names[node][:1000])
        self.draft.describe(node, attributes | {"label": re.sub(r"\\[nlr]", " ", label).strip()})

    def attributes(self) -> dict[str, str]:
        found = {}
        while self.take("["):
            while not self.take("]"):
                if not self.take(",") and not self.take(";"):
                    key = self.name()
                    found[key] = self.name() if self.take("=") else ""
        return _used(found)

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


def _used(attributes: dict[str, str]) -> dict[str, str]:
    return {key.lower(): value for key, value in attributes.items() if key.lower() in _USED}


def read_dot(text: str, draft: Draft) -> None:
    check_occurrences(text, r"[\w\"]\s?-[->]\s?[\w\"]", "edges")
    parser = _Parser(text, draft)
    try:
        parser.graph()
    except InputError as error:
        raise error.at(line_at(text, parser.offset)) from None
