"""Values and schedules as engineers type them."""

import io

import openpyxl
import pytest

from fireworkbench import InputError
from fireworkbench.answers import Answer, Value, answers_of, final
from fireworkbench.cases import Case, choice, count, quantity, text
from fireworkbench.files import run_schedule
from fireworkbench.files._schedule_reader import read_members
from fireworkbench.studies import find_study

STEEL, COLUMN, SLAB = ({"member": (kind,)} for kind in ("steel", "rc_column", "slab"))
COLUMNS, CONCRETE = {"member": ("steel", "rc_column")}, {"member": ("rc_column", "slab")}
RECTANGLE = {"shape": ("rectangle",)}


class Member(Case):
    member: str = choice("rc_column", "Member", {k: k for k in ("steel", "rc_column", "slab")})
    profile: str = text("HEB 200", "Profile", when=STEEL)
    shape: str = choice("rectangle", "Shape", {"rectangle": "R", "circle": "C"}, when=COLUMN)
    width: float = quantity(350, "Width", "b", "mm", low=100, high=2000, when=COLUMN)
    depth: float = quantity(350, "Depth", "h", "mm", low=100, high=2000, when=RECTANGLE)
    thickness: float = quantity(200, "Thickness", "h", "mm", low=60, high=900, when=SLAB)
    cover: float = quantity(30, "Cover", "c", "mm", low=5, high=500, when=CONCRETE)
    length: float = quantity(4000, "Length", "L", "mm", low=1000, high=50_000, when=COLUMNS)
    bar_diameter: float = quantity(12, "Bar diameter", "Ø", "mm", low=6, high=40, when=CONCRETE)
    bar_spacing: float = quantity(200, "Bar spacing", "s", "mm", low=40, high=900, when=SLAB)
    bars_across: int = count(5, "Bars across", low=2, high=9, when=RECTANGLE)
    bars_up: int = count(5, "Bars up", low=2, high=9, when=RECTANGLE)
    bars_round: int = count(6, "Bars round", low=4, high=20, when={"shape": ("circle",)})
    concrete_grade: float = quantity(25, "Concrete", "f_ck", "MPa", low=12, high=90, when=CONCRETE)
    steel_grade: float = quantity(235, "Steel", "f_yk", "MPa", low=200, high=500, when=STEEL)
    bar_grade: float = quantity(400, "Bar steel", "f_sk", "MPa", low=200, high=600, when=CONCRETE)
    permanent_load: float = quantity(
        500, "Permanent load", "G_k", "kN", low=1, high=1e5, drag=(200, 3000), when=COLUMNS
    )
    imposed_load: float = quantity(200, "Imposed load", "Q_k", "kN", low=0, high=1e5, when=COLUMNS)
    moment: float = quantity(20, "Moment", "M", "kNm/m", low=0, high=1e3, when=SLAB)
    required_time: float = quantity(30, "Required time", "t", "min", low=5, high=360)
    inertia: float = quantity(700, "Linings", "b", "J/m²s^½K", low=50, high=5000)
    moisture: float = quantity(1, "Moisture", unit="%", low=0, high=3, aliases=("Water",))


def check(case):
    load = case.permanent_load + case.imposed_load
    verdict = "pass" if load < 3000 else "fail"
    return Answer("Checked.", verdict=verdict, values=[Value("load", "Load", load, "kN")])


def run(table, base=None):
    return run_schedule(table.encode(), base or Member(), check)


def given(table):
    """What each row changes, or its error. The results, run again, must give the same."""

    def read(data):
        return [
            member.error or {k: v for k, v in member.case if v != getattr(Member(), k)}
            for member in read_members(data, Member(), "")[0]
        ]

    first, again = read(table.encode()), read(run(table).csv())
    assert [row if isinstance(row, dict) else "error" for row in again] == [
        row if isinstance(row, dict) else "error" for row in first
    ]
    return first


TYPED = [
    ("cover", "40 mm", 40),
    ("cover", "1.5in", 38.1),
    ("length", "4,5 m", 4500),
    ("length", "3.500 m", 3500),
    ("length", "12 ft", 3657.6),
    ("permanent_load", "2.7 MN", 2700),
    ("permanent_load", "1 200", 1200),
    ("permanent_load", "1,200.5 kN", 1200.5),
    ("permanent_load", "100 kips", 444.822),
    ("concrete_grade", "C30/37", 30),
    ("concrete_grade", "32/40", 32),
    ("concrete_grade", "30 N/mm²", 30),
    ("steel_grade", "S355 J2", 355),
    ("steel_grade", "50 ksi", 344.738),
    ("bar_grade", "B500B", 500),
    ("bar_diameter", "Ø20", 20),
    ("required_time", "REI 90", 90),
    ("required_time", "2 h", 120),
]


