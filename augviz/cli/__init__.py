"""The `augviz` command."""

from augviz.cli.commands import main

__all__ = ["main"]
