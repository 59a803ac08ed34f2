"""The paper's printed numbers beside ours. Every β here is by the published reading."""

from typing import Any

import numpy as np
from scipy.special import ndtr

from fireworkbench.physics import fires
from fireworkbench.reliability import Gamma
from fireworkbench.studies._ledger import Basis, Entry, Ledger
from fireworkbench.studies.rc_column._analysis import PRECISION, cached_curve
from fireworkbench.studies.rc_column._case import PAPER, Case
from fireworkbench.studies.rc_column._case_figures import figure_cases
from fireworkbench.studies.rc_column._case_table import KSI, LIVE_LOAD_COV, concrete_bias
from fireworkbench.studies.rc_column._method import axial_resistance
from fireworkbench.studies.rc_column._method_design import design
from fireworkbench.studies.rc_column._report import ASSUMPTIONS, UNCONFIRMED

_BASE = Case(as_published=True)
_CHOSE = "We used this to choose our reading of the paper."


def _beta(time: float, column: Case = _BASE, /, **changes: Any) -> float:
    return float(
        cached_curve(column.replace(**changes), np.array([time]), "published", PRECISION).beta[0]
    )


def _heat_load_cov() -> float:
    """The CoV of Eq. 2 in the paper's room, with its inertia of 1900 and 40 kg/m² of fuel."""
    u, weights = np.polynomial.hermite_e.hermegauss(24)
    fuel = 4 * 4 * Gamma(40, cov=LIVE_LOAD_COV).from_standard(u)
    ventilation = 1.23 * 1 * np.sqrt(9.8 * 1.5)
    heat = fuel / (72 * 1900 + 935 * np.sqrt(ventilation * fuel))
    mean = np.average(heat, weights=weights)
    return float(np.sqrt(np.average((heat - mean) ** 2, weights=weights)) / mean)


def furnace_test_time(*, as_published: bool) -> float:
    """When the formula fails Lie and Woollerton's column I3, in min; inf if not within a day."""
    column = Case(
        length=3800 / 2,
        bars_across=2,
        reinforcement_ratio=np.pi * 25**2 / 305**2,
        concrete_strength=34.8,
        yield_strength=444,
        as_published=as_published,
    )
    times = np.arange(1441.0)
    return float(times[axial_resistance(column, fires.ASTME119, times) < 800].min(initial=np.inf))


def _loads_and_fires() -> list[Entry]:
    def fuel(name: str, published: float, sustained: float) -> Entry:
        ours = sustained / _BASE.live_load_bias
        return Entry("§2", name, published, ours, "MJ/m²", tolerance=5, digits=4)

    def burning(where: str, published: float, fuel_load: int, **how: Any) -> Entry:
        hours = float(Case(fire="older_parametric", fuel_load=fuel_load).gas().peak_time or 0) / 60
        name = f"Heating period of {fuel_load} MJ/m²"
        return Entry(where, name, published, hours, "h", **{"tolerance": 0.05, **how})

    longest, times = fires.OlderParametric(0.04, 0.2 * 4500), np.arange(10.0, 176)
    gap = float(np.abs(longest(times) - fires.ASTME119(times)).max())
    close = f"From 10 min on, it stays within {gap:.0f} K of ASTM E119."
    fitted = {"basis": "fitted", "remark": "The fire load was chosen to give this period."}
    return [
        fuel("Lowest 50-year fuel load", 1750, 420),
        fuel("Highest 50-year fuel load", 4580, 1100),
        burning("§2", 3, 4500, tolerance=0.1, remark=close),
        Entry(
            "§2",
            "CoV of the heat load, Eq. 2",
            0.45,
            _heat_load_cov(),
            digits=2,
            remark="The paper gives neither fuel load nor linings. We took 40 kg/m² and 1900 "
            "J/m²s^½K; lighter linings lower it. The study uses the paper's 0.45.",
        ),
        _quoted(
            "§2",
            "The same in other rooms",
            "0.44 to 0.51",
            "The paper does not describe these rooms.",
        ),
        burning("Fig. 3", 0.3, 400),
        burning("Fig. 3", 0.6, 900, **fitted),
        burning("Fig. 3", 0.9, 1400, **fitted),
        Entry("§5", "P_f at β = 3", 1.3e-3, float(ndtr(-3)), tolerance=5e-5),
        Entry("§5", "P_f at β = 5.5", 1.9e-8, float(ndtr(-5.5)), tolerance=5e-10),
    ]


