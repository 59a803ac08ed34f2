import pickle

import pytest

from fireworkbench import Notice
from fireworkbench.answers import Answer

VOID = Notice("The fire is outside the model's range.", "fire.range", "withhold")


def test_a_notice_is_a_string_that_keeps_its_code_between_processes():
    copy = pickle.loads(pickle.dumps(VOID))
    assert copy == "The fire is outside the model's range."
    assert (copy.code, copy.weight) == ("fire.range", "withhold")


def test_an_unknown_weight_is_refused():
    with pytest.raises(ValueError, match="weight"):
        Notice("Words.", "code", "severe")


def test_no_answer_keeps_a_pass_beside_a_reason_to_withhold_it():
    answer = Answer("It holds.", verdict="pass", notices=["Take care.", VOID])
    assert answer.verdict == "withheld"
    assert VOID in answer.sentence
    assert answer.notices == [VOID, "Take care."]
    assert Answer("It fails.", verdict="fail", notices=[VOID]).verdict == "fail"


def test_what_is_always_true_moves_to_the_assumptions():
    general = Notice("Creep is left out.", "creep", "assumption")
    answer = Answer("It holds.", notices=[general], assumptions=["It is pinned."])
    assert (answer.notices, answer.assumptions) == ([], ["It is pinned.", general])
