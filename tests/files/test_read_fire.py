import datetime as dt
import io
import pickle

import numpy as np
import openpyxl
import pytest

from fireworkbench import InputError, ValidityWarning
from fireworkbench.files import AmbiguousFileError, read_fire
from fireworkbench.physics.fires import Tabulated

pytestmark = pytest.mark.filterwarnings("ignore::fireworkbench.ValidityWarning")

TIMES, GAS = [0, 0.5, 30], [20, 300.5, 1050]
BODY = "0,20\n30,300.5\n1800,1050\n"
CLEAN = "Time (s),Gas (°C)\n" + BODY


def read(text, *args, **options):
    return read_fire(text.encode() if isinstance(text, str) else text, *args, **options)


def assert_curve(fire, times=TIMES, gas=GAS):
    np.testing.assert_allclose(fire.times, times, atol=1e-5)
    np.testing.assert_allclose(fire.temperatures, gas, atol=1e-9)


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def timed(*times, heading="Time"):
    rows = [f"{time},{gas}" for time, gas in zip(times, GAS, strict=True)]
    return "\n".join([f"{heading},Gas (C)", *rows])


@pytest.mark.parametrize(
    "head",
    [
        "Time,Gas\ns,C",
        's,C\nTime,"Gas"',
        "Time,Gas\n[s],[°C]",
        "Time,Gas\n(sec),(deg C)",
        "Time,Gas\nSimulation Time,Upper Layer Temperature\nTime,Room 1\ns,C",
        "Furnace test 3\n\nTime [s],Gas [degC]",
        "Furnace test 3, second run\nTime / s,Gas / °C",
        "Operator,JS\nDate,2024-01-05\nInterval (s),30\n\nTime (s),Gas (℃)",
        "Date,Operator\n2024-01-05,JS\nTime,Gas\ns,C",
        "2024\ntime_s,Gas_C",
        "2024-01-05,10:30\nTime (s),Gas (C)",
        "Seconds,Gas (Celsius)",
        "Time in seconds,Gas in ºC",
        '"Time, s","Gas, °C"',
        '"Time\n(s)","Gas\n(°C)"',
        "# t (s),Gas (oC)",
        "Zeit [Sek.],Gas [Grad C]",
        "Time (s),Gas (Â°C),,",
        "sep=,\nTime (s),Gas°C",
    ],
)
def test_headings(head):
    for column in (None, "Gas", "gas", "column 2"):
        fire = read(f"{head}\n{BODY}", column)
        assert_curve(fire)
        assert (fire.time_unit, fire.temperature_unit) == ("s", "°C")
        assert fire.column.startswith("Gas")


@pytest.mark.parametrize(
    "text",
    [
        "Time (min);Gas (°C)\n0;20\n0,5;300,5\n30;1050",
        "Time, min;Gas, °C\n0,0;20,0\n0,5;300,5\n30,0;1.050",
        "Time (min);Gas (°C);\n0;20;\n;;\n0,5;300,5;\n30;1\xa0050,0;",
        'Time (s),Gas (C)\n0,20\n30,300.5\n"1,800","1,050.0"',
        'Time (min),Gas (C)\n0,20\n"0,5","300,5"\n30,1050',
        "Time (s)\tGas (C)\r0\t20\r30\t300,5\r1800\t1050\r",
        "Time (s),\tGas (C)\n0,\t20\n30,\t300.5\n1800,\t1050",
        "| Time (s) | Gas (C) |\n|---|---|\n| 0 | 20 |\n| 30 | 300.5 |\n| 1800 | 1050 |",
        "A test\n  Time (s)   Gas temperature (C)\n     0    20\n    30   300.5\n  1800  1050",
        "# Time (s) Gas (deg C)\n0 20\n30 300.5\n1800 1050",
        "Time Gas\nmin C\n0,0 20,0\n0,5 300,5\n30,0 1050,0",
        "s,C\nTime,Gas\n 0.0E+000, .2D+02\n 0.3E+002, 0.3005+003\n 1.8E+003, 1.05E+003",
        "Time,Gas,HRR,\ns,C,kW,\n0,20,-.14E-13,\n30,300.5,NaN,\n1800,1050,#DIV/0!,",
        "Time (h),T_K\n0,293.15\n0.00833333333,573.65\n0.5,1323.15",
        "Time (ms),Temp (°F)\n0,68\n30000,572.9\n1800000,1922",
        "Gas (C),Time (s)\n20,0\n300.5,30\n1050,1800",
        ",Time (s),Gas (C)\n,0,20\n,30,300.5\n,1800,1050",
        ",Time (s),Gas (C)\n0,0,20\n1,30,300.5\n2,1800,1050",
        "Scan,Time (s),Gas (C),Note\n1,0,20,lit\n2,30,300.5\n3,1800,1050,off",
        "Time (s),Time (min),Gas (C)\n0,0,20\n30,0.5,300.5\n1800,30,1050",
        "Time,Gas\n0 min,20 °C\n0.5 min,300.5 °C\n30 min,1050 °C",
        timed("0:00:00", "0:00:30", "0:30:00"),
        timed("00:00", "00:30", "30:00", heading="Time (mm:ss)"),
        timed("00:00.0", "00:30.0", "30:00.0"),
        CLEAN + "\x1a",
    ],
)
def test_forms_that_need_no_notice(text):
    fire = read(text)
    assert_curve(fire)
    assert fire.notices == ()


