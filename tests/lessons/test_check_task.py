"""What a student is told, and the tests of the tasks themselves."""

import numpy as np
import pytest

from fireworkbench.lessons import check_task
from tests.lessons.coding_tasks import try_task


@pytest.mark.parametrize(
    ("answer", "expected", "words"),
    [
        (2.51, 2.5, "✓ Correct. Your result is 2.510."),
        (lambda: np.array([2.5]), 2.5, "✓ Correct."),
        (2.53, 2.5, "Your result is 2.530, which is too high. Use kN."),
        (0.0, 1e-9, "too low"),
        (np.inf, 2.5, "too high"),
        ([1, 1], [1, 2], "Value 2 of your result is 1.000, which is too low."),
        (1, [1, 1], "The number of values is 1, but the task asks for 2."),
        (np.nan, 2.5, "not a number"),
        ("high", 2.5, "Your result is a str"),
        (..., 2.5, "not solved yet"),
        ((1, ...), (1, 2), "not solved yet"),
        (lambda: None, 2.5, "not solved yet"),
        (lambda: 2 * ..., 2.5, "not solved yet"),
        (lambda: 1 / 0, 2.5, "Your code stopped with ZeroDivisionError"),
    ],
)
def test_the_student_is_told_what_is_wrong(answer, expected, words, capsys):
    check_task(answer, expected, hint="Use kN.")
    assert words in capsys.readouterr().out


def test_a_task_must_fail_unsolved_and_pass_solved():
    task, names = "area = ...\ncheck_task(area, 6)", {"check_task": check_task}
    try_task(task, "side = 2\narea = side * 3", names)
    assert names["area"] is ... and "side" not in names
    with pytest.raises(AssertionError, match="The solution fails"):
        try_task(task, "area = 5", names)
    with pytest.raises(AssertionError, match="before it is solved"):
        try_task(task.replace("...", "6"), "area = 6", names)
