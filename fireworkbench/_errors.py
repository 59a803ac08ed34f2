"""The ways in which the package says no, or says to take care."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from fireworkbench._notice import Notice, as_notice, distinct


class InputError(ValueError):
    """An input is not allowed. The message names the field, the value and what is allowed.

    `field` is the name of the argument or case field, so that a page can put the message
    beside its control.
    """

    def __init__(self, message: str, field: str | None = None) -> None:
        super().__init__(message)
        self.field = field


class AnalysisError(RuntimeError):
    """The inputs are allowed, but the analysis has no answer that can be trusted."""


class ValidityWarning(UserWarning):
    """A model is used outside the range that its source states."""

    @property
    def notice(self) -> Notice:
        """The message, with its code and weight."""
        message = self.args[0] if self.args else ""
        return as_notice(message if isinstance(message, str) else str(message))


# `warnings.catch_warnings` is global, and panels compute on several threads at once.
_notices: ContextVar[list[str] | None] = ContextVar("notices", default=None)


def warn_validity(message: str) -> None:
    """Give a `ValidityWarning`, or hand the message to the enclosing `collect_notices`."""
    notices = _notices.get()
    if notices is None:
        warnings.warn(ValidityWarning(message), stacklevel=3)
    else:
        notices[:] = distinct([*notices, message])


@contextmanager
def collect_notices() -> Iterator[list[str]]:
    """Gather the validity messages of the enclosed code in a list, in place of warnings."""
    notices: list[str] = []
    token = _notices.set(notices)
    try:
        yield notices
    finally:
        _notices.reset(token)