@pytest.mark.parametrize(
    "encoding",
    ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp850", "mac-roman"],
)
def test_encodings(encoding):
    fire = read(CLEAN.encode(encoding))
    assert_curve(fire)
    assert bool(fire.notices) == (encoding in ("cp850", "mac-roman"))


@pytest.mark.parametrize(
    ("head", "column", "encoding"),
    [
        ("Durée (s),Température (°C)", "Température", "cp1252"),
        ("Время (сек),Температура в печи (°C)", "Температура в печи", "cp1251"),
    ],
)
def test_a_guessed_code_page_is_named(head, column, encoding):
    fire = read(f"{head}\n{BODY}".encode(encoding), column)
    assert_curve(fire)
    assert encoding in fire.notices[0]


@pytest.mark.parametrize(
    ("text", "notice"),
    [
        (timed("14:10:00", "14:10:30", "14:40:00"), "first row, 14:10:00"),
        (timed("23:59:50", "00:00:20", "00:29:50"), "midnight at line 3"),
        (timed("11:59:50 AM", "12:00:20 PM", "12:29:50 PM"), "first row"),
        (timed("2024-02-29T23:59:30Z", "2024-03-01", "2024-03-01T01:29:30+01:00"), "first row"),
        (timed("01/02/2024 23:59:50", "02/02/2024 0:00:20", "02/02/2024 0:29:50"), "first row"),
        (timed("01/02/24 23:59:50", "01/03/24 0:00:20", "01/03/24 0:29:50"), "first row"),
        (timed("31-Dec-23 23:59:50", "01-Jan-24 0:00:20", "01-Jan-24 0:29:50"), "first row"),
        (
            timed("1.2.2024,23:45:00", "1.2.2024,23:45:30", "2.2.2024,0:15:00", heading="Day,Time"),
            "first row",
        ),
        (CLEAN + "Max,1050\nEnd of test", "lines 5, 6"),
        (CLEAN.replace("\n30,", "\nnote,burner on\n30,"), "line 3"),
        (CLEAN.replace("\n30,", "\nTime (s),Gas (°C)\n30,"), "line 3"),
        (CLEAN.replace("\n30,", "\n10,\n20,#N/A\n30,"), "bridged .* 0.5 min: lines 3, 4"),
        (CLEAN.replace("\n30,", "\n10,-9999\n20,9.9E+37\n30,"), "bridged .*'-9999'"),
        (CLEAN + "1900,NaN\n2000", "no value after 30 min"),
        (CLEAN.replace("\n0,", "\n-10,OPEN\n0,"), "no value until 0 min"),
        (CLEAN + "1800,1050", "repeated at line 5"),
        (CLEAN.replace(" (°C)", ""), "°C was assumed"),
    ],
)
def test_forms_with_a_notice(text, notice):
    with pytest.warns(ValidityWarning, match=notice):
        assert_curve(read(text))


@pytest.mark.parametrize(
    ("text", "field", "answer"),
    [
        ("Time,Gas (C)\n" + BODY, "time_unit", "s"),
        (BODY, "time_unit", "s"),
        ("Time (min),Gas\ns,C\n" + BODY, "time_unit", "s"),
        (timed("00:00", "00:30", "30:00"), "time_unit", "mm:ss"),
        ("Time (s),Gas\n0,293.15\n30,573.65\n1800,1323.15", "temperature_unit", "K"),
        ("Time (s),Gas\n0,68\n30,572.9\n1800,1922", "temperature_unit", "°F"),
        ("Time (s),TC (K)\n" + BODY, "temperature_unit", "°C"),
        ("Time (s),TC_F\n" + BODY, "temperature_unit", "°C"),
        ("Time (s),Air (C),Gas\n0,9,20\n30,9,300.5\n1800,9,1050", "column", "Gas"),
        ("Time,T,T\ns,C,C\n0,9,20\n30,9,300.5\n1800,9,1050", "column", "T (column 3)"),
        ("Time (s),1,2\n0,9,20\n30,9,300.5\n1800,9,1050", "column", "2"),
        ("t (s),Time (s),T (C)\n0,0,20\n9,30,300.5\n99,1800,1050", "time_column", "Time (s)"),
        (timed(1.7e9, 1.7e9 + 30, 1.7e9 + 1800, heading="Time (s)"), "time_origin", "first row"),
    ],
)
def test_what_is_open_is_asked(text, field, answer):
    with pytest.raises(AmbiguousFileError, match=field) as caught:
        read(text)
    error = pickle.loads(pickle.dumps(caught.value))
    assert error.field == field
    assert answer in error.options
    assert_curve(read(text, **{field: answer}))


