"""What "Show the code" offers in lesson 12. A test runs each, and compares the numbers."""

from caching_kit_widgets.script import Script

MOST_FILES = 20_000  # in the two models; the fit takes every item

ZIPF = Script("""
    fit = popularity.fit_zipf(traffic.counts)
    yours = traffic.counts.sum() * popularity.zipf(files=len(traffic.counts), exponent=exponent)
    print(fit)
    draw(fit).plot(np.arange(1, len(yours) + 1), yours, "--", color="chocolate")
""")

PARTS = Script("""
    k, size = np.arange(1, 25), dict(width=stations.width, height=stations.height)
    density = len(stations.positions) / (stations.width * stations.height)
    poisson = dict(density=density, radius=radius)
    plt.plot(k, plane.uncoded_miss(parts=k, **poisson), label="uncoded, Poisson")
    plt.plot(k, plane.coded_miss(parts=k, field_size=256, **poisson), label="coded, Poisson")
    for strategy in ["uncoded", "coded"]:
        found = plane.simulate(
            strategy, parts=k, layout=plane.Stations(stations.positions, **size),
            cost=plane.miss_cost(radius=radius), layouts=1000, placements=1, seed=1,
        )
        plt.errorbar(k, found.mean, 2 * found.standard_error, fmt=".", label=f"{strategy}, here")
    plt.axhline(target, color="grey")
    plt.gca().set(xlabel="parts k", ylabel="chance of a miss", yscale="log", ylim=(5e-4, 1.5))
    plt.legend()
""")

BACKHAUL = Script(f"""
    counts = traffic.counts[:{MOST_FILES}]
    most = min(users, len(counts))
    capacity = np.arange(most + 1) if most > 10 else np.arange(10 * most + 1) / 10
    wanted, cache = counts / counts.sum(), round(share * len(counts))
    network = dict(files=len(wanted), cache=cache, capacity=capacity)
    groups = dict(black=users * 2 // 5, white=users * 2 // 5, both=users // 5)
    shares = edge.optimal_placement(wanted, cache=cache, both_share=0.2)
    for scheme in ["mds", "ecc"]:
        plt.plot(capacity, edge.outage(scheme, **network, **groups), label=scheme + ", equal")
        found = edge.simulate_outage(
            scheme, popularity=wanted, placement=shares, trials=2000, seed=1, **network, **groups
        )
        plt.plot(capacity, found.mean, ".", label=scheme + ", this traffic")
    plt.gca().set(xlabel="capacity (files)", ylabel="outage", yscale="log", ylim=(3e-4, 1.5))
    plt.legend()
""")

COPIES = Script(f"""
    counts, nodes = traffic.counts[:{MOST_FILES}], len(stations.positions)
    wanted, cache = counts / counts.sum(), np.ceil(room * len(counts) / nodes)
    law = popularity.zipf(files=len(counts), exponent=popularity.fit_zipf(traffic.counts).exponent)
    for name, shares in [("fitted Zipf law", law), ("these counts", wanted)]:
        best = grid.optimal_replication(shares, nodes=nodes, cache=cache)
        plt.loglog(np.arange(1, len(counts) + 1), nodes * best.density, label=name)
    plt.gca().set(xlabel="rank", ylabel="copies")
    plt.legend()
""")
