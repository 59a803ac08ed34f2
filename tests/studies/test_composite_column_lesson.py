"""The ledger's values, and the claims in the notebook's answers."""

import re

import pytest

from fireworkbench.answers import final
from fireworkbench.studies import composite_column as study


@pytest.fixture(scope="module")
def entries():
    return {(entry.where, entry.quantity): entry for entry in study.ledger().entries}


def test_every_difference_has_a_cause(entries):
    assert all(entry.agrees or entry.remark for entry in entries.values())


def test_what_agrees_with_the_paper(entries):
    names = ("γ_R read from Fig. 3", "γ_R as used", "t_Rd", "Mean resistance needed")
    keys = [("§3.3", name) for name in names] + [("§2", "Lognormal, 1500 samples")]
    keys += [(f"Table 2, case {number}", "u") for number in range(1, 13)]
    keys += [("§4", f"Lognormal in case {number}") for number in (19, 23)]
    assert [key for key in keys if not entries[key].agrees] == []
    assert entries["§3.3", "t_R at mean values"].basis == "fitted"


def test_what_differs_from_the_paper_stays_where_it_is(entries):
    """The paper has V_tR from 0.15 to 0.17 and 96 min. These hold the stand-in's own values."""
    assert entries["§2", "V_tR, 1500 samples"].ours == pytest.approx(0.205, abs=0.015)
    assert entries["§3.3", "Time at P_f = 0.01"].ours == pytest.approx(76, abs=3)
    ours = [entries[f"Table 2, case {number}", "V_tR"].ours for number in range(1, 13)]
    held = [0.21, 0.20, 0.165, 0.20, 0.21, 0.235, 0.235, 0.20, 0.21, 0.20, 0.205, 0.16]
    assert ours == pytest.approx(held, abs=0.015)


def test_the_answers_to_the_tasks(task_answers):
    def checked(**changes):
        return study.check_column(study.Nomogram(**changes))

    def simulated(**changes):
        return final(study.resistance_distribution(study.Case(**changes)))

    printed = checked(formula="printed").safety_factor
    light, heavy, stocky = simulated(), simulated(load=4500), simulated(**study.STOCKY_STAND_IN)
    twenty = study.fit_values(study.OwnValues())
    five = study.fit_values(study.OwnValues(values=twenty.case.values[:5]))
    computed = [
        [
            checked().safety_factor,
            checked().design_time,
            printed,
            checked(mean_resistance=90 * printed).pf,
        ],
        [checked(pf=0.001).mean_needed, checked(cov=0.25).mean_needed],
        [
            light.at_means.failure_time,
            *light.sample.moments,
            light.failures / 15,
            stocky.sample.moments[1],
        ],
        [
            heavy.sample.quantile(0.01),
            heavy.sample.lognormal_quantile(0.01),
            heavy.entropy.ppf(0.01),
        ],
        [
            twenty.safety_factor,
            five.safety_factor,
            twenty.fit.fractile_factor(0.01),
            five.fit.fractile_factor(0.01),
            five.fit.distribution.cov,
            five.fit.cov_interval[1],
        ],
    ]
    for claims, numbers in zip(task_answers("1_safety_factor_nomogram"), computed, strict=True):
        for claim, number in zip(claims, numbers, strict=True):
            written = re.match(r"[\d.]+", claim)[0]
            last_digit = 10.0 ** -len(written.partition(".")[2])
            assert number == pytest.approx(float(written), abs=0.75 * last_digit), claim
