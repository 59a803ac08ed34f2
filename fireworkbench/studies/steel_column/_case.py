"""The column, its fire and the distributions of its variables: what all the panels share."""

from typing import Self

from pydantic import model_validator

from fireworkbench import cases
from fireworkbench._errors import InputError
from fireworkbench.cases import Curve, choice, count, curve, flag, quantity, rows, text
from fireworkbench.physics.sections import Profile
from fireworkbench.reliability import RandomVariable, Variables, distribution, variables_of
from fireworkbench.studies._fire import (
    FILE_HELP,
    FIRE_OPTIONS,
    GROWTH_HELP,
    GROWTH_OPTIONS,
    INERTIA_HELP,
    OPENING_HELP,
    SEED_HELP,
    measured_fire,
)
from fireworkbench.studies.steel_column._case_table import LABELS, PAPER, VARIABLES
from fireworkbench.studies.steel_column._method_member import Member

_FIRES = {
    "parametric": FIRE_OPTIONS["parametric"],
    "ma_makelainen": "Ma and Mäkeläinen",
    **FIRE_OPTIONS,
}
_DISTRIBUTIONS = {name: name.capitalize() for name in ("normal", "lognormal", "gumbel", "gamma")}
_NATURAL = {"fire": ("parametric", "ma_makelainen")}
_ANNEX_A = {"fire": ("parametric",)}
_MA_MAKELAINEN = {"fire": ("ma_makelainen",)}
# The variables that only some fires use, and those fires.
_USED_BY = {"fuel_load": _NATURAL["fire"], "thermal_inertia": _ANNEX_A["fire"]}
_ROOM, _PROTECTION, _COLUMN = "Room and fire", "Protection", "Column"


class Scatter(cases.Case):
    """The distribution of one variable about its mean."""

    variable: str = choice("fuel_load", "Variable", LABELS)
    distribution: str = choice("normal", "Distribution", _DISTRIBUTIONS)
    cov: float = quantity(
        0.1,
        "Coefficient of variation",
        low=0,
        high=1.5,
        drag=(0, 1),
        help="The standard deviation divided by the mean. Enter 0 for a constant.",
    )


def scatter_table(**distributions: str) -> tuple[Scatter, ...]:
    """A field that holds the paper's Table 1, with some distributions changed."""
    table = [
        Scatter(variable=name, distribution=distributions.get(name, row.distribution), cov=row.cov)
        for name, row in VARIABLES.items()
    ]
    return rows(
        table,
        "Distribution of each variable",
        fewest=len(table),
        most=len(table),
        fixed=True,
        group="Distributions",
        help="A row is used only if you chose its variable to be random. The load on the column "
        "is E × (A × dead load + B × live load), where A, B and E each have a mean of 1.",
    )


