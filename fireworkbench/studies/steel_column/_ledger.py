"""What Guo and Jeffers print, beside what the model gives."""

import numpy as np

from fireworkbench._errors import collect_notices
from fireworkbench.studies._ledger import Entry, Ledger
from fireworkbench.studies.steel_column._case import random_variables
from fireworkbench.studies.steel_column._case_panels import Case, Kink, Sensitivity, paper_cases
from fireworkbench.studies.steel_column._case_table import VARIABLES
from fireworkbench.studies.steel_column._method import Sample
from fireworkbench.studies.steel_column._report import signed
from fireworkbench.studies.steel_column._report_curve import failure_curve
from fireworkbench.studies.steel_column._report_sensitivity import sensitivities

_CLOSE = 0.1  # in β: our reading of "agrees"
_TIMES = (60.0, 75.0, 90.0)  # while P_f of the ten variables climbs


def _yes(holds: object) -> str:
    return "yes" if holds else "no"


def _inputs() -> list[Entry]:
    case = Case()
    return [
        Entry("§2", "Protection of 9/8 in", 28.6, 25.4 * 9 / 8, "mm", tolerance=0.05),
        Entry("Table 1", "Mean protection, 28.6 + 1.6", 30.2, 28.6 + 1.6, "mm", tolerance=0.05),
        Entry(
            "Table 1",
            "Mean dead load, 1.05 × 1226",
            1287.6,
            1.05 * 1226,
            "kN",
            tolerance=0.6,
            digits=5,
        ),
        Entry(
            "Table 1",
            "Mean live load, 0.24 × 605",
            145.3,
            0.24 * 605,
            "kN",
            tolerance=0.17,
            digits=4,
        ),
        Entry(
            "§2",
            "Deflection limit L/150",
            28,
            case.length / case.limit_ratio,
            "mm",
            tolerance=0.5,
            basis="fitted",
            remark="We chose the length to give this limit.",
        ),
    ]


def _at_the_means() -> list[Entry]:
    case, times = Case(), np.arange(0, 120, 0.5)
    mean = Sample(case)
    fire, steel = mean.fire(), mean.steel(times)[0]
    worst = Sample(case, random_variables(case).sample(10_000)).fire().peak_temperature.max()
    weak = Sample(case.replace(axis="weak")).margin(180)[0, 0]
    return [
        Entry(
            "§2",
            "Time of the gas peak",
            45,
            fire.peak_time,
            "min",
            tolerance=0.5,
            basis="fitted",
            remark="We chose the ratio of floor to enclosure to give this time.",
        ),
        Entry(
            "§2",
            "Gas peak, about",
            1100,
            fire.peak_temperature,
            "°C",
            tolerance=50,
            digits=4,
            remark="Annex A gives our value from the paper's own O, b and 45 min. A higher thermal "
            "inertia than that of Table 1 would explain the paper's value.",
        ),
        Entry("§2", "Steel peak, about", 400, float(steel.max()), "°C", tolerance=25),
        Entry(
            "§2",
            "Time of the steel peak, about",
            75,
            float(times[steel.argmax()]),
            "min",
            tolerance=2.5,
        ),
        Entry(
            "§2",
            "The highest gas peak is above 1200 °C",
            "yes",
            _yes(worst > 1200),
            remark=f"Ours is {worst:.0f} °C.",
        ),
        Entry(
            "§2",
            "The mean column survives",
            "yes",
            _yes(mean.margin(180)[0, 0] > 0),
            basis="fitted",
            remark="We used this to choose the strong axis. About the weak axis the "
            f"margin is only {weak:.0f} K.",
        ),
    ]


def _table_1() -> list[Entry]:
    remarks = {
        "fuel_load": "All ten signs agree, but our column is less sensitive. The paper's column "
        "seems closer to failure at its means, as its higher P_f also suggests.",
        "thermal_inertia": "Both values are almost zero.",
    }
    return [
        Entry(
            "Table 1",
            f"Sensitivity: {VARIABLES[name].label}",
            VARIABLES[name].sensitivity,
            ours,
            tolerance=0.0005,
            remark=remarks.get(name, "See the fire load."),
        )
        for name, ours in sensitivities(Sensitivity()).coefficients.items()
    ]


def _errors(case: Case | Kink, times: tuple[float, ...], truth: str) -> tuple[np.ndarray, ...]:
    """β by FORM and by SORM, less that by sampling."""
    sampled = failure_curve(case, times, truth).beta
    return tuple(failure_curve(case, times, method).beta - sampled for method in ("form", "sorm"))


def _listed(errors: np.ndarray) -> str:
    return ", ".join(map(signed, errors))


