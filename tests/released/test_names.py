"""Every name and signature that release 0.1.0 exported still works. Additions need defaults."""

import importlib

import pytest

from tests.released.record import COMPUTED, REQUIRED, attribute_names, parameters, recorded

EXPORTED = recorded("exported_names")
BY_POSITION = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


def broken_calls(released, present):
    """The ways in which a call that suited the `released` parameters may now go wrong."""
    released, present = ([line.split(" | ") for line in lines] for lines in (released, present))
    now = {name: (place, kind, default) for place, (name, kind, default) in enumerate(present)}
    for place, (name, kind, default) in enumerate(released):
        if kind.startswith("VAR_"):
            if kind not in [kind_now for _, kind_now, _ in present]:
                yield f"*{name} is gone"
            continue
        if name not in now:
            yield f"{name} is gone"
            continue
        place_now, kind_now, default_now = now[name]
        if kind_now not in (kind, "POSITIONAL_OR_KEYWORD"):
            yield f"{name} was {kind} and is {kind_now}"
        if kind in BY_POSITION and place_now != place:
            yield f"{name} has moved"
        same_default = default_now == default or (default == COMPUTED and default_now != REQUIRED)
        if default != REQUIRED and not same_default:
            yield f"the default of {name} was {default} and is {default_now}"
    known = [name for name, _, _ in released]
    for name, kind, default in present:
        if name not in known and default == REQUIRED and not kind.startswith("VAR_"):
            yield f"{name} is new and has no default"


def broken_promises(thing, released):
    if "parameters" in released:
        yield from broken_calls(released["parameters"], parameters(thing))
    if "attributes" not in released:
        return
    present = attribute_names(thing) | set(dir(thing))
    for name in released["attributes"]:
        if name not in present:
            yield f".{name} is gone"
        elif name in released["methods"]:
            calls = broken_calls(released["methods"][name], parameters(getattr(thing, name)))
            yield from (f".{name}: {problem}" for problem in calls)


@pytest.mark.parametrize("path", EXPORTED)
def test_a_released_module_keeps_its_names_and_signatures(path):
    module = importlib.import_module(path)
    problems = []
    for name, released in EXPORTED[path].items():
        if name in module.__all__:
            found = broken_promises(getattr(module, name), released)
            problems += [f"{name}: {problem}" for problem in found]
        else:
            problems.append(f"{name} is not exported")
    assert not problems, "\n".join(problems)


@pytest.mark.parametrize(
    ("function", "breaks"),
    [
        (lambda a, b=1, *, c=2: None, False),
        (lambda a=0, b=1, c=2, d=3: None, False),
        (lambda a, b=1: None, True),
        (lambda a, b=5, *, c=2: None, True),
        (lambda a, d=0, b=1, *, c=2: None, True),
        (lambda a, *, b=1, c=2: None, True),
        (lambda a, b=1, *, c=2, d: None, True),
    ],
)
def test_the_comparison_tells_a_break_from_an_addition(function, breaks):
    released = parameters(lambda a, b=1, *, c=2: None)
    assert any(broken_calls(released, parameters(function))) == breaks
