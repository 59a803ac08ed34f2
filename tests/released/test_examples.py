"""The 25 examples of release 0.1.0 open from their links, and the papers' numbers have not moved.

`tests/test_stored_cases.py` holds that their files open with every value.
"""

import tomllib

import pytest

from fireworkbench.files import case_from_toml, case_to_toml
from fireworkbench.files._link import query_to_toml
from fireworkbench.studies import find_study
from tests.released.record import numbers_of, recorded

LINKS = recorded("example_links")
NUMBERS = recorded("example_numbers")
# Processors round differently, and the solvers stop at a tolerance.
TOLERANCE = 1e-4
WIDER_TOLERANCES = {
    # The heat solver chooses its own steps. They differ a little from those of the release, and
    # from one processor to another. The largest measured change of these numbers is 2.4e-4.
    "composite_column.distribution": 1e-3,
    "composite_column.table": 1e-3,
    "composite_column.utilisation": 1e-3,
    "concrete_slab.capacity": 1e-3,
    # The margin is a small difference of two times, and the probability is the tail of a fitted
    # distribution. Both magnify that change, to 1.1e-3.
    "composite_column.mean_value": 3e-3,
    # The release itself gives probabilities that differ by 1.9e-4 between processors.
    "primer.own_limit_state": 1e-3,
}


def close_to(number, name):
    return pytest.approx(number, rel=WIDER_TOLERANCES.get(name, TOLERANCE), abs=1e-9)


@pytest.mark.parametrize("name", LINKS)
def test_a_released_link_opens_with_every_value(name):
    text = query_to_toml(f"voila/render/page.ipynb?{LINKS[name]}")
    stored = tomllib.loads(text)
    del stored["format"]
    now = tomllib.loads(case_to_toml(case_from_toml(text, find_study(name).case)))
    assert {key: now[key] for key in stored} == stored


@pytest.mark.parametrize("name", NUMBERS)
def test_a_released_example_gives_the_same_numbers(name):
    released, now = NUMBERS[name], numbers_of(name)
    assert now["verdict"] == released["verdict"]
    assert {key: now["values"][key] for key in released["values"]} == close_to(
        released["values"], name
    )
    # Tables may be added or put in another order, but each released number is still in one.
    assert [cell for cell in released["cells"] if close_to(cell, name) not in now["cells"]] == []