def _quoted(where: str, quantity: str, published: str, remark: str) -> Entry:
    return Entry(where, quantity, published, None, basis="not reproduced", remark=remark)


def _resistance() -> list[Entry]:
    def phi(e: float, published: float, remark: str = "") -> Entry:
        ours = design(Case(eccentricity=e)).phi
        return Entry("Fig. 6", f"φ at e = {e} mm", published, ours, tolerance=0.01, remark=remark)

    balanced = design(_BASE).balanced_eccentricity
    strain = design(Case(eccentricity=510)).bar_strain
    short = f"Our bars reach a strain of {strain:.4f}, short of 0.005. The paper gives no f_y."
    return [
        Entry("§3", "Professional bias in fire", 1.09, 1 / 0.92, tolerance=0.005),
        Entry("Table 1", "Bias of 4 ksi concrete", 1.23, concrete_bias(4 * KSI), tolerance=0.005),
        Entry("Table 1", "Bias of 55 MPa concrete", 1.10, concrete_bias(55), tolerance=0.01),
        Entry("Fig. 6", "Balanced eccentricity", 230, balanced, "mm", tolerance=5),
        phi(0, 0.65),
        phi(215, 0.65),
        phi(370, 0.80),
        phi(510, 0.90, short),
        phi(1015, 0.90),
    ]


def _index(
    where: str,
    quantity: str,
    published: float,
    ours: float,
    within: float,
    remark: str = "",
    *,
    fitted: bool = False,
) -> Entry:
    """A β from the paper's text. `within` is what its words, such as "about 2", allow."""
    basis: Basis = "predicted"
    if fitted:
        basis, remark = "fitted", f"{remark} {_CHOSE}".strip()
    ours = round(ours, 2) + 0.0
    digits = len(str(round(100 * abs(ours))))
    return Entry(
        where,
        quantity,
        published,
        ours,
        tolerance=within,
        basis=basis,
        remark=remark,
        digits=digits,
    )


def _fall(time: float, field: str, first: Any, second: Any) -> float:
    return _beta(time, **{field: first}) - _beta(time, **{field: second})


def _indices() -> list[Entry]:
    def bars(e: float) -> float:
        five, two = (_beta(120, bars_across=n, bars_up=n, eccentricity=e) for n in (5, 2))
        return five - two

    older = _beta(60, fire="older_parametric", fuel_load=3000)
    return [
        _index(
            "§6",
            "β cold, concentric",
            5.8,
            _beta(0),
            0.08,
            "The likely cause is the buckling term or f_y, neither of which the paper gives.",
        ),
        _index(
            "§6",
            "β cold, tension controlled",
            5.4,
            _beta(0, eccentricity=1015),
            0.08,
            "The paper does not give its u_pr for this side of the diagram.",
        ),
        _quoted(
            "§6",
            "β cold, 50-year live load",
            "4.7 to 5.3",
            "The paper quotes this from Nowak and Szerszen.",
        ),
        _index("§8", "β at 4 h", 3, _beta(240), 1, "The paper says 2 to 4.", fitted=True),
        _index("Fig. 3", "β at 1 h, F_v 0.04 less ASTM E119", 0, older - _beta(60), 0.1),
        _index(
            "Fig. 4", "β at 2 h, D/(D+L) 0.9", 2, _beta(120, dead_load_ratio=0.9), 0.25, fitted=True
        ),
        _index(
            "Fig. 4",
            "Fall of β at 2 h, D/(D+L) 0.3 to 0.9",
            2,
            _fall(120, "dead_load_ratio", 0.3, 0.9),
            0.3,
            "The paper says nearly 2.",
            fitted=True,
        ),
        _index(
            "Fig. 5",
            "β at 2 h, ρ 0.013",
            5,
            _beta(120, reinforcement_ratio=0.013),
            0.25,
            "The cause of the gap is not known; ours is only "
            f"{_beta(0, reinforcement_ratio=0.013):.1f} before the fire.",
            fitted=True,
        ),
        _index(
            "Fig. 5",
            "Fall of β at 3 h, ρ 0.013 to 0.053",
            2,
            _fall(180, "reinforcement_ratio", 0.013, 0.053),
            0.3,
            "The paper says nearly 2. Ours starts lower, as in the row above.",
        ),
        _index(
            "Fig. 6",
            "Fall of β at 2 h, e 0 to 1015 mm",
            2.5,
            _fall(120, "eccentricity", 0, 1015),
            0.5,
            "The paper says 2 to 3, and does not give its u_pr for large e.",
            fitted=True,
        ),
        _index("Fig. 7", "Fall of β at 2 h, 5 to 2 bars a side", 0, bars(0), 0.06),
        _index(
            "Fig. 7",
            "The same at e 200 mm",
            0.5,
            bars(200),
            0.15,
            "We design each layout from its own diagram, so our values hardly differ. The paper "
            "does not say how it treats the bars between the faces.",
        ),
        _quoted(
            "§7", "Ratings by ASCE 29", "2, 3 and 4 h", "The paper quotes these from the standard."
        ),
    ]


