"""What the answers share: notices, assumptions, and the steps for a second engineer to check."""

from collections.abc import Iterable

from fireworkbench._notice import Notice
from fireworkbench.answers import Step, Table, variables_table
from fireworkbench.studies.rc_column._case import PAPER, ColumnInFire
from fireworkbench.studies.rc_column._case_table import variable_rows
from fireworkbench.studies.rc_column._method import (
    mean_fire_minutes,
    nominal_values,
    rankine,
    spalling_factor,
    steel_inertia,
)
from fireworkbench.studies.rc_column._method_design import design
from fireworkbench.studies.rc_column._method_section import STEEL_MODULUS

MODELS = {"corrected": "Corrected (m²)", "published": "As published (mm²)", "fibre": "Fibre model"}
REFERENCES = (
    "C. D. Eamon and E. Jensen, “Reliability analysis of reinforced concrete columns exposed to "
    "fire”, Fire Safety Journal 62 (2013), 221–229.",
    "K. H. Tan and C. Y. Tang, “Interaction formula for reinforced concrete columns in fire "
    "conditions”, ACI Structural Journal 101 (2004), 19–28, as quoted by Eamon and Jensen.",
)
UNCONFIRMED = Notice(
    "Apart from Eqs. 4 and 5, the coefficients of Tan and Tang's formula are unconfirmed. We model "
    "the random fire as a gamma-distributed factor on its energy, which is fitted to the paper's "
    "results.",
    "rc_column.unconfirmed",
    "assumption",
)
AS_PUBLISHED = Notice(
    "The formula as published takes the area in mm². The concrete then stops losing strength and "
    "the column cannot buckle, so β is far too high in a long fire. For a design, use the "
    "corrected formula.",
    "rc_column.as_published",
    "withhold",
)
ASSUMPTIONS = (
    "The column has ties, is pinned at both ends, and is heated on four sides. It bends and "
    "buckles only in the plane of its depth.",
    "The loads are those that ACI 318-08 allows on a short column under 1.2 D + 1.6 L, times the "
    "utilisation. As in the paper, the combination 1.4 D and moment magnification are left out.",
    "Every fire is replaced by the time in ASTM E119 that has the same energy (Eq. 6). That time "
    "is not converted to ISO 834. Cooling does not restore strength.",
    "The eccentricity factor u_pr is that of the cold section, as in Eq. 3. Beyond the balanced "
    "point it comes from the section's interaction diagram.",
    "The random depth to the bars affects only u_pr. The cover in Eq. 5 and the bars' second "
    "moment of area I_s have their nominal values.",
    "The elastic moduli are E_c = 4700 √f_c and E_s = 200 000 MPa. The professional factor, which "
    "is the error of the formula, has a mean of 1.02 before the fire and 1.09 during it.",
)
FIBRE_ASSUMPTION = (
    "The fibre model has the Eurocode's material laws with the lower conductivity of concrete, an "
    "initial imperfection of L/1000, and no spalling. We assume a professional factor with a mean "
    "of 1 and a coefficient of variation of 0.06. The fire is the same equivalent ASTM E119 fire, "
    "and the capacity is interpolated in a table of analyses."
)


def formula_notices(as_published: bool) -> list[Notice]:
    return [AS_PUBLISHED, UNCONFIRMED] if as_published else [UNCONFIRMED]


def each_once(groups: Iterable[Iterable[str]]) -> list[str]:
    return list(dict.fromkeys(notice for group in groups for notice in group))


def table_of_variables(column: ColumnInFire) -> Table:
    note = "Each load is its factor times its nominal value."
    if column.fire_follows_live_load:
        note += " The fire energy factor is fully dependent on the live load."
    return variables_table(variable_rows(column, heated=column.duration > 0), note=note)


def design_steps(column: ColumnInFire) -> list[Step]:
    loads = design(column)
    given = {
        "ρ": column.reinforcement_ratio,
        "b": column.width,
        "h": column.depth,
        "A_s": column.steel_area,
        "f_c": column.concrete_strength,
        "f_y": column.yield_strength,
        "P_0": loads.squash_load,
        "P_n": loads.nominal_strength,
        "φ": loads.phi,
        "ε_t": loads.bar_strain,
        "ε_y": column.yield_strength / STEEL_MODULUS,
        "u": column.utilisation,
        "r": column.dead_load_ratio,
        "P_u": loads.factored_load,
    }
    compatible = f"strain compatibility at e = {column.eccentricity:g} mm"
    squash = "(0.85 × f_c × (b × h − A_s) + f_y × A_s) / 1000"
    phi = "min(max(0.65 + 0.25 × (ε_t − ε_y) / (0.005 − ε_y), 0.65), 0.9)"
    factor = "(1.2 × r + 1.6 × (1 − r))"
    return [
        Step("A_s", "ρ × b × h", column.steel_area, "mm²", given=given),
        Step("P_0", squash, loads.squash_load, "kN", given=given, source="ACI 318-08, 10.3.6.2"),
        Step("P_n", "0.8 × P_0", loads.nominal_strength, "kN", given=given, source="10.3.6.2")
        if loads.capped
        else Step("P_n", compatible, loads.nominal_strength, "kN", source="10.2"),
        Step("ε_t", f"tension in the furthest bars, by {compatible}", loads.bar_strain),
        Step("φ", phi, loads.phi, given=given, source="9.3.2"),
        Step("P_u", "u × φ × P_n", loads.factored_load, "kN", given=given),
        Step(
            "Dead load", f"P_u × r / {factor}", loads.dead_load, "kN", given=given, source="9.2.1"
        ),
        Step("Live load", f"P_u × (1 − r) / {factor}", loads.live_load, "kN", given=given),
    ]


