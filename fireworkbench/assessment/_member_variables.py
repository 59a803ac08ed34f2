"""The default random variables of the built-in members. A member has one for each such field."""

import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from fireworkbench._checks import Array
from fireworkbench._errors import InputError
from fireworkbench._notice import Notice
from fireworkbench.assessment._fields import numeric_fields, with_fields
from fireworkbench.assessment._own_member import OwnMember
from fireworkbench.members import Member
from fireworkbench.reliability import Beta, Distribution, Lognormal, Normal, RandomVariable


@dataclass(frozen=True)
class _Field:
    """`about` makes the default distribution from the nominal value.

    The far tails of a distribution may be impossible, so samples are kept from `low` to `high`.
    """

    label: str
    unit: str = ""
    about: Callable[[float], Distribution] | None = None
    source: str = ""
    low: float = -math.inf
    high: float = math.inf


def _epsilon(label: str, source: str) -> _Field:
    return _Field(f"{label}, ε", "", lambda nominal: Normal(nominal, sd=1), source, -8, 8)


def _from_fifth_percentile(cov: float) -> Callable[[float], Distribution]:
    """A lognormal variable whose nominal value is its 5 % fractile."""
    return lambda nominal: Lognormal(nominal / float(Lognormal(1, cov=cov).ppf(0.05)), cov=cov)


_HOT_STEEL = "Elhami Khorasani, Gardoni and Garlock. The law includes the scatter at 20 °C"
_SPRAY = "Gernay, Elhami Khorasani and Garlock, 2016"
_SLAB_PAPER = "Van Coile, Caspeele and Taerwe, “Global resistance factor for concrete slabs”"
_TIMBER = "JCSS Probabilistic Model Code, 3.5; unconfirmed"

_FIELDS = {
    "steel_epsilon": _epsilon("Hot strength of the steel", _HOT_STEEL),
    "bar_epsilon": _epsilon("Hot strength of the bars", f"{_HOT_STEEL}; unconfirmed for bars"),
    "concrete_epsilon": _epsilon(
        "Hot strength of the concrete", "The logistic law of the composite column; unconfirmed"
    ),
    "yield_strength": _Field("Yield strength", "MPa", low=10, high=1000),
    "bar_strength": _Field("Strength of the bars", "MPa", low=10, high=1300),
    "concrete_strength": _Field(
        "Strength of the concrete",
        "MPa",
        lambda nominal: Lognormal(nominal / 0.7, cov=0.15),
        f"{_SLAB_PAPER}: f_ck is two standard deviations below the mean",
        low=1,
        high=200,
    ),
    "cover": _Field("Cover", "mm", lambda nominal: Beta(nominal, sd=5), _SLAB_PAPER, low=1),
    "encasement": _Field(
        "Encasement", "mm", lambda nominal: Beta(nominal, sd=5), "As for the cover", low=0
    ),
    "thickness": _Field(
        "Thickness of the slab", "mm", lambda nominal: Normal(nominal, sd=5), _SLAB_PAPER, low=30
    ),
    "moisture": _Field("Moisture", "%", low=0, high=3),
    "spalling_depth": _Field("Spalling depth", "mm", low=0),
    "end_restraint": _Field("Restraint of the ends", low=0, high=1),
    "bar_area_factor": _Field(
        "Factor on the area of the bars",
        "",
        lambda nominal: Normal(nominal, cov=0.02),
        _SLAB_PAPER,
        low=0.01,
    ),
    "protection.thickness": _Field(
        "Thickness of the protection",
        "mm",
        lambda nominal: Lognormal(nominal, cov=0.2),
        "Guo and Jeffers, for spray, with the specified thickness as the mean",
        low=0,
        high=1000,
    ),
    "protection.conductivity": _Field("Conductivity of the protection", "W/mK", low=1e-4),
    "protection.conductivity_factor": _Field(
        "Factor on the protection's conductivity",
        "",
        lambda nominal: Lognormal(nominal, cov=0.12),
        "Guo and Jeffers",
        low=1e-3,
    ),
    "protection.conductivity_epsilon": _epsilon("Conductivity of the spray", _SPRAY),
    "protection.specific_heat_epsilon": _epsilon("Specific heat of the spray", _SPRAY),
    "protection.density_epsilon": _epsilon("Density of the spray", _SPRAY),
    "bending_strength": _Field(
        "Bending strength", "MPa", _from_fifth_percentile(0.2), _TIMBER, low=0.5, high=200
    ),
    "compressive_strength": _Field(
        "Compressive strength", "MPa", _from_fifth_percentile(0.16), _TIMBER, low=0.5, high=200
    ),
    "charring_factor": _Field(
        "Factor on the charring rate",
        "",
        lambda nominal: Lognormal(nominal, cov=0.15),
        "Assumed; unconfirmed",
        low=0.01,
    ),
}
_TIMBER_FIELDS = {
    "modulus": _Field("Modulus of elasticity", "MPa", _from_fifth_percentile(0.13), _TIMBER, 100),
}
_SECTION_SIZES = ("cover", "thickness", "encasement")
# The strength that each law of hot strength multiplies.
_LAWS = {"steel_epsilon": "yield_strength", "bar_epsilon": "bar_strength"}


def _fields_of(member: Member) -> dict[str, _Field]:
    if isinstance(member, OwnMember):
        return {}
    return _FIELDS | (_TIMBER_FIELDS if hasattr(member, "fractile_factor") else {})