def _trends() -> list[Entry]:
    """What the paper says in words only."""

    def rises(where: str, quantity: str, gain: float) -> Entry:
        ours = "higher" if gain > 0 else "lower"
        return Entry(where, quantity, "higher", ours, remark=f"By {abs(gain):.2f}.")

    def minor(where: str, quantity: str, cause: str = "", **changes: Any) -> Entry:
        gap = max(abs(_beta(time, **changes) - _beta(time)) for time in (30, 60, 120, 240))
        remark = f"β changes by up to {gap:.2f} in the fire; we call 0.5 minor. {cause}"
        ours = "minor" if gap <= 0.5 else "major"
        return Entry(where, f"Effect of {quantity}", "minor", ours, remark=remark.strip())

    slow = _beta(60, fire="older_parametric", fuel_load=3000, ventilation_factor=0.02)
    thin, _, thick, *_ = (_beta(120, column) for column in figure_cases(9).values())
    return [
        minor(
            "§2",
            "a fire independent of the live load",
            "Early in the fire, a hot fire and a heavy load act together.",
            fire_follows_live_load=False,
        ),
        rises("Fig. 3", "β at 1 h, F_v 0.02 against ASTM E119", slow - _beta(60)),
        rises("Fig. 8", "β at 2 h, 55 against 28 MPa", _fall(120, "concrete_strength", 55, 28)),
        Entry(
            "Fig. 9",
            "Gain of β at 2 h, cover 50 to 100 mm",
            "minor",
            "minor" if thick - thin <= 0.5 else "major",
            remark=f"It is {thick - thin:.2f}. Our larger column keeps its bars, so ρ falls too.",
        ),
        minor("§6", "carbonate aggregate", aggregate="carbonate"),
        minor("§6", "a 356 mm section", width=356, depth=356),
        minor("§6", "a length of 4 m", length=4000),
        minor("§6", "the axis of bending", bars_across=2, bars_up=3),
    ]


def ledger() -> Ledger:
    """Every number that the paper prints. Its figures' curves are known only from its text."""
    corrected, published = (furnace_test_time(as_published=flag) for flag in (False, True))
    fate = "never fails it" if np.isinf(published) else f"fails it at {published:.0f} min"
    return Ledger(
        f"{PAPER}, “Reliability analysis of reinforced concrete columns exposed to fire”",
        [*_loads_and_fires(), *_resistance(), *_indices(), *_trends()],
        misprints=[
            "Eq. 4 needs A_c in m², but the paper says mm², and its results fit mm². We infer "
            "that the authors computed in mm². Lie and Woollerton's column I3 failed in the "
            f"furnace at 218 min; in m² the formula fails it at {corrected:.0f} min, and in mm² "
            f"it {fate}.",
            "Eq. 1 is called the Eurocode's. It is an older fire than EN 1991-1-2 Annex A.",
            "“k = 0” for Fig. 10 must mean that the factor 0.8 does not apply.",
            "Section 6 cites Fig. 1 for the capacity, which is Fig. 2, and Fig. 8 for Fig. 9.",
        ],
        assumptions=[
            "f_y is 414 MPa and the cover to the bars 48 mm; the paper gives no f_y.",
            "As published, mm² also goes into β_Ec. Without that, β does not level off.",
            UNCONFIRMED,
            *ASSUMPTIONS,
        ],
    )