class ColumnCase(cases.Case):
    """A protected steel column in a fire, by its mean values. Defaults: the paper's column."""

    fire: str = choice(
        "parametric",
        "Fire",
        _FIRES,
        help="The gas temperature against time. The first two are natural fires, which depend on "
        "the fire load. The paper uses the fire of EN 1991-1-2 Annex A.",
    )
    fire_curve: Curve = curve("Temperature file", when={"fire": ("measured",)}, help=FILE_HELP)
    fuel_load: float = quantity(
        564,
        "Mean fire load",
        "e_f",
        "MJ/m²",
        low=10,
        high=5000,
        drag=(200, 1500),
        step=1,
        help="The energy of the fuel for each m² of floor. The paper calls it the fuel load. "
        "Offices have about 400 to 600, and dwellings about 780.",
        when=_NATURAL,
    )
    thickness: float = quantity(
        30.2,
        "Mean protection thickness",
        "d_p",
        "mm",
        low=1,
        high=150,
        drag=(10, 60),
        step=0.1,
        help="The thickness of the spray or board as it is applied, typically 10 to 50 mm. The "
        "paper adds 1.6 mm to the specified 28.6 mm.",
    )
    dead_load: float = quantity(
        1287.6,
        "Mean dead load",
        "P_DL",
        "kN",
        low=1,
        high=50_000,
        drag=(300, 2500),
        step=10,
        help="The permanent load on the column. The paper takes 1.05 times its nominal 1226 kN.",
    )
    thermal_inertia: float = quantity(
        423.5,
        "Mean thermal inertia",
        "b",
        "J/m²s^½K",
        low=50,
        high=5000,
        drag=(200, 2200),
        help=INERTIA_HELP,
        when=_ANNEX_A,
        group=_ROOM,
    )
    opening_factor: float = quantity(
        0.04,
        "Opening factor",
        "O",
        "m^½",
        low=0.01,
        high=0.5,
        drag=(0.02, 0.2),
        step=0.005,
        help=OPENING_HELP,
        when=_NATURAL,
        group=_ROOM,
    )
    floor_ratio: float = quantity(
        0.266,
        "Floor area / enclosure area",
        low=0.05,
        high=0.5,
        step=0.001,
        when=_NATURAL,
        help="The enclosure is the floor, walls and ceiling together. Typical values are 0.2 to "
        "0.4. The paper gives no room, so the default is fitted to its gas peak at 45 min.",
        group=_ROOM,
    )
    t_lim: int = choice(
        20, "Fire growth", GROWTH_OPTIONS, help=GROWTH_HELP, when=_ANNEX_A, group=_ROOM
    )
    rise_exponent: float = quantity(
        0.5,
        "Exponent while heating",
        "δ",
        low=0.1,
        high=3,
        step=0.1,
        when=_MA_MAKELAINEN,
        group=_ROOM,
        help="A lower value makes the gas heat faster at first. The default is unconfirmed, and "
        "0.8 is also quoted.",
    )
    fall_exponent: float = quantity(
        1.0,
        "Exponent while cooling",
        "δ",
        low=0.1,
        high=3,
        step=0.1,
        when=_MA_MAKELAINEN,
        group=_ROOM,
        help="A higher value makes the gas cool faster. The default is unconfirmed, and 1.6 is "
        "also quoted.",
    )
    peak_intercept: float = quantity(
        1240,
        "Upper limit of the gas peak",
        "",
        "°C",
        low=800,
        high=1500,
        step=10,
        when=_MA_MAKELAINEN,
        help="The peak gas temperature is this value minus 11/O, where O is the opening factor. "
        "The default is unconfirmed.",
        group=_ROOM,
    )
    peak_fraction: float = quantity(
        0.63,
        "Time of peak / burning time",
        low=0.2,
        high=2,
        step=0.01,
        when=_MA_MAKELAINEN,
        group=_ROOM,
        help="The burning time is the mass of the fuel divided by its burning rate. The default "
        "is unconfirmed.",
    )
    conductivity: float = quantity(
        0.12,
        "Mean conductivity",
        "λ_p",
        "W/mK",
        low=0.01,
        high=2,
        drag=(0.05, 0.3),
        step=0.005,
        help="How easily heat passes through the protection. It is taken as constant. Spray has "
        "about 0.12, and gypsum board about 0.20.",
        group=_PROTECTION,
    )
    density: float = quantity(
        300,
        "Density",
        "ρ_p",
        "kg/m³",
        low=0,
        high=2500,
        drag=(100, 1000),
        step=10,
        help="The density of the protection. Spray has about 300, and gypsum board about 800.",
        group=_PROTECTION,
    )
    specific_heat: float = quantity(
        1200,
        "Specific heat",
        "c_p",
        "J/kgK",
        low=0,
        high=5000,
        drag=(800, 2000),
        step=10,
        help="The heat that warms 1 kg of the protection by 1 K. Spray has about 1200, and gypsum "
        "board about 1700.",
        group=_PROTECTION,
    )
    boxed: bool = flag(
        False,
        "The protection forms a box",
        help="Tick this for boards around the section. Leave it clear for spray, which follows "
        "the outline of the steel.",
        group=_PROTECTION,
    )
    profile: str = text(
        "W12x65",
        "Profile",
        help="The name of a rolled section, such as W14x90, HEB 300 or IPE 400.",
        group=_COLUMN,
    )
    fillets: bool = flag(
        False,
        "Count the root fillets",
        group=_COLUMN,
        help="The fillets are the rounded corners between web and flanges. Without them the "
        "section is three plates, which is slightly weaker.",
    )
    length: float = quantity(
        4200,
        "Length",
        "L",
        "mm",
        low=500,
        high=30_000,
        drag=(2000, 8000),
        step=50,
        help="The height of the column, typically 3000 to 4500 mm. The paper gives none, but its "
        "deflection limit of L/150 = 28 mm implies 4200 mm.",
        group=_COLUMN,
    )
    axis: str = choice(
        "strong",
        "Buckling axis",
        {"strong": "Strong", "weak": "Weak"},
        group=_COLUMN,
        help="The axis about which the column bends. The paper does not state it. A column "
        "buckles about its weak axis unless it is braced.",
    )
    ends: str = choice(
        "pinned",
        "End supports",
        {"pinned": "Pinned", "fixed": "Fixed", "cantilever": "Cantilever"},
        help="A pinned end can rotate, and a fixed end cannot. A cantilever is fixed at the base "
        "and free at the top. The column can always expand along its length.",
        group=_COLUMN,
    )
    bow_ratio: float = quantity(
        100,
        "Length / initial imperfection",
        low=20,
        high=10_000,
        drag=(100, 1000),
        step=10,
        help="The imperfection is how far the unloaded column is from straight. Real columns "
        "have a ratio of about 1000. The paper takes 100, to make failure likely.",
        group=_COLUMN,
    )
    limit_ratio: float = quantity(
        150,
        "Length / deflection limit",
        low=10,
        high=1000,
        drag=(30, 300),
        step=5,
        help="The column fails when it collapses, or when it moves sideways by more than the "
        "limit. The paper's ratio is 150.",
        group=_COLUMN,
    )
    yield_strength: float = quantity(
        359,
        "Mean yield strength",
        "f_y",
        "MPa",
        low=150,
        high=600,
        drag=(235, 500),
        step=1,
        help="The strength of the steel at 20 °C. Common grades have 235 to 460 MPa.",
        group=_COLUMN,
    )
    modulus: float = quantity(
        200_000,
        "Elastic modulus",
        "E_s",
        "MPa",
        low=180_000,
        high=220_000,
        step=1000,
        help="The stiffness of the steel at 20 °C. The paper gives none. American codes take "
        "200 000 MPa, and the Eurocode 210 000 MPa.",
        group=_COLUMN,
    )
    live_load: float = quantity(
        145.3,
        "Mean live load",
        "P_LL",
        "kN",
        low=0,
        high=50_000,
        drag=(0, 1000),
        step=5,
        help="The imposed load on an ordinary day. The paper takes 0.24 times its nominal 605 kN.",
        group=_COLUMN,
    )

    @model_validator(mode="after")
    def _can_be_built(self) -> Self:
        Profile.named(self.profile)
        if self.fire == "measured" and not self.fire_curve.times:
            measured_fire(self.fire_curve)
        return self

    def member(self) -> Member:
        """The column without its random variables."""
        shape = Profile.named(self.profile)
        if not self.fillets:
            shape = Profile(shape.depth, shape.width, shape.web, shape.flange, name=shape.name)
        return Member(
            shape,
            self.length,
            axis=self.axis,
            ends=self.ends,
            bow=self.length / self.bow_ratio,
            deflection_limit=self._deflection_limit,
            modulus=self.modulus,
            density=self.density,
            specific_heat=self.specific_heat,
            boxed=self.boxed,
        )

    @property
    def _deflection_limit(self) -> float:
        """In mm."""
        return self.length / self.limit_ratio

    def _uses(self, variable: str) -> bool:
        """Whether the variable has an effect in this fire."""
        return self.fire in _USED_BY.get(variable, _FIRES)

    def means(self) -> dict[str, float]:
        """The mean of each variable that has an effect in this fire."""
        return {
            name: float(getattr(self, name, row.mean))
            for name, row in VARIABLES.items()
            if self._uses(name)
        }


