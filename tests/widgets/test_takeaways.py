"""Each takeaway that makes a claim, over the settings that its lesson's explorers allow.

A test quotes the words that it checks, so whoever rewords a takeaway must look at its test.
"""

import functools
from itertools import product

import numpy as np
import pytest
from scipy import integrate, special
from support.lessons import LESSONS, read

from caching_kit import data, edge, grid, plane, popularity
from caching_kit.papers import PLANE

ROUNDING = 1e-9
SCHEMES = ("mds", "ecc")


def says(lesson, phrase):
    text = " ".join(cell.source for cell in read(LESSONS[lesson - 1]).cells)
    assert phrase in " ".join(text.partition("## Takeaways")[2].split())


# Lessons 1 to 4: the plane

STRATEGIES = ("uncoded", "coded")
FIELDS = (2, 4, 8, 16, 64, 256)
PARTS = np.arange(1, 31)
DENSITIES = np.array([4e-6, 10e-6, PLANE.density, 30e-6, 50e-6])
EXPONENTS = np.linspace(1, 4, 7)
WINDOW = {"width": PLANE.width, "height": PLANE.height}


def test_lesson_1_both_strategies_store_as_much_and_contact_k_caches():
    says(1, "store the same amount and contact $k$ caches")
    street = {"positions": [(n, 0) for n in range(1, 200)], "client": (0, 0), "seed": 1}
    for k, q in product(range(1, 9), FIELDS):
        uncoded, coded = (
            plane.retrieve(s, message=b"Meet me by the river", parts=k, field_size=q, **street)
            for s in STRATEGIES
        )
        assert len(uncoded.contacted) == len(coded.contacted) == k
        assert len({len(packet) for packet in (*uncoded.packets, *coded.packets)}) == 1


def test_lesson_1_the_last_packet_is_hard_only_without_coding():
    says(1, "only one cache in $k$ has it. Coded, at least half of the caches will do")
    for k, q, zero in product(range(1, 9), FIELDS, (False, True)):
        uncoded = 1 - plane.useless_probability("uncoded", parts=k)
        coded = 1 - plane.useless_probability("coded", parts=k, field_size=q, allow_zero=zero)
        assert uncoded.min() == pytest.approx(uncoded[k - 1]) == 1 / k
        assert coded[k - 1] >= (0.99 if q == 256 else 0.5) - ROUNDING


def test_lesson_1_coding_never_loses_unless_a_cache_may_be_empty():
    says(1, "never loses on average, on any map, for every cost that grows with distance")

    def lead(k, **code):
        """How much likelier coding is to have its i-th packet by the n-th cache, for all i, n."""
        coded = plane.contact_pmf("coded", parts=k, caches=200, **code)
        return (coded - plane.contact_pmf("uncoded", parts=k, caches=200)).cumsum(axis=-1)

    for k, q in product(range(1, 9), FIELDS):
        assert lead(k, field_size=q).min() > -ROUNDING
    assert lead(2, field_size=2, allow_zero=True).min() < -0.1


def cost_settings():
    """The axes are parts, cap, exponent and density. The last cap is none at all."""
    axes = np.ix_(PARTS, [200, 400, 700, 1200, 2000, np.inf], EXPONENTS, DENSITIES)
    return dict(zip(["parts", "max_distance", "exponent", "density"], axes, strict=True))


@functools.cache
def gains(q):
    setting = cost_settings()
    return plane.uncoded_cost(**setting) / plane.coded_cost(field_size=q, **setting)


def misses(q):
    """Uncoded and coded. The axes are parts, range and density."""
    parts, radius, density = np.ix_(PARTS, range(200, 1201, 50), DENSITIES)
    setting = {"parts": parts, "radius": radius, "density": density}
    return plane.uncoded_miss(**setting), plane.coded_miss(field_size=q, **setting)


def test_lesson_2_coding_saves_up_to_half_of_a_squared_distance():
    says(2, "With $a = 2$, coding saves up to half of the cost")
    for q in FIELDS:
        assert 0.47 < (1 - 1 / gains(q)[:, :, EXPONENTS == 2]).max() < 0.5


def test_lesson_2_a_steep_price_raises_the_gain_and_a_cap_lowers_it():
    says(2, "saves more when the price is steeper, and less when a cap hides the far caches")
    for q, axis in product(FIELDS, (1, 2)):
        steps = np.diff(gains(q), axis=axis)
        assert steps.min() > -ROUNDING and steps.max() > 0.1


