"""The table of kinds: for each, how its inputs make a member of the core."""

from collections.abc import Callable
from typing import Any, NamedTuple

from fireworkbench import members
from fireworkbench._errors import InputError
from fireworkbench.physics.sections import Profile, steel_section
from fireworkbench.studies.your_member._case_member import MemberInputs

_LEAST_CANTILEVER_BOW = 5.0  # mm/m: EN 1992-1-1, 5.2, for a buckling length of twice the length


class _Timber(NamedTuple):
    """Characteristic values in MPa, from EN 14080 and EN 338. They are unconfirmed."""

    kind: str
    bending_strength: float
    compressive_strength: float
    shear_strength: float
    modulus: float


_TIMBER = {
    "GL24h": _Timber("glulam", 24, 24, 3.5, 9600),
    "GL28h": _Timber("glulam", 28, 28, 3.5, 10_500),
    "GL32h": _Timber("glulam", 32, 32, 3.5, 11_800),
    "GL24c": _Timber("glulam", 24, 21.5, 3.5, 9100),
    "GL28c": _Timber("glulam", 28, 24, 3.5, 10_400),
    "C16": _Timber("sawn", 16, 17, 3.2, 5400),
    "C24": _Timber("sawn", 24, 21, 4.0, 7400),
    "C30": _Timber("sawn", 30, 24, 4.0, 8000),
}


def _profile(case: MemberInputs) -> Any:
    if case.own_profile:
        return Profile(case.profile_depth, case.profile_width, case.web, case.flange)
    return steel_section(case.profile)


def _protection(case: MemberInputs) -> members.Protection:
    if case.protection_kind == "spray":
        return members.Protection.spray(case.protection)
    if case.protection_kind == "board":
        return members.Protection.board(case.protection)
    properties = case.conductivity, case.density, case.specific_heat
    return members.Protection(case.protection, *properties, boxed=case.boxed)


def _concrete(case: MemberInputs) -> dict[str, Any]:
    return {
        "concrete_strength": case.concrete_grade,
        "bar_strength": case.bar_grade,
        "conductivity": case.concrete_conductivity,
        "spalling_depth": case.spalling_depth,
    }


def _plain_concrete(case: MemberInputs) -> dict[str, Any]:
    own = {"cover": case.cover, "aggregate": case.aggregate, "bar_kind": case.bar_kind}
    return _concrete(case) | own


def _supports(case: MemberInputs, bow: float) -> dict[str, Any]:
    return {
        "length": case.length,
        "ends": case.ends,
        "end_restraint": case.end_restraint if case.ends == "pinned" else 0.0,
        "axis": case.axis,
        "eccentricity": case.eccentricity,
        "imperfection": bow * case.length / 1000,
    }


def _steel_column(case: MemberInputs) -> members.Member:
    profile = _profile(case)
    weaker, stronger = sorted(("weak", "strong"), key=profile.second_moment)
    return members.SteelColumn(
        profile,
        case.length,
        case.steel_grade,
        _protection(case),
        eccentricity=case.eccentricity,
        ends=case.ends,
        axis={"weak": weaker, "strong": stronger, "both": None}[case.axis],
        imperfection=case.steel_bow * case.length / 1000,
    )


def _steel_beam(case: MemberInputs) -> members.Member:
    return members.SteelBeam(
        _profile(case),
        case.length,
        case.steel_grade,
        _protection(case),
        restrained=case.restrained,
        under_slab=case.under_slab,
        at_support=case.bending == "hogging",
    )


def _concrete_column(case: MemberInputs) -> members.Member:
    least_bow = _LEAST_CANTILEVER_BOW if case.ends == "cantilever" else 0.0
    return members.ConcreteColumn(
        width=case.width,
        depth=None if case.shape == "circle" else case.depth,
        shape=case.shape,
        bar_diameter=case.column_bar_diameter,
        bars_across=case.bars_across,
        bars_up=case.bars_up,
        bars_round=case.bars_round,
        **_plain_concrete(case),
        **_supports(case, max(case.concrete_bow, least_bow)),
    )


def _concrete_beam(case: MemberInputs) -> members.Member:
    return members.ConcreteBeam(
        width=case.width,
        depth=case.depth,
        bar_diameter=case.column_bar_diameter,
        bars_across=case.beam_bars,
        bar_layers=case.bar_layers,
        under_slab=case.under_slab,
        bending=case.bending,
        **_plain_concrete(case),
    )


def _slab(case: MemberInputs) -> members.Member:
    return members.ConcreteSlab(
        thickness=case.thickness,
        bar_diameter=case.bar_diameter,
        bar_spacing=case.bar_spacing,
        separating=case.separating,
        bending=case.bending,
        **_plain_concrete(case),
    )


def _composite_column(case: MemberInputs) -> members.Member:
    try:
        return members.CompositeColumn(
            _profile(case),
            encasement=case.encasement,
            cover=case.bar_cover,
            bar_diameter=case.column_bar_diameter,
            bar_position=case.bar_position,
            yield_strength=case.steel_grade,
            **_concrete(case),
            **_supports(case, case.steel_bow),
        )
    except InputError as error:
        raise InputError(
            str(error), "encasement" if error.field == "cover" else error.field
        ) from None


def _timber_column(case: MemberInputs) -> members.Member:
    timber = _TIMBER[case.timber_class]
    return members.TimberColumn(
        case.width,
        case.depth,
        case.length,
        timber.compressive_strength,
        timber.modulus,
        kind=timber.kind,
        eccentricity=case.eccentricity,
        bending_strength=timber.bending_strength,
        ends=case.ends,
    )


def _timber_beam(case: MemberInputs) -> members.Member:
    timber = _TIMBER[case.timber_class]
    return members.TimberBeam(
        case.width,
        case.depth,
        timber.bending_strength,
        kind=timber.kind,
        sides=3 if case.under_slab else 4,
        restrained=case.restrained,
        span=case.length,
        modulus=timber.modulus,
        shear_strength=timber.shear_strength,
    )


class Kind(NamedTuple):
    """`loads` are the inputs that hold G_k and Q_k, and `size` is the one that can be solved for.

    `table` is the input that holds the member's own random variables, if it has one.
    """

    build: Callable[[MemberInputs], members.Member]
    loads: tuple[str, str]
    size: str
    table: str | None


_AXIAL = "permanent_load", "imposed_load"
_MOMENTS = "beam_permanent_moment", "beam_imposed_moment"

KINDS = {
    "steel_column": Kind(_steel_column, _AXIAL, "protection", "steel_column_variables"),
    "steel_beam": Kind(_steel_beam, _MOMENTS, "protection", "steel_column_variables"),
    "rc_column": Kind(_concrete_column, _AXIAL, "cover", "rc_column_variables"),
    "concrete_beam": Kind(_concrete_beam, _MOMENTS, "cover", "rc_column_variables"),
    "slab": Kind(_slab, ("permanent_moment", "imposed_moment"), "cover", "slab_variables"),
    "composite_column": Kind(_composite_column, _AXIAL, "encasement", "composite_column_variables"),
    "timber_column": Kind(_timber_column, _AXIAL, "width", None),
    "timber_beam": Kind(_timber_beam, _MOMENTS, "width", None),
}
