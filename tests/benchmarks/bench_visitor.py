"""What a live visitor costs, with a forked kernel and with an ordinary one.

One visitor opens each lesson, and all stay. Processor time is the server's and the kernels', until
the widgets have arrived. Memory is the kernels' PSS, after their simulations and 30 moves each.
"""

import asyncio
from random import Random

import psutil
from support import hosting, lessons
from support.visitor import Visitor

SHARE, LIMIT_MB = 1 / 3, 60


async def costs(server):
    def seconds():
        main = psutil.Process(server.process.pid)
        return sum(sum(one.cpu_times()[:2]) for one in [main, *main.children(recursive=True)])

    before = seconds()
    visitors = [await Visitor(server).open(name) for name in lessons.LESSONS]
    work = (seconds() - before) / len(visitors)
    for visitor in visitors:
        await visitor.look_at_everything()
        random = Random(1)
        for _ in range(30):
            await visitor.move(random)
    sizes = [kernel.memory_full_info().pss / 1e6 for kernel in server.kernels()]
    once = warm.memory_full_info().pss / 1e6 if (warm := server.warm()) else 0
    print(
        f"{work:.2f} processor seconds and {sum(sizes) / len(sizes):.0f} MB a visitor "
        f"(the largest {max(sizes):.0f} MB), and {once:.0f} MB for the warm process"
    )
    return work, sum(sizes) / len(sizes)


def main():
    found = {}
    for label, flags in [("ordinary", ["--no-fork"]), ("forked", [])]:
        with hosting.course(*flags) as server:
            server.until_ready(forks=not flags)
            print(f"{label}: ", end="")
            found[label] = asyncio.run(costs(server))
    share = found["forked"][0] / found["ordinary"][0]
    print(f"processor time, forked ÷ ordinary: {share:.2f} (targets {SHARE:.2f} and {LIMIT_MB} MB)")
    return share <= SHARE and found["forked"][1] <= LIMIT_MB
