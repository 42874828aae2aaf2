"""The networks that come with augviz: its own samples, and those of TopoHub."""

import csv
import difflib
import json
import re
from dataclasses import replace
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

from augviz.formats.document import from_document, parse_json
from augviz.model import InputError, Instance, counted, quoted
from augviz.model.draft import Draft

# In the order in which they are best met.
SAMPLES = (
    "tour",
    "one-bridge",
    "towns",
    "long-chains",
    "triangle",
    "cactus",
    "hidden-ring",
    "k4",
    "ring-of-cliques",
    "tight-budget",
    "too-many-leaves",
    "uncrossed-cut",
    "cut-nodes",
    "four-sided-star",
    "islands",
    "one-bridge-twice",
    "join-up",
    "huge-costs",
    "two-more",
    "terminals",
)
LISTED_GROUPS = ("topozoo", "sndlib", "caida", "backbone")
_ORIGINS = {
    "topozoo": (
        "Adapted by TopoHub from the Internet Topology Zoo (Knight et al., "
        "2011, topology-zoo.org), CC BY 4.0 (creativecommons.org/licenses/by/4.0)."
    ),
    "sndlib": (
        "Adapted by TopoHub from SNDlib (Orlowski et al., 2010, sndlib.put.poznan.pl)."
    ),
    "caida": (
        "Adapted by TopoHub from CAIDA's Macroscopic Internet Topology Data Kit "
        "2024-08 (caida.org/catalog/datasets/internet-topology-data-kit)."
    ),
    "backbone": "From TopoHub (Jurkiewicz, 2023, topohub.org).",
    "gabriel": "From TopoHub (Jurkiewicz, 2023, topohub.org).",
}

_PLANE_SNDLIB = {
    "atlanta",
    "di-yuan",
    "france",
    "giul39",
    "india35",
    "newyork",
    "norway",
    "pioro40",
    "sun",
    "ta1",
    "ta2",
    "zib54",
}
_PACKAGE = Path(__file__).parent.parent


class _Original(NamedTuple):
    """A network as it was published."""

    nodes: int
    edges: int
    false_bridges: int  # of the copy


def shipped(*parts: str) -> Path:
    """Return a path in sample_graphs/: in a wheel's package, or beside a checkout's."""
    inside = _PACKAGE / "sample_graphs"
    folder = inside if inside.is_dir() else _PACKAGE.parent / "sample_graphs"
    return folder.joinpath(*parts)


@cache
def sample(name: str) -> Instance:
    if name not in SAMPLES:
        raise InputError(
            f"There is no sample {quoted(name)}.{_suggestion(name, SAMPLES)} `augviz"
            " samples` lists them."
        )
    return from_document(
        parse_json(shipped(f"{name}.json").read_text(encoding="utf-8"))
    )


@cache
def _topohub_files(group: str) -> dict[str, Path]:
    spec = find_spec("topohub")
    assert spec is not None and spec.origin is not None
    folder = Path(spec.origin).parent / "data"
    return {
        path.relative_to(folder).with_suffix("").as_posix(): path
        for path in sorted(folder.glob(f"{group}/**/*.json"))
    }


def topohub_keys(*groups: str) -> list[str]:
    """Return the keys, such as "topozoo/Geant2012", of all networks in these groups."""
    return [key for group in groups for key in _topohub_files(group)]


@cache
def picker_entries() -> dict[str, str]:
    """Return the picker's entries by key: all copies that have no false bridge."""
    entries = {}
    for key in topohub_keys(*LISTED_GROUPS):
        if not _false_bridges(key):
            # The picker's search tells É from E.
            plain = f"{_name(key).replace('É', 'E')}, " if "É" in _name(key) else ""
            entries[key] = f"{_title(key)} ({plain}{key})"
    return entries


def topohub_network(key: str) -> Instance:
    group, name = key.split("/")[0], key.split("/")[-1]
    if group not in _ORIGINS or key not in _topohub_files(group):
        suggestion = _suggestion(key, tuple(topohub_keys(*LISTED_GROUPS)))
        raise InputError(f"topohub has no network {quoted(key)}.{suggestion}")
    document = _document(key)
    draft = Draft()
    positions = {}
    for node in document["nodes"]:
        number = draft.declare(node["id"], {"label": node.get("name")})
        if node.get("pos"):
            positions[number] = node["pos"][0], node["pos"][1]
    is_plane = group == "gabriel" or (group == "sndlib" and name in _PLANE_SNDLIB)
    if group == "sndlib" and is_plane:  # pixels, which count from the top
        positions = {node: (x, -y) for node, (x, y) in positions.items()}
    draft.place_all(positions, maybe_degrees=not is_plane)
    for edge in document["edges"]:
        draft.edge(draft.known(edge["source"]), draft.known(edge["target"]))
    instance, title = Instance.from_draft(draft), _title(key)
    notes = instance.notes
    if count := _false_bridges(key):
        bridges = counted(count, "bridge")
        notes += (f"This copy has {bridges} that the published network does not have.",)
    credit = f"Data: {title}. {_ORIGINS[group]}"
    return replace(instance, name=title, credit=credit, notes=notes)


def _document(key: str) -> dict[str, Any]:
    path = _topohub_files(key.split("/")[0])[key]
    return json.loads(path.read_text(encoding="utf-8"))


@cache
def _originals() -> dict[str, _Original]:
    """Return, by key, the networks whose copy has lost nodes or edges."""
    path = Path(__file__).with_name("incomplete_copies.csv")
    lines = path.read_text(encoding="utf-8").splitlines()
    rows = csv.reader(line for line in lines if not line.startswith("#"))
    return {key: _Original(*map(int, figures)) for key, *figures in rows}


def _false_bridges(key: str) -> int:
    return _originals()[key].false_bridges if key in _originals() else 0


def _title(key: str) -> str:
    """Return a network's name, and how it differs from the thing of that name."""
    name = _name(key)
    match key.split("/"):
        case ["backbone", region]:
            by_land = " without sea cables" if region.endswith("_nosc") else ""
            return f"{name}, a synthetic backbone{by_land}"
        case ["gabriel", size, number]:
            return f"Synthetic Gabriel graph {size}/{number}"
        case ["caida", *_]:
            return f"AS {name}, as inferred from traceroutes"
    if key not in _originals():
        return name
    original, copy = _originals()[key], _document(key)
    if len(copy["nodes"]) < original.nodes:
        return f"{name}, {len(copy['nodes'])} of its {original.nodes} sites"
    return f"{name}, {len(copy['edges'])} of its {original.edges} edges"


def _name(key: str) -> str:
    name = key.rpartition("/")[2].removesuffix("_nosc").replace("_", " ")
    if key.startswith("backbone/"):
        return name.title().replace("Emea", "EMEA")
    with_year_apart = re.sub(r"(?<=[a-z])(?=[0-9]{4}$)", " ", name)
    return with_year_apart.replace("Geant", "GÉANT")


def _suggestion(name: str, known: tuple[str, ...]) -> str:
    return "".join(
        f" Did you mean {match}?"
        for match in difflib.get_close_matches(name[:200], known, 1)
    )
