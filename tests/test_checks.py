"""One number is checked without an array. It must be judged as an array of it is."""

import math

import numpy as np
import pytest

from fireworkbench._checks import number, per_sample
from fireworkbench._errors import InputError


@pytest.mark.parametrize("check", [number, per_sample])
@pytest.mark.parametrize("value", [0, 0.0, 2.5, np.float64(5), np.float32(4), 5])
def test_a_number_in_the_range_or_at_its_end_becomes_a_float(check, value):
    checked = check("cover", value, 0, 5)
    assert type(checked) is float
    assert checked == value


@pytest.mark.parametrize("check", [number, per_sample])
@pytest.mark.parametrize(
    "value", [-1e-9, math.nan, math.inf, np.float64("inf"), 10**400, True, "3"]
)
def test_anything_else_is_refused_by_name(check, value):
    with pytest.raises(InputError, match="cover"):
        check("cover", value, 0, math.inf)


@pytest.mark.parametrize("value", [0, np.float64(0), 5.0])
def test_a_strict_range_leaves_its_ends_out(value):
    with pytest.raises(InputError, match="above 0 and below 5"):
        number("cover", value, 0, 5, strict=True)
