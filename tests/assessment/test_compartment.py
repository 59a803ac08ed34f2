"""The room's opening factor, target and design fire, against values worked out by hand."""

import math

import pytest

from fireworkbench import InputError
from fireworkbench.assessment import Compartment, Loads, assess, code_check
from fireworkbench.members import Protection, SteelColumn
from fireworkbench.physics import fires

COLUMN = SteelColumn("HEB 240", 3500, 355, Protection.spray(40))


def room(length=20, width=12, **changes):
    windows = {"window_width": 16, "window_height": 1.8}
    return Compartment(length, width, 3.1, **windows | changes)


def test_the_opening_factor():
    assert room().opening_factor == pytest.approx(16 * 1.8 * math.sqrt(1.8) / 678.4)


@pytest.mark.parametrize(
    ("compartment", "target"),
    [
        (room(28, 15), 1.87),  # the office of Van Coile, Caspeele and Taerwe, Table 1
        (room(40, 25, use="warehouse"), 2.35),  # and their warehouse
        (room(100, 50), 2.79),
        (room(28, 15, sprinklers=True), 0.50),
        (room(3, 4, window_width=2), -math.inf),
    ],
)
def test_the_target_follows_the_area_the_use_and_the_sprinklers(compartment, target):
    assert compartment.target_beta == pytest.approx(target, abs=0.006)


def test_the_use_gives_the_fire_load_and_the_imposed_load():
    means = {}
    for use in "office", "dwelling", "library":
        rows = assess(COLUMN, Loads(900, 500), room(use=use), samples=200).variables
        means[use] = rows["fire_load"].mean, rows["imposed"].mean
        assert all(row.source for row in rows.values())
    assert means == {"office": (420, 100), "dwelling": (780, 100), "library": (1500, 250)}


def test_the_design_fire_is_that_of_annex_e(check_answer):
    """A floor of 250 m² has δ_q1 = 1.5, and an office has q_f,k = 511 MJ/m²."""
    office = room(25, 10, sprinklers=True)
    fire = fires.Parametric(office.opening_factor, 511 * 0.8 * 1.5 * 0.61 * 250 / 717, 1160)
    ours, by_hand = (code_check(COLUMN, Loads(900, 500), each) for each in (office, fire))
    assert ours.effect == 900 + 0.3 * 500
    assert ours.temperature == pytest.approx(by_hand.temperature, abs=0.5)
    check_answer(ours.answer())


def test_only_a_large_room_has_travelling_fires():
    def beta(length, spread_rate):
        hall = room(length, 20, window_width=70, window_height=2.5)
        variables = {"spread_rate": spread_rate}
        return assess(COLUMN, Loads(900, 500), hall, variables=variables, samples=500)

    assert beta(50, 0.003).interval[1] < beta(50, 0.015).interval[0]
    slow, fast = beta(24, 0.003), beta(24, 0.015)
    assert slow.beta == fast.beta
    assert "variables.no_effect" in [notice.code for notice in slow.notices]


def test_a_room_with_few_windows_is_no_safer_for_being_just_too_large_for_annex_a():
    rooms = (Compartment(length, 20, 3.1, stated_opening_factor=0.03) for length in (24.9, 25.1))
    smaller, larger = (assess(COLUMN, Loads(900, 500), each).beta for each in rooms)
    assert larger < smaller + 0.06


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"length": 20_000}, "length"),
        ({"window_height": 3.5}, "window_height"),
        ({"window_width": 70}, "window_width"),
        ({"window_width": None}, "window_width"),
        ({"stated_opening_factor": 0.04}, "stated_opening_factor"),
        ({"use": "garage"}, "use"),
        ({"sprinklers": "no"}, "sprinklers"),
    ],
)
def test_bad_input_is_named(changes, field):
    with pytest.raises(InputError) as caught:
        room(**changes)
    assert caught.value.field == field
