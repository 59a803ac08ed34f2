"""Sections, bars and the table of profiles."""

import math

import numpy as np
import pytest

from fireworkbench import InputError
from fireworkbench.physics.materials import ThermalMaterial
from fireworkbench.physics.sections import (
    PROFILE_NAMES,
    Profile,
    Section,
    circular_bars,
    rectangular_bars,
    slab_bars,
)

BOARD = ThermalMaterial(0.12, 1200, 350)
PLATES = Profile(200, 100, 10, 20)  # 5600 mm²


@pytest.mark.parametrize(
    ("name", "strong", "weak"),  # cm⁴
    [
        ("HE 300 B", 25170, 8563),
        ("hea200", 3692, 1336),
        ("IPE-300", 8356, 603.8),
        ("W12×65", 533 * 2.54**4, 174 * 2.54**4),
    ],
)
def test_second_moments_match_the_catalogues(name, strong, weak):
    profile = Profile.named(name)
    found = profile.second_moment("strong") / 1e4, profile.second_moment("weak") / 1e4
    assert found == pytest.approx((strong, weak), rel=3e-3)


def test_section_factors_of_heb_300():
    profile = Profile.named("HEB 300")
    found = [profile.section_factor(sides=n, boxed=box) for box in (False, True) for n in (4, 3)]
    assert found == pytest.approx([116, 96, 80, 60], abs=0.6)


def test_unknown_profile_is_refused_with_near_names():
    with pytest.raises(InputError, match=r"HEB 301.*HEB 300"):
        Section.h_section("HEB 301")


@pytest.mark.parametrize(
    ("section", "areas"),
    [
        (Section.slab(200), {"concrete": 200_000}),
        (Section.reinforced_rectangle(300, 400), {"concrete": 120_000}),
        (Section.reinforced_circle(300), {"concrete": math.pi * 150**2}),
        (Section.h_section(PLATES), {"steel": 5600}),
        (Section.partly_encased(PLATES), {"steel": 5600, "concrete": 14_400}),
        (Section.fully_encased(PLATES, 200, 300), {"steel": 5600, "concrete": 54_400}),
        (
            Section.protected(PLATES, thickness=10, protection=BOARD),
            {"steel": 5600, "protection": 780 * 10 + 4 * 10**2},
        ),
    ],
)
def test_cells_tile_the_section(section, areas):
    cells = section.cells(7)
    assert section.area() == pytest.approx(sum(areas.values()))
    for role, area in areas.items():
        assert section.area(role) == pytest.approx(area)
        assert cells.area[cells.role == role].sum() == pytest.approx(area)
    assert [cells.area @ cells.x, cells.area @ cells.y] == pytest.approx([0, 0], abs=1e-5)


@pytest.mark.parametrize("name", PROFILE_NAMES[::10])
def test_cells_of_a_rolled_profile_keep_its_fillets(name):
    profile, cells = Profile.named(name), Section.h_section(name).cells(3)
    assert cells.area.sum() == pytest.approx(profile.area)
    assert cells.area @ cells.y**2 == pytest.approx(profile.second_moment("strong"), rel=3e-3)
    assert cells.area @ cells.x**2 == pytest.approx(profile.second_moment("weak"), rel=5e-3)


def test_bar_layouts_measure_cover_to_the_surface_of_the_bar():
    bars = rectangular_bars(300, 400, diameter=20, cover=30, across=3)
    assert {(bar.x, bar.y) for bar in bars} == {(x, y) for x in (-110, 0, 110) for y in (-160, 160)}
    ring = np.array(circular_bars(300, diameter=20, cover=30, count=4))[:, :2]
    assert ring == pytest.approx(np.array([[0, 110], [110, 0], [0, -110], [-110, 0]]))
    assert slab_bars(200, diameter=10, cover=25, count=2) == ((-250, -70, 10), (250, -70, 10))


@pytest.mark.parametrize(
    ("make", "sizes", "bars", "words"),
    [
        (
            Section.reinforced_rectangle,
            (200, 200),
            [(0, 0, 20), (15, 0, 20)],
            "bar 2.*overlaps bar 1",
        ),
        (
            Section.reinforced_rectangle,
            (200, 200),
            [(0, 0, 20), (0, 95, 20)],
            "bar 2.*protrudes 5 mm",
        ),
        (Section.reinforced_circle, (200,), [(70, 70, 20)], "bar 1.*protrudes"),
        (Section.slab, (100,), [(0, -50, 10)], "bar 1.*protrudes 5 mm"),
        (Section.partly_encased, (PLATES,), [(10, 0, 20)], "bar 1.*overlaps the steel"),
        (Section.fully_encased, (PLATES, 300, 300), [(0, 105, 20)], "bar 1.*overlaps the steel"),
        (Section.slab, (100,), [(0, 0, 0)], "bar 1.*diameter above 0"),
        (Section.slab, (100,), [(0, 0)], "x, y, diameter"),
    ],
)
def test_misplaced_bars_are_refused_by_name(make, sizes, bars, words):
    with pytest.raises(InputError, match=words) as refusal:
        make(*sizes, bars=bars)
    assert refusal.value.field == "bars"


def test_bars_may_touch_each_other_and_a_face():
    assert len(Section.reinforced_rectangle(100, 100, bars=[(40, 0, 20), (20, 0, 20)]).bars) == 2


def test_equal_sections_hash_alike():
    sections = {Section.partly_encased("HEB 200"), Section.fully_encased("HE 200 B", 200.0, 200)}
    assert len(sections) == 1


@pytest.mark.parametrize(
    ("field", "make"),
    [
        ("width", lambda: Section.rectangle(-1, 100, BOARD)),
        ("material", lambda: Section.circle(100, "steel")),
        ("thickness", lambda: Section.skin_and_fill(20, 20, thickness=10, skin=BOARD, fill=BOARD)),
        ("depth", lambda: Section.fully_encased("HEB 300", 400, 250)),
        ("aggregate", lambda: Section.slab(100, aggregate="basalt")),
        ("flange", lambda: Profile(100, 100, 5, 50)),
        ("cover", lambda: rectangular_bars(100, 100, diameter=20, cover=45)),
        ("size", lambda: Section.slab(200).cells(0.1)),
    ],
)
def test_bad_input_is_refused_by_name(field, make):
    with pytest.raises(InputError, match=field) as refusal:
        make()
    assert refusal.value.field == field
