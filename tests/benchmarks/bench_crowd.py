"""A hundred live visitors at once, and a thousand who only read, beside one visitor alone.

They arrive together, spread over the lessons. When all have their controls, each moves a random
slider, thinks for up to six seconds, and repeats. The readers come during that, 100 at a time.
"""

import asyncio
import time
from itertools import cycle, islice
from random import Random

import numpy as np
from support import hosting, lessons
from support.visitor import Visitor

VISITORS, READERS, MOVES, THINKING = 100, 1000, 10, 6


async def timed(work):
    start = time.perf_counter()
    return await work, time.perf_counter() - start


async def all_of(what, jobs):
    """The results of the jobs, and whether all succeeded. Each gives a result and its time."""
    done = await asyncio.gather(*jobs, return_exceptions=True)
    failed = [one for one in done if isinstance(one, BaseException)]
    good = [one for one in done if not isinstance(one, BaseException)]
    middle, tail = np.percentile(np.hstack([seconds for _, seconds in good]), [50, 95])
    print(
        f"  {what}: {len(failed)} of {len(done)} failed; {middle:.3f} s at the median, "
        f"{tail:.3f} s at the 95th percentile",
        *map(repr, failed[:3]),
        flush=True,
    )
    return [result for result, _ in good], not failed


async def play(visitor, seed):
    random, times = Random(seed), []
    for _ in range(MOVES):
        await asyncio.sleep(random.uniform(0, THINKING))
        times.append(await visitor.move(random))
    return None, times


async def crowd(server, live, readers):
    room = asyncio.Semaphore(100)

    async def read(name):
        async with room:
            return None, (await timed(Visitor(server).read(name)))[1]

    def names(count):
        return islice(cycle(lessons.LESSONS), count)

    print(f"{live} live, {readers} reading")
    visitors, opened = await all_of(
        "opening", [timed(Visitor(server).open(n)) for n in names(live)]
    )
    (_, moved), (_, shown) = await asyncio.gather(
        all_of("a move", [play(visitor, seed) for seed, visitor in enumerate(visitors)]),
        all_of("a page to read", [read(name) for name in names(readers)]),
    )
    memory = sum(kernel.memory_full_info().pss for kernel in server.kernels()) / 1e9
    print(f"  {len(server.kernels())} kernels, {memory:.1f} GB")
    await asyncio.gather(*(visitor.leave() for visitor in visitors))
    return opened and moved and shown


def main():
    with hosting.course() as server:
        server.until_ready()
        return all(asyncio.run(crowd(server, *size)) for size in [(1, 1), (VISITORS, READERS)])
