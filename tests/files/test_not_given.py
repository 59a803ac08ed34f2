"""A case knows which inputs its file, link or row lacked, and notices keep their weight."""

import json
import pickle
import warnings

import numpy as np
import pytest

from fireworkbench import InputError, Notice, _checks, work
from fireworkbench._errors import collect_notices, warn_validity
from fireworkbench.answers import Answer, answers_of, final
from fireworkbench.cases import Case, choice, quantity
from fireworkbench.files import answer_to_dict, case_from_toml, case_to_toml

OLD_FILE = 'format = 1\nstudy = "Room"\nopening_factor = 0.02\n'
REASON = Notice("The room is too large.", "room.size", "withhold")


class Room(Case):
    openings: str = choice("windows", "Openings", {"windows": "Windows", "factor": "By factor"})
    opening_factor: float = quantity(0.04, "Factor", low=0, high=1, when={"openings": ("factor",)})
    window: float = quantity(2, "Window", unit="m", low=0, high=9, when={"openings": ("windows",)})
    height: float = quantity(3, "Height", unit="m", low=1, high=9)

    @classmethod
    def _fill_newer(cls, given, *, stored):
        return {"openings": "factor"} if "opening_factor" in given else {}


def answer_to(case):
    return final(answers_of(lambda _: Answer("Safe.", verdict="pass"), case))


def test_the_answer_to_a_stored_case_says_what_was_taken():
    case = case_from_toml(OLD_FILE, Room)
    assert case == Room(openings="factor", opening_factor=0.02)
    assert hash(case) == hash(Room(openings="factor", opening_factor=0.02))
    (notice,) = answer_to(pickle.loads(pickle.dumps(case))).notices
    assert notice.code == "case.not_given"
    assert notice.endswith(": Openings = By factor; Height = 3 m.")
    assert answer_to(case.replace(height=4)).notices[0].endswith(": Openings = By factor.")
    assert not answer_to(case_from_toml(case_to_toml(case), Room)).notices
    assert not answer_to(Room(height=4)).notices


def test_an_older_input_keeps_its_effect_however_it_is_given():
    given = {"opening_factor": 0.1}
    for case in Room(**given), Room().replace(**given), Room()._with_row(given):
        assert case.openings == "factor"
    assert Room(**given, openings="windows").openings == "windows"


def test_masked_entries_are_refused_or_dropped():
    values = np.ma.array([30, 999, 31], mask=[0, 1, 0])
    for given in values, list(values), [values, values]:
        with pytest.raises(InputError, match="masked"):
            _checks.numbers("values", given)
    assert _checks.drop_masked([0, 1, 2], values) == ([0, 2], [30, 31])
    assert _checks.numbers("values", np.ma.array([1, 2])).tolist() == [1, 2]


def test_a_notice_keeps_its_weight_in_a_warning_and_in_json():
    with warnings.catch_warnings(record=True, action="always") as caught:
        warn_validity(REASON)
    assert caught[0].message.notice.code == "room.size"
    answer = Answer("Safe.", verdict="pass", notices=[str(REASON), REASON])
    data = json.loads(json.dumps(answer_to_dict(answer)))
    assert data["verdict"] == "withheld"
    assert data["notice_details"] == [{"text": REASON, "code": "room.size", "weight": "withhold"}]


def test_a_notice_keeps_its_weight_in_a_checkpoint(tmp_path):
    path = tmp_path / "run.checkpoint"
    with pytest.raises(KeyboardInterrupt), work.checkpointing(path, "key"), collect_notices():
        list(work.map_blocks(warn_validity, [REASON, REASON], keep="blocks"))
        raise KeyboardInterrupt
    with work.checkpointing(path, "key") as resumed, collect_notices() as notices:
        list(work.map_blocks(pytest.fail, ["", ""], keep="blocks"))
    assert (resumed, [notice.weight for notice in notices]) == (2, ["withhold"])
