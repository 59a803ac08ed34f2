"""Which fractile of the equivalent time a building needs, and EN 1991-1-2 Annex F."""

import math

from scipy.special import ndtr

SLEEPING_USES = ("residential", "hotel", "hospital")
# c of R = 1 − c/h², in m². Kirby and others set 80 % at 18 m for people who are awake.
HEIGHT_CONSTANTS = {"awake": 64.8, "asleep": 25.92}

COMBUSTION_FACTOR = 0.8  # m of EN 1991-1-2 Annex E, for fuel that is mainly wood and paper
SMALL_ROOM = 100.0  # m²; below it, Annex F has a formula of its own
OPENING_RATIOS = (0.025, 0.25)  # the range of α_v
OPENING_FACTORS = (0.02, 0.20)  # m^½, the range of O for a small room


def fractile_by_height(height: float, occupants: str, sprinkler_failure: float = 1.0) -> float:
    """The share of fires that the structure must survive, after Kirby and others.

    `height` is that of the top floor, in m. R = 1 − c/h² is needed of sprinklers and structure
    together, so the structure may fail in (c/h²)/p_4 of the fires that sprinklers do not control.
    """
    return max(1 - HEIGHT_CONSTANTS[occupants] / (height**2 * sprinkler_failure), 0.0)


def fractile_by_chance(p_fire: float, yearly_beta: float) -> float:
    """The share of fires to survive, so that collapse in a year is no likelier than Φ(−β)."""
    return max(1 - float(ndtr(-yearly_beta)) / p_fire, 0.0)


def characteristic_fire_load(mean: float, cov: float = 0.3) -> float:
    """q_f,k, the 80 % fractile of a Gumbel distribution: EN 1991-1-2 Table E.4."""
    reduced = -math.log(-math.log(0.8)) - 0.5772
    return mean * (1 + cov * math.sqrt(6) / math.pi * reduced)


def conversion_factor(thermal_inertia: float) -> float:
    """k_b in min m²/MJ: EN 1991-1-2 Table F.2."""
    if thermal_inertia < 720:
        return 0.07
    return 0.055 if thermal_inertia <= 2500 else 0.04


def ventilation_factor(height: float, wall_ratio: float, roof_ratio: float = 0.0) -> float:
    """w_f of EN 1991-1-2 Eq. F.3. The ratios α_v and α_h are openings over the floor area."""
    b_v = max(12.5 * (1 + 10 * wall_ratio - wall_ratio**2), 10)
    openings = 0.62 + 90 * (0.4 - wall_ratio) ** 4 / (1 + b_v * roof_ratio)
    return max((6 / height) ** 0.3 * openings, 0.5)


def small_room_factor(floor_area: float, enclosure_area: float, opening_factor: float) -> float:
    """w_f of a room below 100 m² with no opening in its roof: EN 1991-1-2 Annex F."""
    return floor_area / (enclosure_area * math.sqrt(opening_factor))
