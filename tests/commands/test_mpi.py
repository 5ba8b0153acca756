"""Searches over real MPI ranks."""

import json
import os
import signal
from pathlib import Path

import pytest
from cluster import OPEN_MPI, private_network, require_mpi_build, require_programs
from run_files import ENDLESS, attribute, course, finished, quick_search, started, timeless, wait_for


@pytest.fixture
def mpirun(firebreak):
    require_programs("mpirun")
    require_mpi_build()
    firebreak.env.update(OPEN_MPI)
    with private_network() as inside:
        yield [*inside, "mpirun", "--oversubscribe", "--bind-to", "none"]


def rank_process(launcher, rank):
    for task in Path(f"/proc/{launcher.pid}/task").iterdir():
        for child in (task / "children").read_text().split():
            if f"OMPI_COMM_WORLD_RANK={rank}".encode() in Path(f"/proc/{child}/environ").read_bytes().split(b"\0"):
                return int(child)
    raise AssertionError(f"there is no rank {rank}")


def test_any_number_of_ranks_gives_the_result_of_one_process(firebreak, mpirun, small_world, tmp_path):
    search = ["optimise", *quick_search(small_world), "--json"]
    alone = firebreak.json(*search, "--out", "alone.h5", "--max-evaluations", 600)
    first = finished(firebreak, [*mpirun, "-n", 3, *firebreak.command(*search, "--out", "run.h5", "--mpi",
                                                                      "--max-evaluations", 333)])
    assert first.returncode == 0 and "3 threads in 3 ranks" in first.stderr, first.stderr

    # The second rank has more threads, and works in a folder without the run.
    (tmp_path / "elsewhere").mkdir()
    resume = firebreak.command("resume", "run.h5", "--mpi", "--max-evaluations", 600, "--json", "--threads")
    second = finished(firebreak, [*mpirun, "-n", 1, *resume, 1, ":", "-n", 1, "--wdir", "elsewhere", *resume, 2])
    assert timeless(json.loads(second.stdout)) == timeless(alone)
    assert course(tmp_path / "run.h5") == course(tmp_path / "alone.h5")


@pytest.mark.parametrize("rank", [0, 1])
def test_a_signal_to_any_one_rank_saves_the_run(firebreak, mpirun, small_world, tmp_path, rank):
    search = ["optimise", *quick_search(small_world)]
    endless = firebreak.command(*search, "--out", "run.h5", "--mpi", *ENDLESS)
    with started(firebreak, [*mpirun, "-n", 2, *endless]) as job:
        wait_for((tmp_path / "run.h5").exists)
        os.kill(rank_process(job, rank), signal.SIGUSR1)
        assert job.wait(60) == 75
    assert attribute(tmp_path / "run.h5", "stopped") == "signal"
    limit = ("--max-evaluations", attribute(tmp_path / "run.h5", "evaluations") + 50)
    firebreak.run("resume", "run.h5", *limit)
    firebreak.run(*search, "--out", "alone.h5", *limit)
    assert course(tmp_path / "run.h5") == course(tmp_path / "alone.h5")


def test_a_rank_that_hangs_does_not_hold_up_the_checkpoint(firebreak, mpirun, small_world, tmp_path):
    search = firebreak.command("optimise", *quick_search(small_world), "--out", "run.h5", "--mpi", *ENDLESS)
    with started(firebreak, [*mpirun, "-n", 2, *search]) as job:
        wait_for((tmp_path / "run.h5").exists)
        leader, helper = rank_process(job, 0), rank_process(job, 1)
        os.kill(helper, signal.SIGSTOP)
        os.kill(leader, signal.SIGUSR1)
        wait_for(lambda: attribute(tmp_path / "run.h5", "stopped") == "signal")
        os.kill(helper, signal.SIGCONT)
        assert job.wait(60) == 75


def test_bad_input_on_rank_0_ends_all_ranks_with_one_message(firebreak, mpirun):
    done = finished(firebreak, [*mpirun, "-n", 2, *firebreak.command("resume", "missing.h5", "--mpi")])
    assert done.returncode == 2 and done.stderr.count("missing.h5") == 1


def test_the_death_of_a_rank_ends_the_job_and_leaves_a_checkpoint(firebreak, mpirun, small_world, tmp_path):
    search = firebreak.command("optimise", *quick_search(small_world), "--out", "run.h5", "--mpi", *ENDLESS)
    with started(firebreak, [*mpirun, "-n", 2, *search]) as job:
        wait_for((tmp_path / "run.h5").exists)
        os.kill(rank_process(job, 1), signal.SIGKILL)
        assert job.wait(60) != 0
    assert firebreak.json("show", "run.h5")["evaluations"] > 0
