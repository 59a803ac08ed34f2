"""From a building's use, size and sprinklers to the target reliability index in fire."""

import math
from typing import NamedTuple

from fireworkbench import assessment
from fireworkbench._notice import Notice
from fireworkbench.answers import Step, Value
from fireworkbench.assessment import CLASS_TARGETS, fire_probability, target_reliability
from fireworkbench.cases import Case, choice, flag, quantity

PAPER = "Van Coile, Caspeele and Taerwe"


class Use(NamedTuple):
    """A row of Table 1. `p_fire` is per year, without sprinklers."""

    label: str
    consequence_class: str
    p_fire: float


USES = {
    "hospital": Use("Hospital", "RC3", 1.12e-4),
    "office": Use("Office building", "RC2", 4.2e-5),
    "residential": Use("Residential building", "RC2", 9.4e-5),
    "production_hall": Use("Production hall", "RC2", 1.28e-4),
    "warehouse": Use("Warehouse", "RC1", 1.4e-3),
}
_WAREHOUSE_AREA = 1000.0  # m², the only size that Table 1 states
OWN_USES = {"own": "Your own p₁ to p₃", "own_by_area": "Your own, by floor area"}


class Building(Case):
    """The base of every case that needs β_t,fi. Defaults: the office of Table 1."""

    use: str = choice(
        "office",
        "Building",
        {key: use.label for key, use in USES.items()} | OWN_USES,
        help="The five buildings of the paper's Table 1, or your own probabilities. Floor area "
        "counts for the warehouse and for your own building by floor area.",
    )
    consequence_class: str = choice(
        "by_use",
        "Consequence class",
        {"by_use": "By use"} | {key: f"{key} (β = {beta})" for key, beta in CLASS_TARGETS.items()},
        help="How serious a collapse would be, as EN 1990 classes it. By use, a hospital is RC3, "
        "a warehouse is RC1, and all other buildings are RC2.",
    )
    floor_area: float = quantity(
        1000,
        "Floor area",
        "A",
        "m²",
        low=1,
        high=1e5,
        drag=(20, 2e4),
        log=True,
        help="The floor area of the fire compartment. The chance that a fire starts is in "
        "proportion to it.",
        when={"use": ("warehouse", "own_by_area")},
    )
    ignition_rate: float = quantity(
        4e-6,
        "Ignition rate",
        "λ",
        "1/m²/year",
        low=1e-9,
        high=1e-2,
        drag=(1e-7, 1e-4),
        log=True,
        help="How many fires start on each m² in a year. The JCSS Probabilistic Model Code has "
        "0.5e-6 to 4e-6 for dwellings and schools, and 2e-6 to 1e-5 for industry.",
        when={"use": ("own_by_area",)},
    )
    p_ignition: float = quantity(
        4e-3,
        "Probability that a fire starts",
        "p₁",
        "1/year",
        low=1e-9,
        high=1,
        drag=(1e-5, 1),
        log=True,
        help="The yearly probability that a fire starts in the compartment. It is about 1e-6 "
        "for each m² of an office.",
        when={"use": ("own",)},
    )
    p_occupants: float = quantity(
        0.5,
        "Probability that the occupants fail",
        "p₂",
        low=1e-4,
        high=1,
        drag=(0.01, 1),
        log=True,
        help="The probability that the occupants do not put the fire out. About 0.5 is usual.",
        when={"use": tuple(OWN_USES)},
    )
    p_brigade: float = quantity(
        0.2,
        "Probability that the brigade fails",
        "p₃",
        low=1e-4,
        high=1,
        drag=(0.01, 1),
        log=True,
        help="Probability that the brigade does not put it out in time. The JCSS model code has "
        "0.1 for p₂ p₃ with a public brigade.",
        when={"use": tuple(OWN_USES)},
    )
    sprinklers: bool = flag(
        False,
        "Sprinklers",
        help="Sprinklers make a fully developed fire rarer, which lowers the target. They do not "
        "make that fire milder.",
    )
    p_sprinklers: float = quantity(
        0.1,
        "Probability that the sprinklers fail",
        "p₄",
        low=1e-4,
        high=1,
        drag=(0.005, 1),
        log=True,
        help="In the JCSS model code, sprinklers cut the chance of flashover from 0.1 to 0.01.",
        when={"sprinklers": (True,)},
    )

    @property
    def reliability_class(self) -> str:
        """ "RC1", "RC2" or "RC3", as chosen or as follows from the use."""
        if self.consequence_class != "by_use":
            return self.consequence_class
        return USES[self.use].consequence_class if self.use in USES else "RC2"

    @property
    def p_fire(self) -> float:
        """p_fi, the yearly probability of a fully developed fire."""
        if self.use not in USES:
            return self._p_fire_from_barriers(self.floor_area)
        size = self.floor_area / _WAREHOUSE_AREA if self.use == "warehouse" else 1.0
        return fire_probability(USES[self.use].p_fire * size, self._sprinkler_failure)

    @property
    def _sprinkler_failure(self) -> float:
        return self.p_sprinklers if self.sprinklers else 1.0

    def _p_fire_from_barriers(self, floor_area: float) -> float:
        """p_fi of your own building."""
        by_area = min(self.ignition_rate * floor_area, 1.0)
        ignition = self.p_ignition if self.use == "own" else by_area
        return fire_probability(ignition, self.p_occupants, self.p_brigade, self._sprinkler_failure)

    @property
    def target_beta(self) -> float:
        """β_t,fi; −inf if the target needs no fire resistance."""
        return target_reliability(self.p_fire, self.reliability_class)

    @property
    def needs_resistance(self) -> bool:
        """Whether fire is likely enough for the target to ask anything of the structure."""
        return math.isfinite(self.target_beta)


