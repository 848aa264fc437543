"""What "Show the code" offers in lessons 9 to 11. A test runs each, and compares the numbers."""

from caching_kit_widgets.script import Script

DIAMONDS = Script("""
    hops = np.zeros(2)
    for n, copies in enumerate([left, right]):
        placement = grid.Placement(np.isin(np.arange(64), copies).reshape(1, 8, 8))
        hops[n] = grid.cells(placement, file=0).distance.mean()
        draw(placement, plt.subplot(1, 2, n + 1))
""")

SHARING = Script("""
    wanted, copies = np.array(wanted), np.array(copies)
    cost = float(grid.replication_cost(wanted, density=copies / nodes))
    best = grid.optimal_replication(wanted, nodes=nodes, cache=1)  # copies need not be whole here
    plt.bar(range(1, 5), copies, label=f"yours: {cost:.3f}")
    plt.plot(range(1, 5), nodes * best.density, "k_", markersize=40, label=f"best: {best.cost:.3f}")
    plt.legend()
""")

FUNNEL = Script("""
    traffic = grid.route(grid.Placement(np.array([holds], dtype=bool)), [1])
    print(traffic.average, traffic.worst)
    draw(traffic)
""")

ROOM = Script("""
    costs = [
        grid.zipf_replication(files=files, exponent=exponent, nodes=256, cache=2).cost
        for files in libraries
    ]
    plt.plot(libraries, costs)
    plt.axhline(np.sqrt(256) - 1, linestyle="--")
    plt.gca().set(xlabel="files M", ylabel="cost C")
""")

DENSITIES = Script("""
    wanted = popularity.zipf(files=files, exponent=exponent)
    best = grid.optimal_replication(wanted, nodes=nodes, cache=cache)
    yours = grid.power_rule(wanted, power=power, nodes=nodes, cache=cache)
    print(best.cost, grid.replication_cost(wanted, density=yours))
    draw(best).plot(np.arange(1, files + 1), yours, "--", color="chocolate")
""")

HOPS = Script("""
    spacing, some, hops = np.arange(1, 65), [1, 2, 4, 8, 12, 16, 24, 32, 48, 64], []
    for files in some:  # equally popular, and one to a node: each is at one node in `files`
        equal = popularity.zipf(files=files, exponent=0)
        placement = grid.place(equal, side=16, cache=1, policy=policy, seed=1)
        hops.append(grid.simulate_hops(placement, equal, requests=1000, seed=1).mean)
    plt.plot(spacing, 2 * grid.LINK_CONSTANT * (np.sqrt(spacing) - 1))
    plt.plot(some, hops, "k.")
    plt.gca().set(xlabel="nodes for each copy, 1/d", ylabel="mean hops")
""")

TORUS = Script("""
    side, files, cache = network
    wanted = popularity.zipf(files=files, exponent=exponent)
    holds = grid.place(wanted, side=side, cache=cache, policy=policy, seed=1).holds
    shift = side // 2 - np.argwhere(holds[0])[0]  # puts a copy of the top file in the middle
    placement = grid.Placement(np.roll(holds, shift, axis=(1, 2)))
    traffic = grid.route(placement, wanted)
    figure, (left, right) = plt.subplots(1, 2, figsize=(10, 6), layout="constrained")
    draw(placement, left, file=file - 1)  # the library counts from 0
    draw(traffic, right)
""")

RACE = Script("""
    wanted = popularity.zipf(files=100, exponent=exponent)
    policies = ["optimal", "proportional", "uniform", "random", "single"]
    placements = [grid.place(wanted, side=16, cache=cache, policy=one, seed=1) for one in policies]
    traffics = [grid.route(placement, wanted) for placement in placements]
    bound = grid.LINK_CONSTANT * grid.optimal_replication(wanted, nodes=256, cache=cache).cost
    plt.bar(policies, [traffic.worst for traffic in traffics], label="worst link")
    plt.bar(policies, [traffic.average for traffic in traffics], label="average link")
    plt.axhline(bound, color="black", label="lower bound")
    plt.legend()
""")

EXACT = Script("""
    wanted = popularity.zipf(files=files, exponent=exponent)
    loads = {"CD": grid.LINK_CONSTANT * grid.optimal_replication(wanted, nodes=9, cache=1).cost}
    for problem in ["TC", "AL", "WL"]:
        loads[problem] = grid.solve_exactly(problem, wanted, side=3, cache=1).cost
    plt.bar(loads.keys(), loads.values())
    plt.ylabel("least link load")
""")

LAW = Script("""
    nodes = 10 ** np.arange(2, 13)
    files = growth.files(nodes=nodes, cache=cache)
    cost = grid.zipf_replication(files=files, exponent=exponent, nodes=nodes, cache=cache).cost
    law = grid.scaling_law(exponent=exponent, cache=cache, growth=growth)
    order = law.predict(nodes=nodes, files=files)
    plt.loglog(nodes, order * cost[-1] / order[-1], "--", label=law.formula)
    plt.loglog(nodes, cost, "o", label="exact optimum")
    plt.gca().set(xlabel="nodes N", ylabel="cost C")
    plt.legend()
""")

FINITE = Script("""
    sides, large, loads = np.array([4, 6, 8, 12, 16, 20]), 10 ** np.arange(2, 13), []
    for side in sides:
        wanted = popularity.zipf(files=side**2, exponent=exponent)
        placement = grid.place(wanted, side=side, cache=2, seed=1)
        loads.append(grid.simulate_hops(placement, wanted, requests=2000, seed=1).mean / 2)

    def cost(nodes):
        return grid.zipf_replication(files=nodes, exponent=exponent, nodes=nodes, cache=2).cost

    figure, (left, right) = plt.subplots(1, 2, figsize=(10, 4), layout="constrained")
    left.plot(sides**2, grid.LINK_CONSTANT * cost(sides**2), sides**2, loads, "k.")
    left.set(xlabel="nodes N", ylabel="average link load")
    right.semilogx(large[1:], np.diff(np.log10(cost(large))), "o")
    right.set(xlabel="nodes N", ylabel="slope of log C against log N")
""")
