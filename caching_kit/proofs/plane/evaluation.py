"""Section IV: what the paper says of its figures."""

from typing import Any

import numpy as np

from caching_kit import plane
from caching_kit.estimate import Estimate
from caching_kit.papers import PLANE

from ..machinery.claim import Finding, Grade
from ..machinery.derivation import require
from ..machinery.entry import Check, Entry, Says, require_consistent, where
from ..machinery.notation import tex
from .symbols import COST, DENSITY, MISS, REACH, lam

CONTEXT = """The paper puts numbers to its formulas, at the density of the base stations in a part
    of Berlin. See lessons 2 and 4."""
WINDOW: dict[str, Any] = {"width": PLANE.width, "height": PLANE.height}
STATIONS, FIELD_SIZE, TARGET = PLANE.stations, PLANE.field_size, 0.01
PRICE = plane.power_cost(exponent=COST["exponent"], max_distance=REACH)


def _exact() -> dict[str, Any]:
    return {"uncoded": plane.uncoded_cost, "coded": plane.coded_cost}


@Entry
def station_density() -> Check:
    width, height = WINDOW.values()
    yield Says(
        "Section IV, density",
        f"""The real network, in {width:,} m by {height:,} m, has {tex(lam, "=", DENSITY)}.""",
        note=f"""The text gives no count of stations. We infer {STATIONS} from the density and the
        area.""",
    )
    # The sides are quoted to the nearest 10 m.
    low, high = (STATIONS / ((width + error) * (height + error)) for error in (5, -5))
    require(low < DENSITY < high, f"{STATIONS} stations do not give this density")
    return f"Given the rounding of the sides, they mean a density from {low:.4g} to {high:.4g}."


@Entry
def figure_4() -> Check:
    yield Says(
        "Fig. 4",
        f"""At {where(q=FIELD_SIZE)} the simulated uncoded cost follows Theorem 3, and the coded
        cost stays very close to that of the ideal code.""",
        note="We check the description in the text, not the plotted points.",
    )
    parts, few = np.arange(1, 21), np.array([2, 5, 10])
    real = plane.coded_cost(parts=parts, **COST, field_size=FIELD_SIZE, allow_zero=True)
    excess = (real / plane.coded_cost(parts=parts, **COST)).max() - 1
    require(excess < 0.005, "the coded cost is not close to its lower bound")
    run: dict[str, Any] = {"parts": few, "cost": PRICE, "layouts": 4000, "placements": 2, "seed": 4}
    worst = 0.0
    for strategy, exact in _exact().items():
        estimate = plane.simulate(strategy, layout=plane.Poisson(density=DENSITY), **run)
        worst = max(worst, require_consistent(estimate, exact(parts=few, **COST), strategy))
    return f"""The exact coded cost is at most {excess:.2%} above the ideal one for k up to 20.
        Simulations of both strategies are within {worst:.1f} standard errors of Theorem 3."""


@Entry
def clustering() -> Check:
    yield Says(
        "Fig. 6, clustering",
        """On the real, clustered network both costs are lower than on a Poisson layout, and the
        uncoded cost falls more.""",
        note="""We do not have the stations. The paper reports one map, with the client kept in its
        centre, and some synthetic maps behave likewise. On average, clustering raises the cost.""",
        unseen=True,
    )
    maps, parts = 40, 5

    def ratios(client: str, seed: int) -> list[float]:
        city = plane.clustered_positions(
            stations=STATIONS, clusters=10, spread=100, **WINDOW, seed=seed
        )
        layout = plane.Stations(city, **WINDOW, client=client)
        run: dict[str, Any] = {"cost": PRICE, "layouts": 300, "placements": 2, "seed": seed}
        return [
            plane.simulate(name, parts=parts, layout=layout, **run).mean
            / exact(parts=parts, **COST)
            for name, exact in _exact().items()
        ]

    average = Estimate.of([ratios("anywhere", seed) for seed in range(maps)])
    require((average.mean - 4 * average.standard_error > 1).all(), "clustering is no dearer")
    cheaper = sum(max(ratios("centre", seed)) < 1 for seed in range(maps))
    require(0 < cheaper < maps, "all the maps agree for a client in the centre")
    return f"""On {maps} synthetic clustered maps with k = {parts}, the uncoded and coded costs
        average {average.mean[0]:.2f} and {average.mean[1]:.2f} times the Poisson ones. With the
        client in the centre, {cheaper} of the maps beat Poisson under both strategies."""


def _most_parts(strategy: str, most: int) -> str:
    miss: Any = plane.coded_miss if strategy == "coded" else plane.uncoded_miss
    met, missed = miss(parts=[most, most + 1], **MISS)
    require(met <= TARGET < missed, f"the limit is not {most} parts")
    require(plane.max_parts(strategy, **MISS, target=TARGET) == most, "max_parts disagrees")
    return f"The miss probability is {met:.4f} for {most} parts and {missed:.4f} for {most + 1}."


@Entry
def uncoded_parts() -> Check:
    printed, most = 5, 4
    yield Says(
        f"Section IV, {printed} parts",
        f"""For a miss probability of at most {TARGET} with {where(r=REACH)} m, an uncoded file
        should have no more than {printed} parts.""",
        f"""By the paper's own formula the limit is {most}: with {printed} parts the target is just
        missed. The number was probably read off a plot, and the slip only strengthens the case for
        coding.""",
        finding=Finding(Grade.MISPRINT, "The uncoded limit is one part too high"),
    )
    require(printed == most + 1, "the printed limit is not the first to miss the target")
    return _most_parts("uncoded", most)


@Entry
def coded_parts() -> Check:
    most = 17
    yield Says(
        f"Section IV, {most} parts",
        f"""For a miss probability of at most {TARGET} with {where(r=REACH)} m, a coded file can
        have up to {most} parts.""",
    )
    real = plane.max_parts("coded", **MISS, target=TARGET, field_size=FIELD_SIZE, allow_zero=True)
    require(real == most, f"the limit at q = {FIELD_SIZE} is {real} parts")
    return f"{_most_parts('coded', most)} The exact limit at q = {FIELD_SIZE} is the same."