def _agreement(
    where: str, claim: str, published: bool, errors: np.ndarray, more: str = ""
) -> Entry:
    ours = _yes(np.abs(errors).max() <= _CLOSE)
    remark = f"Error in β: {_listed(errors)}. {more}".strip()
    return Entry(where, claim, _yes(published), ours, remark=remark)


def _ten_variables() -> list[Entry]:
    case = Case()
    sampled = failure_curve(case, (*_TIMES, 180))
    first, second = (
        failure_curve(case, _TIMES, m).beta - sampled.beta[:-1] for m in ("form", "sorm")
    )
    weak = failure_curve(case.replace(axis="weak"), 180, samples=4000).pf[0]
    nine = case.replace(random=[name for name in VARIABLES if name != "fuel_load"])
    at = "At 60, 75 and 90 min."
    return [
        Entry(
            "§2",
            "P_f after the fire",
            0.3,
            float(sampled.pf[-1]),
            tolerance=0.01,
            digits=2,
            basis="fitted",
            remark="We used this to choose the strong axis. The weak axis gives "
            f"{weak:.2f}. The paper gives neither its axis nor its steel law.",
        ),
        _agreement("§2", "FORM agrees, with ten variables", False, first, at),
        Entry("§2", "FORM is on the safe side", "yes", _yes((first < 0).all()), remark=at),
        _agreement(
            "§3",
            "SORM agrees, with ten variables",
            False,
            second,
            f"{at} Our SORM is closer than FORM, but its error is unsafe.",
        ),
        _agreement(
            "§3",
            "FORM agrees, with the fire load fixed",
            True,
            _errors(nine, (75.0,), "monte_carlo")[0],
            "At 75 min.",
        ),
    ]


def _three_cases() -> list[Entry]:
    one, two, three = paper_cases().values()
    first_1, second_1 = _errors(one.replace(samples=20_000), (one.time,), "importance_sampling")
    first_2, _ = _errors(two.replace(samples=2000), (two.time,), "importance_sampling")
    first_3, second_3 = _errors(three.replace(samples=20_000), (three.time,), "importance_sampling")
    hours = {"FORM": 2.6, "SORM": 3.3, "Monte Carlo on 20 nodes": 7}
    return [
        _agreement("§3, Case 1", "FORM agrees", False, first_1),
        _agreement(
            "§3, Case 1", "SORM agrees", False, second_1, "Our SORM is much closer than FORM."
        ),
        _agreement("§3, Case 2", "FORM agrees", True, first_2),
        _agreement("§3, Case 3", "FORM agrees", False, first_3),
        _agreement("§3, Case 3", "SORM agrees", True, second_3),
        *(
            Entry(
                "§3, Case 3",
                f"Computing time, {name}",
                time,
                None,
                "h",
                basis="not reproduced",
                remark="It depends on the authors' program and computer.",
            )
            for name, time in hours.items()
        ),
    ]


def ledger() -> Ledger:
    """Every result that the paper prints, beside ours."""
    with collect_notices():
        entries = [*_inputs(), *_at_the_means(), *_table_1(), *_ten_variables(), *_three_cases()]
    return Ledger(
        "Guo and Jeffers, Stochastic finite element methods for the reliability-based "
        "fire-resistant design of structures",
        entries,
        misprints=[
            "Table 1 has “Thermal Initial” for thermal inertia.",
            "The fire load, which the paper calls fuel load, is e_f in §2 and e_t in §3.",
            "The gas peak of about 1100 °C does not follow from Annex A with the stated inputs.",
            "The Gumbel fire load is negative in 1.2 % of samples, which the paper does not "
            "mention. We give those samples no fire.",
        ],
        assumptions=[
            "The column is 4.2 m long, and the floor is 0.266 of the enclosure. Both are fitted.",
            "It buckles about its strong axis. It is three plates without fillets, with a modulus "
            "of 200 GPa and the EN 1993-1-2 law, and is protected along its contour.",
            "The steel has one temperature, by EN 1993-1-2 Eq. 4.27, so the paper's convection "
            "coefficient and emissivity are not used. The fire grows at the medium rate.",
            "Table 1's sensitivity is (∂δ/∂x)(x/δ) of the largest deflection δ, at the means.",
            "The paper gives no time for its response surfaces. We take 85 min for Cases 1 and 2 "
            "and 105 min for Case 3, where the methods differ and sampling still sees failures.",
            "Case 3 varies the fire load and the protection's thickness, as our form of Ma and "
            "Mäkeläinen's fire has no thermal inertia. Its coefficients are unconfirmed.",
            "The paper judges its methods in words. We take “agrees” to mean within 0.1 in β.",
        ],
    )