def test_lesson_2_misses_fall_by_more_than_the_cost_when_the_range_is_enough():
    says(2, "With enough caches in range, the larger benefit is reliability")
    for q in FIELDS:
        uncoded, coded = misses(q)
        enough = coded <= 0.1  # the loosest target on offer
        gain = gains(q).max(axis=(1, 2, 3))[:, None, None]
        assert (uncoded >= gain * coded * (1 - ROUNDING))[enough].all()
        assert (uncoded < 1.01 * coded)[-1].any()  # too short a range fails both


def test_lesson_2_bytes_are_nearly_ideal():
    says(2, "a random code is nearly as good as ideal")
    assert (gains(None) / gains(256)).max() < 1.005
    assert (misses(256)[1] - misses(None)[1]).max() < 0.002


def test_lesson_3_a_distance_is_a_count_in_a_disc():
    says(3, "is a question about a count in a disc")
    maps = (plane.poisson_positions(density=1, width=6, height=6, seed=s) for s in range(2000))
    counts = np.array([(np.hypot(*(spots - 3).T) <= 2).sum() for spots in maps])
    for n in range(1, 21):
        chance = plane.neighbour_cdf(order=n, density=1, distance=2)
        assert (counts >= n).mean() == pytest.approx(chance, abs=0.035)


def test_lesson_3_both_costs_are_built_from_the_cost_of_one_cache():
    says(3, "The uncoded cost is $k$ copies of it, and the coded cost is a sum")

    def one_cache(i, density, a):
        def beyond(x):
            return a * x ** (a - 1) * special.gammaincc(i, density * np.pi * x**2)

        return integrate.quad(beyond, 0, 700)[0]

    for k, a in product((1, 4, 12), EXPONENTS):
        setting = {"parts": k, "density": PLANE.density, "exponent": a, "max_distance": 700}
        nearest = [one_cache(i, PLANE.density, a) for i in range(1, k + 1)]
        part = one_cache(1, PLANE.density / k, a)
        assert plane.uncoded_cost(**setting) == pytest.approx(k * part)
        assert plane.coded_cost(**setting) == pytest.approx(sum(nearest))


def test_lesson_3_the_gain_ignores_the_density_and_rises_to_its_limit():
    says(3, r"depends only on $k$ and $a$. It rises with $k$ towards $b\,\Gamma(b)$")
    uncapped, b = gains(None)[:, -1], 1 + EXPONENTS / 2
    assert np.ptp(uncapped, axis=-1).max() < ROUNDING
    assert np.diff(uncapped, axis=0).min() > 0
    far = plane.coding_gain(parts=10**6, exponent=EXPONENTS)
    assert far == pytest.approx(b * special.gamma(b), rel=1e-4)


CITY = {"parts": np.array([1, 4, 10, 20]), "exponent": 2, "max_distance": PLANE.reach}


@functools.cache
def city_costs(layout, client, spread=0, seed=0):
    """The axes are strategy and parts."""
    window = {"stations": PLANE.stations, **WINDOW}
    if layout == "clustered":
        spots = plane.clustered_positions(clusters=8, spread=spread, seed=seed, **window)
    elif layout == "Poisson":
        spots = plane.uniform_positions(seed=seed, **window)
    else:
        spots = plane.lattice_positions(**window)
    run = {"layout": plane.Stations(spots, client=client, **WINDOW), "clients": 600, "seed": 1}
    return np.array([plane.layout_cost(s, field_size=256, **run, **CITY).mean for s in STRATEGIES])


@functools.cache
def poisson_costs():
    setting = {"density": PLANE.stations / (PLANE.width * PLANE.height), **CITY}
    return np.array([plane.uncoded_cost(**setting), plane.coded_cost(field_size=256, **setting)])


def clustered_over_poisson(client, spread):
    """The axes are city, strategy and parts."""
    cities = [city_costs("clustered", client, spread, seed) for seed in range(1, 61)]
    return np.array(cities) / poisson_costs()


