"""What "Show the code" offers in lessons 1 to 4. A test runs each, and compares the numbers."""

from caching_kit.papers import PLANE
from caching_kit_widgets.script import Script, Source

STREET = Script("""
    for strategy, street in streets.items():  # a packet's bits say which parts are in it
        can_make, in_hand = {0}, []
        for packet in street:
            can_make |= {packet ^ other for other in can_make}
            in_hand.append(np.log2(len(can_make)))  # each useful packet doubles what can be made
        plt.step(100 * np.arange(1, 8), in_hand, where="post", label=strategy)
    plt.gca().set(xlabel="distance reached (m)", ylabel="useful packets in hand")
    plt.legend()
    uncoded, coded = np.array([*streets.values()])
""")

DICE = Script("""
    i, vectors = np.arange(parts), 2**parts - 1
    useless = {"uncoded": i * vectors, "coded": (2**i - 1) * parts}  # up to these faces
    faces = np.random.default_rng(seed).integers(1, parts * vectors + 1, 3000)[:rolls]
    searches, looked, waiting, packet = [], dict.fromkeys(useless, 0), set(useless), 0
    for face in faces:
        for client in waiting:
            looked[client] += 1
        waiting = {client for client in waiting if face <= useless[client][packet]}
        if not waiting:
            waiting, packet = set(useless), packet + 1
        if packet == parts:
            searches.append([*looked.values()])
            looked, packet = dict.fromkeys(useless, 0), 0
    plt.plot(*np.reshape(searches, (-1, 2)).T, "s", alpha=0.1)
    plt.gca().set(xlabel="caches looked at, uncoded", ylabel="caches looked at, coded")
""")

STAIRCASE = Script("""
    rng = np.random.default_rng(seed)
    area = rng.exponential(size=(1000, 60)).cumsum(axis=1)[:maps]  # to each cache, in units of 1/λ
    part = rng.integers(3, size=(1000, 60))[:maps]
    uncoded = [np.where(part == one, area, np.inf).min(axis=1).mean() for one in range(3)]
    plt.bar(["part 1", "part 2", "part 3"], uncoded)
    plt.bar(["1st", "2nd", "3rd"], area[:, :3].mean(axis=0))
    plt.ylabel("mean area searched")
""")

AREAS = Script("""
    z = np.linspace(0, 12, 121)
    height = z ** (s - 1) * np.exp(-z)
    plt.plot(z, height)
    plt.fill_between(z, height, where=z <= x, alpha=0.4)
    plt.title(f"The left area is about {np.trapezoid(height[z <= x], z[z <= x]):.2f}")
""")

DISCS = Script(
    """
    area = np.random.default_rng(seed).exponential(1 / density, (1000, 60)).cumsum(axis=1)[:maps]
    counts = (area <= np.pi * radius**2).sum(axis=1)
    plt.plot(np.arange(1, maps + 1), np.cumsum(counts >= order) / np.arange(1, maps + 1), ".")
    plt.axhline(plane.neighbour_cdf(order=order, density=density, distance=radius))
    plt.gca().set(xlabel="maps", ylabel="share with n caches or more in the disc")
    """,
    density=PLANE.density,
)

PLANNER = Script("""
    size = np.array([width, height])
    spots = np.minimum(np.reshape(stations, (-1, 2)), size)
    clients = np.dstack(np.meshgrid(np.arange(0, width, 10), np.arange(0, height, 10)))
    apart = (clients[:, :, None] - spots + size / 2) % size - size / 2  # the map wraps round
    cost = np.sort((apart**2).sum(axis=-1))[..., :parts].sum(axis=-1)
    mean = cost.mean()
    plt.imshow(cost, origin="lower", extent=(0, width, 0, height), cmap="YlOrBr")
    plt.plot(*spots.T, "k^")
    plt.title(f"Mean cost: {mean:,.0f} m²")
""")

CHORD = Script("""
    m, ends = np.linspace(0, 5, 51), np.array([sparse, dense])
    plt.plot(m, np.exp(-m))
    plt.plot(ends, np.exp(-ends), "o-")
    plt.plot([ends.mean()] * 2, [np.exp(-ends.mean()), np.exp(-ends).mean()], "ks:")
    plt.gca().set(xlabel="stations expected in reach, m", ylabel="chance of finding none")
""")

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
