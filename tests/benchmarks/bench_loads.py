"""Two hundred page loads in a row, round the lessons: none may hang or leave a kernel."""

import asyncio
import time
from itertools import cycle, islice

import numpy as np
from support import hosting, lessons
from support.visitor import Visitor

LOADS, PATIENCE = 200, 60


async def load_all(server):
    times, hung = [], 0
    for name in islice(cycle(lessons.LESSONS), LOADS):
        start = time.perf_counter()
        try:
            visitor = await asyncio.wait_for(Visitor(server).open(name), PATIENCE)
        except TimeoutError:
            hung += 1
            continue
        times.append(time.perf_counter() - start)
        await visitor.leave()
    return times, hung


def main():
    with hosting.course() as server:
        server.until_ready()
        times, hung = asyncio.run(load_all(server))
        left = len(server.kernels())
    print(
        f"{LOADS} loads: {hung} hung, {left} kernels left over. The slowest took "
        f"{max(times) / np.median(times):.1f}× the median of {np.median(times):.1f} s."
    )
    return hung == left == 0
