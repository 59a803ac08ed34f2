"""What the use of a room says about its fire, its imposed load and its target."""

from dataclasses import dataclass

from fireworkbench._errors import InputError


@dataclass(frozen=True)
class Use:
    """The defaults of one use.

    fire_load: the mean, in MJ per m² of floor (EN 1991-1-2 Table E.4). It is None where the goods
        decide, so that no default can be safe.
    t_lim, heat_release: the growth of the fire, in min and MW/m² (EN 1991-1-2 Table E.5).
    fire_rate: fully developed fires for each m² and year, with a public brigade and without
        sprinklers.
    psi: ψ₂ of EN 1990 Table A1.1, unconfirmed.
    storage: whether most of the imposed load is there at all times.
    """

    label: str
    fire_load: float | None
    t_lim: float
    heat_release: float
    fire_rate: float
    psi: float
    consequence_class: str = "RC2"
    storage: bool = False


# The JCSS Probabilistic Model Code has 1e-6 ignitions for each m² and year in offices, up to 4e-6
# in dwellings and schools, and up to 1e-5 in industry. A tenth of them reach flashover. A use that
# it does not list takes the highest rate of dwellings. The warehouse has the rate of Van Coile,
# Caspeele and Taerwe, Table 1.
_OFFICE, _DWELLING, _INDUSTRY, _WAREHOUSE = 1e-7, 4e-7, 1e-6, 1.4e-6

USES = {
    "office": Use("Office", 420, 20, 0.25, _OFFICE, 0.3),
    "residential": Use("Dwelling", 780, 20, 0.25, _DWELLING, 0.3),
    "hotel": Use("Hotel room", 310, 20, 0.25, _DWELLING, 0.3),
    "hospital": Use("Hospital room", 230, 20, 0.25, _DWELLING, 0.3, "RC3"),
    "school": Use("School classroom", 285, 20, 0.25, _DWELLING, 0.6),
    "library": Use("Library", 1500, 15, 0.5, _DWELLING, 0.8, storage=True),
    "shop": Use("Shop", 600, 15, 0.25, _DWELLING, 0.6),
    "theatre": Use("Theatre or cinema", 300, 15, 0.5, _DWELLING, 0.6),
    "transport": Use("Station or terminal", 100, 25, 0.25, _DWELLING, 0.6),
    "production_hall": Use("Production hall", None, 15, 0.5, _INDUSTRY, 0.8, storage=True),
    "warehouse": Use("Warehouse", None, 15, 0.5, _WAREHOUSE, 0.8, "RC1", storage=True),
}

_OTHER_NAMES = {
    "dwelling": "residential",
    "retail": "shop",
    "shops": "shop",
    "cinema": "theatre",
    "storage": "warehouse",
}


def use_key(use: str) -> str:
    """The key in `USES` of a use, which may have one of its other usual names."""
    name = str(use).strip().casefold().replace(" ", "_")
    name = _OTHER_NAMES.get(name, name)
    if name not in USES:
        raise InputError(f"use is {use!r:.60}; it must be one of {', '.join(USES)}.", "use")
    return name
