"""What "Show the code" offers in lessons 1 to 4. A test runs each, and compares the numbers."""

from caching_kit.papers import PLANE
from caching_kit_widgets.script import Script, Source

RETRIEVAL = Script(
    """
    stations = plane.poisson_positions(density=density, width=1400, height=1400, seed=seed)
    figure, panels = plt.subplots(1, 2, figsize=(11, 6), layout="constrained")
    got = {}
    for strategy, panel in zip(["uncoded", "coded"], panels):
        got[strategy] = plane.retrieve(
            strategy, message=message.encode(), parts=parts, positions=stations,
            client=(x, y), field_size=field_size, seed=seed,
        )
        draw(got[strategy], panel)
    """,
    density=PLANE.density,
)

SEARCH = Script("""
    n, code = np.arange(1, 31), dict(parts=parts, field_size=field_size)
    for strategy in ["uncoded", "coded"]:
        last_contact = plane.contact_pmf(strategy, caches=30, **code)[-1]
        plt.plot(n, last_contact.cumsum(), label=strategy)
        contacts = plane.sample_contacts(strategy, trials=2000, seed=1, **code)
        plt.plot(n, (contacts[:, -1:] < n).mean(axis=0), "k.")
    plt.gca().set(xlabel="caches looked at, n", ylabel="chance that they are enough")
    plt.legend()
""")

ZERO_VECTOR = Script(
    """
    k, code = np.arange(1, 9), dict(field_size=field_size, allow_zero=allow_zero)
    price = dict(exponent=2, max_distance=cap)
    uncoded = plane.uncoded_cost(parts=k, density=density, **price)
    coded = plane.coded_cost(parts=k, density=density, **price, **code)
    found = plane.simulate(
        "coded", parts=k, layout=plane.Poisson(density=density), cost=plane.power_cost(**price),
        layouts=2000, placements=1, seed=1, **code,
    )
    plt.plot(k, coded / uncoded)
    plt.errorbar(k, found.mean / uncoded, 2 * found.standard_error / uncoded, fmt="k.")
    plt.gca().set(xlabel="parts k", ylabel="coded cost ÷ uncoded cost")
    """,
    density=PLANE.density,
    cap=PLANE.reach,
)

_SIMULATION = """
    some = [1, 3, 5, 10, 15, 20, 25, 30]
    for strategy in ["uncoded", "coded"]:
        found = plane.simulate(
            strategy, parts=some, layout=plane.Poisson(density=density), cost=cost,
            layouts=150, placements=2, field_size=field_size, seed=1,
        )
        plt.errorbar(some, found.mean, 2 * found.standard_error, fmt="k.")
    plt.legend()
"""

COST = Script(
    """
    k, price = np.arange(1, 31), dict(exponent=exponent, max_distance=max_distance)
    setting = dict(parts=k, density=density, **price)
    plt.plot(k, plane.uncoded_cost(**setting), label="uncoded")
    plt.plot(k, plane.coded_cost(field_size=field_size, **setting), label="coded")
    plt.plot(k, plane.coded_cost(**setting), ":", label="ideal code")
    plt.plot(k, plane.coded_cost_bound(field_size=field_size, **setting), "-.", label="bound")
    plt.gca().set(xlabel="parts k", ylabel="mean cost")
    cost = plane.power_cost(**price)"""
    + _SIMULATION
)

MISS = Script(
    """
    k = np.arange(1, 31)
    setting = dict(parts=k, density=density, radius=radius)
    plt.plot(k, plane.uncoded_miss(**setting), label="uncoded")
    plt.plot(k, plane.coded_miss(field_size=field_size, **setting), label="coded")
    plt.plot(k, plane.coded_miss(**setting), ":", label="ideal code")
    bound = plane.coded_miss_bound(field_size=field_size, **setting)
    plt.plot(k, np.minimum(bound, 1), "-.", label="bound")
    plt.axhline(target, color="grey")
    plt.gca().set(xlabel="parts k", ylabel="chance of a miss", yscale="log", ylim=(1e-5, 2))
    cost = plane.miss_cost(radius=radius)"""
    + _SIMULATION
)

