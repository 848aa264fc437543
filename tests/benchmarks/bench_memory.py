"""A visitor's kernel: its size on every lesson, and its growth over 1,000 slider moves."""

import asyncio
from random import Random

from support import hosting, lessons
from support.visitor import Visitor

LIMIT_MB, GROWTH = 200, 1.02
LONG_VISITS = ["02-cost-and-miss", "07-backhaul"]


async def visit(server, name):
    others = set(server.kernels())
    visitor, random = await Visitor(server).open(name), Random(1)
    (kernel,) = set(server.kernels()) - others

    async def after(moves):
        for _ in range(moves):
            await visitor.move(random)
        return kernel.memory_info().rss / 1e6

    await visitor.look_at_everything()
    resident, growth = await after(30), 1
    own = kernel.memory_full_info().uss / 1e6
    report = f"{name:22} {resident:4.0f} MB resident, {own:4.0f} MB its own"
    if name in LONG_VISITS:
        warm, end = await after(300), await after(1000)  # the first moves fill bounded caches
        report += f"; {warm:.0f} MB after 300 more moves, {end:.0f} MB after a further 1,000"
        resident, growth = end, end / warm
    print(report, flush=True)
    await visitor.leave()
    return resident, growth


def main():
    with hosting.course("--no-fork") as server:  # so that all of a kernel's memory is its own
        sizes, growths = zip(
            *(asyncio.run(visit(server, name)) for name in lessons.LESSONS), strict=True
        )
    print(
        f"largest {max(sizes):.0f} MB (target {LIMIT_MB}), "
        f"growth {max(growths):.3f}× (target {GROWTH}×)"
    )
    return max(sizes) <= LIMIT_MB and max(growths) <= GROWTH