def test_lesson_4_a_lattice_is_cheaper_and_tight_clusters_are_dearer():
    says(4, "a lattice is cheaper than Poisson, and tight clusters are dearer")
    assert (city_costs("lattice", "anywhere") < poisson_costs()).all()
    for spread in (20, 80):
        assert clustered_over_poisson("anywhere", spread).min() > 1
    assert clustered_over_poisson("anywhere", 400).min() < 0.9


def test_lesson_4_the_differences_fade_with_more_parts():
    says(4, "large for few parts and fade for many")
    lattice = city_costs("lattice", "anywhere") / poisson_costs()
    for ratio in (lattice, *(clustered_over_poisson("anywhere", s) for s in (20, 80))):
        gap = abs(ratio - 1)
        assert gap[..., 0].min() > 0.4 and (gap[..., -1] < gap[..., 0] / 4).all()


def test_lesson_4_coding_never_loses_in_a_city():
    says(4, "Coding never loses on any of these maps")
    maps = [("lattice", 0), ("Poisson", 0), ("clustered", 20), ("clustered", 400)]
    for (layout, spread), client, seed in product(maps, ("centre", "anywhere"), range(1, 61, 6)):
        uncoded, coded = city_costs(layout, client, spread, seed)
        assert (coded <= uncoded * (1 + ROUNDING)).all()


def test_lesson_4_a_central_client_can_show_either_sign():
    says(4, "client in its centre can show either sign")
    ten_parts = clustered_over_poisson("centre", 80)[:, :, 2]
    assert (ten_parts.min(axis=0) < 0.9).all() and (ten_parts.max(axis=0) > 1.1).all()


# Lessons 5 to 8: the edge


@functools.cache
def packets(scheme, files, cache, black, white, both):
    asked = {"black": black, "white": white, "both": both}
    return len(edge.deliver(scheme, library=[b"x"] * files, cache=cache, **asked).transmissions)


def small_networks():
    """Up to two users at each relay and one on both. The first black user wants file 0."""
    for files in (2, 3, 4):
        one = [(), *product(range(files))]
        two = [*one, *product(range(files), repeat=2)]
        black = [wants for wants in two if wants[:1] in [(), (0,)]]
        white = [wants for wants in two if list(wants) == sorted(wants)]
        yield from product([files], range(files + 1), black, white, one)


def test_lesson_5_repeats_are_free_beside_a_grey_user_too():
    says(5, "cost no more than one of them does. Under MDS that holds across the two relays")
    for files, cache, black, white, both in small_networks():
        mds, ecc = (packets(s, files, cache, black, white, both) for s in SCHEMES)
        once = [tuple(sorted(set(wants))) for wants in (black, white, black + white)]
        assert ecc == packets("ecc", files, cache, once[0], once[1], both)
        assert mds == packets("mds", files, cache, once[2], (), both)


def test_lesson_5_each_pair_saves_the_smaller_of_the_cached_and_the_missing():
    says(5, r"saves $\min(M, N - M)$ packets for each pair of files wanted at opposite relays only")
    for files, cache, black, white, both in small_networks():
        mds, ecc = (packets(s, files, cache, black, white, both) for s in SCHEMES)
        pairs = min(len({*black} - {*white}), len({*white} - {*black}))
        assert mds - ecc == min(cache, files - cache) * pairs


def mean_count(name, **network):
    law = edge.count_pmf(name, **network)
    return law @ np.arange(law.shape[-1])


def test_lesson_6_different_files_grow_more_slowly_than_users():
    says(6, "grows more slowly than the number of users, and never passes $N$")
    for files in (*range(2, 17), 100):
        means = edge.occupancy_mean(requests=np.arange(1, 301), files=files)
        assert np.diff(means).min() > -ROUNDING and np.diff(means).max() < 1
        assert means.max() <= files


def test_lesson_6_one_bin_gives_every_mean_but_that_of_the_pairs():
    says(6, "look at one bin and multiply by $N$. That works for every count but $Z$")
    for files, *users in product((2, 10, 16), *[(0, 6, 40)] * 3):
        network = dict(zip(["black", "white", "both"], users, strict=True), files=files)
        b, w, g = (1 - 1 / files) ** np.array(users)  # that no ball of the colour is in the bin
        one_bin = {"Y": 1 - b, "J": 1 - b * w, "K_B": (1 - b) * w, "K_W": (1 - w) * b}
        for name, chance in (one_bin | {"K_2": b * w * (1 - g)}).items():
            assert mean_count(name, **network) == pytest.approx(files * chance, abs=ROUNDING)
    even = {"files": 10, "black": 6, "white": 6}
    assert mean_count("Z", **even) < 0.9 * mean_count("K_B", **even)


