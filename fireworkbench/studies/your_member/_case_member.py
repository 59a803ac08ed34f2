"""The inputs of a member: its kind, loads, section, supports and materials."""

from fireworkbench.cases import Case, choice, count, flag, quantity, text
from fireworkbench.members import BAR_POSITIONS
from fireworkbench.physics.sections import section_names

_KIND_LABELS = {
    "steel_column": "Steel column",
    "steel_beam": "Steel beam",
    "rc_column": "Concrete column",
    "concrete_beam": "Concrete beam",
    "slab": "Concrete slab",
    "composite_column": "Composite column",
    "timber_column": "Timber column",
    "timber_beam": "Timber beam",
}
TIMBER_CLASSES = ("GL24h", "GL28h", "GL32h", "GL24c", "GL28c", "C16", "C24", "C30")


def _for(*kinds: str) -> dict[str, tuple[str, ...]]:
    return {"member": kinds}


STEEL = _for("steel_column", "steel_beam")
BEAMS = _for("steel_beam", "concrete_beam", "timber_beam")
SLAB = _for("slab")
_COLUMNS = _for("steel_column", "rc_column", "composite_column", "timber_column")
_FIBRE_COLUMNS = _for("rc_column", "composite_column")
_COMPOSITE = _for("composite_column")
_PROFILED = _for("steel_column", "steel_beam", "composite_column")
_PLAIN_CONCRETE = _for("slab", "rc_column", "concrete_beam")
_CONCRETE = _for("slab", "rc_column", "concrete_beam", "composite_column")
_TIMBER = _for("timber_column", "timber_beam")
_SOLID = _for("rc_column", "concrete_beam", "timber_column", "timber_beam")
_ROUND_COLUMN = {"member": ("rc_column",), "shape": ("circle",)}
_OWN_PROFILE = {"own_profile": (True,)}
_OWN_PROTECTION = {"protection_kind": ("own",)}
_SECTION, _SUPPORTS, _MATERIALS = "Section", "Supports", "Materials"


