"""The stories of samples and published networks, kept on disk. No other goes there."""

import hashlib
import json
import os
import time
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

from cachelib import FileSystemCache
from cachelib.serializers import FileSystemSerializer
from platformdirs import user_cache_path

from augviz.app.document import digest_of
from augviz.formats import sample, topohub_network
from augviz.model import InputError, Instance
from augviz.pipeline import Run

MOST_STORIES = 200
MOST_CHARACTERS = 5_000_000  # of one story, which packs to about a fifth
KEPT_SECONDS = 365 * 24 * 3600  # without an end, the cache could not tell the oldest
WRITING_SECONDS = 60  # an unfinished file that is older has been given up
OPTIONS = ("k", "p", "connectivity", "parallel")  # they tell nothing of a user
PACKAGE = Path(__file__).parents[2]
_READERS: dict[str, Callable[[str], Instance]] = {
    "sample": sample,
    "topohub": topohub_network,
}


def _code_digest() -> str:
    digest = hashlib.sha256()
    for path in sorted([*PACKAGE.rglob("*.py"), *PACKAGE.rglob("*.npz")]):
        digest.update(hashlib.sha256(path.read_bytes()).digest())
    return digest.hexdigest()


CODE_DIGEST = _code_digest()  # of the code that runs, whatever is edited later


class _Serializer(FileSystemSerializer):
    """JSON with a checksum. A pickle could run code."""

    def dump(self, value: Any, f: IO[bytes], protocol: int = 0) -> None:
        f.write(zlib.compress(json.dumps(value).encode(), 1))

    def load(self, f: IO[bytes]) -> Any:
        try:
            return json.loads(zlib.decompress(f.read()))
        except (zlib.error, ValueError):
            return None


class _Files(FileSystemCache):
    serializer = _Serializer()

    def _run_safely(self, fn: Callable[..., Any], *args: Any, **kwargs: Any) -> Any:
        """Fail at once: cachelib would try a forbidden file for ten seconds."""
        return fn(*args, **kwargs)


def folder() -> Path:
    """The cache deletes what it finds there, so it has a folder of its own."""
    return Path(os.environ.get("AUGVIZ_CACHE") or user_cache_path("augviz")) / "stories"


def story_key(done: Run, asked: Instance, engine: str, source: str) -> str | None:
    """Return a name for the story of a built-in network, and None for any other.

    `source` is only the browser's word, so what was asked is held against it.
    """
    kind, _, name = source.partition(":")
    if kind not in _READERS or asked.arrangement:
        return None
    options = {option: getattr(asked, option) for option in OPTIONS}
    try:
        built_in = _READERS[kind](name).with_options(**options)
    except InputError:
        return None
    if digest_of(built_in) != digest_of(asked):
        return None
    outcome = done.plan.route, done.result.status, done.chosen, done.result.notes
    return f"{CODE_DIGEST} {digest_of(done.given)} {engine} {outcome}"


def stored_stories(key: str) -> str | None:
    with suppress(OSError):
        if folder().is_dir():
            return _Files(str(folder()), threshold=0).get(key)
    return None


def store_stories(key: str, stories: str) -> None:
    """Keep them if the disk allows it."""
    with suppress(OSError):
        # A module that was imported late may be newer than the key says.
        if len(stories) > MOST_CHARACTERS or _code_digest() != CODE_DIGEST:
            return
        folder().mkdir(0o700, parents=True, exist_ok=True)
        for unfinished in folder().glob("*.__wz_cache"):
            if unfinished.stat().st_mtime < time.time() - WRITING_SECONDS:
                unfinished.unlink()
        if os.access(folder(), os.W_OK):
            _Files(str(folder()), MOST_STORIES - 1, KEPT_SECONDS).set(key, stories)
