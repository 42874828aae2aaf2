"""Checks on what a caller hands in."""

from numbers import Real

from augviz.model import Clock, InputError, Instance, quoted


def checked(instance: object) -> Instance:
    if not isinstance(instance, Instance):
        raise InputError(
            f"Expected an Instance, not a {type(instance).__name__}. "
            "Make one with augviz.load or Instance.from_networkx."
        )
    return instance


def clock_for(instance: object, time_limit: float | None) -> Clock:
    checked(instance)
    return clock_of(time_limit)


def clock_of(time_limit: float | None) -> Clock:
    if time_limit is None:
        return Clock()
    if not (isinstance(time_limit, Real) and time_limit >= 0):
        need = "a number of seconds, 0 or more"
        raise InputError(f"The time limit must be {need}, not {quoted(time_limit)}.")
    return Clock(float(time_limit))