def nominal_values(member: Member) -> dict[str, float | None]:
    """Every number of the member that a variable may replace. An ε that is not set is 0."""
    if isinstance(member, OwnMember):
        return numeric_fields(member.own)
    values = numeric_fields(member)
    values.pop("protection", None)
    return {n: 0.0 if x is None and n.endswith("_epsilon") else x for n, x in values.items()}


def _applies(member: Member, name: str) -> bool:
    """A protection has either the spray laws with their ε, or one factor on its conductivity.

    A layer that is not there has no variables.
    """
    if name == "encasement":
        return bool(getattr(member, name))
    if not name.startswith("protection."):
        return True
    protection = getattr(member, "protection", None)
    if protection is None or not protection.thickness:
        return False
    if name.endswith("_epsilon"):
        return isinstance(getattr(protection, name.partition(".")[2].removesuffix("_epsilon")), str)
    return name != "protection.conductivity_factor" or not isinstance(protection.conductivity, str)


def member_variables(member: Member) -> dict[str, RandomVariable]:
    """The defaults, by name. A user's own member has none."""
    nominal, rows = nominal_values(member), {}
    for name, field in _fields_of(member).items():
        value = nominal.get(name)
        if field.about is not None and value is not None and _applies(member, name):
            rows[name] = RandomVariable(
                name, field.label, field.unit, field.about(value), field.source
            )
    if "fractile_factor" in nominal:
        source = "k_fi only moves the fractile, so it is left out when strengths are sampled"
        rows["fractile_factor"] = RandomVariable("fractile_factor", "k_fi", "", 1.0, source)
    return rows


def labelled(member: Member, row: RandomVariable) -> RandomVariable:
    """The user's row for a field of the member, with that field's label and unit."""
    field = _fields_of(member).get(row.name)
    if field is None or row.unit:
        return row
    return RandomVariable(row.name, field.label, field.unit, row.distribution, row.source)


def possible_values(member: Member, values: Mapping[str, Array]) -> dict[str, Array]:
    """The samples, with their far tails kept within what the member accepts."""
    fields, nominal = _fields_of(member), nominal_values(member)
    kept = dict(values)
    for name, samples in values.items():
        if name in fields:
            kept[name] = np.clip(samples, fields[name].low, fields[name].high)
        elif fields and name != "eccentricity" and (size := nominal[name] or 0) > 0:
            kept[name] = np.maximum(samples, 0.01 * size)
    sizes = {name: kept[name] for name in _SECTION_SIZES if fields and name in kept}
    if fields and "spalling_depth" in kept:
        # Concrete cannot spall deeper than the bars or the profile of the sample.
        kept |= _sizes_that_fit(with_fields(member, {"spalling_depth": 0.0}), sizes)
        for name in _spalling_limits(member):
            limit = np.asarray(kept.get(name, nominal[name]))
            kept["spalling_depth"] = np.minimum(kept["spalling_depth"], limit)
        return kept
    return kept | _sizes_that_fit(member, sizes)


def _spalling_limits(member: Member) -> list[str]:
    """The fields that hold the depth of the steel behind a heated face."""
    if hasattr(member, "bar_spacing") and getattr(member, "bending", "") == "hogging":
        return []
    names = "cover", "side_cover", "encasement"
    return [name for name in names if getattr(member, name, None) is not None]


def _sizes_that_fit(member: Member, sizes: Mapping[str, Array]) -> dict[str, Array]:
    """Where the bars of a sample would not fit, its sizes move towards the nominal ones.

    Concrete cannot spall deeper than the cover of the sample.
    """
    if not sizes or member.coarse() is None:
        return {}
    nominal = np.array([getattr(member, name) for name in sizes], dtype=float)
    spalling = getattr(member, "spalling_depth", 0.0)
    rows = []
    for deviation in np.column_stack(list(sizes.values())) - nominal:
        for share in np.linspace(1, 0, 11):
            row = dict(zip(sizes, nominal + share * deviation, strict=True))
            if spalling and not hasattr(member, "encasement"):
                limits = [row[name] for name in _spalling_limits(member) if name in row]
                row["spalling_depth"] = min([spalling, *limits])
            with suppress(InputError):
                with_fields(member, row)
                break
        rows.append(row)
    return {name: np.array([row[name] for row in rows]) for name in rows[0]}


def double_counting_notices(
    member: Member, rows: Mapping[str, RandomVariable], given: Mapping[str, Any]
) -> list[Notice]:
    """A reason to withhold a pass, if a strength's margin over its nominal value counts twice.

    A caller that has allowed for the law of hot strength says so by giving a whole row.
    """
    if isinstance(member, OwnMember):
        return []
    nominal: dict[str, Any] = nominal_values(member)
    notices = []
    for law, strength in _LAWS.items():
        if law not in rows or strength not in rows or isinstance(given[strength], RandomVariable):
            continue
        if rows[strength].mean > 1.01 * nominal[strength]:
            text = (
                f"The variable {strength} has a mean above its nominal value. The law of hot "
                "strength already includes that margin, so it is counted twice. Keep the mean at "
                f"the nominal value, or switch the law off with variables={{'{law}': None}}."
            )
            notices.append(Notice(text, "variables.counted_twice", "withhold"))
    return notices
