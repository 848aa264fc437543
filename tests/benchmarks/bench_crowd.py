"""Thirty visitors at once, spread over the lessons, beside one visitor alone.

They arrive together. When all have their page, each moves a random slider to a random value,
pauses for up to half a second, and repeats. Most pauses are too short to start a simulation.
"""

import asyncio
import time
from itertools import cycle, islice
from random import Random

import numpy as np
from support import hosting, lessons
from support.visitor import Visitor

VISITORS, MOVES = 30, 40


async def play(visitor, seed):
    random, times = Random(seed), []
    for _ in range(MOVES):
        await asyncio.sleep(random.uniform(0, 0.5))
        times.append(await visitor.move(random))
    return times


async def crowd(server, names):
    start = time.perf_counter()
    pages = await asyncio.gather(
        *(Visitor(server).open(name) for name in names), return_exceptions=True
    )
    opened = time.perf_counter() - start
    visitors = [page for page in pages if isinstance(page, Visitor)]
    times = await asyncio.gather(*(play(visitor, seed) for seed, visitor in enumerate(visitors)))
    memory = sum(kernel.memory_full_info().uss for kernel in server.kernels()) / 1e9
    await asyncio.gather(*(visitor.leave() for visitor in visitors))
    middle, tail = 1000 * np.percentile(np.concatenate(times), [50, 95])
    failed = [page for page in pages if not isinstance(page, Visitor)]
    print(
        f"{len(names):2} at once: {len(failed)} failed pages, all open in {opened:.0f} s, "
        f"{memory:.1f} GB; "
        f"a move takes {middle:.0f} ms at the median and {tail:.0f} ms at the 95th percentile",
        *map(repr, failed),
    )
    return not failed


def main():
    names = list(islice(cycle(lessons.LESSONS), VISITORS))
    with hosting.course() as server:
        return all([asyncio.run(crowd(server, names[:1])), asyncio.run(crowd(server, names))])
