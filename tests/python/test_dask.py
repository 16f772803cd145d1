"""A real cluster of two worker processes on the loopback interface."""

import os
import signal
from concurrent.futures import Executor

import numpy as np
import pytest
from pandas.testing import assert_frame_equal

import structbreak as sb
from structbreak._batch.executor import map_chunks

distributed = pytest.importorskip("distributed")


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    cluster = distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        processes=True,
        host="127.0.0.1",
        dashboard_address=None,
        # Even without a dashboard the scheduler serves health pages, by default on all interfaces.
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        local_directory=str(tmp_path_factory.mktemp("dask")),
    )
    with cluster, distributed.Client(cluster) as connected:
        yield connected


@pytest.fixture(scope="module")
def frame():
    values = np.random.default_rng(2).normal(size=(80, 130))
    values[40:, 0] += 2.5
    values[:, 7] = 1.0
    return values


class LosesAWorker(Executor):
    """Ends one of the cluster's workers once it has delivered and more chunks are out."""

    def __init__(self, client):
        self.executor = client.get_executor()
        self.victim = min(client.run(os.getpid).values())
        self.futures = []

    def submit(self, task):
        self.futures.append(self.executor.submit(task))
        if len(self.futures) == 10:
            self.futures[-1].result()
        if len(self.futures) == 30:
            os.kill(self.victim, signal.SIGKILL)
        return self.futures[-1]


def test_cluster_gives_the_rows_of_one_thread(client, frame):
    rows = sb.screen(frame, executor=client.get_executor())
    assert_frame_equal(rows, sb.screen(frame, threads=1), check_exact=True)


def test_cluster_gives_the_rejection_rates_of_one_thread(client):
    designs = {shift: sb.designs.mean_shift(60, ar=0.3, shift=shift) for shift in (0, 5)}
    study = {"test": sb.mean_shift, "design": designs, "replications": 120, "null": designs[0]}
    found = sb.rejection_rate(**study, executor=client.get_executor()).to_frame()
    assert_frame_equal(found, sb.rejection_rate(**study, threads=1).to_frame(), check_exact=True)


def test_equal_chunks_are_each_run(client):
    found = map_chunks(os.urandom, [16] * 6, client.get_executor(), total=6, progress=False)
    assert len(set(found)) == 6


def test_a_client_is_told_to_give_its_executor(client, frame):
    with pytest.raises(sb.InputError, match="get_executor"):
        sb.screen(frame, executor=client)


def test_losing_a_worker_midway_changes_nothing(client, frame):
    executor = LosesAWorker(client)
    rows = sb.screen(frame, executor=executor)
    assert executor.victim not in client.run(os.getpid, on_error="ignore").values()
    assert_frame_equal(rows, sb.screen(frame, threads=1), check_exact=True)
