"""The steel column's mechanics, inputs and sensitivities."""

import numpy as np
import pytest
from scipy.optimize import brentq

from fireworkbench import AnalysisError, InputError
from fireworkbench.physics import columns, fires
from fireworkbench.studies import steel_column
from fireworkbench.studies.steel_column._case import random_variables
from fireworkbench.studies.steel_column._method import Sample

pytestmark = pytest.mark.filterwarnings("ignore::fireworkbench.ValidityWarning")

CASE = steel_column.Case()
LOAD = 1287.6 + 145.3


def half_sine_critical_temperature(axis):
    """One section at mid-height, bent as a half sine of 28 mm, with EN 1993-1-2 Figure 3.1."""
    depth, width, web, flange = 307.85, 304.8, 9.906, 15.37
    u, clear = (np.arange(200) + 0.5) / 200 - 0.5, depth - 2 * flange
    outer = (depth - flange) / 2 + u * flange
    y, areas = {
        "strong": (np.r_[u * clear, outer, -outer], [web * clear, width * flange, width * flange]),
        "weak": (np.r_[u * width, u * web], [2 * width * flange, web * clear]),
    }[axis]
    area = np.repeat(areas, 200) / 200

    def stress(shortening, temperature):
        table = [
            [1, 1, 1, 0.78, 0.47],
            [0.807, 0.613, 0.42, 0.36, 0.18],
            [0.9, 0.8, 0.7, 0.6, 0.31],
        ]
        factors = [np.interp(temperature, [200, 300, 400, 500, 600], row) for row in table]
        f_y, f_p, e = np.multiply(factors, [359, 359, 200_000])
        strain = shortening + 28 * (np.pi / 4200) ** 2 * y
        x, gap = np.minimum(abs(strain), 0.02), 0.02 - f_p / e
        c = (f_y - f_p) ** 2 / (gap * e - 2 * (f_y - f_p))
        a, b = np.sqrt(gap * (gap + c / e)), np.sqrt(c * gap * e + c * c)
        ellipse = f_p - c + b / a * np.sqrt(np.maximum(a * a - (0.02 - x) ** 2, 0))
        return np.sign(strain) * np.where(x < f_p / e, e * x, ellipse)

    def spare_moment(temperature):
        axial = brentq(lambda e: stress(e, temperature) @ area - 1e3 * LOAD, 0, 0.03)
        return stress(axial, temperature) @ (area * y) - 1e3 * LOAD * (42 + 28)

    return brentq(spare_moment, 200, 600)


@pytest.mark.parametrize(("axis", "recomputed", "gain"), [("strong", 541, 5), ("weak", 403, 20)])
def test_the_critical_temperature_lies_just_above_that_of_a_half_sine(axis, recomputed, gain):
    # Yielding gathers the curvature at mid-height. For the same deflection that section is then
    # bent further than a half sine has it, and resists more.
    simple = half_sine_critical_temperature(axis)
    assert simple == pytest.approx(recomputed, abs=0.5)
    assert simple < Sample(CASE.replace(axis=axis)).critical_temperature()[0] < simple + gain


def test_the_mean_fire_and_steel():
    mean, times = Sample(CASE), np.arange(0, 120, 0.5)
    assert CASE.member().section_factor == pytest.approx(150, abs=1)
    assert mean.fire().peak_time == pytest.approx(45, abs=0.05)
    assert mean.fire().peak_temperature == pytest.approx(1206, abs=0.5)
    steel = mean.steel(times)[0]
    assert steel.max() == pytest.approx(418, abs=2)
    assert times[steel.argmax()] == 75.5


def test_the_kink_comes_out_of_the_fire():
    hottest = Sample(CASE, {"fuel_load": [200, 400, 564, 800, 1200]}).hottest(60)
    assert hottest[1:] == pytest.approx([342, 391, 398, 398], abs=2)
    assert hottest[3] == pytest.approx(hottest[4], abs=1e-9)
    # 200 MJ/m² burns out in 16 min, so Annex A has it fuel controlled and much cooler. It would
    # reach 240 °C only if the openings still controlled it.
    ventilated = Sample(CASE, {"fuel_load": 200})
    fire = fires.Parametric(0.04, 0.266 * 200, 423.5, t_lim=15)
    steel = ventilated.member.steel_temperature(fire, 60, 30.2, 0.12, highest=True)
    assert steel[0, 0] == pytest.approx(240, abs=2)
    assert hottest[0] < 200


