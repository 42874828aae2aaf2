"""The file that a command writes: checked before the work, and written atomically."""

import io
import os
import secrets
import shutil
import stat
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from augviz.formats.loader import content_of
from augviz.model import InputError


@dataclass(frozen=True)
class Output:
    path: str  # "-" for standard output

    def check(self, inputs: Sequence[str | None]) -> None:
        """Raise `InputError` if the write is bound to fail, or to destroy an input."""
        if any(self._is_input(file) for file in inputs if file):
            raise InputError(
                f"The output {self.path} is also an input. Choose another name."
            )
        if self.is_standard_output():
            return
        folder = self._target.parent
        if os.path.isdir(self.path) or self.path.endswith(os.sep):
            raise self._failure("It names a folder")
        if os.path.exists(self.path) and not os.access(self.path, os.W_OK):
            raise self._failure("Permission denied")
        if self._is_device():
            return
        if not os.path.isdir(folder):
            raise self._failure(f"There is no folder {folder}")
        if not os.access(folder, os.W_OK):
            raise self._failure(f"The folder {folder} is read-only")

    def write(self, content: str | bytes) -> None:
        data = _encoded(content)
        if self.is_standard_output():
            rest = memoryview(data)
            while rest:  # an unbuffered stream may take only a part
                rest = rest[sys.stdout.buffer.write(rest) :]
            sys.stdout.buffer.flush()
            return
        try:
            if self._is_device():
                Path(self.path).write_bytes(data)
            else:
                _replace(self._target, data)
        except OSError as error:
            raise self._failure(error.strerror) from None

    def would_lose(self, content: str | bytes) -> bool:
        """Return whether this would replace a file that holds something else."""
        if self.is_standard_output() or not os.path.isfile(self.path):
            return False
        try:
            return Path(self.path).read_bytes() not in (b"", _encoded(content))
        except OSError as error:
            raise self._failure(error.strerror) from None

    def refusal(self, cause: str) -> str:
        """Return the line that tells why a file that `would_lose` was not written."""
        return (
            f"{cause}, so {self.path} was left as it is. Delete it, or choose another"
            " name."
        )

    def confirmation(self, details: str = "") -> list[str]:
        """Return the line that tells of the write, unless it would join the output."""
        if self.is_standard_output():
            return []
        if details:
            return [f"Wrote {self.path}: {details}."]
        return [f"Wrote {self.path}."]

    @property
    def _target(self) -> Path:
        """A symbolic link stays, and its file changes."""
        return Path(os.path.realpath(self.path))

    def _is_device(self) -> bool:
        """Such as /dev/null or a pipe, which no new file may replace."""
        return os.path.exists(self.path) and not os.path.isfile(self._target)

    def is_standard_output(self) -> bool:
        return self.path in ("-", "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1")

    def _is_input(self, file: str) -> bool:
        try:
            status = os.stat(sys.stdout.fileno() if self.path == "-" else self.path)
            if not stat.S_ISREG(status.st_mode):
                return False
            if file != "-":
                return os.path.samestat(status, os.stat(file))
            if self.is_standard_output():
                return os.path.samestat(status, os.stat(sys.stdin.fileno()))
            # A pipe does not tell which file it comes from, so compare the contents.
            piped = content_of("-")
            sys.stdin = io.TextIOWrapper(io.BytesIO(piped))
            return status.st_size > 0 and piped == Path(self.path).read_bytes()
        except (OSError, ValueError, AttributeError):  # reading or writing will say why
            return False

    def _failure(self, cause: str | None) -> InputError:
        return InputError(f"Cannot write {self.path} ({cause}).")


def _encoded(content: str | bytes) -> bytes:
    return content.encode() if isinstance(content, str) else content


def _replace(target: Path, data: bytes) -> None:
    """click's atomic files would not do: they are renamed even after a failed write."""
    temporary = target.with_name(f".augviz-{secrets.token_hex(8)}.tmp")
    try:
        with temporary.open("xb") as file:
            if target.exists():
                shutil.copymode(target, temporary)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        temporary.replace(target)
    finally:
        temporary.unlink(missing_ok=True)