class MemberInputs(Case):
    """A column, a beam or a slab, with its characteristic loads."""

    member: str = choice(
        "steel_column",
        "Member",
        _KIND_LABELS,
        help="A column is heated on all sides, and a slab from below. A beam is heated on four "
        "sides, or on three if it lies under a slab.",
    )
    own_profile: bool = flag(
        False,
        "Profile by dimensions",
        when=_PROFILED,
        group=_SECTION,
        help="Enter the sizes of a welded I-section, in place of a name from the catalogue.",
    )
    profile: str = text(
        "HEB 220",
        "Profile",
        when={"own_profile": (False,)},
        suggestions=section_names,
        help="Type a few letters to search the catalogue. Examples are IPE 300, HEA 300, "
        "UC 254x254x89, W10x49 and SHS 200x200x10.",
    )
    protection: float = quantity(
        25,
        "Protection thickness",
        "d_p",
        "mm",
        low=0,
        high=150,
        drag=(0, 60),
        step=1,
        when=STEEL,
        help="The specified thickness of the spray or the board. Usual values are 15 to 50 mm. At "
        "0 the steel is bare.",
    )
    protection_kind: str = choice(
        "spray",
        "Kind of protection",
        {"spray": "Spray", "board": "Gypsum board", "own": "Your own properties"},
        when=STEEL,
        help="Spray follows the contour, and conducts more as it gets hot. Board forms a box. "
        "Both are generic: for a real product, enter its own properties under Materials.",
    )
    cover: float = quantity(
        35,
        "Cover",
        "c",
        "mm",
        low=10,
        high=100,
        drag=(15, 70),
        step=1,
        when=_PLAIN_CONCRETE,
        help="From the face of the concrete to the surface of the main bars, so links are "
        "included. Usual values are 20 to 50 mm.",
    )
    encasement: float = quantity(
        50,
        "Encasement",
        "c",
        "mm",
        low=0,
        high=150,
        drag=(0, 80),
        step=1,
        when=_COMPOSITE,
        help="The thickness of the concrete around the profile, usually 40 to 75 mm. At 0 the "
        "concrete only fills the space between the flanges.",
    )
    permanent_load: float = quantity(
        740,
        "Permanent load",
        "G_k",
        "kN",
        low=1,
        high=1e5,
        drag=(200, 3000),
        step=10,
        when=_COLUMNS,
        help="The characteristic axial force from self-weight and finishes, with no factor.",
    )
    imposed_load: float = quantity(
        280,
        "Imposed load",
        "Q_k",
        "kN",
        low=0,
        high=1e5,
        drag=(0, 2000),
        step=10,
        when=_COLUMNS,
        help="The characteristic axial force from people, furniture and goods, with no factor "
        "and no ψ.",
    )
    permanent_moment: float = quantity(
        24,
        "Permanent moment",
        "M_Gk",
        "kNm/m",
        low=0.1,
        high=5000,
        drag=(5, 80),
        step=0.5,
        when=SLAB,
        help="The characteristic moment for each metre of width, with the slab's own weight and "
        "with no factor.",
    )
    imposed_moment: float = quantity(
        10,
        "Imposed moment",
        "M_Qk",
        "kNm/m",
        low=0,
        high=5000,
        drag=(0, 50),
        step=0.5,
        when=SLAB,
        help="The characteristic moment for each metre of width, with no factor and no ψ.",
    )
    beam_permanent_moment: float = quantity(
        40,
        "Permanent moment",
        "M_Gk",
        "kNm",
        low=0.1,
        high=50_000,
        drag=(5, 400),
        step=1,
        when=BEAMS,
        help="The largest characteristic moment, with the beam's own weight and with no factor. "
        "For a uniform load g on a span L, it is g L²/8.",
    )
    beam_imposed_moment: float = quantity(
        20,
        "Imposed moment",
        "M_Qk",
        "kNm",
        low=0,
        high=50_000,
        drag=(0, 300),
        step=1,
        when=BEAMS,
        help="The largest characteristic moment from people, furniture and goods, with no factor "
        "and no ψ.",
    )

    profile_depth: float = quantity(
        220,
        "Profile depth",
        "h",
        "mm",
        low=80,
        high=1200,
        drag=(140, 600),
        step=1,
        help="The overall depth, measured over both flanges.",
        when=_OWN_PROFILE,
        group=_SECTION,
    )
    profile_width: float = quantity(
        220,
        "Flange width",
        "b",
        "mm",
        low=50,
        high=600,
        drag=(140, 400),
        step=1,
        help="The width of each flange. The two are equal.",
        when=_OWN_PROFILE,
        group=_SECTION,
    )
    web: float = quantity(
        9.5,
        "Web thickness",
        "t_w",
        "mm",
        low=3,
        high=45,
        drag=(6, 25),
        step=0.5,
        help="The thickness of the web. The section has no root fillets.",
        when=_OWN_PROFILE,
        group=_SECTION,
    )
    flange: float = quantity(
        16,
        "Flange thickness",
        "t_f",
        "mm",
        low=4,
        high=100,
        drag=(8, 40),
        step=0.5,
        help="The thickness of each flange.",
        when=_OWN_PROFILE,
        group=_SECTION,
    )
    thickness: float = quantity(
        200,
        "Slab thickness",
        "h",
        "mm",
        low=60,
        high=1000,
        drag=(120, 400),
        step=5,
        help="The overall depth of the slab. Usual values are 150 to 300 mm.",
        when=SLAB,
    )
    shape: str = choice(
        "rectangle",
        "Shape",
        {"rectangle": "Rectangle", "circle": "Circle"},
        help="The shape of the column's cross-section.",
        when=_for("rc_column"),
        group=_SECTION,
    )
    width: float = quantity(
        340,
        "Width or diameter",
        "b",
        "mm",
        low=40,
        high=1000,
        drag=(100, 600),
        step=10,
        help="The width of a rectangular section, or the diameter of a circular one.",
        when=_SOLID,
    )
    depth: float = quantity(
        340,
        "Depth",
        "h",
        "mm",
        low=40,
        high=2500,
        drag=(150, 900),
        step=10,
        help="The other side of a rectangular section. For a beam, it is the vertical side.",
        when=_SOLID,
        unless=_ROUND_COLUMN,
    )
    bending: str = choice(
        "sagging",
        "Bending",
        {"sagging": "Sagging, in the span", "hogging": "Hogging, at a support"},
        when=_for("slab", "concrete_beam", "steel_beam"),
        group=_SECTION,
        help="In hogging, the top is in tension. The cover and the bars are then those at the top.",
    )
    bar_diameter: float = quantity(
        12,
        "Bar diameter",
        "Ø",
        "mm",
        low=6,
        high=40,
        drag=(8, 25),
        step=1,
        when=SLAB,
        help="The diameter of the bars in tension. Slabs usually have 8 to 16 mm.",
        group=_SECTION,
    )
    column_bar_diameter: float = quantity(
        20,
        "Bar diameter",
        "Ø",
        "mm",
        low=6,
        high=40,
        drag=(10, 32),
        step=1,
        group=_SECTION,
        help="The diameter of the main bars, usually 12 to 32 mm. A composite column has four.",
        when=_for("rc_column", "composite_column", "concrete_beam"),
    )
    bar_spacing: float = quantity(
        150,
        "Bar spacing",
        "s",
        "mm",
        low=40,
        high=1000,
        drag=(75, 300),
        step=5,
        when=SLAB,
        help="From the centre of one bar to the next, usually 100 to 250 mm.",
        group=_SECTION,
    )
    bars_across: int = count(
        3,
        "Bars along the width",
        low=2,
        high=10,
        drag=(2, 5),
        when={"shape": ("rectangle",)},
        group=_SECTION,
        help="The bars in each of those two faces. Corner bars count in both directions.",
    )
    bars_up: int = count(
        3,
        "Bars along the depth",
        low=2,
        high=10,
        drag=(2, 5),
        when={"shape": ("rectangle",)},
        group=_SECTION,
        help="The bars in each of those two faces. Corner bars count in both directions.",
    )
    bars_round: int = choice(
        8,
        "Bars in the circle",
        {n: str(n) for n in (4, 6, 8, 10, 12, 16, 20)},
        help="The bars are spread evenly around the circle.",
        when={"shape": ("circle",)},
        group=_SECTION,
    )
    beam_bars: int = count(
        3,
        "Bars in each layer",
        low=1,
        high=20,
        drag=(2, 6),
        when=_for("concrete_beam"),
        help="The bars in tension that lie side by side, spread evenly over the width.",
        group=_SECTION,
    )
    bar_layers: int = count(
        1,
        "Layers of bars",
        low=1,
        high=3,
        when=_for("concrete_beam"),
        group=_SECTION,
        help="The number of layers of bars in tension. Most beams have one or two.",
    )
    bar_cover: float = quantity(
        20,
        "Bar cover",
        "c_s",
        "mm",
        low=5,
        high=150,
        drag=(15, 35),
        step=1,
        when=_COMPOSITE,
        help="From the face of the concrete to the surface of a bar.",
        group=_SECTION,
    )
    bar_position: str = choice(
        "between_flanges",
        "Bar position",
        BAR_POSITIONS,
        when=_COMPOSITE,
        group=_SECTION,
        help="Bars in the corners need enough encasement to lie clear of the flanges.",
    )
    under_slab: bool = flag(
        False,
        "Under a slab",
        when=BEAMS,
        group=_SECTION,
        help="A floor lies on the beam and shields its top, so that only three sides are heated.",
    )
    separating: bool = flag(
        True,
        "Separates two compartments",
        when=SLAB,
        group=_SECTION,
        help="The top of the slab must then also stay cool. This is the insulation criterion.",
    )
    spalling_depth: float = quantity(
        0,
        "Spalling depth",
        "",
        "mm",
        low=0,
        high=150,
        drag=(0, 35),
        step=1,
        when=_CONCRETE,
        group=_SECTION,
        help="Concrete that breaks off every heated face as the fire starts. The model cannot "
        "predict it. Try 10 to 25 mm for large bars, or for wet or very strong concrete.",
    )

    length: float = quantity(
        4000,
        "Length or span",
        "L",
        "mm",
        low=1000,
        high=30_000,
        drag=(2500, 9000),
        step=50,
        when=_for(*_COLUMNS["member"], "steel_beam", "timber_beam"),
        aliases=("Span",),
        help="The distance between the supports, in mm.",
    )
    restrained: bool = flag(
        False,
        "Restrained sideways",
        when=_for("steel_beam", "timber_beam"),
        group=_SUPPORTS,
        help="The compressed edge is held sideways along the whole span, also in the fire. "
        "Otherwise the beam may fail by lateral-torsional buckling.",
    )
    ends: str = choice(
        "pinned",
        "Ends",
        {"pinned": "Pinned", "fixed": "Fixed", "cantilever": "Cantilever"},
        when=_COLUMNS,
        group=_SUPPORTS,
        help="How the ends are held against rotation. The column is always free to lengthen.",
    )
    end_restraint: float = quantity(
        0,
        "Partial restraint of the ends",
        "r",
        low=0,
        high=1,
        step=0.05,
        group=_SUPPORTS,
        when={**_FIBRE_COLUMNS, "ends": ("pinned",)},
        help="0 is a true pin and 1 is a fixed end. In a fire, even 0.1 acts almost as a fixed "
        "end, because the column softens while its supports stay cold.",
    )
    axis: str = choice(
        "weak",
        "Buckling axis",
        {"weak": "The weaker", "strong": "The stronger", "both": "Both"},
        when=_for("steel_column", "rc_column", "composite_column"),
        group=_SUPPORTS,
        help="Choose the stronger axis only if the column is braced about the weaker one. Two "
        "axes are checked one after the other, and not together.",
    )
    eccentricity: float = quantity(
        10,
        "Eccentricity",
        "e",
        "mm",
        low=0,
        high=500,
        drag=(0, 100),
        step=1,
        when=_COLUMNS,
        group=_SUPPORTS,
        help="The distance of the load from the centre of the section. It is the same at both "
        "ends, and equals the moment divided by the axial force.",
    )
    steel_bow: float = quantity(
        1,
        "Initial imperfection of steel",
        "e₀/L",
        "mm/m",
        low=0.1,
        high=20,
        drag=(0.5, 7),
        step=0.1,
        when=_for("steel_column", "composite_column"),
        group=_SUPPORTS,
        help="How far the unloaded column is from straight. EN 1993-1-2, 4.3.3 has 1 mm/m.",
    )
    concrete_bow: float = quantity(
        2.5,
        "Initial imperfection of concrete",
        "e₀/L",
        "mm/m",
        low=0.1,
        high=20,
        drag=(0.5, 7),
        step=0.1,
        when=_for("rc_column"),
        group=_SUPPORTS,
        help="How far the unloaded column is from straight. EN 1992-1-1, 5.2 has 2.5 mm/m. For a "
        "cantilever, at least 5 mm/m is used.",
    )

    steel_grade: float = quantity(
        355,
        "Steel strength",
        "f_yk",
        "MPa",
        low=200,
        high=500,
        drag=(235, 460),
        step=5,
        when=_PROFILED,
        group=_MATERIALS,
        help="The characteristic yield strength of the profile. You may also type S355.",
    )
    concrete_grade: float = quantity(
        30,
        "Concrete strength",
        "f_ck",
        "MPa",
        low=12,
        high=60,
        drag=(20, 50),
        step=1,
        when=_CONCRETE,
        group=_MATERIALS,
        help="The characteristic cylinder strength. You may type a class, such as C30/37.",
    )
    timber_class: str = choice(
        "GL24h",
        "Timber class",
        {name: name for name in TIMBER_CLASSES},
        when=_TIMBER,
        group=_MATERIALS,
        aliases=("Timber",),
        help="GL classes are glulam (EN 14080), and C classes are sawn softwood (EN 338). The "
        "number is the bending strength in MPa.",
    )
    aggregate: str = choice(
        "siliceous",
        "Aggregate",
        {"siliceous": "Siliceous", "calcareous": "Calcareous"},
        when=_PLAIN_CONCRETE,
        group=_MATERIALS,
        help="Siliceous concrete, with granite or gravel, weakens sooner than calcareous "
        "concrete, with limestone. Choose siliceous if you do not know.",
    )
    concrete_conductivity: str = choice(
        "upper",
        "Conductivity of the concrete",
        {"upper": "Upper limit", "lower": "Lower limit"},
        when=_CONCRETE,
        group=_MATERIALS,
        help="EN 1992-1-2 gives two limits. The upper one is safer, and closer to furnace tests.",
    )
    bar_grade: float = quantity(
        500,
        "Bar strength",
        "f_sk",
        "MPa",
        low=220,
        high=600,
        drag=(400, 600),
        step=10,
        when=_CONCRETE,
        group=_MATERIALS,
        help="The characteristic yield strength of the bars. You may type a grade, such as B500.",
    )
    bar_kind: str = choice(
        "hot_rolled",
        "Kind of bar",
        {"hot_rolled": "Hot rolled", "cold_worked": "Cold worked"},
        when=_PLAIN_CONCRETE,
        group=_MATERIALS,
        help="Cold-worked bars, such as those of welded mesh, weaken sooner in fire.",
    )
    boxed: bool = flag(
        False,
        "The protection is a box",
        when=_OWN_PROTECTION,
        group=_MATERIALS,
        help="Boards form a box around the section. Spray and paint follow its contour.",
    )
    conductivity: float = quantity(
        0.12,
        "Conductivity of the protection",
        "λ_p",
        "W/mK",
        low=0.01,
        high=2,
        drag=(0.05, 0.3),
        step=0.005,
        when=_OWN_PROTECTION,
        group=_MATERIALS,
        help="It is taken as constant, so enter the value when hot, usually 0.15 to 0.25. The "
        "value at 20 °C is much lower, and is unsafe here.",
    )
    density: float = quantity(
        300,
        "Density of the protection",
        "ρ_p",
        "kg/m³",
        low=0,
        high=2500,
        drag=(100, 1000),
        step=10,
        when=_OWN_PROTECTION,
        group=_MATERIALS,
        help="Spray has about 300 kg/m³, and board about 800 kg/m³.",
    )
    specific_heat: float = quantity(
        1200,
        "Specific heat of the protection",
        "c_p",
        "J/kgK",
        low=0,
        high=5000,
        drag=(800, 2000),
        step=10,
        when=_OWN_PROTECTION,
        group=_MATERIALS,
        help="Spray has about 1200 J/kgK, and gypsum board about 1700 J/kgK.",
    )
