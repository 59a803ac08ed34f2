"""The catalogue of steel sections, against published properties."""

import math

import numpy as np
import pytest

from fireworkbench import InputError
from fireworkbench.physics.sections import (
    PROFILE_NAMES,
    HollowSection,
    Profile,
    equivalent_strips,
    section_names,
    steel_section,
)

# A, I_y, I_z, W_pl,y, W_pl,z and I_t, in powers of cm: the European and British section tables.
EUROPEAN = {
    "IPE 200": (28.48, 1943, 142.4, 220.6, 44.61, 6.98),
    "IPE 300": (53.81, 8356, 603.8, 628.4, 125.2, 20.12),
    "IPE 600": (156.0, 92080, 3387, 3512, 485.6, 165.4),
    "HEA 300": (112.5, 18260, 6310, 1383, 641.2, 85.17),
    "HEB 200": (78.08, 5696, 2003, 642.5, 305.8, 59.28),
    "HEM 400": (325.8, 104100, 19340, 5571, 1934, 1515),
    "UC 152x152x23": (29.2, 1250, 400, 182, 80.1, 4.63),
    "UC 254x254x89": (113, 14300, 4860, 1220, 575, 102),
    "UC 356x406x634": (808, 275000, 98100, 14200, 7110, 13700),
    "UB 127x76x13": (16.5, 473, 55.7, 84.2, 22.6, 2.85),
    "UB 457x191x67": (85.5, 29400, 1450, 1470, 237, 37.1),
    "UB 914x419x388": (494, 720000, 45400, 17700, 3340, 1730),
    "RHS 200x100x8": (44.8, 2230, 739, 282, 172, 1800),
    "CFRHS 200x100x8": (43.2, 2090, 705, 267, 165, 1810),
    "SHS 200x200x10": (74.9, 4470, 4470, 531, 531, 7030),
    "CFSHS 100x100x4": (14.9, 226, 226, 53.3, 53.3, 362),
    "CFSHS 300x300x12.5": (137, 18300, 18300, 1450, 1450, 30600),
    "CHS 219.1x8": (53.1, 2960, 2960, 357, 357, 5920),
}
# The same in powers of inches, from AISC's tables.
AMERICAN = {
    "W8x10": (2.96, 30.8, 2.09, 8.87, 1.66, 0.0426),
    "W14x90": (26.5, 999, 362, 157, 75.6, 4.06),
    "W21x44": (13.0, 843, 20.7, 95.4, 10.2, 0.77),
    "W36x150": (44.3, 9040, 270, 581, 70.9, 10.1),
}
RELEASED_AREAS = {  # cm²
    "HEA": {100: 21.2, 120: 25.3, 140: 31.4, 160: 38.8, 180: 45.3, 200: 53.8, 220: 64.3, 400: 159},
    "HEB": {100: 26, 120: 34, 140: 43, 160: 54.3, 180: 65.3, 240: 106, 300: 149.1, 400: 197.8},
    "HEM": {200: 131.3, 300: 303.1},
    "IPE": {160: 20.1, 240: 39.1, 360: 72.7, 400: 84.5, 500: 115.5},
}


@pytest.mark.parametrize("name", EUROPEAN | AMERICAN)
def test_properties_match_the_published_tables(name):
    shape, unit = steel_section(name), 25.4 if name in AMERICAN else 10
    *published, torsion = (EUROPEAN | AMERICAN)[name]
    found = [shape.area / unit**2]
    found += [shape.second_moment(axis) / unit**4 for axis in ("strong", "weak")]
    found += [shape.plastic_modulus(axis) / unit**3 for axis in ("strong", "weak")]
    assert found == pytest.approx(published, rel=0.015 if name in AMERICAN else 0.005)
    assert shape.torsion_constant / unit**4 == pytest.approx(torsion, rel=0.06)


@pytest.mark.parametrize("series", RELEASED_AREAS)
def test_areas_match_the_published_tables(series):
    found = {size: Profile.named(f"{series} {size}").area / 100 for size in RELEASED_AREAS[series]}
    assert found == pytest.approx(RELEASED_AREAS[series], rel=4e-3)