def test_lesson_6_pairs_peak_with_fewer_users_than_files():
    says(6, "most plentiful when each relay has somewhat fewer users than there are files")
    users = np.array([*range(18), 25, 40])
    for files in (2, 3, 5, 10, 16):
        pairs = mean_count("Z", files=files, black=users[:, None], white=users)
        black, white = users[[*np.unravel_index(pairs.argmax(), pairs.shape)]]
        assert files / 3 <= black == white < files


def test_lesson_6_a_crowd_at_both_relays_leaves_few_files_to_one_side():
    says(6, "A crowd at both relays leaves few files to one side alone")
    for files in range(2, 17):
        assert mean_count("K_B", files=files, black=40, white=40) < files / 10
        assert mean_count("K_B", files=files, black=40, white=0) > files * 0.9


def outage_at_the_mean(scheme, **network):
    mean = edge.average_load(scheme, files=100, **network)
    return edge.outage(scheme, files=100, capacity=mean, **network)


def test_lesson_7_a_link_sized_for_the_mean_fails_often():
    says(7, "At its mean, it can fail half the time, or more")
    crowds = [(50, 50, 0), (80, 20, 0), (40, 40, 20), (100, 100, 100)]
    for scheme, (black, white, both), cache in product(SCHEMES, crowds, (0, 20, 50, 80)):
        found = outage_at_the_mean(scheme, cache=cache, black=black, white=white, both=both)
        assert 0.4 < found < 0.6
    assert outage_at_the_mean("mds", cache=20, black=5, white=2) > 0.75


def xor_saving(**network):
    mds, ecc = (edge.average_load(s, files=100, **network) for s in SCHEMES)
    return mds - ecc


def test_lesson_7_xor_saves_most_with_half_the_library_and_an_even_split():
    says(7, "at $M = N/2$, with the users split evenly between black and white")
    for users in (2, 3, 10, 51, 100, 150, 198):
        black = np.arange(max(users - 100, 0), min(users, 100) + 1)
        saved = xor_saving(cache=np.arange(101)[:, None], black=black, white=users - black)
        cache, best = np.unravel_index(saved.argmax(), saved.shape)
        assert cache == 50 and abs(2 * black[best] - users) <= 1


def test_lesson_7_grey_users_do_not_change_what_xor_saves():
    says(7, "Grey users add no pairs")
    for black, white, cache in product((0, 10, 100), (1, 50), (20, 50, 80)):
        saved = xor_saving(cache=cache, black=black, white=white, both=np.array([0, 1, 20, 100]))
        assert np.ptp(saved) < ROUNDING


def test_lesson_7_the_load_varies_little_so_a_small_saving_cuts_the_outage():
    says(7, "varies little, so a modest saving in the mean can cut the outage by orders")
    splits = [(50, 50, 0), (100, 0, 0), (40, 40, 20), (10, 10, 80), (0, 0, 100)]
    for scheme, (black, white, both), cache in product(SCHEMES, splits, (0, 20, 50, 80)):
        users = {"black": black, "white": white, "both": both}
        loads, chances = edge.load_pmf(scheme, files=100, cache=cache, **users)
        assert np.sqrt((loads - loads @ chances) ** 2 @ chances) < 3.5
    network = {"files": 100, "cache": 20, "black": 50, "white": 50}
    mds, ecc = (edge.average_load(s, **network) for s in SCHEMES)
    often, seldom = (edge.outage(s, capacity=53, **network) for s in SCHEMES)
    assert ecc > 0.9 * mds and seldom < often / 100


CACHES = np.arange(5, 100, 5)
EVEN = np.outer(CACHES / 100, np.ones(100))


def tuned(exponent):
    wanted = popularity.zipf(files=100, exponent=exponent)
    return wanted, edge.optimal_placement(wanted, cache=CACHES, both_share=0.2)


