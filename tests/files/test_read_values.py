import numpy as np
import pytest

from fireworkbench import InputError, ValidityWarning
from fireworkbench.files import AmbiguousFileError, read_values

pytestmark = pytest.mark.filterwarnings("ignore::fireworkbench.ValidityWarning")

CORES = [31.5, 28, 35.25]


def read(text, *args, **options):
    return read_values(text.encode(), *args, **options)


@pytest.mark.parametrize(
    "text",
    [
        "31.5\n28\n35.25",
        "31,5\n28\n35,25",
        "31.5, 28, 35.25",
        "31.5 28 35.25",
        "Core strength\n31,5\n28,0\n35,25",
        "Cores from level 2\n\nStrength (N/mm²)\n31.5\n\n28\n35.25\n",
        "f_c\nMPa\n3.15E+01\n2.8D1\n35.25",
        "Core,Place,Strength [MPa]\nC1,north,31.5\nC2,south,28\nC3,east,35.25",
        "Job,1234\nCore,Strength (MPa)\nC1,31.5\nC2,28\nC3,35.25",
        "Strength, MPa\n31,5\n28,0\n35,25",
        "Core;Date;Strength\nC1;01.02.2024;31,5\nC2;01.02.2024;28\nC3;02.02.2024;35,25",
        "Core   Strength\nC1     31.5\nC2     28\nC3     35.25",
        "Core Strength\nC1 31,5\nC2 28,0\nC3 35,25",
        "Strength\n31.5 MPa\n28 MPa\n35.25 MPa",
    ],
)
def test_ordinary_forms(text):
    values = read(text, unit="MPa")
    assert list(values) == np.asarray(values).tolist() == CORES
    assert values.notices == ()


@pytest.mark.parametrize(
    ("text", "notice"),
    [
        ("Strength\n31.5\nbroken\n28\n#N/A\n35.25", r"lines 3, 5 \('broken', '#N/A'\)"),
        ("31.5\nbroken\n28\n35.25", "line 2"),
        ("Core,Strength\nA,\nB,31.5\nC,28\nD,-9999\nE,35.25", "lines 2, 5"),
        ("Job,1234\nCore,Strength\nC1,31.5\nC2,28\nC3,35.25", "above the first row .* line 1"),
        ("Core,Strength\nA,31.5\nB,28\nC,35.25\n\nMean,31.58\nSt. dev.,3.6", "summary .* 6, 7"),
        ("Strength (kPa)\n31500\n28000\n35250", "converted from kPa to MPa"),
    ],
)
def test_what_is_left_out_or_changed_is_noted(text, notice):
    with pytest.warns(ValidityWarning, match=notice):
        assert list(read(text, unit="MPa")) == pytest.approx(CORES)


def test_a_column_is_asked_for():
    text = "Depth (mm),Strength (MPa)\n50,31.5\n60,28\n70,35.25"
    with pytest.raises(AmbiguousFileError) as caught:
        read(text)
    assert caught.value.options == ("Depth (mm)", "Strength (MPa)")
    values = read(text, "Strength", name="cores.csv")
    assert (list(values), values.unit, values.source) == (CORES, "MPa", "cores.csv, Strength (MPa)")
    with pytest.raises(InputError, match="is in mm; it must be in MPa"):
        read(text, "Depth", unit="MPa")


def test_a_comma_may_part_columns_or_decimals():
    text = "31,5\n28,0\n35,25"
    with pytest.raises(AmbiguousFileError) as caught:
        read(text)
    assert caught.value.field == "delimiter"
    assert list(read(text, delimiter="none")) == CORES


def test_thousands_are_not_taken_for_decimals():
    with pytest.raises(AmbiguousFileError, match="decimal"):
        read("R (kN)\n980\n1.050\n1.200")
    assert list(read("R (kN)\n85.123\n91.456")) == [85.123, 91.456]


@pytest.mark.parametrize("cell", [">240", "inf", "240+"])
def test_a_censored_value_is_refused(cell):
    with pytest.raises(InputError, match=r"line 4: .* is a bound"):
        read(f"Time (min)\n90\n120\n{cell}\n100")


def test_the_end_of_a_symbol_is_not_a_unit():
    assert list(read("f_m\n31.5\n28\n35.25", unit="mm")) == CORES
    assert list(read("t_s\n60\n120", unit="min")) == [1, 2]


def test_an_unlabelled_mean_is_pointed_out():
    assert "is the mean of the others" in read("x\n30\n31\n35\n36\n33").notices[0]


@pytest.mark.parametrize(
    "text",
    [
        b"Strengths in psi\nCore,North,South\nA,4500,4400\nB,4600,4700\n",
        b",Strength (psi),\nCore,North,South\nA,4500,4400\nB,4600,4700\n",
    ],
)
def test_a_unit_above_the_heading_is_not_dropped(text):
    with pytest.raises(InputError, match=r"has no unit, and the file says .*psi"):
        read_values(text, "South", unit="MPa")