def no_resistance_sentence(building: Building) -> str:
    """The answer for a building whose target needs no fire resistance."""
    return assessment.no_resistance_sentence(building.p_fire, building.reliability_class)


def target_values(building: Building) -> list[Value]:
    """p_fi and β_t,fi, for an answer."""
    beta = building.target_beta if building.needs_resistance else None
    return [
        Value("p_fire", "Fire p_fi", building.p_fire, "a year", digits=3),
        Value("target_beta", f"Target β_t,fi ({building.reliability_class})", beta, digits=3),
    ]


def target_steps(building: Building) -> list[Step]:
    """The working from the building to β_t,fi."""
    given = {
        "A": building.floor_area,
        "λ": building.ignition_rate,
        "p_1": building.p_ignition,
        "p_2": building.p_occupants,
        "p_3": building.p_brigade,
        "p_4": building._sprinkler_failure,
    }
    source = f"{PAPER}, Eq. 8"
    if building.use in USES:
        given["p_0"] = USES[building.use].p_fire
        source += "; p_0 from Table 1"
    formula = {
        "own": "p_1 × p_2 × p_3 × p_4",
        "own_by_area": "min(λ × A, 1) × p_2 × p_3 × p_4",
        "warehouse": f"p_0 × A / {_WAREHOUSE_AREA:g} × p_4",
    }.get(building.use, "p_0 × p_4")
    return [
        Step("p_fi", formula, building.p_fire, "a year", given=given, source=source),
        *assessment.reliability_steps(building.p_fire, building.reliability_class),
    ]


def target_notices(building: Building) -> list[Notice]:
    """Cautions about this building's target."""
    return assessment.target_notices(building.target_beta)


def target_assumptions(building: Building) -> list[str]:
    """What the target rests on."""
    assumptions = ["Fire may take up the whole yearly failure probability that EN 1990 allows."]
    if building.use in USES and building.use != "warehouse":
        assumptions.append("Table 1 states no floor area for this use, so its p_fi is not scaled.")
    if building.use in OWN_USES or building.sprinklers:
        assumptions.append(
            "The barriers fail independently. The paper gives no p₁ to p₄: the defaults follow the "
            "JCSS Probabilistic Model Code, and the split between p₂ and p₃ is assumed."
        )
    return assumptions
