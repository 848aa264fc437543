"""The exact edge results against the paper's nested sums and Monte Carlo, and their memory."""

import tracemalloc
from timeit import repeat

import numpy as np
from support import nested_sums

from caching_kit import edge
from caching_kit.edge import _occupancy, _outage

SPEED_UP, MEGABYTES, TRIALS = 100, 500, 10**5
SCHEMES = ("mds", "ecc")
NETWORK = {"files": 100, "black": 40, "white": 40, "both": 20}
CACHE = np.arange(101)


def forget():
    for module in (_occupancy, _outage, nested_sums):
        for function in vars(module).values():
            if hasattr(function, "cache_clear"):
                function.cache_clear()


def cold(function, runs):
    """The best time of a call that finds nothing remembered."""
    return min(repeat(function, setup=forget, number=1, repeat=runs))


def load_curve():
    def exact():
        return [edge.average_load(scheme, **NETWORK, cache=CACHE) for scheme in SCHEMES]

    def nested():  # at its best: the sums are found once for all M, and each Δ^m 0^n only once
        return nested_sums.loads(*NETWORK.values())

    ours, theirs = cold(exact, 50), cold(nested, 3)
    agree = np.allclose(exact(), nested(), rtol=1e-9)
    print(
        f"Both load curves at N = u = 100: {ours * 1e3:.2f} ms, nested sums {theirs * 1e3:.0f} ms: "
        f"{theirs / ours:.0f}× faster (target {SPEED_UP}×). They {'agree' if agree else 'DIFFER'}."
    )
    return agree and theirs / ours >= SPEED_UP


def outage_curve():
    setting = NETWORK | {"capacity": 40}
    ours = cold(lambda: edge.outage("ecc", **setting, cache=CACHE), 10)
    theirs = cold(
        lambda: edge.simulate_outage("ecc", **setting, cache=20, trials=TRIALS, seed=1), 2
    )
    print(
        f"Exact ECC outage for every M: {ours * 1e3:.1f} ms, {TRIALS:,} trials for one M "
        f"{theirs * 1e3:.0f} ms: {theirs / ours:.0f}× faster (target 1×)."
    )
    return ours < theirs


def memory():
    forget()
    tracemalloc.start()
    users = {"black": 40_000, "white": 40_000, "both": 20_000}
    edge.average_load("ecc", files=10**5, cache=np.arange(10**5 + 1), **users)
    peak = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    print(
        f"Exact ECC load for every M at N = u = 100,000: {peak:.0f} MB allocated (limit "
        f"{MEGABYTES})."
    )
    return peak <= MEGABYTES


def main() -> bool:
    results = [load_curve(), outage_curve(), memory()]
    return all(results)


if __name__ == "__main__":
    raise SystemExit(0 if main() else 1)
