"""The errors that reach a user: bad input, and a solver that failed."""


class InputError(ValueError):
    """The input cannot be used. The message names the cause and the place, and is fit to show as it is."""

    def at(self, place: str) -> "InputError":
        """Return the same error with its place, such as a line or a file, in front."""
        return type(self)(f"{place}: {self}") if place else self


class Ambiguous(InputError):
    """A file can be read in several ways. The message names them, and the option that picks one."""


class Doubt(str):
    """A note on a reading that is likely but not sure, so it belongs in view."""


class SolverError(RuntimeError):
    """HiGHS failed, so nothing is known about the answer. The message is fit to show as it is."""


def quoted(value: object) -> str:
    """Return a user's value for a message: in quotes, on one line, and not too long."""
    text = "a very long number" if isinstance(value, int) and abs(value) > 10**60 else str(value)
    text = "".join(char if char.isprintable() else " " for char in text[:61])
    return f"“{text if len(text) <= 60 else text[:59] + '…'}”"
