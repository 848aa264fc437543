"""Layouts and station maps: right density, right clustering and no edge."""

from itertools import product

import numpy as np
import pytest

from caching_kit import plane
from caching_kit.estimate import Estimate

WINDOW = {"width": 1950, "height": 1740}
DENSITY = 62 / (1950 * 1740)
CITY = plane.clustered_positions(stations=62, clusters=8, spread=80, seed=1, **WINDOW)


def assert_mean(samples, exact):
    estimate = Estimate.of(samples)
    assert np.all(np.abs(estimate.mean - exact) <= 4 * estimate.standard_error)


@pytest.mark.parametrize(
    "layout",
    [
        plane.Poisson(density=DENSITY),
        plane.Clustered(density=DENSITY, cluster_size=8, spread=80),
        plane.Clustered(density=DENSITY, cluster_size=3, spread=600),
        plane.Lattice(density=DENSITY),
        plane.Stations(CITY, client="anywhere", **WINDOW),
    ],
    ids=repr,
)
def test_a_disc_larger_than_the_window_holds_its_share_of_caches(layout):
    distances = layout.nearest(count=350, clients=1500, seed=1)
    assert (np.diff(distances) >= 0).all()
    assert distances[:, -1].min() > 1200
    for radius in (200, 1200):
        assert_mean((distances <= radius).sum(axis=1), DENSITY * np.pi * radius**2)


def test_the_farthest_poisson_neighbour_is_not_biased():
    distances = plane.Poisson(density=1 / np.pi).nearest(count=30, clients=50_000, seed=1)
    assert_mean(distances**2, np.arange(1, 31))


def test_clusters_leave_the_voids_of_a_thomas_process():
    from scipy.integrate import quad
    from scipy.special import chndtr

    size, spread, radius = 8, 150, 250

    def cluster_hits(centre):
        inside = chndtr((radius / spread) ** 2, 2, (centre / spread) ** 2)
        return 2 * np.pi * centre * -np.expm1(-size * inside)

    void = np.exp(-DENSITY / size * quad(cluster_hits, 0, 2000)[0])
    layout = plane.Clustered(density=DENSITY, cluster_size=size, spread=spread)
    assert_mean(layout.nearest(count=1, clients=20_000, seed=1) > radius, void)


def test_the_lattice_is_hexagonal():
    second_moment = 5 / (18 * np.sqrt(3))  # of a regular hexagon of area 1
    assert_mean(
        plane.Lattice(density=1).nearest(count=1, clients=50_000, seed=1) ** 2, second_moment
    )


def test_where_the_client_stands():
    def squares(client):
        layout = plane.Stations([[0, 0]], width=4, height=8, client=client)
        return layout.nearest(count=1, clients=20_000, seed=1) ** 2

    assert_mean(squares("centre"), 2**2 + 4**2 + (2**2 + 4**2) / 12)
    assert_mean(squares("anywhere"), (4**2 + 8**2) / 12)


def test_stations_are_values():
    positions = CITY.copy()
    layout = plane.Stations(positions, **WINDOW)
    positions[0] = 0
    assert layout in {plane.Stations(CITY, **WINDOW)}
    assert layout != plane.Stations(positions, **WINDOW)
    assert layout != plane.Stations(CITY, client="anywhere", **WINDOW)


def test_poisson_maps_have_poisson_counts():
    numbers = np.array(
        [len(plane.poisson_positions(density=DENSITY, seed=s, **WINDOW)) for s in range(500)]
    )
    assert_mean(numbers, 62)
    assert_mean((numbers - 62) ** 2, 62)


def test_clustered_stations_move_smoothly_and_stay_inside():
    size = np.array([1950, 1740])
    moved = plane.clustered_positions(stations=62, clusters=8, spread=81, seed=1, **WINDOW)
    step = (moved - CITY + size / 2) % size - size / 2
    assert 0.8 < step.std() < 1.2
    assert ((moved >= 0) & (moved <= size)).all()


@pytest.mark.parametrize("stations", [12, 30, 61, 62, 64, 97, 500])
def test_lattice_maps_are_nearly_hexagonal(stations):
    positions = plane.lattice_positions(stations=stations, **WINDOW)
    assert positions.shape == (stations, 2)
    assert 1.9 < plane.clark_evans(positions, **WINDOW) < 2.15


@pytest.mark.parametrize("wrap", [True, False])
def test_clark_evans_is_one_for_uniform_maps_and_low_for_clusters(wrap):
    maps = [plane.uniform_positions(stations=62, seed=seed, **WINDOW) for seed in range(400)]
    indices = [plane.clark_evans(positions, wrap=wrap, **WINDOW) for positions in maps]
    assert np.mean(indices) == pytest.approx(1, abs=0.015)
    assert plane.clark_evans(CITY, wrap=wrap, **WINDOW) < 0.7


def test_clark_evans_joins_opposite_edges():
    assert plane.clark_evans(list(product([0, 4], repeat=2)), width=4, height=4) == 0
