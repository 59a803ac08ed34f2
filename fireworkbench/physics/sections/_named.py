"""Any steel section from its name."""

from fireworkbench._errors import InputError
from fireworkbench.physics.sections._catalogue import ROLLED_NAMES, Rolled, hollow_names, look_up
from fireworkbench.physics.sections._hollow import HollowSection
from fireworkbench.physics.sections._profiles import Profile


def steel_section(name: str) -> Profile | HollowSection:
    """A rolled profile of the catalogue, or a hollow section of any size, in its usual spellings.

    Examples are "HE 240 B", "254x254x89 UC", "W12x65", "W310x97", "SHS 200x10", "RHS 200x100x8"
    and "CHS 219.1x8". A hollow section is hot-finished, unless its name has "CF" for cold-formed.
    """
    found = look_up(name)
    if isinstance(found, Rolled):
        return Profile.named(found.name)
    try:
        return HollowSection(
            *found.sizes, circular=found.circular, cold_formed=found.cold_formed, name=found.name
        )
    except InputError as error:
        raise InputError(f"{found.name} is not a possible tube: {error}", "profile") from None


def section_names(*, hollow: bool = True) -> tuple[str, ...]:
    """The names to offer in a list: all rolled profiles, and then the common hollow sections."""
    return ROLLED_NAMES + hollow_names() if hollow else ROLLED_NAMES