def rankine_steps(column: ColumnInFire) -> list[Step]:
    """The capacity at nominal values, in the mean fire, at the required time."""
    minutes = float(mean_fire_minutes(column, column.duration))
    terms, loads = rankine(column, minutes, nominal_values(column)), design(column)
    aggregate = column.carbonate_factor if column.aggregate == "carbonate" else 1.0
    hours = aggregate * minutes / 60
    given = {
        "α_agg": aggregate,
        "t_eq": minutes,
        "t_e": hours,
        "γ": spalling_factor(hours),
        "b": column.width,
        "h": column.depth,
        "c": column.cover,
        "L": column.length,
        "e": column.eccentricity,
        "A_c": terms.area,
        "A_s": column.steel_area,
        "f_c": column.concrete_strength,
        "f_y": column.yield_strength,
        "β_c": terms.concrete_factor,
        "β_yr": terms.steel_factor,
        "β_Ec": terms.concrete_stiffness,
        "β_Er": terms.steel_stiffness,
        "I_s": steel_inertia(column),
        "P_p": terms.plastic_load / 1e3,
        "P_e": terms.buckling_load / 1e3,
        "u_pr": terms.eccentricity_factor,
        "P_0": loads.squash_load,
        "P_b": loads.balanced_load,
        "M_b": loads.balanced_moment,
        "P_R": terms.capacity,
    }
    given = {symbol: float(value) for symbol, value in given.items()}

    def step(symbol: str, formula: str, unit: str = "", source: str = "Tan and Tang") -> Step:
        return Step(symbol, formula, given[symbol], unit, given=given, source=source)

    def stated(symbol: str, words: str, unit: str = "") -> Step:
        return Step(symbol, words, given[symbol], unit)

    weight = column.bar_stiffness_weight
    concrete = f"{column.concrete_stiffness_share:g} × β_Ec × 4700 × √(f_c) × b × h³ / 12"
    return [
        stated("t_eq", "the time in ASTM E119 with the energy of the mean fire, by Eq. 6", "min"),
        step("t_e", "α_agg × t_eq / 60", "h", PAPER),
        step("γ", "max(1 − 0.3 × t_e, 0.85)", source="Eq. 4"),
        step("A_c", "b × h", "mm²", "as published")
        if column.as_published
        else step("A_c", "b × h / 1000000", "m²", "corrected"),
        step("β_c", "γ / √(1 + (0.3 × t_e / √(A_c))^(A_c^(−0.25)))", source="Eq. 4"),
        step("β_yr", "γ × max(1 − 0.9 × t_e / (0.046 × c + 0.11), 0)", source="Eq. 5"),
        step("β_Ec", f"({column.stiffness_decay:g} × A_c^{column.stiffness_exponent:g})^t_e × β_c"),
        step("β_Er", f"{weight:g} × β_yr² + {1 - weight:.4g} × β_yr"),
        step("P_p", "(0.85 × β_c × f_c × (b × h − A_s) + β_yr × f_y × A_s) / 1000", "kN"),
        stated("I_s", f"{column.bar_count} bars of {column.bar_diameter:.1f} mm", "mm⁴"),
        step("P_e", f"π² × ({concrete} + β_Er × 200000 × I_s) / L² / 1000", "kN"),
        stated("P_b", "the balanced point of the cold section", "kN"),
        stated("M_b", "the balanced point of the cold section", "kNm"),
        step("u_pr", "1 / (1 + (P_0 − P_b) × e / (1000 × M_b))")
        if column.eccentricity <= loads.balanced_eccentricity
        else stated("u_pr", "the cold interaction diagram at e, divided by P_0"),
        step("P_R", "1 / (1 / (u_pr × P_p) + 1 / P_e)", "kN", "Eq. 3, at nominal values"),
    ]