NEIGHBOURS = Script("""
    reach = np.linspace(0, 900, 91)
    plt.plot(reach, plane.neighbour_cdf(order=order, density=layout.density, distance=reach))
    nearest = layout.nearest(count=order, clients=1000, seed=1)
    plt.plot(reach[::4], (nearest[:, -1:] <= reach[::4]).mean(axis=0), "k.")
    plt.gca().set(xlabel="distance (m)", ylabel="chance that the cache is within it")
""")

_COMPARISON = """
    setting = dict(parts=[1, 2, 3, 4, 6, 8, 10, 13, 16, 20], exponent=2, max_distance=cap)
    poisson = {
        "uncoded": plane.uncoded_cost(density=density, **setting),
        "coded": plane.coded_cost(density=density, field_size=256, **setting),
    }
    figure, (left, right) = plt.subplots(1, 2, figsize=(10, 5), layout="constrained")
    draw(city, left)
    costs, lattice = {}, plane.Lattice(density=density)
    for strategy in poisson:
        for name, layout, clients in [("city", city, 3000), ("lattice", lattice, 1000)]:
            found = costs[strategy, name] = plane.layout_cost(
                strategy, layout=layout, clients=clients, field_size=256, seed=1, **setting
            )
            ratio = found.mean / poisson[strategy]
            right.plot(setting["parts"], ratio, label=f"{strategy}, {name}")
    right.set(xlabel="parts k", ylabel="cost ÷ Poisson cost", yscale="log")
    right.legend()
"""

_CITY = Script(
    """
    city = plane.Stations(positions, width=width, height=height, client=client)
    density = len(positions) / (width * height)"""
    + _COMPARISON,
    width=PLANE.width,
    height=PLANE.height,
    cap=PLANE.reach,
)


def city(*, layout: str, spread: int, seed: int, client: str) -> str:
    """Each layout has a call of its own."""
    function, more = {
        "clustered": ("clustered", f", clusters=8, spread={spread}, seed={seed}"),
        "Poisson": ("uniform", f", seed={seed}"),
        "lattice": ("lattice", ""),
    }[layout]
    call = (
        f"plane.{function}_positions(stations={PLANE.stations}, width=width, height=height{more})"
    )
    return _CITY(client=client, positions=Source(call))


YOUR_CITY = Script(
    f"""
    city = plane.Stations(
        stations.positions, width=stations.width, height=stations.height, client=client
    )
    density = len(city.positions) / (city.width * city.height)
    # A cap that holds as many stations as the paper's.
    cap = {PLANE.reach} * ({PLANE.density} / density) ** 0.5"""
    + _COMPARISON
)

CENSUS = Script(
    """
    window, density = dict(width=width, height=height), stations / (width * height)
    price = dict(parts=parts, exponent=2, max_distance=cap)
    poisson = plane.uncoded_cost(density=density, **price)
    if strategy == "coded":
        poisson = plane.coded_cost(density=density, field_size=256, **price)
    for client in ["centre", "anywhere"]:
        ratios = []
        for seed in range(1, 61):
            spots = plane.clustered_positions(
                stations=stations, clusters=8, spread=80, seed=seed, **window
            )
            city = plane.Stations(spots, client=client, **window)
            cost = plane.layout_cost(
                strategy, layout=city, clients=600, field_size=256, seed=seed, **price
            )
            ratios.append(cost.mean / poisson)
        plt.plot(range(1, 61), ratios, "o", label=client)
    plt.gca().set(xlabel="city number", ylabel="cost ÷ Poisson cost", yscale="log")
    plt.legend()
    """,
    stations=PLANE.stations,
    width=PLANE.width,
    height=PLANE.height,
    cap=PLANE.reach,
)
