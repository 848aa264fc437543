"""The LRU curve at 100 sizes from one pass, against libcachesim run once for each size."""

import tempfile
import time
from pathlib import Path
from timeit import repeat

import numpy as np
from support import oracle

from caching_kit import eviction, popularity

TARGET, ITEMS = 10, 100_000
SIZES = np.linspace(500, 50_000, 100).astype(int)


def main():
    wanted = popularity.zipf(files=ITEMS, exponent=0.8)
    requests = np.random.default_rng(1).choice(ITEMS, 10**6, p=wanted)

    def ours(count):
        some = requests[:count]
        return min(repeat(lambda: eviction.replay("lru", some, cache=SIZES), number=1, repeat=5))

    with tempfile.TemporaryDirectory() as folder:
        trace = Path(folder, "trace.bin")
        oracle.write_trace(trace, requests)
        start = time.perf_counter()
        expected = [oracle.hits("lru", trace, size) for size in SIZES]
        theirs = time.perf_counter() - start
    agree = eviction.replay("lru", requests, cache=SIZES).tolist() == expected
    tenth, whole = ours(10**5), ours(10**6)
    allowed = 10 * np.log(1e6) / np.log(1e5)
    print(
        f"10^6 requests at 100 sizes: {whole:.2f} s, libcachesim {theirs:.1f} s: "
        f"{theirs / whole:.0f}× faster (target {TARGET}×). The hits "
        f"{'agree' if agree else 'DIFFER'}.\nTen times the requests take {whole / tenth:.1f}× the "
        f"time (n log n: {allowed:.0f}×)."
    )
    return agree and theirs / whole >= TARGET and whole / tenth <= allowed
