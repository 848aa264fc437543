"""What "Show the code" offers in lessons 5 to 8. A test runs each, and compares the numbers."""

from caching_kit.papers import EDGE
from caching_kit_widgets.script import Script

DELIVERY = Script("""
    done = edge.deliver(scheme, library=library, cache=cache, black=black, white=white, both=both)
    print(done.load, done.recovered)
    draw(done)
""")

SENDING = Script("""
    done = edge.deliver(
        "ecc", library=[b"moon", b"star", b"wave", b"tree"][:files], cache=files / fragments,
        fragments=fragments, black=black, white=white,
    )
    fewest = done.load * fragments
    draw(done)
""")

COUNTS = Script("""
    network, values = dict(files=files, black=black, white=white, both=both), np.arange(files + 1)
    bins = (np.random.default_rng(seed).random((rounds, black + white + both)) * files).astype(int)
    found = np.zeros(files + 1)
    for one_round in bins:
        b, w, g = np.split(one_round, [black, black + white])
        found[getattr(edge.count_requests(black=b, white=w, both=g), count)] += 1
    plt.bar(values, found / max(rounds, 100), color="lightgrey")
    plt.plot(values, edge.count_pmf(count, approximate=True, **network), label="normal")
    plt.plot(values, edge.count_pmf(count, **network), "k.", label="exact")
    plt.gca().set(xlabel=count, ylabel="probability")
    plt.legend()
""")

TWO_COLOURS = Script("""
    law = edge.two_colour_pmf(files=7, occupied=occupied, requests=requests)  # equation (3)
    black, white = set(range(occupied)), set(taken)
    chance = float(law[len(black - white), len(white - black)])
    plt.imshow(law, origin="lower", cmap="Blues")
    plt.gca().set(xlabel="K_W", ylabel="K_B", title=f"Yours has the chance {chance:.3g}")
""")

EVENINGS = Script("""
    counts = edge.sample_counts(files=files, black=black, white=white, trials=5000, seed=seed)
    load = counts.J[:evenings] * (files - cache) / files
    limit = float(capacity)
    print((load > limit).sum(), "outages")
    plt.plot(load, ".")
    plt.axhline(limit, color="black")
    plt.gca().set(xlabel="evening", ylabel="load (files)")
""")

NORMAL = Script(
    """
    j, throw = np.arange(61), dict(requests=requests, files=files)
    thrown = edge.sample_counts(files=files, black=requests, white=0, trials=2000, seed=1).J
    plt.bar(j, np.bincount(thrown, minlength=61) / 2000, color="lightgrey")
    plt.plot(j, edge.normal_occupancy(**throw)[j], "--", label="normal, as printed")
    plt.plot(j, edge.normal_occupancy(normalised=True, **throw)[j], label="normalised")
    plt.plot(j, edge.occupancy_pmf(**throw)[j], "k.", label="exact")
    plt.gca().set(xlabel="different files j", ylabel="probability")
    plt.legend()
    """,
    files=EDGE.files,
)

_LOADS = """
    users, caches = dict(black=black, white=white, both=both), np.arange(files + 1)
    plt.gca().set(xlabel="cache M (files)", ylabel="mean load (files)")
    for scheme in ["mds", "ecc"]:
        load = edge.average_load(scheme, files=files, cache=caches, **users)
        plt.plot(caches, load, label=scheme)
        found = edge.simulate_load(scheme, files=files, cache=caches[::every], seed=1, **users)
        plt.errorbar(caches[::every], found.mean, 2 * found.standard_error, fmt="k.")
"""
SMALL_LOAD = Script(_LOADS + "    plt.legend()", files=4, every=1)
LOAD = Script(
    _LOADS
    + """        for other in others:
            plt.plot(caches, edge.average_load(scheme, files=files, cache=caches, **other), lw=0.6)
    plt.legend()
    """,
    files=EDGE.files,
    every=10,
)

APPROXIMATION = Script(
    """
    network = dict(files=files, cache=np.arange(files + 1), black=black, white=white, both=both)
    for scheme in ["mds", "ecc"]:
        exact = edge.average_load(scheme, **network)
        for normalised in [False, True]:
            error = edge.approximate_load(scheme, normalised=normalised, **network) - exact
            plt.plot(network["cache"], error, label=f"{scheme}, {normalised=}")
    plt.gca().set(xlabel="cache M (files)", ylabel="approximate − exact load (files)")
    plt.legend()
    """,
    files=EDGE.files,
)

OUTAGE = Script(
    """
    network, caches = dict(files=files, black=black, white=white, both=both), np.arange(files + 1)
    figure, (left, right) = plt.subplots(1, 2, figsize=(10, 4), layout="constrained")
    for scheme in ["mds", "ecc"]:
        loads, chances = edge.load_pmf(scheme, cache=cache, **network)
        left.hist(loads, np.arange(files + 1) + 0.001, weights=chances, alpha=0.6)
        outage = edge.outage(scheme, cache=caches, capacity=capacity, **network)
        right.plot(caches, outage, label=scheme)
        found = edge.simulate_outage(
            scheme, cache=caches[::4], capacity=capacity, trials=5000, seed=1, **network
        )
        right.errorbar(caches[::4], found.mean, 2 * found.standard_error, fmt="k.")
    left.axvline(capacity, color="grey")
    left.set(xlabel="load (files)", ylabel="probability")
    right.set(xlabel="cache M (files)", ylabel="outage probability", yscale="log", ylim=(1e-5, 2))
    right.legend()
    """,
    files=EDGE.files,
)

POPULAR = Script(
    """
    wanted, caches = popularity.zipf(files=files, exponent=exponent), np.arange(0, files + 1, 5)
    groups = dict(black=users * 2 // 5, white=users * 2 // 5, both=users // 5)
    placements = {
        "tuned": edge.optimal_placement(wanted, cache=caches, both_share=0.2),
        "even": np.outer(caches / files, np.ones(files)),
    }
    figure, (left, right) = plt.subplots(1, 2, figsize=(10, 4), layout="constrained")
    left.bar(np.arange(1, files + 1), placements["tuned"][cache // 5], width=1)
    left.set(xlabel="file", ylabel="share cached")
    for name, shares in placements.items():
        load = edge.placement_load("mds", wanted, placement=shares, **groups)
        right.plot(caches, load, label=f"{name}, mds")
        for scheme, marker in [("mds", "s"), ("ecc", "o")]:
            found = edge.simulate_load(
                scheme, files=files, cache=caches, popularity=wanted, placement=shares,
                trials=1000, seed=1, **groups,
            )
            right.plot(caches, found.mean, marker, ms=3, label=f"{name}, {scheme}, simulated")
    right.set(xlabel="cache M (files)", ylabel="mean load (files)")
    right.legend()
    """,
    files=EDGE.files,
)

CHAIN = Script("""
    chain = dict(single=[single] * len(colours), shared=[shared] * (len(colours) - 1))
    caches, shares = np.arange(files + 1), np.linspace(0, 1, 5)
    for scheme in ["mds", "ecc"]:
        load = edge.average_load(scheme, files=files, cache=caches, **edge.reduce_chain(**chain))
        plt.plot(caches / files, load / files, label=f"{scheme}, two relays")
        found = edge.simulate_chain(
            scheme, files=files, cache=shares * files, colours=colours, trials=1000, seed=1, **chain
        )
        plt.errorbar(shares, found.mean / files, 2 * found.standard_error / files, fmt="k.")
    plt.gca().set(xlabel="share of the library cached", ylabel="mean load ÷ N")
    plt.legend()
""")
