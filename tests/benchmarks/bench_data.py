"""The readers' time and memory, from 10^5 to 10^6 rows of synthetic files, and how soon
they refuse an oversized archive."""

import bz2
import gzip
import lzma
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from support import files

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
REFUSE = """
import resource, sys, time
import psutil
from caching_kit import data

cap = psutil.Process().memory_info().vms + int(sys.argv[2])
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
start = time.thread_time()
try:
    data.read_popularity(sys.argv[1], max_bytes=20_000_000)
except ValueError as error:
    assert "Once unpacked" in str(error), error
    print(time.thread_time() - start)
"""
ROOM = 50_000_000  # bytes of memory in which an archive of 500 MB must be refused


def places(rows):
    return np.random.default_rng(1).normal([50, 10], 1, (rows, 2)).round(6).tolist()


def items(rows):
    return [f"/clips/{n}" for n in np.random.default_rng(1).integers(rows // 2, size=rows)]


def country(rows):
    return files.lines(
        f"LTE,1,{i % 3},7,{i},0,{lon},{lat},1000,5,1,1500000000,1600000000,0"
        for i, (lat, lon) in enumerate(places(rows))
    )


def log(rows):
    return [("time", "url"), *enumerate(items(rows))]


FILES = [
    ("read_stations", "CSV", country),
    ("read_stations", "KML", lambda rows: files.kml(places(rows))),
    ("read_popularity", "CSV", lambda rows: files.delimited(log(rows))),
    ("read_popularity", "xlsx", lambda rows: files.xlsx(log=log(rows))),
    ("read_popularity", "ods", lambda rows: files.ods(log=log(rows))),
    ("read_requests", "zipped web log", lambda n: files.zipped({"a": files.access_log(items(n))})),
]


def archives():
    """Streams of gzip, bz2 and xz may be joined end to end."""
    piece = b"a" * 10_000_000
    yield from ((kind.__name__, kind.compress(piece) * 50) for kind in (gzip, bz2, lzma))
    yield "ZIP", files.zipped({"a.csv": piece * 50})
    yield "xlsx", files.zipped({"xl/workbook.xml": piece * 50})


def run(program, content, before=(), after=()):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "synthetic"
        path.write_bytes(content)
        output = subprocess.check_output([sys.executable, "-c", program, *before, path, *after])
    return np.array(output.split(), float)


def main() -> bool:
    met, smallest = True, []
    for reader, form, make in FILES:
        small, large = (run(MEASURE, make(rows), [reader]) for rows in SIZES)
        time, memory = large / small
        print(
            f"{reader}, {form}: {small[0]:.2f} s and {small[1] / 1e6:.0f} MB for 10⁵ rows, "
            f"{large[0]:.2f} s and {large[1] / 1e6:.0f} MB for 10⁶: {time:.1f}× the time and "
            f"{memory:.1f}× the memory (target at most {GROWTH}×).",
            flush=True,
        )
        met &= bool(max(time, memory) <= GROWTH)
        smallest.append(small[0])
    for form, content in archives():
        (seconds,) = run(REFUSE, content, after=[str(ROOM)])
        ratio = seconds / min(smallest)
        print(
            f"500 MB in {form}: refused within {ROOM // 10**6} MB in {seconds:.3f} s, {ratio:.2f}× "
            "the quickest reading of 10⁵ rows (target at most 1×)."
        )
        met &= bool(ratio <= 1)
    return met