class SampledCase(ColumnCase):
    """A column with random variables."""

    scatter: tuple[Scatter, ...] = scatter_table()
    samples: int = count(
        10_000,
        "Samples",
        "n",
        low=1,
        high=10**9,
        drag=(1000, 100_000),
        log=True,
        served_high=200_000,
        help="How many columns Monte Carlo analyses, each in its own fire. "
        "The paper uses 10 000. A good estimate needs about 100 that fail.",
        group="Sampling",
    )
    seed: int = count(
        0, "Seed", low=0, high=2**63 - 1, drag=(0, 20), group="Sampling", help=SEED_HELP
    )

    @property
    def _random(self) -> tuple[str, ...]:
        """The variables that are chosen to be random."""
        return tuple(VARIABLES)

    @property
    def _has_kink(self) -> bool:
        """Whether the fire load is random in a fire whose heating does not depend on it."""
        varies = any(row.cov for row in self.scatter if row.variable == "fuel_load")
        return self.fire == "parametric" and "fuel_load" in self._random and varies

    @model_validator(mode="after")
    def _has_each_variable(self) -> Self:
        listed = {row.variable for row in self.scatter}
        if lacking := [name for name in VARIABLES if name not in listed]:
            message = f"scatter has no row for {lacking[0]!r}. Give one row for each variable."
            raise InputError(message, "scatter")
        return self


def variable_rows(case: SampledCase) -> list[RandomVariable]:
    """Each variable that has an effect. One that is not chosen to be random is a constant."""
    entered = {row.variable: row for row in case.scatter}
    found = []
    for name, mean in case.means().items():
        paper, row = VARIABLES[name], entered[name]
        cov = row.cov if name in case._random and mean > 0 else 0.0
        same_mean = mean == paper.mean
        if cov == 0:
            source = f"The mean in {PAPER}, Table 1" if same_mean else "Your input"
        elif same_mean and (row.distribution, cov) == (paper.distribution, paper.cov):
            source = f"{PAPER}, Table 1"
        else:
            source = "This case, which differs from Table 1"
        variable = distribution(row.distribution, mean, cov=cov)
        found.append(RandomVariable(name, paper.label, paper.unit, variable, source))
    return found


def random_variables(case: SampledCase) -> Variables:
    """The rows that are not constants."""
    chosen = [row for row in variable_rows(case) if row.is_random]
    if not chosen:
        raise InputError(
            "Nothing is random. Choose at least one variable that has an effect in this fire, and "
            "give it a coefficient of variation above 0.",
            "random",
        )
    return variables_of(chosen)