@pytest.mark.parametrize(("field", "typed", "value"), TYPED)
def test_a_page_and_a_schedule_read_a_value_alike(field, typed, value):
    assert Member._inputs()[field].parse(field, typed) == pytest.approx(value, rel=1e-6)
    assert given(f'Mark,{field}\nC1,"{typed}"') == [{field: pytest.approx(value, rel=1e-6)}]


NOT_GUESSED = [
    ("permanent_load", "1.200", "Write 1200, or 1.2 if"),
    ("permanent_load", "1,200 kN", "Write 1200, or 1.2 if"),
    ("permanent_load", "1,125", "Write 1125, or 1.1250 if"),
    ("permanent_load", "120 t", "must be in kN"),
    ("permanent_load", "900+400", "not a number"),
    ("moment", "20 kNm", "must be in kNm/m"),
    ("concrete_grade", "C30", "cylinder or a cube"),
    ("concrete_grade", "C30/40", "not a strength class"),
    ("steel_grade", "B500", "grade of reinforcing bars"),
    ("required_time", "EI 60", "not a number"),
    ("cover", "C30/37", "not a number"),
]


@pytest.mark.parametrize(("field", "typed", "message"), NOT_GUESSED)
def test_a_value_with_two_meanings_is_refused(field, typed, message):
    with pytest.raises(InputError, match=message):
        Member._inputs()[field].parse(field, typed)


def test_what_a_page_shows_can_be_typed_again():
    kind = Member._inputs()["permanent_load"]
    for value in 1.125, 12.345, 999.125:
        assert kind.parse("permanent_load", kind.show(value)) == value


def test_a_load_a_thousand_times_too_small_is_questioned():
    (notice,) = final(answers_of(check, Member(permanent_load=1.2))).notices
    assert (notice.code, "1200 kN" in notice) == ("case.small_load", True)
    assert not final(answers_of(check, Member(permanent_load=50))).notices
    assert not final(answers_of(check, Member(member="slab", permanent_load=1.2))).notices


def test_symbols_and_grades_take_the_meaning_that_fits_each_row():
    column, slab = given(
        "Member,Type,b (mm),h (cm),Concrete,Length (m),Gk (kN),Rating\n"
        "C1,RC column,300,40,C30/37,3.5,900,R60\n"
        "S1,Slab,-,25,C35/45,,,REI 120"
    )
    assert column == {
        "width": 300,
        "depth": 400,
        "concrete_grade": 30,
        "length": 3500,
        "permanent_load": 900,
        "required_time": 60,
    }
    assert slab == {"member": "slab", "thickness": 250, "concrete_grade": 35, "required_time": 120}


SHORTHAND = {
    "rc column,300x400,4H20,C30/37": {"width": 300, "depth": 400, "bar_diameter": 20}
    | {"bars_across": 2, "bars_up": 2, "concrete_grade": 30},
    "rc column,30 × 40 cm,8 Ø25,25": {"width": 300, "depth": 400, "bar_diameter": 25}
    | {"bars_across": 3, "bars_up": 3},
    "rc column,Ø450,8T16,25": {
        "shape": "circle",
        "width": 450,
        "bar_diameter": 16,
        "bars_round": 8,
    },
    "slab,250,H16@150,25": {"member": "slab", "thickness": 250, "bar_diameter": 16}
    | {"bar_spacing": 150},
    "steel,UC 254x254x89,,S355": {
        "member": "steel",
        "profile": "UC 254x254x89",
        "steel_grade": 355,
    },
    "rc column,300x300,6H20,25": "same number of bars along each face",
    "rc column,300x300,4H20+4H16,25": "does not fit this member",
    "rc column,HEB 200,4H20,25": "does not fit this member",
    "rc column,300x300,,25": "Bars is blank",
    "rc column,,4H20,25": "Section is blank",
    "slab,250,4H20,25": "H12@150",
    "steel,HEB 300,,C30/37": "not of structural steel",
}


@pytest.mark.parametrize(("cells", "expected"), SHORTHAND.items(), ids=SHORTHAND)
def test_sections_and_bars(cells, expected):
    (found,) = given(f"Mark,Type,Section,Bars,Grade\nM1,{cells}")
    assert expected in found if isinstance(expected, str) else found == expected


