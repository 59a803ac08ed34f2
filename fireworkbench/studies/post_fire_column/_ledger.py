"""The paper's printed numbers beside ours."""

from fireworkbench.studies._ledger import Basis, Entry, Ledger
from fireworkbench.studies.post_fire_column._case import Case, Duration, ResidualYield, Verification
from fireworkbench.studies.post_fire_column._report import PAPER
from fireworkbench.studies.post_fire_column._report_assessment import residual_resistance
from fireworkbench.studies.post_fire_column._report_verification import verify

_TABLE_2 = {30: 7227, 60: 6390, 90: 5639, 120: 4640}  # min: μ_R in kN
_TABLE_2_COV = 0.21
_HALF_A_MILLIMETRE = 40  # kN of μ_R, if i_500 was read from a chart to the nearest mm
_SAMPLES = 2000


def _table_2() -> list[Entry]:
    means, covs = [], []
    for duration, published in _TABLE_2.items():
        case = Case(fire_duration=duration)
        basis: Basis = "fitted"
        remark = (
            "k_fy,res was fitted to this value at the mean cover. Our result averages it over the "
            "covers."
        )
        if duration <= 60:
            case = case.replace(bar_kind="own", residual_yield=[ResidualYield(factor=1)])
            basis, remark = (
                "predicted",
                "This is with k_fy,res = 1. An error of 0.5 mm in i_500 changes it by 40 kN.",
            )
        ours, wider = (residual_resistance(case.replace(width_sd=sd)) for sd in (0, 5))
        after = f"after {duration} min"
        means.append(
            Entry(
                "Table 2",
                f"μ_R {after}",
                published,
                ours.mean,
                "kN",
                tolerance=_HALF_A_MILLIMETRE,
                basis=basis,
                remark=remark,
                digits=4,
            )
        )
        covs.append(
            Entry(
                "Table 2",
                f"V_R {after}",
                _TABLE_2_COV,
                ours.cov,
                tolerance=0.005,
                basis=basis,
                remark=f"Table 1 gives no σ_b; 5 mm would give {wider.cov:.3f}.",
            )
        )
    return means + covs


def _numerical_check() -> list[Entry]:
    durations = tuple(Duration(duration=duration, probability=0.25) for duration in _TABLE_2)
    case = Verification(severity="uncertain", durations=durations, samples=_SAMPLES)
    ours, lossless = verify(case), verify(case.replace(cooling_loss=0))
    shift = max(abs(fire.beta.min() - fire.unfitted_beta) for fire in ours._fires)
    skew = max(abs(fire.skewness) for fire in ours._fires)
    entries = [
        Entry(
            "Fig. 3",
            "Distribution of N_R,res",
            "lognormal",
            "lognormal" if shift < 0.05 else "not lognormal",
            remark=f"The skewness of ln N_R,res is at most {skew:.2f}, and the fit moves the "
            f"lowest β by at most {shift:.2f}.",
        )
    ]
    for duration, beta, without in zip(_TABLE_2, ours.beta, lossless.beta, strict=True):
        safe = "3.8 or a little more"
        entries.append(
            Entry(
                "Fig. 4",
                f"β achieved after {duration} min",
                safe,
                safe if 3.8 <= beta.min() < 4 else f"{beta.min():.2f} to {beta.max():.2f}",
                remark="The paper does not give its residual laws. Without our loss of concrete "
                f"strength on cooling, β is {without.min():.2f} to {without.max():.2f}.",
            )
        )
    return entries


def ledger() -> Ledger:
    """Every result that the paper prints, beside ours."""
    printed = residual_resistance(Case())._moments.printed_cov
    return Ledger(
        f"{PAPER}, “Post-fire safety of concrete columns”",
        [
            Entry(
                "Table 1", "Area of 4 Ø32", 3217, Case().bar_area, "mm²", tolerance=0.5, digits=4
            ),
            *_table_2(),
            *_numerical_check(),
        ],
        misprints=[
            "Eq. 10 lacks a square: it should be S₅ = (μ_KT (μ_b − 2 μ_i500)²)² σ_fc². As printed, "
            f"V_R after 60 min is {printed:.3f}, not Table 2's 0.21.",
            "Table 2 gives V_R the unit kN; it has none.",
            "Fig. 4 repeats the caption of Fig. 3. By the text, it shows the β achieved.",
        ],
        assumptions=[
            "We lack the figures, so we compare our results with what the text says about them.",
            "Table 2 is matched if the analysis stops at the end of heating, and takes i_500 at "
            "the middle of each face. The paper does not say that it does so. Both choices are "
            "unsafe.",
            "The concrete has the lower conductivity limit, 1.5 % moisture and 2300 kg/m³. The "
            "cover is to the surface of the main bars.",
            "The paper does not give k_fy,res. Our law for hot-rolled bars is fitted to Table 2 at "
            "90 and 120 min, and is unconfirmed above 710 °C. It enters Fig. 4 in both models.",
            f"Figs. 3 and 4 use {_SAMPLES} samples of a short column at the end of heating, and "
            "load ratios from 0 to 0.8.",
            "The curve before the fire in Fig. 2 is EN 1990 Eq. 6.10, with f_ck = 55 MPa, "
            "f_yk = 500 MPa and α_cc = 1.",
        ],
    )
