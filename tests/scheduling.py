"""How the tests are shared among workers, with `--dist loadgroup --no-loadscope-reorder`.

A worker takes one group at a time, in the order of collection. A file is a group, because the cells
of a notebook must run in order, and a file's tests share fixtures and cached results.
"""

import pytest

# The slowest come first, so that both workers end together on short files.
_SLOW = ("tests/browser/", "tests/lessons/test_controls.py", "tests/studies/", "notebooks/")
# These use the same two servers, which take long to start.
_WITH_SHARED_SERVERS = {"voila", "lab"}
# The tests of these files are long, and share nothing.
_DIVIDED = ("tests/lessons/test_controls.py",)


def _file(item):
    return item.nodeid.partition("::")[0]


def _place(item):
    places = (place for place, start in enumerate(_SLOW) if item.nodeid.startswith(start))
    return next(places, len(_SLOW))


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    if not hasattr(config, "workerinput"):
        return
    served = {
        _file(item) for item in items if _WITH_SHARED_SERVERS & {*getattr(item, "fixturenames", ())}
    }
    items.sort(key=_place)
    for item in items:
        if _file(item) not in _DIVIDED:
            group = "servers" if _file(item) in served else _file(item)
            item.add_marker(pytest.mark.xdist_group(group))
