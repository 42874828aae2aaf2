"""Checks on what a caller hands in."""

from augviz.model import InputError, Instance


def checked(instance: object) -> Instance:
    if not isinstance(instance, Instance):
        raise InputError(
            f"Expected an Instance, not a {type(instance).__name__}. "
            "Make one with augviz.load or Instance.from_networkx."
        )
    return instance
