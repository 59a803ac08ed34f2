import contextlib
import csv
import io
import multiprocessing
from concurrent.futures import ProcessPoolExecutor

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fireworkbench import InputError, cases
from fireworkbench.answers import Answer, Value
from fireworkbench.files import run_schedule, schedule_template
from fireworkbench.files._export import to_csv, to_xlsx
from fireworkbench.files._schedule_layout import schedule_study
from fireworkbench.files._schedule_reader import read_members
from fireworkbench.work import report_progress, watching
from tests.files.example_cases import Column, Layer, assess

seeded = settings(derandomize=True, deadline=None, max_examples=30, database=None)


def run(text, base=None, **options):
    data = text.encode() if isinstance(text, str) else text
    return run_schedule(data, base or Column(), assess, **options)


def margins(schedule):
    return [row.error or row.values["margin"].value for row in schedule.rows]


def cases_in(data):
    return [member.error or member.case for member in read_members(data, Column(), "")[0]]


def test_results_hold_inputs_values_intervals_and_messages():
    text = "Mark,width,load,Notes\nC1,200,1500,spalled\nC2,900,0\nC3,20,1\n"
    schedule = run(text, Column(strength=25))
    first, second, third = csv.DictReader(io.StringIO(schedule.csv().decode("utf-8-sig")))
    assert "strength = 25 MPa" in first.pop("result: basis")
    assert first == {
        "member (study: example.column)": "C1",
        "width (mm)": "200.0",
        "load (kN)": "1500.0",
        "Notes": "spalled",
        "verdict": "fail",
        "result: resistance (kN)": "1000.0",
        "result: resistance, 95 % low (kN)": "500.0",
        "result: resistance, 95 % high (kN)": "2000.0",
        "result: margin (kN)": "-500.0",
        "answer": "The column resists N_R = 1000 kN.",
        "notices": "",
        "error": "",
    }
    assert second["notices"] == "The width is outside the tested range."
    assert (third["verdict"], third["result: margin (kN)"]) == ("not computed", "")
    assert schedule.sentence == "3 members: 1 passed, 1 failed, 1 could not be computed."
    assert schedule.table().rows[0] == ["C1", "✗ Fails", "1000 (95 %: 500.0 to 2000)", "−500.0", ""]


FORMS = [
    "name,width,load\nC1,200,1050.5",
    "Member,Width (mm),Permanent load [kN]\r\n\r\nC1, 200 ,1050.5,,\r\n",
    "ID;WIDTH_mm;Permanent load G_k, kN;# by\nC1;200;1.050,5;me",
    "Block A\n\nname\twidth / mm\tload in kN\nC1\t2e2\t1050,5",
    'name,width,load,Concrete strength (N/mm²)\n,mm,[kN],MPa\nC1,200,"1,050.5",30',
    ",mm,kN\nname,width,load\nC1,200,1050.5",
    ",width,load,study\nC1,200,1050.5,example.column",
    'name,width,load,cores,remark\nC1,200,1050.5,1;2;3,"a, b"',
]


@pytest.mark.parametrize("text", FORMS)
def test_ordinary_forms_give_the_same_member(text):
    schedule = run(text.encode("utf-16"))
    assert (schedule.rows[0].name, margins(schedule)) == ("C1", [149.5])


REFUSED = {
    "name,widht (mm)\nC1,200": "nearest name is 'width'",
    "name,width (kN)\nC1,200": "'kN'; it must be in mm",
    "name,load_t\nC1,2": "'t'; it must be in kN",
    "name,width,load\n-,mm,kNm\nC1,200,5": "'kNm'; it must be in kN",
    "name,width (mm),load\n-,cm,kN\nC1,200,5": "marked 'mm' and 'cm'",
    "name,seed (%)\nC1,2": "have no unit",
    "name,load,load factor\nC1,2,1": "'load factor' is not a known input",
    "name,load,Permanent load\nC1,1,2": "two columns for load",
    "member (study: beam),span\nB1,2": "'beam', not for 'example.column'",
    "name,measured\nC1,fire.csv": "from the base case",
    "name,notes\nC1,x": "no column of inputs",
    "name,width\n": "no members",
    "": "empty",
    "name,width\n" + "C,200\n" * 10_001: "10,000 members",
}


@pytest.mark.parametrize(("text", "message"), REFUSED.items(), ids=REFUSED.values())
def test_a_fault_in_the_whole_file_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        run(text)


BAD_ROWS = {
    "200;": "load is blank",
    "200;lots": "load is 'lots'",
    "200;#DIV/0!": "not a number",
    "20;-1": "width is 20; it must be from 100 to 1000 mm. load is -1",
    "200;1.050": "ambiguous",
    "200;1;5": "under no heading",
    "101;0": "did not converge",
    "102;0": "ZeroDivisionError",
    "103;0": "too small for the bars",
}


