"""The LRU curve at 100 sizes from one pass, against libcachesim run once for each size."""

import tempfile
import time
from pathlib import Path
from timeit import repeat

import numpy as np
from support import oracle

from caching_kit import eviction, popularity

TARGET = 10
SIZES = np.linspace(500, 50_000, 100).astype(int)


def stream(count):
    """The library grows with the stream, so that the same share of the requests are repeats."""
    wanted = popularity.zipf(files=count // 10, exponent=0.8)
    return np.random.default_rng(1).choice(len(wanted), count, p=wanted)


def ours(requests):
    return min(repeat(lambda: eviction.replay("lru", requests, cache=SIZES), number=1, repeat=3))


def main():
    requests = stream(10**6)
    with tempfile.TemporaryDirectory() as folder:
        trace = Path(folder, "trace.bin")
        oracle.write_trace(trace, requests)
        start = time.perf_counter()
        expected = [oracle.hits("lru", trace, size) for size in SIZES]
        theirs = time.perf_counter() - start
    agree = eviction.replay("lru", requests, cache=SIZES).tolist() == expected
    times = {5: ours(stream(10**5)), 6: ours(requests), 7: ours(stream(10**7))}
    print(
        f"10^6 requests at 100 sizes: {times[6]:.2f} s, libcachesim {theirs:.1f} s: "
        f"{theirs / times[6]:.0f}× faster (target {TARGET}×). "
        f"The hits {'agree' if agree else 'DIFFER'}."
    )
    met = agree and theirs / times[6] >= TARGET
    for power in (5, 6):
        growth, allowed = times[power + 1] / times[power], 10 * (power + 1) / power
        print(f"10^{power} to 10^{power + 1}: {growth:.1f}× the time (n log n: {allowed:.1f}×).")
        met &= growth <= allowed
    return met
