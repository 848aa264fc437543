"""Every argument of every public call refuses nonsense, and says which argument it was."""

from inspect import signature

import numpy as np
import pytest

from caching_kit import plane

GOOD = {
    "allow_zero": False,
    "caches": 5,
    "client": (1, 1),
    "clients": 2,
    "cluster_size": 3,
    "clusters": 2,
    "cost": plane.miss_cost(radius=1),
    "density": 1,
    "distance": 1,
    "executor": None,
    "exponent": 2,
    "field_size": 4,
    "height": 3,
    "layout": plane.Poisson(density=1),
    "layouts": 2,
    "max_distance": 2,
    "message": b"hi",
    "order": 1,
    "parts": 2,
    "placements": 2,
    "positions": [[1, 1], [2, 2]],
    "progress": None,
    "radius": 1,
    "seed": 1,
    "spread": 1,
    "stations": 4,
    "strategy": "coded",
    "target": 0.1,
    "trials": 2,
    "width": 3,
    "wrap": True,
}
CALLS = [name for name in plane.__all__ if name not in ("Layout", "Retrieval")]


def call(name, **changes):
    function = getattr(plane, name)
    good = GOOD | {"client": "centre"} if name == "Stations" else GOOD
    return function(**{key: good[key] for key in signature(function).parameters} | changes)


@pytest.mark.parametrize("name", CALLS)
def test_nonsense_is_refused_by_name(name):
    call(name)
    for argument in signature(getattr(plane, name)).parameters:
        wrong_type = 1 if isinstance(GOOD[argument], bool) else True
        for bad in (np.nan, "2", -1, 1j, wrong_type, [1, True], [[1], [1, 2]]):
            with pytest.raises(ValueError, match=f"{argument} must be .*, got "):
                call(name, **{argument: bad})


@pytest.mark.parametrize(
    ("name", "changes", "complaint"),
    [
        ("uncoded_cost", {"parts": [1, 2.5]}, "parts must be a whole number .*, got 2.5"),
        ("uncoded_cost", {"parts": 10**30}, "parts must be"),
        ("uncoded_cost", {"parts": [1, 2], "density": [1, 2, 3]}, "broadcast"),
        ("uncoded_cost", {"exponent": 900, "max_distance": np.inf}, "exponent must be small"),
        ("coding_gain", {"parts": 10**6, "exponent": 900}, "exponent must be small"),
        ("coded_miss", {"density": np.inf}, "density must be a finite number at least 0"),
        ("coded_miss", {"field_size": 6}, "field_size must be a prime power, got 6"),
        ("max_parts", {"radius": 1e6}, "radius must be small enough"),
        ("max_parts", {"target": 1}, "target must be"),
        ("contact_pmf", {"parts": 10**5, "caches": 10**5}, "parts × caches"),
        ("sample_contacts", {"field_size": 9}, "a power of 2 or a prime"),
        ("sample_contacts", {"trials": 10**12}, "trials × parts"),
        ("sample_distances", {"seed": None}, "seed must be"),
        ("simulate", {"layouts": 1}, "layouts must be"),
        ("simulate", {"parts": []}, "parts must be"),
        ("simulate", {"cost": np.sqrt}, "shape that cost returns"),
        ("simulate", {"cost": lambda d: d[..., 0] * np.nan}, "no NaN"),
        ("retrieve", {"field_size": 3}, "field_size must be a power of 2"),
        ("poisson_positions", {"density": 1e9}, "density × width × height"),
        ("Clustered", {"spread": 1e200}, "density × spread²"),
        ("Stations", {"positions": [[1, 4]]}, "positions must be inside"),
        ("clark_evans", {"positions": [[1, 1]]}, "n at least 2"),
    ],
)
def test_limits(name, changes, complaint):
    with pytest.raises(ValueError, match=complaint):
        call(name, **changes)