def test_cells_that_disagree_are_refused():
    assert "Two cells give width" in given("Mark,Section,Width\nC1,300x300,400")[0]
    table = "Mark,Bars,bars_across,bars_up\nC1,6H20,2,3\nC2,8H20,2,3"
    fitting, clashing = given(table)
    assert fitting == {"bar_diameter": 20, "bars_across": 2, "bars_up": 3}
    assert "give 6" in clashing


LOADS = {"permanent_load": 2700, "imposed_load": 1300}
HEADED = [
    ",Loads (MN),\nMark,Permanent load,Imposed load\nC1,2.7,1.3",
    ",Loads （MN）,\nMark,Gk,Qk\nC1,2.7,1.3",
    "Block A\n\n,Loads (MN),\nMark,Gk,Qk\nC1,2.7,1.3",
    ",Loads in MN,\nMark,Permanent,Imposed\nC1,2.7,1.3",
    "Mark,Loads [MN],\n,Gk,Qk\nC1,2.7,1.3",
    "Mark,Loads,\n,Gk,Qk\n,MN,kN\nC1,2.7,1300",
    "Mark,Permanent,Imposed\n,load (MN),load (N)\nC1,2.7,1300000",
    "Mark;Gk;Qk\nC1;2,7 MN;1300 kN\nTotal;2700;1300",
    "Job 123: columns 3 m apart\nMark,Gk,Qk\nLevel 1\nC1,2700,1300\nNote: all loads in kN",
]


@pytest.mark.parametrize("table", HEADED)
def test_units_are_found_in_every_row_of_the_headings(table):
    assert given(table) == [LOADS]
    assert run(table).rows[0].verdict == "fail"


def test_merged_headings_are_read():
    table = (
        "Mark,Section,,Cover,Loads,\n"
        ",Width (mm),Depth (mm),(mm),Permanent load (kN),Imposed load (kN)\n"
        "C1,340,340,35,2700,1300"
    )
    assert given(table) == [{"width": 340, "depth": 340, "cover": 35, **LOADS}]


UNIT_IN_DOUBT = [
    "All loads in MN\nMark,Gk,Qk\nC1,2.7,1.3",
    "Loads (MN),,\nMark,Gk,Qk\nC1,2.7,1.3",
    "Units:,MN\nMark,Gk,Qk\nC1,2.7,1.3",
    "Mark,Gk,Qk\nC1,2.7,1.3\nNote: loads are in kips.",
    "Mark,Gk (MN),Qk\nC1,2.7,1.3",
    "Mark,Gk,Qk\n,MN,\nC1,2.7,1.3",
    ",Section (cm),,\nMark,Width,Depth,Cover\nC1,30,30,35",
    ",Loads MN,\nMark,Gk,Qk\nC1,2.7,1.3",
    ',"Loads (MN, unfactored)",\nMark,Gk,Qk\nC1,2.7,1.3',
    ",Loads (x1000 kN),\nMark,Gk,Qk\nC1,2.7,1.3",
    "Loads in tonnes\nMark,Gk,Qk\nC1,270,130",
    "Dimensions in m\nMark,Length\nC1,3500",
]


@pytest.mark.parametrize("table", UNIT_IN_DOUBT)
def test_a_unit_that_may_belong_to_a_column_is_never_dropped(table):
    with pytest.raises(InputError, match="has no unit, and the file says"):
        run(table)


def test_all_problems_are_listed_at_once():
    with pytest.raises(InputError) as raised:
        run("Mark,Colour,Gk (m),Cover,Concrete,Weight\nC1,red,1,thick,C30,2\nC2,red,1,2,30,2")
    for problem in "'Colour'", "'Weight'", "'m'", "C1: cover is 'thick'", "'C30'", "C2: cover is 2":
        assert problem in str(raised.value)
    assert "nearest" not in str(raised.value)


def test_a_member_without_numbers_is_not_taken_for_a_row_of_units():
    assert given("Mark,Type,Profile,Grid\nC1,steel,HEB 300,C") == [
        {"member": "steel", "profile": "HEB 300"}
    ]


def test_a_total_is_left_out_with_a_notice():
    schedule = run("Mark,Gk,Qk\nC1,800,350\nC2,1800,350\nTotal,2600,700")
    assert schedule.sentence == "2 members: 2 passed."
    assert "'Total 2600 700'" in schedule.notices[0]