def split(users):
    return {"black": users * 2 // 5, "white": users * 2 // 5, "both": users // 5}


def mds_tuned_over_even(exponent, users):
    wanted, shares = tuned(exponent)
    loads = [
        edge.placement_load("mds", wanted, placement=q, **split(users)) for q in (shares, EVEN)
    ]
    return loads[0] / loads[1]


def simulated_tuned_less_even(scheme, exponent, users):
    wanted, shares = tuned(exponent)
    run = {"files": 100, "cache": CACHES, "popularity": wanted, "trials": 400, "seed": 1}
    loads = [edge.simulate_load(scheme, placement=q, **run, **split(users)) for q in (shares, EVEN)]
    return loads[0].mean - loads[1].mean


def test_lesson_8_the_hits_are_cached_whole_and_the_next_files_by_half():
    says(8, "cache the hits whole and the next files by half")
    for exponent in np.arange(1, 21) / 10:
        shares = tuned(exponent)[1]
        assert set(shares.flat) == {0, 0.5, 1} and np.diff(shares).max() <= 0


def test_lesson_8_tuning_helps_mds_and_starves_xor_except_in_a_crowd():
    says(8, "lowers the MDS load but leaves XOR less to save, though a crowd brings exceptions")

    def xor_gains(*setting):
        mds, ecc = (simulated_tuned_less_even(s, *setting) for s in SCHEMES)
        return mds - ecc

    for setting in product((0.1, 0.2, 0.4, 0.8, 2), (10, 50, 100)):
        assert mds_tuned_over_even(*setting).max() < 1 and xor_gains(*setting).max() < 0
    assert mds_tuned_over_even(0.2, 400).max() > 1 and xor_gains(0.8, 400).max() > 0.2


def test_lesson_8_even_shares_can_win_under_ecc():
    says(8, "With many users, ECC can do better with even shares")
    for exponent, users, cache, even_wins in [
        (0.8, 50, 20, False),
        (0.8, 400, 20, True),
        (0.2, 50, 20, False),
        (0.2, 50, 50, True),
    ]:
        excess = simulated_tuned_less_even("ecc", exponent, users)[cache == CACHES]
        assert (excess > 0) == even_wins


def test_lesson_8_tuning_saves_a_smaller_share_in_a_crowd():
    says(8, "saves a smaller share of the MDS load in a crowd")
    for exponent in np.arange(1, 21) / 10:
        ratios = [mds_tuned_over_even(exponent, users) for users in (10, 50, 100, 400)]
        assert np.diff(ratios, axis=0).min() > 0


def test_lesson_8_a_chain_acts_as_two_relays_if_its_colours_alternate():
    says(8, "A chain of any length acts as two relays, provided that neighbours differ in colour")

    def excess(scheme, relays, single, shared, files, colours=None):
        chain = {"single": [single] * relays, "shared": [shared] * (relays - 1)}
        sizes = {"files": files, "cache": files * np.array([0.25, 0.5, 0.75])}
        found = edge.simulate_chain(scheme, colours=colours, trials=500, seed=1, **chain, **sizes)
        gap = found.mean - edge.average_load(scheme, **sizes, **edge.reduce_chain(**chain))
        return gap / (found.standard_error + 0.002)  # a rare round may not be drawn at all

    for setting in product(SCHEMES, (2, 3, 8), (0, 1, 10), (0, 10), (4, 100)):
        assert abs(excess(*setting)).max() < 4
    for scheme in SCHEMES:
        assert excess(scheme, 4, 8, 4, 100, ["black", "black", "white", "white"]).min() > 4


# Lessons 9 to 11: the grid


def test_lesson_9_four_times_the_copies_halve_a_long_trip():
    says(9, "it takes about four times the copies to halve a long trip")

    def hops(spacing, policy):
        equal = popularity.zipf(files=spacing, exponent=0)
        return grid.route(grid.place(equal, side=16, cache=1, policy=policy, seed=1), equal).hops

    for spacing, policy in product((32, 48, 64), ("uniform", "random")):
        assert hops(spacing // 4, policy) / hops(spacing, policy) == pytest.approx(0.5, abs=0.06)


def meshes():
    for tau, files, cache, side in product((0, 0.5, 1, 2.2, 3), (20, 250), (1, 10), (16, 64)):
        yield popularity.zipf(files=files, exponent=tau), {"nodes": side**2, "cache": cache}


def test_lesson_9_no_power_beats_two_thirds():
    says(9, "more slowly than popularity: as $p^{2/3}$")
    for wanted, mesh in meshes():
        rules = grid.power_rule(wanted, power=[2 / 3, *np.linspace(0, 2, 41)], **mesh)
        costs = grid.replication_cost(wanted, density=rules)
        assert costs[0] <= costs.min() + ROUNDING
        assert costs[0] == pytest.approx(grid.optimal_replication(wanted, **mesh).cost)


def test_lesson_9_the_limits_make_up_to_three_sets():
    says(9, "split the library into up to three sets")
    seen = set()
    for wanted, mesh in meshes():
        best = grid.optimal_replication(wanted, **mesh)
        sets = np.split(best.density, np.cumsum([best.everywhere, best.between]))
        assert np.allclose(sets[0], 1) and np.allclose(sets[2], 1 / mesh["nodes"])
        assert ((1 / mesh["nodes"] <= sets[1]) & (sets[1] <= 1)).all()
        seen.add(sum(len(files) > 0 for files in sets))
    assert seen == {1, 2, 3}


POLICIES = ("optimal", "proportional", "uniform", "random", "single")
ROOMY = [*((16, 100, cache) for cache in range(1, 7)), (32, 500, 4)]  # side, files and cache
FULL = (16, 512, 2)
TORI = [*product([ROOMY[0], ROOMY[1], ROOMY[5], FULL], (0, 0.8, 2, 3)), (ROOMY[-1], 0.8)]


@functools.cache
def torus(network, tau, policy):
    """The placement, its traffic, and the floor."""
    side, files, cache = network
    wanted = popularity.zipf(files=files, exponent=tau)
    placed = grid.place(wanted, side=side, cache=cache, policy=policy, seed=1)
    floor = grid.LINK_CONSTANT * grid.optimal_replication(wanted, nodes=side**2, cache=cache).cost
    return placed, grid.route(placed, wanted), floor


def test_lesson_10_the_average_link_carries_half_the_mean_hops():
    says(10, "The average link carries half the mean number of hops")
    for tau, policy in product((0, 0.8, 3), POLICIES):
        placed, traffic, _ = torus(ROOMY[1], tau, policy)
        nodes = np.argwhere(np.ones((16, 16)))
        apart = abs(nodes[:, None] - nodes)
        distances = np.minimum(apart, 16 - apart).sum(axis=2)
        hops = [distances[holds.ravel()].min(axis=0).mean() for holds in placed.holds]
        mean = popularity.zipf(files=100, exponent=tau) @ hops
        assert np.mean([traffic.horizontal, traffic.vertical]) == pytest.approx(mean / 2)


def test_lesson_10_no_placement_goes_below_the_floor():
    says(10, "is a floor under every placement")
    for (network, tau), policy in product(TORI, POLICIES):
        _, traffic, floor = torus(network, tau, policy)
        assert floor <= traffic.average


def test_lesson_10_our_placement_is_near_the_floor_when_there_is_room():
    says(10, r"For $\tau = 0.8$ and with room to spare, our placement's average link is within 40%")
    says(10, "its worst within 70%")
    for network in ROOMY:
        _, traffic, floor = torus(network, 0.8, "optimal")
        assert traffic.average < 1.4 * floor and traffic.worst < 1.7 * floor
    _, traffic, floor = torus(FULL, 0.8, "optimal")
    assert traffic.worst > 2 * floor


def test_lesson_10_the_worst_link_touches_a_hit_with_few_copies():
    says(10, "When a very popular file has few copies, the worst link is next to one of them")
    for (network, tau), policy in product(TORI, ("uniform", "random", "single")):
        if tau > 0:
            placed, traffic, _ = torus(network, tau, policy)
            top = placed.holds[0]
            across = traffic.horizontal[top | np.roll(top, -1, axis=1)]
            up = traffic.vertical[top | np.roll(top, -1, axis=0)]
            assert max(*across, *up) == pytest.approx(traffic.worst)


def test_lesson_10_replication_lowers_the_hops_and_the_worst_link():
    says(10, "Replication shortens trips, and it also widens those funnels")
    for (network, tau), policy in product(TORI, POLICIES[:-1]):
        if network != FULL:
            many, one = (torus(network, tau, name)[1] for name in (policy, "single"))
            assert many.hops < one.hops and many.worst < one.worst


SPARE_SHARE = [
    grid.Growth.power(0.25, factor=4),
    *map(grid.Growth.power, (0.5, 0.75)),
    *map(grid.Growth.share, (0.1, 0.5, 0.9)),
]
NEARLY_FULL = [*map(grid.Growth.spare, (0.75, 0.5, 0.25, 0))]


def exact_cost(growth, tau, nodes, cache=2):
    files = int(growth.files(nodes=nodes, cache=cache))
    return grid.zipf_replication(files=files, exponent=tau, nodes=nodes, cache=cache).cost, files


def test_lesson_11_scaling_needs_a_steep_law_and_spare_room():
    says(11, r"scales only if $\tau$ exceeds 3/2 and a share of the room stays spare")
    for growth, tau, cache in product(SPARE_SHARE + NEARLY_FULL, np.arange(31) / 10, (1, 5)):
        scales = tau > 1.5 and growth in SPARE_SHARE
        assert grid.scaling_law(exponent=tau, cache=cache, growth=growth).scales == scales
        if not 1.5 < tau < 2:  # there the cost settles too slowly to tell by these sizes
            small, large = (exact_cost(growth, tau, 10**n, cache)[0] for n in (11, 15))
            assert (large < 1.2 * small + 0.01) == scales


def test_lesson_11_mild_popularity_changes_at_most_the_constant():
    says(11, r"popularity can improve the constant, but leaves the $\sqrt{M}$ law alone")

    def constant(growth, tau, nodes):
        cost, files = exact_cost(growth, tau, nodes)
        return cost / np.sqrt(files)

    for growth in SPARE_SHARE + NEARLY_FULL:
        small, large = (
            np.array([constant(growth, tau, 10**n) for tau in (0, 0.3, 0.6, 0.9)]) for n in (12, 15)
        )
        assert large == pytest.approx(small, rel=0.1) and np.diff(large).max() < 1e-6
        assert large[-1] < 0.7 * large[0] or growth in NEARLY_FULL
    flat, skewed = (constant(NEARLY_FULL[-1], tau, 10**12) for tau in (0, 0.8))
    assert skewed == pytest.approx(flat, rel=0.001)


def test_lesson_11_the_laws_mislead_most_near_their_borders():
    says(11, r"Near $\tau = 1$ and $\tau = 3/2$, it can mislead at every size")
    half = grid.Growth.share(0.5)

    def errors(tau):
        """Of the slope over each factor of ten, from ten thousand nodes to a billion."""
        slopes = np.diff([np.log10(exact_cost(half, tau, 10**n)[0]) for n in range(4, 10)])
        return abs(slopes - grid.scaling_law(exponent=tau, cache=2, growth=half).power)

    for near, far in product((0.9, 1.1, 1.4, 1.6), (0.5, 2.5)):
        assert (errors(near) > errors(far)).all() and errors(near).min() > 0.01


# Lesson 12: the samples


def test_lesson_12_gaps_matter_for_misses():
    says(12, "may matter a lot, as gaps do for misses")
    town = data.read_stations(data.sample_stations())
    layout = plane.Stations(town.positions, width=town.width, height=town.height)
    density = len(town.positions) / (town.width * town.height)
    for radius, parts in [(300, 1), (500, 6), (700, 12)]:
        run = {"cost": plane.miss_cost(radius=radius), "layouts": 1000, "placements": 1, "seed": 1}
        found = plane.simulate("coded", parts=parts, layout=layout, **run)
        assert found.mean > 10 * plane.coded_miss(parts=parts, density=density, radius=radius)


def test_lesson_12_the_fit_hardly_matters_for_copies():
    says(12, "hardly at all, as the fit does for copies")
    counts = data.read_popularity(data.sample_popularity()).counts
    nodes = len(data.read_stations(data.sample_stations()).positions)
    wanted = counts / counts.sum()
    law = popularity.zipf(files=len(counts), exponent=popularity.fit_zipf(counts).exponent)
    for room in (1.2, 1.5, 2, 3, 4, 6, 10, 20):
        mesh = {"nodes": nodes, "cache": int(np.ceil(room * len(counts) / nodes))}
        by_law = grid.replication_cost(
            wanted, density=grid.optimal_replication(law, **mesh).density
        )
        assert by_law < 1.01 * grid.optimal_replication(wanted, **mesh).cost
