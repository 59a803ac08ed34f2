"""The `fireworkbench` command."""

from fireworkbench.cli._main import main

__all__ = ["main"]
