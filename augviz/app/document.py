"""The page's document: the instance with its notes, the settings and the view.

The browser keeps it, as JSON, in web/editor/store.js. A snapshot is the part that Undo
takes back.
"""

import base64
import hashlib
import json
import math
import re
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from augviz.app.editor.sheet import Sheet, from_sheet, packed, to_sheet
from augviz.candidates import has_positions
from augviz.candidates.cost_limit import cost_measure
from augviz.formats import from_fragment
from augviz.model import CandidateNote, InputError, Instance, LinkTable, with_links
from augviz.model.instance import PlaceNote, TerminalNote

DEFAULT_SECONDS = 20


class Upload(NamedTuple):
    name: str
    content: bytes

    def to_json(self) -> dict[str, str]:
        return {"name": self.name, "content": base64.b64encode(self.content).decode()}

    @classmethod
    def from_json(cls, kept: dict[str, str]) -> "Upload":
        return cls(str(kept["name"]), base64.b64decode(kept["content"]))


# Fields that a digest leaves out, or takes in only where they are set.
APART = (
    "arrangement",
    "courses",
    "credit",
    "hide_answer",
    "site_weights",
    "terminals",
)


@dataclass(frozen=True)
class Settings:
    engine: str = "auto"
    time_limit: float = DEFAULT_SECONDS


@dataclass(frozen=True, eq=False)
class Snapshot:
    """An instance, its sheet for the editor, and what an instance file leaves out."""

    instance: Instance
    sheet: Sheet
    source: str = ""  # "sample:tour", while the network is that one
    source_digest: str = ""  # of that instance as it was opened
    generated: bool = False  # the candidates are listed only to be pinned or banned
    # As it was before generated candidates took the place of its listed ones.
    shelved: Instance | None = None
    lost_limit: bool = False  # to an edit that gave the costs another measure

    @cached_property
    def digest(self) -> str:
        return digest_of(self.instance)

    @property
    def unlisted(self) -> Instance:
        """The instance, without candidates that are listed only to be marked."""
        return with_links(self.instance, None) if self.generated else self.instance

    @property
    def unchanged_source(self) -> str:
        """The source, if not even an option has been changed since it was opened."""
        return self.source if self.digest == self.source_digest else ""

    @cached_property
    def as_json(self) -> dict[str, Any]:
        instance = self.instance
        notes: dict[str, Any] = {
            "remarks": _remarks(instance),
            "source": None,
            "generated": self.generated,
            "shelved": self.shelved and _packed(self.shelved),
            "unplaced": None,
        }
        if self.source:
            notes["source"] = [self.source, self.source_digest]
        # A sheet places every node, but only an edit may turn that into coordinates.
        if not has_positions(instance):
            notes["unplaced"] = {"cost": instance.candidate_rule.cost}
        if instance.max_cost is not None:
            notes["limitMeasure"] = cost_measure(self.unlisted)
        return {"sheet": self.sheet, "notes": notes}

    @classmethod
    def from_json(cls, kept: dict[str, Any]) -> "Snapshot":
        sheet, notes = kept["sheet"], kept["notes"]
        instance = _with_remarks(from_sheet(sheet), notes.get("remarks", []))
        if notes.get("unplaced") and not any("at" in node for node in sheet["nodes"]):
            rule = replace(instance.candidate_rule, cost=notes["unplaced"]["cost"])
            nowhere = np.full_like(instance.positions, np.nan)
            instance = replace(instance, positions=nowhere, candidate_rule=rule)
        source, source_digest = map(str, notes.get("source") or ("", ""))
        generated = notes.get("generated") is True
        shelved = _unpacked(notes["shelved"]) if notes.get("shelved") else None
        read = cls(instance, sheet, source, source_digest, generated, shelved)
        measure = notes.get("limitMeasure")
        if not measure or measure == cost_measure(read.unlisted):
            return read
        unlimited = replace(instance, max_cost=None)
        sheet = to_sheet(unlimited, sheet)
        return replace(read, instance=unlimited, sheet=sheet, lost_limit=True)


def digest_of(instance: Instance) -> str:
    """Return a name for an instance's content, which a browser does not change."""
    digest = hashlib.sha256()
    for field in fields(instance):
        if field.name not in APART:
            content = _content(getattr(instance, field.name))
            digest.update(hashlib.sha256(content).digest())
    # Only where there are some, since browsers keep digests from before these parts.
    if instance.link_details and len(instance.links):
        digest.update(_content(instance.link_details))
    if instance.terminals:
        digest.update(_content(instance.terminals))
    if instance.candidates is not None and instance.links.among == "all":
        digest.update(b"among all")
    if instance.credit:
        digest.update(_content(instance.credit))
    if tariff := instance.candidate_rule.tariff:
        digest.update(_content(tariff))
    if weights := instance.site_weights:
        digest.update(_content((weights.name, list(weights.of.items()))))
    for edge, course in instance.edge_courses().items():
        digest.update(_content((edge, len(course))) + _content(course))
    return digest.hexdigest()[:32]


def _content(value: Any) -> bytes:
    if isinstance(value, LinkTable):
        costs = value.costs.tolist()
        common = math.gcd(value.scale, *costs)
        units = " ".join(hex(unit // common) for unit in (value.scale, *costs))
        return _content(value.ends) + _content(value.weights) + units.encode()
    if isinstance(value, np.ndarray):
        numbers = value.astype(np.float64) + 0.0  # JSON has no negative zero
        return np.where(np.isnan(numbers), np.inf, numbers).tobytes()
    return json.dumps(value, default=repr).encode()


def _remarks(instance: Instance) -> list[dict[str, Any]]:
    remarks = []
    for note in instance.notes:
        remark: dict[str, Any] = {"text": note}
        remark["onCandidates"] = isinstance(note, CandidateNote)
        if isinstance(note, PlaceNote):
            remark["onPlaces"] = True
        if isinstance(note, TerminalNote):
            remark["onTerminals"] = _terminal_digest(instance)
        remarks.append(remark)
    return remarks


def _with_remarks(instance: Instance, remarks: list[dict[str, Any]]) -> Instance:
    kept = [note for remark in remarks if (note := _note_of(remark, instance))]
    fresh = [note for note in instance.notes if note not in kept]
    return replace(instance, notes=(*kept, *fresh))


def _note_of(remark: dict[str, Any], instance: Instance) -> str | None:
    """Return a remark as a note, or None if it tells of other terminals."""
    text = str(remark["text"])
    if remark["onCandidates"]:
        return CandidateNote(text)
    if remark.get("onPlaces"):
        return PlaceNote(text)
    if "onTerminals" in remark:
        holds = remark["onTerminals"] == _terminal_digest(instance)
    # An earlier release stored only the sentence.
    elif marks := re.search(r"The table marks (no|[\d,]+) terminal", text):
        holds = marks[1].replace("no", "0") == f"{len(instance.terminals or ()):,}"
    else:
        return text
    return TerminalNote(text) if holds else None


def _terminal_digest(instance: Instance) -> str:
    return hashlib.sha256(_content(instance.terminals)).hexdigest()[:16]


def _packed(instance: Instance) -> dict[str, Any] | None:
    if not (fragment := packed(instance)):
        return None
    return {"fragment": fragment, "remarks": _remarks(instance)}


def _unpacked(kept: dict[str, Any]) -> Instance | None:
    try:
        return _with_remarks(from_fragment(kept["fragment"]).instance, kept["remarks"])
    except InputError:  # the network itself is still worth opening
        return None