def test_a_negative_fuel_load_is_no_fire():
    assert random_variables(CASE)["fuel_load"].cdf(0) == pytest.approx(0.012, abs=5e-4)
    assert Sample(CASE, {"fuel_load": -50}).hottest(120) == pytest.approx(20)
    notices = steel_column.failure_curve(CASE, 60, samples=10).notices
    assert any("1.2 % of samples" in notice and "no fire" in notice for notice in notices)


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"profile": "IPE 600"}, "steel_column.local_buckling"),  # its web has c/t = 43
        ({"fire": "iso834"}, "steel_column.unused_variable"),
    ],
)
def test_what_the_model_ignores_is_named(changes, code):
    def codes(case):
        return [notice.code for notice in steel_column.failure_curve(case, 60, samples=10).notices]

    assert code in codes(CASE.replace(**changes))
    assert code not in codes(CASE)


@pytest.mark.parametrize("axis", ["strong", "weak"])
def test_the_margin_fails_the_columns_that_a_full_history_fails(axis):
    case = CASE.replace(axis=axis, dead_load=1700)
    drawn, times = Sample(case, random_variables(case).sample(300, seed=1)), np.arange(0, 181.0)
    column = drawn.member.column(drawn.values["yield_strength"])
    heating = columns.UniformHeating(times, drawn.steel(times))
    history = columns.fire_response(column, heating, drawn.load, deflection_limit=28)
    margin = drawn.margin(times)
    clear = abs(margin) > 0.5
    assert 0.2 < (margin[:, -1] < 0).mean() < 0.8
    assert ((history.failure_time[:, None] <= times) == (margin < 0))[clear].all()


def test_the_critical_temperature_falls_without_a_jump_through_cold_failure():
    member, loads = CASE.member(), np.arange(2800, 3600, 5.0)
    critical = member.critical_temperature(359, loads)
    assert ((np.diff(critical) < 0) & (np.diff(critical) > -3)).all()
    capacity = columns.axial_capacity(member.column(359), deflection_limit=28).load
    assert ((critical < 100) == (loads > capacity)).all()
    margin = member.margin(
        fires.ISO834, [0], thickness=30, conductivity=0.12, yield_strength=359, load=loads
    )
    assert ((margin[:, 0] < 0) == (loads > capacity)).all()


def test_sensitivities_have_the_papers_signs_and_obey_the_load_equation(check_answer):
    found = steel_column.sensitivities(steel_column.Sensitivity())
    s = found.coefficients
    assert all(s[name] * row.sensitivity > 0 for name, row in steel_column.VARIABLES.items())
    assert s["dead_load"] + s["live_load"] == pytest.approx(s["load_factor"], rel=1e-3)
    assert s["live_factor"] / s["dead_factor"] == pytest.approx(0.308 / 2.729, rel=2e-3)
    check_answer(found.answer())


def test_an_elastic_column_has_the_textbook_sensitivity():
    # δ = δ₀ r/(1 − r) with r = P/P_cr, so S = 1/(1 − r) for the load and 0 for the strength.
    found = steel_column.sensitivities(steel_column.Sensitivity(time=1))
    r = 1e3 * LOAD * 4200**2 / (np.pi**2 * 200_000 * CASE.member().profile.second_moment())
    assert found.deflection == pytest.approx(42 * r / (1 - r), rel=3e-3)
    assert found.coefficients["load_factor"] == pytest.approx(1 / (1 - r), rel=1e-3)
    assert found.coefficients["yield_strength"] == pytest.approx(0, abs=1e-4)


def test_a_collapsed_column_has_no_sensitivities():
    with pytest.raises(AnalysisError, match="collapses before 180 min"):
        steel_column.sensitivities(steel_column.Sensitivity(thickness=10))


@pytest.mark.parametrize(
    ("build", "field"),
    [
        (lambda: steel_column.Case(profile="W12x66"), "profile"),
        (lambda: steel_column.Case(fire="measured"), "fire_curve"),
        (lambda: steel_column.Case(scatter=[{"variable": "thickness"}] * 10), "scatter"),
        (lambda: steel_column.Kink(up="fuel_load"), "up"),
        (lambda: steel_column.Kink(fire="iso834"), "across"),
        (lambda: steel_column.Kink(up="live_load", live_load=0), "up"),
        (lambda: steel_column.cure_kink(steel_column.Cure(random=["thickness"])), "random"),
        (lambda: steel_column.failure_curve(CASE, [60], "fourm"), "method"),
        (lambda: steel_column.failure_curve(CASE, [-1]), "times"),
        (lambda: steel_column.failure_curve(CASE, []), "times"),
        (lambda: steel_column.failure_curve(CASE, [60], samples=0), "samples"),
        (lambda: steel_column.failure_curve("column", [60]), "case"),
        (
            lambda: steel_column.failure_curve(CASE.replace(fire="e119", random=["fuel_load"]), 60),
            "random",
        ),
    ],
)
def test_bad_input_is_refused_by_name(build, field):
    with pytest.raises(InputError) as refusal:
        build()
    assert refusal.value.field == field
