"""The readers' time and memory, from 10^5 to 10^6 rows of synthetic files."""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

SIZES, GROWTH = (10**5, 10**6), 15  # linear growth is 10; the rest allows for noise
# A fresh process for each reading, so that the peak of memory is the reading's own.
MEASURE = """
import sys, threading, time
import psutil
from caching_kit import data

process, done = psutil.Process(), threading.Event()
sizes = [process.memory_info().rss]

def watch():
    while not done.wait(0.005):
        sizes.append(process.memory_info().rss)

threading.Thread(target=watch, daemon=True).start()
start = time.thread_time()
try:
    getattr(data, sys.argv[1])(sys.argv[2])
except data.Ambiguous as question:
    assert question.sites  # the search for the densest window is part of the work
print(time.thread_time() - start, max(sizes) - sizes[0])
"""


def country(rows, rng):
    for i, (lon, lat) in enumerate(rng.normal([10, 50], 1, (rows, 2)).tolist()):
        yield f"LTE,1,{i % 3},7,{i},0,{lon:.6f},{lat:.6f},1000,5,1,1500000000,1600000000,0\n"


def log(rows, rng):
    yield "time,url,bytes\n"
    for i, item in enumerate(rng.integers(rows // 2, size=rows).tolist()):
        yield f"{i},/clips/{item},1000\n"


def measure(reader, lines):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "synthetic.csv"
        with path.open("w") as file:
            file.writelines(lines)
        output = subprocess.check_output([sys.executable, "-c", MEASURE, reader, path])
    return np.array(output.split(), float)


def main() -> bool:
    met = True
    for reader, make in (("read_stations", country), ("read_popularity", log)):
        small, large = (measure(reader, make(rows, np.random.default_rng(1))) for rows in SIZES)
        time, memory = large / small
        print(
            f"{reader}: {small[0]:.2f} s and {small[1] / 1e6:.0f} MB for 10⁵ rows, "
            f"{large[0]:.2f} s and {large[1] / 1e6:.0f} MB for 10⁶: {time:.1f}× the time and "
            f"{memory:.1f}× the memory (target at most {GROWTH}×)."
        )
        met &= bool(max(time, memory) <= GROWTH)
    return met


if __name__ == "__main__":
    raise SystemExit(not main())