def test_every_mass_in_a_name_matches_its_dimensions():
    for name in PROFILE_NAMES:
        if "x" in name:
            mass = float(name.rpartition("x")[2]) * (1.48816 if name[0] == "W" else 1)  # kg/m
            found = Profile.named(name).area * 7850e-6
            assert found == pytest.approx(mass, rel=0.015, abs=0.75), name


def test_the_ranges_are_whole_and_every_listed_name_finds_itself():
    names = section_names()
    counts = {s: sum(name.startswith(s) for name in names) for s in ("IPE", "HE", "UB", "UC")}
    assert counts == {"IPE": 18, "HE": 72, "UB": 107, "UC": 46}
    assert [steel_section(name).name for name in names] == list(dict.fromkeys(names))
    assert section_names(hollow=False) == PROFILE_NAMES


@pytest.mark.parametrize(
    ("name", "spellings"),
    [
        ("HEB 240", ["HE 240 B", "he240b", "HE-B 240", "HEB240", "IPB 240"]),
        ("UC 254x254x89", ["254 × 254 × 89 UC", "254x254 UC 89", "UKC254X254X89", "254UC89"]),
        ("UB 457x191x67", ["457x191x67", "UB 457*191*67", "457/191/67 UKB"]),
        ("W12x65", ["w 12 X 65", "W310x97"]),
        ("SHS 200x200x10", ["SHS200x10", "200x200x10.0 SHS", "HFSHS 200x200x10"]),
        ("CFRHS 200x100x6.3", ["RHS 200x100x6,3 CF", "CF-RHS 200x100x6.3"]),
        ("CHS 219.1x8", ["219.1 x 8.0 CHS", "chs219,1/8"]),
    ],
)
def test_usual_spellings(name, spellings):
    assert {steel_section(spelling).name for spelling in spellings} == {name}


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("UC 254x254x88", "UC 254x254x89"),
        ("UB 457x67", "not in the catalogue"),  # 457x152x67 or 457x191x67
        ("HEAA 200", "not in the catalogue"),
        ("IPE 300 A", "not in the catalogue"),
        ("200x200x10", "not in the catalogue"),
        ("", "HEB 240"),
        ("SHS 200x100x8", "SHS 200x200x10"),
        ("RHS 200x8", "RHS 200x100x8"),
        ("CHS 100x60", "not a possible tube"),
    ],
)
def test_a_doubtful_name_is_refused(name, words):
    with pytest.raises(InputError, match=words) as refused:
        steel_section(name)
    assert refused.value.field == "profile"


def test_a_tube_is_refused_where_only_an_h_section_will_do():
    with pytest.raises(InputError, match="hollow section"):
        Profile.named("SHS 200x10")


def enclosed(corners):
    x, y = corners.T
    return (x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2


@pytest.mark.parametrize("name", ["HEB 240", "CFRHS 200x100x8", "CHS 219.1x8"])
def test_outlines_enclose_the_area(name):
    shape = steel_section(name)
    hole = enclosed(shape.hole) if isinstance(shape, HollowSection) else 0
    assert enclosed(shape.outline()) - hole == pytest.approx(shape.area, rel=3e-3)


@pytest.mark.parametrize("axis", ["strong", "weak"])
@pytest.mark.parametrize("name", ["CFRHS 200x100x8", "CHS 219.1x8", "CHS 508x6"])
def test_strips_stand_for_a_tube(name, axis):
    tube = steel_section(name)
    cells = equivalent_strips(tube, axis).cells(10)
    assert cells.area.sum() == pytest.approx(tube.area)
    assert cells.area @ cells.y**2 == pytest.approx(tube.second_moment(axis), rel=5e-3)
    assert cells.area @ abs(cells.y) == pytest.approx(tube.plastic_modulus(axis), rel=5e-3)


def test_a_slab_shields_none_of_a_round_tube():
    tube = steel_section("CHS 200x10")
    assert tube.section_factor(sides=3) == pytest.approx(1000 * math.pi * 200 / (math.pi * 1900))
