"""Share links: the instance in a URL's fragment, which no browser sends by itself.

A fragment reads `v1.DATA`, `v1.DATA.STEP` or `v1.DATA.STEP.FOLDED`, where FOLDED is a
folded step that is open. Both count from 1. `v1.DATA.task` hides the answer. DATA is
the instance file with the keys `engine` and maybe `generated`, compressed with zlib, in
URL-safe base64.
"""

import base64
import binascii
import json
import re
import zlib
from dataclasses import replace
from typing import NamedTuple

from augviz.formats.document import from_document, parse_json, to_document
from augviz.model import InputError, Instance

VERSION = 1
TASK_ENDING = ".task"
SHARED_CHARACTERS = 30_000  # chat and mail programs cut longer links
MAX_CHARACTERS = 2_000_000
MAX_UNPACKED = 20_000_000
_FRAGMENT = re.compile(r"v1\.([A-Za-z0-9_-]+)(?:\.([0-9]{1,6}))?(?:\.([0-9]{1,6}))?")


class Shared(NamedTuple):
    instance: Instance
    step: int  # counted from 0
    engine: str
    detail: int | None = None  # the folded step that is open, counted from 0
    generated: bool = False  # the candidates are listed only to be pinned or banned


def to_fragment(
    instance: Instance, engine: str = "auto", generated: bool = False
) -> str:
    extras = {"engine": engine, "generated": True} if generated else {"engine": engine}
    text = json.dumps(
        to_document(instance) | extras, separators=(",", ":"), ensure_ascii=False
    )
    data = base64.urlsafe_b64encode(zlib.compress(text.encode(), 9))
    return f"v{VERSION}.{data.decode().rstrip('=')}"


def from_fragment(fragment: str) -> Shared:
    too_large = InputError(
        "This link holds more than a share link may. Ask for the instance as a file."
    )
    damaged = InputError(
        "This link is damaged, perhaps cut short when it was copied. Ask for it again,"
        " or for the file."
    )
    if len(fragment) > MAX_CHARACTERS:
        raise too_large
    version = re.match(r"v([0-9]{1,6})\.", fragment)
    if version and int(version[1]) > VERSION:
        raise InputError(
            f"This link has version {version[1]}, and this augviz reads up to"
            f" {VERSION}. Update augviz."
        )
    is_task = fragment.endswith(TASK_ENDING)
    fragment = fragment.removesuffix(TASK_ENDING)
    if not (parts := _FRAGMENT.fullmatch(fragment)):
        raise damaged
    unpacker = zlib.decompressobj()
    try:
        data = unpacker.decompress(
            base64.urlsafe_b64decode(parts[1] + "=="), MAX_UNPACKED
        )
        if len(data) >= MAX_UNPACKED:
            raise too_large
        if not unpacker.eof:
            raise damaged
        document = parse_json(data.decode())
        instance = from_document(document)
        return Shared(
            instance=replace(instance, hide_answer=True) if is_task else instance,
            step=max(0, int(parts[2] or 1) - 1),
            engine=str(document.get("engine", "auto")),
            detail=max(0, int(parts[3]) - 1) if parts[3] else None,
            generated=document.get("generated") is True,
        )
    except (zlib.error, binascii.Error, UnicodeDecodeError):
        raise damaged from None
