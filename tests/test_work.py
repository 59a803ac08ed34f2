"""A seed gives one result wherever the blocks run, and whatever interrupts them."""

import os
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import pytest

from fireworkbench import InputError, ValidityWarning, work
from fireworkbench._errors import warn_validity
from fireworkbench.assessment import Compartment, Loads, assess, time_equivalence
from fireworkbench.files import run_schedule
from fireworkbench.members import Protection, SteelColumn
from fireworkbench.reliability import (
    Gumbel,
    Normal,
    Problem,
    estimate,
    importance_sampling,
    monte_carlo,
    subset_simulation,
)
from fireworkbench.studies import find_study

VARIABLES = {"R": Normal(50, sd=5), "S": Gumbel(20, sd=4)}
PROBLEM = Problem(lambda R, S: R - S, VARIABLES)


def results(executor):
    return [
        monte_carlo(PROBLEM, 300_000, 4, executor),
        importance_sampling(PROBLEM, 70_000, 4, executor),
        subset_simulation(PROBLEM, 1000, 4, executor),
        estimate(PROBLEM, 4, executor=executor, max_evaluations=20_000),
    ]


@pytest.fixture(scope="module")
def client():
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "dashboard_address": None, "silence_logs": 50}
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        yield client


def test_threads_and_processes_agree():
    with ThreadPoolExecutor(1) as one, ProcessPoolExecutor(2, get_context("spawn")) as two:
        assert results(None) == results(one) == results(two)


def test_a_cluster_agrees(client):
    assert results(client.get_executor()) == results(None)
    assert monte_carlo(PROBLEM, executor=client) == monte_carlo(PROBLEM)


def test_assessments_and_equivalent_times_agree_on_a_cluster(client):
    office = Compartment(20, 12, 3.1, window_width=16, window_height=1.8)
    column = SteelColumn("HEB 240", 3500, 355, Protection.spray(30))

    def answers(executor):
        options = {"samples": 600, "seed": 2, "executor": executor}
        return [
            assess(column, Loads(900, 500), office, **options).point,
            time_equivalence(office, critical_temperature=550, **options).times.tolist(),
        ]

    with pytest.importorskip("distributed").get_task_stream(client) as stream:
        assert answers(client.get_executor()) == answers(None)
    assert stream.data


def test_the_command_line_runs_on_a_cluster(client, tmp_path, capsys):
    from fireworkbench.cli import main

    schedule = tmp_path / "members.csv"
    schedule.write_text("name,cov\nA,0.1\nB,0.2\nC,0.3\n")
    command = ["run", str(schedule), "--study", "composite_column.nomogram", "--json"]
    assert main(command) == 0
    local = capsys.readouterr().out
    with pytest.importorskip("distributed").get_task_stream(client) as stream:
        assert main([*command, "--scheduler", client.scheduler.address]) == 0
    assert capsys.readouterr().out == local
    assert len(stream.data) == 3


SCHEDULE = b"name,load_mean\nA,50\nB,60\nC,-1\nD,70\nE,80\n"


def sampled_schedule(content=SCHEDULE, **options):
    study = find_study("primer.margin")
    return run_schedule(content, study.case(seed=3), study.calculate, **options)


def test_a_sampled_schedule_agrees_on_a_cluster(client):
    there, here = sampled_schedule(executor=client.get_executor()), sampled_schedule()
    assert (there, there.csv(), here.errors) == (here, here.csv(), 1)


def test_a_schedule_resumes_and_never_takes_the_results_of_other_members(tmp_path):
    path, computed = tmp_path / "run.checkpoint", []

    class Counting(ThreadPoolExecutor):
        def submit(self, *task):
            computed.append(task)
            return super().submit(*task)

    def watcher(fraction, text):
        if fraction and fraction >= 0.4:
            raise KeyboardInterrupt

    for content, expected in (SCHEDULE, 2), (SCHEDULE.replace(b"50", b"55"), 4):
        with pytest.raises(KeyboardInterrupt), work.checkpointing(path, ""), work.watching(watcher):
            sampled_schedule()
        computed.clear()
        with work.checkpointing(path, ""), Counting(1) as pool:
            resumed = sampled_schedule(content, executor=pool)
        assert (resumed, len(computed)) == (sampled_schedule(content), expected)


def test_a_worker_killed_mid_run_changes_nothing(client, tmp_path):
    fuse = tmp_path / "fuse"

    def dying(R, S):
        if R.min() < 28 and not fuse.exists():
            fuse.touch()
            os._exit(1)
        return R - S

    result = monte_carlo(Problem(dying, VARIABLES, vectorised=True), 1e6, 1, client.get_executor())
    assert fuse.exists()
    assert result == monte_carlo(PROBLEM, 1e6, 1)


def test_few_blocks_are_in_flight():
    given = []
    with ThreadPoolExecutor(3) as pool:
        blocks = work.map_blocks(abs, (given.append(i) or -i for i in range(1000)), pool)
        assert [next(blocks), next(blocks)] == [0, 1]
    assert len(given) <= 7


def test_notices_come_back_from_blocks():
    with pytest.warns(ValidityWarning, match="far"):
        list(work.map_blocks(warn_validity, ["too far"] * 3))


def interrupted(path, key="inputs"):
    def watcher(fraction, text):
        if fraction and fraction > 0.5:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt), work.checkpointing(path, key), work.watching(watcher):
        monte_carlo(PROBLEM, 100_000, block=1000)


@pytest.mark.parametrize("torn", [0, 1, 9])
def test_a_run_resumes_with_the_same_result(tmp_path, torn):
    path, sizes = tmp_path / "run.checkpoint", []
    interrupted(path)
    os.truncate(path, path.stat().st_size - torn)
    counting = Problem(lambda R, S: sizes.append(len(R)) or R - S, VARIABLES, vectorised=True)
    with work.checkpointing(path, "inputs") as resumed:
        assert monte_carlo(counting, 100_000, block=1000) == monte_carlo(
            PROBLEM, 100_000, block=1000
        )
    assert resumed == 51 - bool(torn)
    assert len(sizes) == 100 - resumed
    assert not path.exists()


def test_a_checkpoint_is_written_as_the_run_goes(tmp_path):
    path = tmp_path / "run.checkpoint"
    with work.checkpointing(path, "inputs"):
        list(work.map_blocks(time.sleep, [1.05], keep="naps"))
        assert len(path.read_text().splitlines()) == 2


def test_other_inputs_start_afresh_and_other_files_are_kept(tmp_path):
    path = tmp_path / "run.checkpoint"
    interrupted(path, "old inputs")
    with work.checkpointing(path, "new inputs") as resumed:
        assert resumed == 0
    path.write_text("my notes")
    with pytest.raises(InputError, match="not a checkpoint"), work.checkpointing(path, "inputs"):
        pass
    assert path.read_text() == "my notes"
