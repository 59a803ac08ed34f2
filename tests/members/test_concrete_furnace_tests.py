"""The record against furnace tests in docs/validation.md is what the code gives."""

import re

import numpy as np
import pytest

from validation._page import PAGE
from validation.concrete_tests import NASER, NRC, slab_errors


@pytest.mark.parametrize("test", NRC + NASER, ids=lambda test: test.name)
def test_every_column_is_on_the_page_with_its_present_ratios(test):
    row = re.search(rf"\| {test.name} \| (\d\.\d\d) \| (\d\.\d\d) \|", PAGE.read_text("utf-8"))
    printed = [float(ratio) for ratio in row.groups()]
    assert [test.ratio(), test.method_a_ratio()] == pytest.approx(printed, abs=0.02)


def test_the_upper_conductivity_is_closer_to_the_siliceous_slabs():
    upper, lower = (np.mean(slab_errors("siliceous", limit)) for limit in ("upper", "lower"))
    assert lower < upper < 0
