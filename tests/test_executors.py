"""A seed gives the same numbers with any executor and any number of workers."""

import multiprocessing
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pytest

from caching_kit import edge, plane

USERS = {"files": 100, "black": 40, "white": 40, "both": 20, "trials": 3500, "seed": 7}


def simulations(executor):
    estimates = [
        plane.simulate(
            "coded",
            parts=[2, 8],
            layout=plane.Poisson(density=2e-5),
            cost=plane.power_cost(exponent=2),
            layouts=400,
            seed=7,
            executor=executor,
        ),
        edge.simulate_load("ecc", cache=[20, 50], executor=executor, **USERS),
        edge.simulate_outage("ecc", cache=[20, 25], capacity=43, executor=executor, **USERS),
        edge.simulate_chain(
            "ecc", files=20, cache=[5], single=[3, 4, 5], shared=[1, 2], seed=7, executor=executor
        ),
    ]
    return [(found.mean.tolist(), found.standard_error.tolist()) for found in estimates]


@pytest.fixture(scope="module")
def alone():
    return simulations(None)


@pytest.mark.parametrize("workers", [1, 3])
def test_threads(alone, workers):
    with ThreadPoolExecutor(workers) as executor:
        assert simulations(executor) == alone


def test_processes(alone):
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as executor:
        assert simulations(executor) == alone


def test_a_local_dask_cluster(alone):
    from distributed import Client, LocalCluster

    local = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    local["scheduler_kwargs"] = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=2, **local) as cluster, Client(cluster) as client:
        assert simulations(client.get_executor()) == alone


def test_something_else_is_named():
    with pytest.raises(ValueError, match=r"executor must be a concurrent\.futures executor"):
        simulations(4)
