import numpy as np
import pytest

from caching_kit import plane

SETTING = {"parts": [1, 4, 12], "exponent": 2, "max_distance": 700}
WINDOW = {"width": 1950, "height": 1740}


@pytest.mark.parametrize("cap", [700, 5000])
def test_on_a_poisson_layout_it_gives_theorem_3(cap):
    setting, layout = SETTING | {"max_distance": cap}, plane.Poisson(density=2e-5)
    for strategy, exact in [("uncoded", plane.uncoded_cost), ("coded", plane.coded_cost)]:
        found = plane.layout_cost(strategy, layout=layout, seed=1, **setting)
        assert np.all(abs(found.mean - exact(density=2e-5, **setting)) < 4 * found.standard_error)


@pytest.mark.parametrize("strategy", ["uncoded", "coded"])
@pytest.mark.parametrize(("stations", "client"), [(62, "centre"), (62, "anywhere"), (9, "centre")])
def test_on_given_stations_it_agrees_with_the_full_simulation(strategy, stations, client):
    positions = plane.clustered_positions(
        stations=stations, clusters=8, spread=80, seed=2, **WINDOW
    )
    common = {"layout": plane.Stations(positions, client=client, **WINDOW), "field_size": 2}
    quick = plane.layout_cost(strategy, seed=1, **common, **SETTING)
    cost = plane.power_cost(exponent=2, max_distance=700)
    full = plane.simulate(
        strategy, parts=SETTING["parts"], cost=cost, layouts=2000, placements=2, seed=2, **common
    )
    error = np.hypot(quick.standard_error, full.standard_error)
    assert np.all(abs(quick.mean - full.mean) < 4 * error)


@pytest.mark.parametrize("bad", [{"max_distance": np.inf}, {"layout": "city"}, {"parts": []}])
def test_bad_input_is_named(bad):
    with pytest.raises(ValueError, match=next(iter(bad))):
        plane.layout_cost("coded", seed=1, **SETTING | {"layout": plane.Poisson(density=1)} | bad)
