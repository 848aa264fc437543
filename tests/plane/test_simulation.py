"""The simulator against the exact results, with which it shares no formula."""

import pickle

import numpy as np
import pytest

from caching_kit import plane
from caching_kit.estimate import Estimate

DENSITY = 1.8324e-5
POISSON = plane.Poisson(density=DENSITY)
POWER = plane.power_cost(exponent=2, max_distance=700)
CODES = [
    ("uncoded", 256, False),
    ("coded", 256, False),
    ("coded", 2, False),
    ("coded", 2, True),
    ("coded", 3, False),
]


def assert_agrees(estimate, exact):
    assert np.all(np.abs(estimate.mean - exact) <= 4 * estimate.standard_error + 1e-12)
    assert np.all(estimate.standard_error < 0.05 * exact)


@pytest.mark.parametrize(("strategy", "q", "allow_zero"), CODES)
def test_cost_and_miss_agree_with_the_exact_values(strategy, q, allow_zero):
    code = {"field_size": q, "allow_zero": allow_zero}
    given = {"density": DENSITY} | (code if strategy == "coded" else {})
    run = {"layout": POISSON, "layouts": 10_000, "placements": 2, "seed": 1} | code
    parts = [1, 2, 5, 12]
    exact = getattr(plane, f"{strategy}_cost")(parts=parts, exponent=2, max_distance=700, **given)
    assert_agrees(plane.simulate(strategy, parts=parts, cost=POWER, **run), exact)
    parts = [1, 2, 5]
    exact = getattr(plane, f"{strategy}_miss")(parts=parts, radius=200, **given)
    assert_agrees(
        plane.simulate(strategy, parts=parts, cost=plane.miss_cost(radius=200), **run), exact
    )


@pytest.mark.parametrize(("strategy", "q", "allow_zero"), CODES)
def test_contacts_follow_lemma_1_far_into_the_tail(strategy, q, allow_zero):
    code, trials = {"parts": 4, "field_size": q, "allow_zero": allow_zero}, 100_000
    contacts = plane.sample_contacts(strategy, trials=trials, seed=2, **code)
    assert (np.diff(contacts) > 0).all()
    expected = trials * plane.contact_pmf(strategy, caches=80, **code)
    seen = np.array([np.bincount(column, minlength=80) for column in contacts.T])
    assert (np.abs(seen - expected) <= 4 * np.sqrt(expected) + 2).all()


def test_standard_error_is_calibrated():
    exact = plane.coded_cost(parts=3, density=DENSITY, exponent=2, max_distance=700, field_size=2)
    run = {"parts": 3, "layout": POISSON, "cost": POWER, "layouts": 100, "placements": 20}
    estimates = [plane.simulate("coded", field_size=2, seed=seed, **run) for seed in range(200)]
    scores = [(e.mean - exact) / e.standard_error for e in estimates]
    assert 0.85 < np.std(scores) < 1.2


def test_simulate_averages_sample_distances_whatever_else_is_swept():
    run = {"layout": POISSON, "layouts": 700, "placements": 100, "seed": 3}
    expected = Estimate.of(POWER(plane.sample_distances("uncoded", parts=4, **run)).mean(axis=1))
    fractions = []
    swept = plane.simulate("uncoded", parts=[2, 4], cost=POWER, progress=fractions.append, **run)
    assert swept.mean[1] == pytest.approx(expected.mean)
    assert swept.standard_error[1] == pytest.approx(expected.standard_error)
    assert len(fractions) > 2
    assert fractions == sorted(set(fractions))
    assert fractions[-1] == 1


def test_batches_and_seeds_do_not_repeat_each_other():
    run = {"parts": 2, "layout": POISSON, "layouts": 4, "placements": 40_000}
    nearest = [plane.sample_distances("uncoded", seed=seed, **run)[:, 0, 0] for seed in (0, 1)]
    assert len(np.unique(nearest)) == 8


def test_too_few_stations_put_a_part_infinitely_far():
    layout = plane.Stations([[1, 1], [2, 2]], width=3, height=3)
    run = {"parts": [3], "layout": layout, "layouts": 5, "seed": 1}
    assert plane.simulate("coded", cost=plane.miss_cost(radius=np.inf), **run).mean == 1
    endless = plane.simulate("coded", cost=plane.power_cost(exponent=2), **run)
    assert endless.mean == endless.standard_error == np.inf


@pytest.mark.parametrize("client", ["centre", "anywhere"])
def test_theorem_1_holds_on_a_clustered_map_for_another_cost(client):
    window = {"width": 1950, "height": 1740}
    city = plane.clustered_positions(stations=62, clusters=8, spread=80, seed=1, **window)
    run = {"parts": 6, "layout": plane.Stations(city, client=client, **window), "seed": 1}
    run |= {"cost": lambda d: np.minimum(d.max(axis=-1), 900), "field_size": 2, "placements": 20}
    coded, uncoded = (plane.simulate(strategy, **run) for strategy in ("coded", "uncoded"))
    assert coded.mean + 4 * coded.standard_error < uncoded.mean


def test_costs_and_layouts_survive_pickling():
    power, miss, layout = pickle.loads(pickle.dumps((POWER, plane.miss_cost(radius=3), POISSON)))
    assert (power([3, 800]), miss([1, 4]), layout) == (9 + 700**2, 1, POISSON)
