"""GraphML, GEXF and SNDlib's XML, read as a stream. Entity definitions are refused, and nothing is fetched."""

from dataclasses import dataclass, field
from typing import Any
from xml.parsers import expat

from augviz.formats.text import check_depth, check_occurrences
from augviz.model import InputError, quoted
from augviz.model.draft import Draft

_ROOTS = {"graphml": "edge", "gexf": "edge", "network": "link"}  # and what each calls an edge


@dataclass
class _Reader:
    """All three formats list nodes and edges whose details are attributes, keyed values or child elements."""

    draft: Draft
    parser: Any
    tags: list[str] = field(default_factory=list)
    items: list[dict[str, Any]] = field(default_factory=list)  # the open nodes and edges
    names: dict[str, str] = field(default_factory=dict)  # a data key's id → its name
    edges: list[tuple[int, str, str, Any]] = field(default_factory=list)
    text: list[str] = field(default_factory=list)
    key: str = ""
    degrees: bool = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        self.tags.append(tag)
        check_depth(len(self.tags))
        self.text.clear()
        if self.tags[0] not in _ROOTS:
            raise InputError(f"XML that starts with {quoted(tag)} is not GraphML, GEXF or SNDlib.")
        if tag in ("node", _ROOTS[self.tags[0]]):
            self.items.append(attributes)
        elif tag in ("key", "attribute"):
            self.names[attributes.get("id", "")] = attributes.get("attr.name", attributes.get("title", ""))
        elif tag == "data":
            self.key = self.names.get(attributes.get("key", ""), "")
        elif tag == "graph":
            self.draft.has_arcs |= attributes.get("edgedefault", attributes.get("defaultedgetype")) == "directed"
        elif tag == "nodes":
            self.degrees = attributes.get("coordinatesType") == "geographical"
        elif tag == "hyperedge":
            raise InputError("A hyperedge joins more than two nodes, which augviz cannot use.")
        elif tag == "attvalue" and self.items:
            name = self.names.get(attributes.get("for", attributes.get("id", "")), "")
            self.items[-1].setdefault(name, attributes.get("value"))
        elif tag in ("position", "Geometry") and self.items:
            self.items[-1].update(x=attributes.get("x"), y=attributes.get("y"))

    def end(self, _: str) -> None:
        tag, text = self.tags[-1], "".join(self.text).strip()
        self.text.clear()
        if tag == "node":
            name, item = self._needed("id", tag), self.items.pop()
            node = self.draft.declare(name, item)
            if self.degrees and "x" in item and "y" in item:
                self.draft.place(node, item["x"], item["y"], degrees=True)
        elif tag == _ROOTS[self.tags[0]]:
            ends = self._needed("source", tag), self._needed("target", tag)
            self.edges.append((self.parser.CurrentLineNumber, *ends, self.items.pop().get("weight")))
        elif self.items and text:
            self.items[-1].setdefault({"data": self.key, "NodeLabel": "label"}.get(tag, tag), text)
        elif tag == "data" and text and self.key in ("label", "name"):
            self.draft.fields["name"] = text
        self.tags.pop()

    def _needed(self, name: str, tag: str) -> str:
        if self.items[-1].get(name) is None:
            raise InputError(f"This {tag} has no {name}.")
        return self.items[-1][name]


def read_xml(text: str, draft: Draft) -> None:
    check_occurrences(text, r"<node[\s>]", "nodes")
    check_occurrences(text, r"<(?:edge|link)[\s>]", "edges")
    parser = expat.ParserCreate("utf-8")
    reader = _Reader(draft, parser)
    parser.StartElementHandler, parser.EndElementHandler = reader.start, reader.end
    parser.CharacterDataHandler, parser.EntityDeclHandler = reader.text.append, _refuse_entity
    start = len(text) - len(text.lstrip())
    try:
        parser.Parse(text[start:], True)
    except expat.ExpatError as error:
        cut = error.lineno > text.rstrip().count("\n") and reader.tags and "mismatched" not in str(error)
        cause = "it ends too early" if cut else expat.ErrorString(error.code)
        raise InputError(f"Line {error.lineno}: This is not valid XML ({cause}).") from None
    except InputError as error:
        raise error.at(f"Line {parser.CurrentLineNumber}") from None
    for line, source, target, weight in reader.edges:
        try:
            draft.edge(draft.known(source), draft.known(target), weight)
        except InputError as error:
            raise error.at(f"Line {line}") from None


def _refuse_entity(*_: object) -> None:
    raise InputError("XML entity definitions are not allowed.")
