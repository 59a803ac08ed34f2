import pytest

from fireworkbench import InputError, files
from fireworkbench.answers import answers_of, final
from fireworkbench.assessment import Compartment
from fireworkbench.studies.fire_rating import Case, _method, find_rating
from fireworkbench.studies.fire_rating._analysis import annex_f

LIVING_ROOM = {"room_length": 6, "room_width": 4, "room_height": 2.4, "window_width": 4}


def answer_of(**inputs):
    return final(answers_of(find_rating, Case(**{"samples": 1000} | inputs)))


def values_of(answer):
    return {value.key: value.value for value in answer.values}


@pytest.mark.parametrize(
    ("height", "occupants", "sprinkler_failure", "fractile"),
    [
        # Kirby and others, as SFEPRAPY's authors quote them for offices.
        (11, "awake", 1, 0.464),
        (18, "awake", 1, 0.8),
        (30, "awake", 1, 0.928),
        (60, "awake", 1, 0.982),
        # By hand from R = 1 − c/h² and (R − R_s)/(1 − R_s).
        (30, "asleep", 1, 0.9712),
        (60, "awake", 0.1, 0.82),
        (45, "asleep", 0.07, 0.81714),
        (18, "awake", 0.1, 0),
    ],
)
def test_the_fractile_by_height(height, occupants, sprinkler_failure, fractile):
    assert _method.fractile_by_height(height, occupants, sprinkler_failure) == pytest.approx(
        fractile, abs=5e-4
    )


@pytest.mark.parametrize(
    ("p_fire", "beta", "fractile"),
    [(1.5e-4, 4.2, 0.91103), (5.25e-5, 4.4, 0.8969), (6.5e-5, 4.2, 0.79468), (2.8e-6, 3.7, 0)],
)
def test_the_fractile_by_the_chance_of_a_fire(p_fire, beta, fractile):
    assert _method.fractile_by_chance(p_fire, beta) == pytest.approx(fractile, rel=1e-4)


def test_annex_f_matches_fsetools():
    assert _method.ventilation_factor(3, 45 / 1500) == pytest.approx(2.8399, rel=1e-4)
    assert _method.ventilation_factor(6, 0.08, 0.02) == pytest.approx(1.2716, rel=1e-4)
    # 511 MJ/m² is the 80 % fractile of an office. The peer was run without the factor m = 0.8.
    office = annex_f(Compartment(31.25, 16, 3.3, 50, 2))
    assert office.time == pytest.approx(0.8 * 25.69, rel=1e-3)
    small = annex_f(Compartment(6, 5, 2.6, 3, 1.5, thermal_inertia=700, use="shop"))
    assert small.time == pytest.approx(49.577 * 0.8 * 730 / 600, rel=1e-3)
    assert annex_f(Compartment(30, 20, 3, 5, 2)) is None


def test_the_tasks_of_the_notebook(task_answers, check_answer):
    office = final(find_rating(Case()))
    check_answer(office.answer())
    sprinklered, low, high = (
        type(office)(Case(**inputs), office.severity)
        for inputs in (
            {"sprinklers": True},
            {"basis": "height"},
            {"basis": "height", "building_height": 60},
        )
    )
    assert task_answers("7_fire_rating") == [
        [f"R{office.rating}", f"R{sprinklered.rating}"],
        [
            f"{100 * low.fractile:.0f} %",
            f"{100 * high.fractile:.1f} %",
            f"about {round(low.time, -1):.0f} min",
            f"about {round(high.time, -1):.0f} min",
        ],
        [f"{office.annex_f.time:.0f} min", "less than a tenth"],
        ["the windows cannot supply the air"],
    ]
    assert office.severity.share_within(office.annex_f.time) < 0.1
    assert answer_of(window_width=3).notices[0].code == "travelling.ventilation"


def test_a_rating_is_judged_by_the_interval():
    verdicts = [answer_of(provided_rating=rating).verdict for rating in (0, 60, 90, 120)]
    assert verdicts == [None, "fail", "withheld", "pass"]


@pytest.mark.parametrize(
    ("inputs", "code"),
    [
        ({"use": "warehouse"}, "fire_load.not_stated"),
        ({"use": "own"}, "fire_load.not_stated"),
        ({"window_width": 3}, "travelling.ventilation"),
        ({"building_height": 400}, "rating.few_samples"),
        ({"profile": "IPE 200"}, "rating.beyond_measure"),
        ({"room_length": 60, "fire": "parametric"}, "parametric.floor_area"),
        (LIVING_ROOM | {"fire": "travelling"}, "time_equivalence.flashover"),
    ],
)
def test_no_rating_and_no_pass_outside_the_method(inputs, code, check_answer):
    answer = answer_of(provided_rating=240, **inputs)
    check_answer(answer)
    assert (answer.verdict, answer.notices[0].code) == ("withheld", code)
    assert values_of(answer)["rating"] is None


def test_a_low_building_with_rare_fires_needs_no_rating(check_answer):
    answer = answer_of(**LIVING_ROOM, building_height=3, sprinklers=True)
    check_answer(answer)
    assert values_of(answer)["rating"] == "none"
    assert "rating.low_fractile" in [notice.code for notice in answer.notices]


def test_a_stricter_building_never_needs_less():
    usual = values_of(answer_of())["equivalent_time"]
    for inputs in (
        {"building_height": 60},
        {"compartments": 2},
        {"use": "school", "floor_fire_load": 420},
        {"floor_fire_load": 500},
        {"consequence_class": "RC3"},
        {"model_cov": 0.25},
    ):
        assert values_of(answer_of(**inputs))["equivalent_time"] > usual, inputs


def test_an_unknown_section_is_refused():
    with pytest.raises(InputError) as caught:
        Case(profile="HEB 245")
    assert caught.value.field == "profile"


def test_a_schedule_of_compartments_and_its_note(tmp_path):
    path = tmp_path / "rooms.csv"
    path.write_text(
        "Mark,Use,Room length (m),Room width (m),Total window width (m),Rating\n"
        "A1,Office,28,15,40,R120\n"
        "A2,Dwelling,6,4,3,R30\n",
        encoding="utf-8",
    )
    schedule = files.run_schedule(path, Case(samples=1000), find_rating)
    assert [row.verdict for row in schedule.rows] == ["pass", "fail"]
    assert "A2" in schedule.note(title="Rooms")
    note = files.calculation_note(Case(samples=1000), answer_of(), title="Office")
    for words in "Annex F, for comparison", "Kirby", "Spread rate":
        assert words in note
