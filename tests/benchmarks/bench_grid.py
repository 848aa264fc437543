"""The density solver against cvxpy, and the Zipf solver against itself on a far larger library."""

from functools import partial
from timeit import repeat

import cvxpy as cp
import numpy as np

from caching_kit import grid
from caching_kit.popularity import zipf

FASTER, SLOWER = 100, 10
FILES, CACHE, EXPONENT = 10**4, 2, 1.2  # as many nodes as files, so that many are stored once


def fastest(function, times):
    return min(repeat(function, number=1, repeat=times))


def main() -> bool:
    p, costs = zipf(files=FILES, exponent=EXPONENT), []

    def with_cvxpy():
        copies = cp.Variable(FILES)  # scaled better than densities are
        travel = np.sqrt(FILES) * p @ cp.power(copies, -0.5) - 1
        limits = [copies >= 1, copies <= FILES, cp.sum(copies) <= CACHE * FILES]
        costs.append(cp.Problem(cp.Minimize(travel), limits).solve())

    solve = partial(grid.optimal_replication, p, nodes=FILES, cache=CACHE)
    ours, theirs = fastest(solve, 30), fastest(with_cvxpy, 2)
    agree = bool(np.isclose(solve().cost, costs[0], rtol=1e-4))
    print(
        f"Optimal densities of {FILES:,} files: {ours * 1e3:.2f} ms, cvxpy {theirs * 1e3:,.0f} "
        f"ms: {theirs / ours:,.0f}× faster (target {FASTER}×). The costs "
        f"{'agree' if agree else 'DIFFER'}."
    )
    small, large = (
        fastest(
            partial(grid.zipf_replication, files=m, exponent=EXPONENT, nodes=m, cache=CACHE), 50
        )
        for m in (FILES, 10**12)
    )
    print(
        f"Zipf solver: {small * 1e3:.2f} ms for 10⁴ files and {large * 1e3:.2f} ms for 10¹²: "
        f"{large / small:.1f}× the time (target at most {SLOWER}×)."
    )
    return agree and theirs / ours >= FASTER and large / small <= SLOWER


if __name__ == "__main__":
    raise SystemExit(0 if main() else 1)