def test_no_pass_is_given_to_a_member_that_the_row_does_not_describe():
    (row,) = run("Mark,Width,Depth\nC1,200,200", Member(member="steel")).rows
    assert (row.verdict, row.notices[0].code) == ("withheld", "schedule.wrong_base")
    (row,) = run("Mark,Type,Gk\nS1,slab,900").rows
    assert (row.verdict, row.notices[0].code) == ("withheld", "schedule.load_not_used")


def test_each_inherited_value_and_each_notice_is_shown_once():
    schedule = run("Mark,Type,Gk\nC1,rc column,2\nC2,rc column,2\nC3,steel,900")
    page = schedule._repr_html_()
    for words in "Length = 4000 mm", "Concrete = 25 MPa", "Steel = 235 MPa", "is only 2 kN":
        assert page.count(words) == 1
        assert page.index("taken from the base case") < page.index("<table")
    assert [line[-1] for line in schedule.table().rows] == ["1", "1", ""]
    assert "Concrete = 25 MPa" in schedule.rows[0].inherited
    assert "Concrete = 25 MPa" not in schedule.rows[2].inherited


def test_a_cell_shown_as_a_percentage_gives_that_percentage():
    book = openpyxl.Workbook()
    book.active.append(["Mark", "Water"])
    book.active.append(["C1", 0.015])
    book.active["B2"].number_format = "0.0%"
    book.save(file := io.BytesIO())
    assert read_members(file.getvalue(), Member(), "")[0][0].case.moisture == 1.5


def test_released_labels_are_read_whatever_the_page_now_says():
    class Reworded(Case):
        study = "primer.margin"
        resistance_cov: float = quantity(0.1, "Coefficient of variation", low=0, high=1)
        use: str = choice("office", "Use", {"office": "A", "production_hall": "B"})

    table = b"name,Scatter of resistance,use\nA,0.25,Production hall"
    expected = Reworded(resistance_cov=0.25, use="production_hall")
    assert read_members(table, Reworded(), "")[0][0].case == expected


def test_a_class_gives_a_mean_strength_where_the_study_asks_for_one():
    base = find_study("post_fire_column.assessment").case()
    table = b"Mark,b (mm),Concrete,Bars,Gk (kN)\nC1,400,C30/37,4H20,900"
    (member,), _ = read_members(table, base, "")
    case = member.case  # EN 1992-1-1, Table 3.1 has f_cm = 38 MPa
    assert (case.concrete_strength, case.bars_per_face, case.bar_diameter) == (38, 2, 20)
    assert member.notices[0].code == "schedule.mean_strength"


def members_of(study, table):
    return read_members(table.encode(), find_study(study).case(), "")[0]


def test_one_schedule_holds_members_of_every_material():
    steel, beam, timber, slab = members_of(
        "your_member.assessment",
        "Mark,Type,Section,Bars,Grade,Length (m),Gk (kN),MGk\n"
        "C1,Steel column,UC 254x254x89,,S275,3.5,900,\n"
        "B1,Concrete beam,300x550,4H25,C35/45,,,90\n"
        "C2,Timber column,280x320,,C30,3,200,\n"
        "S1,Slab,220,H16@125,C25/30,,,21",
    )
    expected = {
        steel.case: {"profile": "UC 254x254x89", "steel_grade": 275, "length": 3500},
        beam.case: {"depth": 550, "beam_bars": 4, "bar_layers": 1, "beam_permanent_moment": 90},
        timber.case: {"width": 280, "depth": 320, "timber_class": "C30", "permanent_load": 200},
        slab.case: {"thickness": 220, "bar_spacing": 125, "permanent_moment": 21},
    }
    for case, values in expected.items():
        assert {name: getattr(case, name) for name in values} == values


@pytest.mark.parametrize(
    "table",
    [
        "Mark,Type,Gk,Qk\nB1,Steel beam,25,15",  # kN/m or kNm
        "Mark,Type,Gk (kNm)\nS1,Slab,20",  # kNm/m is wanted
        "Mark,Rating\nC1,R90",  # the base case has a natural fire
    ],
)
def test_a_value_that_cannot_count_withholds_the_pass(table):
    (member,) = members_of("your_member.assessment", table)
    assert [notice.weight for notice in member.notices] == ["withhold"]


def test_a_schedule_of_rooms():
    (room,) = members_of("fire_rating.rating", "Room,Length (m),Height\nOpen plan,30,3.2")
    assert (room.name, room.case.room_length, room.case.room_height) == ("Open plan", 30, 3.2)
    with pytest.raises(InputError, match="per m² of floor"):
        members_of("fire_rating.rating", "Room,Fire load\nA,420")
