import base64
import html
import re
from dataclasses import replace

from fireworkbench import __version__, cases
from fireworkbench.answers import Answer, NoteSection, Step, Table, Value, answers_of, final
from fireworkbench.charts import Axis, Chart, Line
from fireworkbench.files import run_schedule
from fireworkbench.files._case_file import case_from_toml
from fireworkbench.files._report import calculation_note
from tests.files.example_cases import Column, Layer, assess


def note_of(case, **changes):
    answer = replace(final(answers_of(assess, case)), **changes)
    return calculation_note(case, answer, title="Column C4")


def words_of(note):
    body = re.sub(r"</?(sub|b)>", "", note.partition("<body")[2].partition("<pre")[0])
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", body)).split())


def test_the_note_holds_what_a_checker_needs():
    words = words_of(note_of(Column(width=900, seed=7)))
    for expected in [
        "✓ Passes The column resists NR = 24300 kN.",
        "24300 kN (95 %: 12150 to 48600)",
        "The width is outside the tested range.",
        "Width b 900 mm Concrete strength fc 30 MPa default Permanent load",
        "Thickness dp (mm) board 20 paint 20",
        "NR = b² × fc / 1000 = 900² × 30 / 1000 = 24300 kN Squash load",
        "Closed form. The column is short.",
        f"fireworkbench {__version__}. Seed 7",
    ]:
        assert expected in words
    assert "Opening factor" not in words
    assert "nfinished" not in words


def test_the_case_can_be_run_again_from_the_note():
    case = Column(remark="<a> & 'b'", load=1 / 3)
    printed = re.search(r'<pre id="case">(.*)</pre>', note_of(case), re.DOTALL)[1]
    assert case_from_toml(html.unescape(printed), Column) == case


def test_a_long_case_is_kept_but_not_printed():
    fire = cases.Curve(tuple(range(3000)), (20,) * 3000, "test.csv", ("A gap was bridged.",))
    case = Column(fire="file", measured=fire, cores=[30] * 2000)
    note = note_of(case)
    assert "<pre" not in note
    assert "2,000 values from 30 to 30" in note
    assert "A gap was bridged." in note
    assert (
        case_from_toml(base64.b64decode(re.search('toml;base64,(.*?)"', note)[1]), Column) == case
    )


def test_the_title_block_is_filled_and_its_text_stays_text():
    block = {"project": 'Mill "A"</style>', "job_number": 417, "mark": "C4", "checked_by": "Łu"}
    note = calculation_note(Column(), Answer("Done."), title="Column", **block)
    assert 'Project Mill "A"</style> Job number 417 Member mark C4 Prepared by' in words_of(note)
    assert note.count("</style>") == 1


def test_a_solved_value_is_solved_everywhere():
    note = note_of(Column(width=900), solved={"width": 183})
    assert "Width b 183 mm solved" in words_of(note)
    embedded = base64.b64decode(re.search('toml;base64,(.*?)"', note)[1])
    assert case_from_toml(embedded, Column).width == 183

    def design(case):
        return Answer("Done.", values=[Value("n", "Resistance", 1)], solved={"width": 183})

    schedule = run_schedule(b"name,width (cm),load\nC1,90,5", Column(), design)
    assert schedule.rows[0].inputs["width (cm)"] == "183 mm"
    assert "Width = 183 mm (solved)" in words_of(schedule.note(title="Columns"))
    schedule = run_schedule(b"name,load\nC1,5", Column(), design)
    assert "Width = 300" not in schedule.note(title="Columns") + schedule.csv().decode()


def test_sections_keep_their_order_and_nothing_is_printed_twice_or_lost():
    cold, hot, other = (Step(name, "by hand", 1) for name in ("Cold", "Hot", "Other"))
    answer = Answer(
        "Done.",
        steps=[other, hot, cold],
        values=[Value("a", "First value", 1), Value("b", "Second value", 2)],
        summary=["b"],
        sections=[NoteSection("At 20 °C", steps=[cold]), NoteSection("In fire", steps=[hot])],
        references=["EN 1993-1-2:2005."],
    )
    words = words_of(calculation_note(Column(), answer, title="Column"))
    order = ["Second value", "Cold =", "In fire", "Hot =", "Other =", "First value", "EN 1993"]
    assert [words.count(part) for part in order] == [1] * len(order)
    assert sorted(order, key=words.index) == order


def test_an_estimate_is_marked_unfinished():
    assert "Unfinished. The calculation was 99 % done" in words_of(
        note_of(Column(), progress=0.999)
    )


def test_text_stays_text_and_nothing_is_fetched():
    text = '"><script>{{ 7 * 191 }}</script>'
    chart = Chart(text, text, Axis(text), Axis("y"), [Line([0, 1], [0, 1], text)])
    answer = Answer(
        text,
        [chart],
        values=[Value("k", text, text, text)],
        tables=[Table(text, [text], [[text]], note=text)],
        steps=[Step(text, text, 1, text, source=text)],
        notices=[text],
        assumptions=[text],
        method=text,
    )
    case = Column(remark=text, layers=[Layer(material=text)])
    note = calculation_note(case, answer, title=text)
    assert "<script" not in note
    assert "1337" not in words_of(note)
    assert re.findall(r'(?:src|href)="(\w+):', note) == ["data", "data"]
