"""The panels that one page shows describe one member: an input that they share changes in all."""

from typing import TYPE_CHECKING, Any

from fireworkbench.cases import Case, Count, Input

if TYPE_CHECKING:
    from fireworkbench.ui._panel import Panel

# By study and title, so that a cell that is run again replaces its panel.
_on_page: dict[tuple[str, str], "Panel[Any]"] = {}


def _meaning(kind: Input) -> tuple[Any, ...]:
    options, row = getattr(kind, "options", ()), getattr(kind, "row", None)
    return type(kind), kind.label, kind.unit, tuple(options), row


def _sets_the_effort(kind: Input) -> bool:
    """A number of samples that suits one calculation may be far too many for another."""
    return isinstance(kind, Count) and kind.served_high is not None


def shared_inputs(first: Case, second: Case) -> list[str]:
    """The inputs that have the same name, label, unit and value in both cases."""
    others = second._inputs()
    return [
        name
        for name, kind in first._inputs().items()
        if name in others
        and _meaning(kind) == _meaning(others[name])
        and getattr(first, name) == getattr(second, name)
        and not _sets_the_effort(kind)
    ]


def _pass_on(source: "Panel[Any]", follower: "Panel[Any]") -> None:
    # Two panels with one function stand side by side to compare two cases.
    if source._given_function is not follower._given_function:
        names, values = shared_inputs(source._start, follower._start), source._values()
        follower._follow({name: values[name] for name in names}, source.title)


def _has_changed(panel: "Panel[Any]") -> bool:
    return panel._values() != dict(panel._start)


def join(panel: "Panel[Any]") -> None:
    """Add a panel to the page. It takes the inputs that were changed before it came.

    A panel that a link has changed gives its inputs to the others instead.
    """
    key = type(panel._start).study, panel.title
    _on_page.pop(key, None)
    changed = [other for other in _on_page.values() if _has_changed(other)]
    _on_page[key] = panel
    if _has_changed(panel):
        spread(panel)
    else:
        for earlier in changed:
            _pass_on(earlier, panel)


def spread(panel: "Panel[Any]") -> None:
    """Give the panel's inputs to the others on its page."""
    panels = list(_on_page.values())
    if panel in panels:
        for follower in panels:
            _pass_on(panel, follower)
