"""The loads on a member: their design values, and their random variables."""

from dataclasses import KW_ONLY, dataclass, replace
from typing import Self

from fireworkbench._checks import number
from fireworkbench._errors import InputError
from fireworkbench.answers import Step
from fireworkbench.assessment._compartment import Compartment
from fireworkbench.assessment._uses import USES, Use, use_key
from fireworkbench.reliability import Distribution, Gamma, Lognormal, Normal, RandomVariable

_POST_FIRE_PAPER = "Van Coile, Caspeele and Taerwe, “Post-fire safety of concrete columns”"


@dataclass(frozen=True)
class Loads:
    """The characteristic loads G_k and Q_k, without any factor.

    They are in the unit of the member's resistance: kN for a column, kNm for a beam, and kNm/m for
    a slab. `use` is that of the floors that carry the imposed load. If it is left out, it is the
    use of the compartment, or "office" in any other fire. `psi` replaces the use's ψ₂ in the
    Eurocode's check, where a national annex asks for ψ₁.
    """

    permanent: float
    imposed: float = 0.0
    _: KW_ONLY
    use: str | None = None
    psi: float | None = None

    def __post_init__(self) -> None:
        for name in "permanent", "imposed":
            object.__setattr__(self, name, number(name, getattr(self, name), 0, 1e9))
        if self.permanent + self.imposed == 0:
            message = "permanent and imposed are both 0. Give the member a load."
            raise InputError(message, "permanent")
        if self.use is not None:
            object.__setattr__(self, "use", use_key(self.use))
        if self.psi is not None:
            object.__setattr__(self, "psi", number("psi", self.psi, 0, 1))

    @property
    def total(self) -> float:
        """G_k + Q_k."""
        return self.permanent + self.imposed

    def _with_total(self, total: float) -> Self:
        """The loads in the same ratio, with another sum."""
        scale = total / self.total
        return replace(self, permanent=scale * self.permanent, imposed=scale * self.imposed)

    @property
    def _defaults(self) -> Use:
        return USES[self.use or "office"]


def loads_in(loads: Loads, fire: object) -> Loads:
    """The loads, with the use of the compartment if they have none of their own."""
    if not isinstance(loads, Loads):
        wanted = "Loads, such as Loads(permanent=900, imposed=500)"
        raise InputError(f"loads is {loads!r:.60}; it must be {wanted}.", "loads")
    if loads.use is None and isinstance(fire, Compartment):
        return replace(loads, use=fire.use)
    return loads


def cold_effect(loads: Loads, unit: str) -> Step:
    """The design load at normal temperature."""
    given = {"G_k": loads.permanent, "Q_k": loads.imposed}
    effect = 1.35 * loads.permanent + 1.5 * loads.imposed
    formula = "1.35 × G_k + 1.5 × Q_k"
    return Step("E_d", formula, effect, unit, given=given, source="EN 1990 Eq. 6.10")


def fire_effect(loads: Loads, unit: str) -> Step:
    """The design load in fire."""
    psi, origin = loads.psi, "ψ as entered"
    if psi is None:
        psi = loads._defaults.psi
        origin = f"ψ₂ of Table A1.1 for the use “{loads._defaults.label}”, unconfirmed"
    given = {"G_k": loads.permanent, "Q_k": loads.imposed, "ψ": psi}
    effect = loads.permanent + psi * loads.imposed
    source = f"EN 1990 Eq. 6.11b; {origin}"
    return Step("E_fi,d", "G_k + ψ × Q_k", effect, unit, given=given, source=source)


def _imposed(loads: Loads, unit: str) -> RandomVariable:
    """The imposed load at an arbitrary time, which is when a fire comes."""
    share, cov = 0.2, 1.1
    source = "Jovanović and others, 2021, for offices and dwellings; unconfirmed"
    if loads._defaults.storage:
        share, cov = 0.5, 0.7
        source = "For storage, derived from the JCSS Probabilistic Model Code; unconfirmed"
    distribution: Distribution | float = 0.0
    if loads.imposed:
        distribution = Gamma(share * loads.imposed, cov=cov)
    return RandomVariable("imposed", "Imposed load", unit, distribution, source)


def load_variables(loads: Loads, unit: str) -> dict[str, RandomVariable]:
    """The variables of the load effect K_E (G + Q) / K_R, by name."""
    permanent = Normal(loads.permanent, cov=0.1) if loads.permanent else 0.0
    factor = Lognormal(1, cov=0.1)
    rows = (
        RandomVariable("permanent", "Permanent load", unit, permanent, _POST_FIRE_PAPER),
        _imposed(loads, unit),
        RandomVariable("load_model", "Load model factor", "", factor, _POST_FIRE_PAPER),
        RandomVariable("resistance_model", "Resistance model factor", "", factor, _POST_FIRE_PAPER),
    )
    return {row.name: row for row in rows}
