"""Mermaid flowcharts. Each line that is drawn is an edge, and an arrow is an arc."""

import html
import re
from itertools import pairwise, product

from augviz.formats.attributed_graph import Listing
from augviz.formats.reading import File
from augviz.formats.text import line_at
from augviz.model import InputError, quoted
from augviz.model.draft import Draft
from augviz.model.limits import check_count

_FRONT_MATTER = re.compile(r"\s*---[ \t]*\n(.*?)\n[ \t]*---[ \t]*\n", re.S)
_HEADER = re.compile(r"(?:graph|flowchart(?:-elk)?)\b[ \t]*(?:T[DB]|BT|LR|RL|[<>^v])?")
_BLANK = re.compile(r"(?:[\s;]++|%%\{(?s:.*?)\}%%|%%.*+|(?!))*+")
_END_OF_STATEMENT = re.compile(r"[ \t]*+(?:[;\n]|%%|\Z)")
_DECORATION = re.compile(
    r"(?:style|linkStyle|classDef|class|click|direction)[ \t]++(?![-=~&])[^\n;]*+"
    r"|end\b(?!-\w)|accDescr\s*\{[^}]*+\}|acc(?:Title|Descr)[ \t]*:.*"
)
_ID = r"(?:[\w#$'*+/?\\!]|[^\x00-\x7f\s]|[.:](?=\w)|-(?![-.>])|(?!))++"
_SUBGRAPH = re.compile(rf'subgraph\b[ \t]*+({_ID})?(?:"[^"]*+"|[^\n;]|(?!))*+')
_TEXT = r'(?:"[^"]*+"|[^"\[\](){}]|(?!))*+'
_NODE = re.compile(
    rf"[ \t]*+(?P<id>{_ID})"
    rf"(?:[ \t]*+(?:[\[({{]++|>)(?P<text>{_TEXT})[\])}}]++)?"
    r"(?::::\w+(?:-\w+)*)?"
    r'(?:@\{(?P<data>(?:"[^"]*+"|[^"}]|(?!))*+)\})?'
)
_AND = re.compile(r"[ \t]*+&")
_CAPTION = r'(?:"[^"]*+"|[^"\n])+?'
_LINK = re.compile(
    r"\s*+(?:(?P<id>\w++)@)?(?P<tail>[<xo])?"
    r"(?P<line>--+[->xo]|==+[=>xo]|-\.+-[>xo]?|~~~+"
    rf"|--{_CAPTION}--+[->xo]|=={_CAPTION}==+[=>xo]|-\.{_CAPTION}\.+-[>xo]?)"
    r'(?:[ \t]*+\|(?P<caption>(?:"[^"]*+"|[^"|]|(?!))*+)\|)?\s*+'
)


class _Parser:
    def __init__(self, text: str) -> None:
        self.text = text
        self.at = 0
        self.listing = Listing(lambda at: line_at(text, at))
        self.labels: dict[str, str] = {}  # by node
        self.link_ids: set[str] = set()
        self.links = 0

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if found := pattern.match(self.text, self.at):
            self.at = found.end()
        return found

    def expect(self, pattern: re.Pattern[str], what: str) -> re.Match[str]:
        if found := self.take(pattern):
            return found
        rest = self.text[self.at : self.at + 100].strip().partition("\n")[0]
        there = quoted(rest) if rest else "the end of the file"
        error = InputError(f"This Mermaid flowchart needs {what} before {there}.")
        raise error.at(line_at(self.text, self.at))

    def statement(self) -> None:
        if subgraph := self.take(_SUBGRAPH):
            self.listing.groups.add(subgraph[1])
        elif not self.take(_DECORATION):
            self.chain()
        self.expect(_END_OF_STATEMENT, "a link or a new line")

    def chain(self) -> None:
        ends, links = [self.nodes()], []
        while link := self.take(_LINK):
            links.append(link)
            self.link_ids.add(link["id"])
            ends.append(self.nodes())
        for link, (tails, heads) in zip(links, pairwise(ends), strict=True):
            self.links += len(tails) * len(heads)
            check_count(self.links, "edges")
            is_arc = link["line"][-1] in ">xo" and not link["tail"]
            caption = link["caption"] or link["line"][:-1].strip("-=.~")
            attributes = {"hidden": link["line"][0] == "~", "label": _plain(caption)}
            for tail, head in product(tails, heads):
                self.listing.edge(link.end(), tail, head, attributes, is_arc)

    def nodes(self) -> list[str]:
        names = [self.node()]
        while self.take(_AND):
            names.append(self.node())
        return names

    def node(self) -> str:
        node = self.expect(_NODE, "a node")
        if node["id"] not in self.link_ids:
            stated = re.search(r'\blabel:\s*("[^"]*"|[^,\n]*)', node["data"] or "")
            label = _plain(stated[1] if stated else node["text"] or "")
            self.labels[node["id"]] = label or self.labels.get(node["id"], "")
        return node["id"]


def read(file: File, draft: Draft) -> None:
    text = file.code
    parser = _Parser(text)
    front = parser.take(_FRONT_MATTER)
    if front and (title := re.search(r"(?m)^title:(.*)", front[1])):
        draft.describe_graph({"name": _plain(title[1])})
    parser.take(_BLANK)
    parser.expect(_HEADER, "“flowchart” or “graph”")
    while parser.take(_BLANK) and parser.at < len(text):
        parser.statement()
    for name, label in parser.labels.items():
        parser.listing.node(0, name, {"label": label})
    parser.listing.fill(file, draft)


def _plain(label: str) -> str:
    """Return a label without quotes, tags, icons and the slants of its shape."""
    bare = re.sub(r"<[^<>]*>|\bfa[bsrl]?:fa-[\w-]+", " ", label).strip('"`/\\ ')
    return " ".join(html.unescape(bare).split())