@pytest.mark.parametrize(("cells", "message"), BAD_ROWS.items())
def test_a_bad_row_has_its_own_message_also_when_the_results_are_run_again(cells, message):
    schedule = run(f"name;width;load\n1.1;200;0\n1.2;{cells}\n1.3;300;0")
    before, error, after = margins(schedule)
    assert (before, after) == (1200, 2700)
    assert message in error
    assert [bool(row.error) for row in run(schedule.csv()).rows] == [False, True, False]


def test_a_cell_may_be_blank_only_where_it_has_no_effect():
    text = b"name,fire,opening,remark\nA,ISO 834,,\nB,parametric,,\nC,,,"
    first, second, third = cases_in(text)
    assert first == Column()
    assert second.startswith("opening is blank")
    assert third.startswith("fire is blank")


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_a_template_holds_its_case_and_names_its_study(kind):
    layers = [Layer(material="=board", thickness=12.5)]
    case = Column(offset=-1.125, sides=1, methods=["mc", "form"], layers=layers, braced=False)
    template = schedule_template(case, kind)
    assert schedule_study(template) == "example.column"
    assert cases_in(template) == [case]


def test_a_workbook_offers_its_choices_and_may_have_other_sheets():
    book = openpyxl.load_workbook(io.BytesIO(schedule_template(Column(), "xlsx")))
    rules = book.active.data_validations.dataValidation
    assert '"iso,parametric,file"' in [rule.formula1 for rule in rules]
    book.create_sheet("Cover", 0).append(["Survey of block A"])
    book.save(file := io.BytesIO())
    assert margins(run(file.getvalue())) == [1700]
    book.copy_worksheet(book["fireworkbench"])
    book.save(file := io.BytesIO())
    with pytest.raises(InputError, match="keep one"):
        run(file.getvalue())


def test_results_run_again_even_if_a_value_has_the_name_of_an_input():
    def doubled(case):
        return Answer("Done; twice.", values=[Value("load", "Load", 2 * case.load, "kN")])

    first = run_schedule(b"name,load,cores\n=A1,5,1;2\n007,-1,3;4\n", Column(), doubled)
    assert b"'=A1" in first.csv()
    assert "<script" not in run("name,load\n<script>,<script>")._repr_html_()
    for results in (first.csv(), first.xlsx()):
        assert run_schedule(results, Column(), doubled).rows[0] == first.rows[0]


def test_a_label_that_two_inputs_share_is_refused():
    class Twins(cases.Case):
        steel: float = cases.quantity(1, "Density", low=0, high=9)
        board: float = cases.quantity(1, "Density", low=0, high=9)

    with pytest.raises(InputError, match="'steel' or 'board'"):
        run("name,Density\nA,2", Twins())


def test_other_processes_give_the_same_results():
    text = "name,width\nA,900\nB,102\nC,5\nD,200"
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert run(text, executor=pool) == run(text)


def test_progress_is_that_of_the_schedule_and_a_cancel_reaches_a_member():
    class Cancelled(BaseException):
        pass

    seen, working = [], []

    def watcher(fraction, _):
        seen.append(fraction)
        if working:
            raise Cancelled

    def halfway(case):
        working.extend([case] * (case.load == 9))
        report_progress(0.123)
        assert case.load != 9
        return Answer("Done.")

    with watching(watcher):
        run_schedule(b"name,load\nA,1\nB,2", Column(), halfway)
        assert [fraction for fraction in seen if fraction is not None] == [0, 0.5, 1]
        with pytest.raises(Cancelled):
            run_schedule(b"name,load\nA,9", Column(), halfway)


@seeded
@given(
    st.lists(
        st.tuples(st.text("Aé1 ,;=-\"'", max_size=8), st.floats(-50, 50)), min_size=1, max_size=5
    ),
    st.sampled_from([to_csv, to_xlsx]),
)
def test_written_members_come_back(members, write):
    read = cases_in(write([("name", "offset"), *members]))
    assert [case.offset for case in read] == pytest.approx([e for _, e in members], rel=1e-15)


@seeded
@given(st.integers(0, 300), st.integers(0, 20), st.binary(max_size=4))
def test_a_damaged_schedule_gives_rows_or_an_input_error(start, length, junk):
    data = schedule_template(Column())
    with contextlib.suppress(InputError):
        rows = run(data[:start] + junk + data[start + length :]).rows
        assert all(bool(row.error) != bool(row.values) for row in rows)
