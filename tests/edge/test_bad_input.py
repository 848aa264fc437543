"""Every argument of every public function refuses nonsense, by name."""

from inspect import isfunction, signature

import numpy as np
import pytest

from caching_kit import edge

GOOD = {
    **{"scheme": "mds", "name": "Z", "files": 4, "cache": 2, "capacity": 1.5, "target": 0.1},
    **{"black": 2, "white": 2, "both": 1, "requests": 3, "users": 3, "occupied": 2},
    **{"popularity": [0.4, 0.3, 0.2, 0.1], "placement": [1, 0.5, 0.5, 0], "both_share": 0.2},
    **{"normalised": False, "approximate": False, "trials": 5, "seed": 1, "progress": None},
    "executor": None,
    **{"single": [1, 2], "shared": [1], "colours": None, "library": [b"a"] * 4, "fragments": 2},
}
LISTS = {"black": [0], "white": [1], "both": []}
FUNCTIONS = [name for name in edge.__all__ if isfunction(getattr(edge, name))]


def call(function, /, **changes):
    good = GOOD | LISTS if function in ("deliver", "count_requests") else GOOD
    target = getattr(edge, function)
    return target(**{name: good[name] for name in signature(target).parameters} | changes)


@pytest.mark.parametrize("function", FUNCTIONS)
def test_nonsense_is_refused(function):
    call(function)
    for name in signature(getattr(edge, function)).parameters:
        for value in (np.nan, -1, "two", [[1], [1, 2]], 1 if GOOD[name] is False else True):
            with pytest.raises(ValueError, match=f"{name} must be"):
                call(function, **{name: value})


@pytest.mark.parametrize(
    ("function", "changes", "message"),
    [
        ("average_load", {"cache": 5}, "cache must be a finite number at least 0 and at most 4"),
        ("average_load", {"black": [1, 1.5]}, "black must be a whole number .*, got 1.5"),
        ("average_load", {"scheme": "ecc", "black": 10**6}, "use approximate_load"),
        ("approximate_load", {"black": 10**6}, "use normalised=True"),
        ("occupancy_pmf", {"requests": 10**6}, "use normal_occupancy"),
        ("outage", {"files": 5000, "black": 5000}, "at most 2,000.*use simulate_outage"),
        ("outage", {"cache": [1, 2], "capacity": [1, 2, 3]}, "broadcast"),
        ("count_pmf", {"files": 5000, "black": 5000}, "use sample_counts"),
        ("two_colour_pmf", {"files": 10**5, "occupied": 10**4}, "at most 10,000,000"),
        ("min_cache", {"target": 0}, "target must be"),
        ("placement_load", {"scheme": "ecc"}, "use simulate_load"),
        ("placement_load", {"placement": [1, 1]}, "shape of placement"),
        ("optimal_placement", {"popularity": [0.5, 0.4]}, "sum of popularity"),
        ("simulate_load", {"popularity": [0.5, 0.5]}, "length of popularity"),
        ("simulate_load", {"cache": 1}, "at most its cache"),
        ("simulate_load", {"cache": [2, 3]}, "to match cache"),
        ("simulate_load", {"trials": 10**12}, "trials ×"),
        ("simulate_chain", {"shared": [1, 1]}, "length of shared"),
        ("simulate_chain", {"colours": ["black", "grey"]}, "'black' or 'white'"),
        ("reduce_chain", {"single": [], "shared": []}, "at least one relay"),
        ("deliver", {"cache": 1}, "cache × fragments"),
        ("deliver", {"black": [4]}, "black must be a whole number from 0 to 3"),
        ("deliver", {"library": ["text"]}, "library must be"),
        ("deliver", {"library": [b""] * 501}, "at most 500"),
    ],
)
def test_refusals_say_why(function, changes, message):
    with pytest.raises(ValueError, match=message):
        call(function, **changes)