@pytest.mark.parametrize("cell", ["1.050", "1,050"])
def test_thousands_or_decimals_is_asked(cell):
    text = f"Time (min)\tGas (C)\n0\t20\n9\t950\n30\t{cell}"
    with pytest.raises(AmbiguousFileError, match="line 4") as caught:
        read(text)
    assert caught.value.field == "decimal"
    assert read(text, decimal="comma" if "." in cell else "point").peak_temperature == 1050


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CLEAN + "\n1700,900", "line 6: time runs backwards, from '1800' to '1700'"),
        (timed("14:10:00", "14:10:30", "14:05:00"), "line 4: time runs backwards"),
        (timed("0:00:00", "0:75:00", "2:00:00"), "line 3: '0:75:00' is not a time"),
        ("Time,A,B\ns,C,C\n0,20,20", "two rows"),
        ("Time (s),Gas (C)\n0,20\n30,300,5\n60,400", "line 3 has 3 cells for 2 columns"),
        ("Time (s),Gas (C)\n0,20,1\n30,300,5\n60,400,2", "decimal commas"),
        ("Time (s)\tGas (C)\n1\t0\t20\n2\t30\t300", "line 2 has 3 cells"),
        ("Time A Gas\ns W C\n0 1 20\n30 300\n60 1 400\n90 1 500", "line 4 has 2 cells"),
        (CLEAN + "1900,4500", "line 5: .* is 4500 °C"),
        (CLEAN + "1900,-200", "line 5: .* is -200 °C"),
        ("Time (s),Gas\n0,20 °C\n30,500 °F", "line 3: 'Gas' changes from °C to °F"),
        ("Time (s),HRR (kW)\n" + BODY, "no column of temperatures"),
        ("Time (s),Gas (C)\n5,20\n5,30", "same time"),
        ('Time (s),Gas (C),Note\n0,20,"lit\n30,300,\n60,400,', "line 2 has a quotation mark"),
        ("Gas (C)\n20\n30", "one column"),
        ("Time,Gas\n", "no columns of numbers"),
        (" \n,,\n", "empty"),
    ],
)
def test_faults_are_refused(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_chosen_column_must_exist_and_be_a_temperature():
    text = "Time,Gas,Flux\ns,C,kW/m2\n0,20,0\n30,300,5"
    with pytest.raises(InputError, match=r"'Flux' .* is in kW/m2"):
        read(text, "Flux")
    with pytest.raises(AmbiguousFileError, match="nearest is 'Gas'"):
        read(text, "Gass")
    with pytest.raises(InputError, match="is the time"):
        read(text, "Time")


@pytest.mark.parametrize(
    "field", ["time_unit", "temperature_unit", "time_origin", "delimiter", "decimal", "encoding"]
)
def test_bad_options_are_named(field):
    with pytest.raises(InputError, match=field) as caught:
        read(CLEAN, **{field: "furlong"})
    assert caught.value.field == field


def test_overruling_the_file_is_noted():
    fire = read(CLEAN, time_unit="minutes")
    assert fire.times[-1] == 1800
    assert "gives 'Time (s)' in s; it was read in min" in fire.notices[0]


def test_an_empty_cell_in_aligned_text_keeps_its_place():
    text = (
        "Time     A     B\n   s     C     C\n   0    21    20\n  60         300\n 120    23   400"
    )
    assert_curve(read(text, "B"), [0, 1, 2], [20, 300, 400])
    assert_curve(read(text, "A"), [0, 2], [21, 23])


def test_two_temperatures_at_one_time_are_a_step():
    fire = read("t (min),T (C)\n0,20\n30,800\n30,20\n60,20")
    assert fire([15, 30, 30.01]) == pytest.approx([410, 800, 20])


@pytest.mark.parametrize(("first", "notice"), [(-60, "starts at -1 min"), (15, "held at 20 °C")])
def test_times_are_kept_where_they_do_not_start_at_zero(first, notice):
    fire = read(timed(first, 30, 1800, heading="Time (s)"))
    assert_curve(fire, [first / 60, 0.5, 30])
    assert notice in fire.notices[0]


def test_the_result_is_a_fire_that_knows_its_source(tmp_path):
    (path := tmp_path / "test 3.csv").write_text(CLEAN, encoding="utf-8")
    with path.open("rb") as file:
        fire = read_fire(file)
    assert isinstance(fire, Tabulated)
    assert fire == read_fire(path) == read_fire(str(path)) == pickle.loads(pickle.dumps(fire))
    assert fire.source == "test 3.csv, Gas (°C)"
    with pytest.warns(ValidityWarning, match="end at 30 min"):
        assert fire(45) == 1050


@pytest.mark.parametrize(
    "times",
    [
        [dt.time(0, 0), dt.time(0, 0, 30), dt.time(0, 30)],
        [dt.timedelta(minutes=time) for time in TIMES],
        [dt.datetime(2024, 2, 29, 23, 59, 30) + dt.timedelta(minutes=time) for time in TIMES],
        ["0", "0,5", 30],
    ],
)
def test_workbook_times(times):
    rows = [["Test 3"], [], ["Time (min)", "Gas (°C)", "Ratio"]]
    rows += [[time, gas, "#DIV/0!"] for time, gas in zip(times, GAS, strict=True)]
    assert_curve(read(workbook(Data=rows, Empty=[])))


def test_a_sheet_is_asked_for():
    rows = [["Time (min)", "Gas (C)"], *zip(TIMES, GAS, strict=True)]
    data = workbook(Notes=[["About"]], Data=rows)
    with pytest.raises(AmbiguousFileError) as caught:
        read(data)
    assert (caught.value.field, caught.value.options) == ("sheet", ("Notes", "Data"))
    assert_curve(read(data, sheet="Data"))


ROWS = "0,20,20,20\n60,50,400,30\n120,90,600,35\n"


@pytest.mark.parametrize(
    "text",
    [
        "s,C,C,C\nFDS Time,TC @(2.5,2.0),gas,floor\n" + ROWS,
        "Time (s),Ceiling, °C,gas,floor\n" + ROWS,
        "Time (s)\t\tceiling\tgas\tfloor\n" + ROWS.replace(",", "\t"),
        "Time (s),ceiling,gas,floor,Comment\n" + ROWS,
    ],
)
def test_surplus_names_do_not_shift_the_columns(text):
    assert_curve(read(text, "gas"), [0, 1, 2], [20, 400, 600])


def test_surplus_names_that_cannot_be_placed_are_refused():
    with pytest.raises(InputError, match="5 names for 4 columns"):
        read("Time (s),TC 1,east,gas,floor\n" + ROWS, "gas")


@pytest.mark.parametrize(("mark", "slip"), [("\t", " "), (",", " "), (",", ";"), (";", "\t")])
def test_a_row_with_another_separator_is_read(mark, slip):
    rows = ["Time (min)|T (C)", "0|20", "5|576", "10|678", "15|739"]
    for odd in 1, 3:
        text = "\n".join(row.replace("|", slip if i == odd else mark) for i, row in enumerate(rows))
        assert_curve(read(text), [0, 5, 10, 15], [20, 576, 678, 739])


@pytest.mark.parametrize("first", ["0,20 ambient", "O\t20", "0:20"])
def test_a_mistyped_first_row_is_never_dropped_in_silence(first):
    fire = read(f"Time (min)\tT (C)\n{first}\n5\t576\n10\t678\n15\t739")
    assert any("line 2" in notice for notice in fire.notices)


BENCHLINK = """\
Name:,Furnace run
Total Channels:,2
Channel,Name,Function,Gain,Offset,Low,High
101,,Temp (Type K),1,0,0,1
102,,Temp (Type K),1,0,0,1
Scan  Control:,Start Action:,Immediately
Scan,Time,101 (C),Alarm 101,102 (C),Alarm 102
1,4/19/2024 14:00:00:250,20.5,0,21,0
2,4/19/2024 14:01:00:250,349.2,0,21,0
3,4/19/2024 14:02:00:750,444.5,0,21,0
"""


def test_a_benchlink_file_is_read():
    for data in BENCHLINK.encode(), BENCHLINK.replace(",", "\t").encode("utf-16"):
        assert_curve(read(data, "101"), [0, 1, 2 + 0.5 / 60], [20.5, 349.2, 444.5])
        with pytest.raises(AmbiguousFileError) as question:
            read(data)
        assert question.value.options == ("101 (C)", "102 (C)")
