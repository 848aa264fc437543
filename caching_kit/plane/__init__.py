"""Caches scattered in the plane: how far must a client reach to collect a file?

After E. Altman, K. Avrachenkov and J. Goseling, "Coding for Caches in the Plane", 2013,
arXiv:1309.0604.

A file has k parts and a cache holds one packet: a random part ("uncoded") or a random linear
combination of all the parts ("coded"). Exact results stand beside a simulator that
shares no formula with them.

The paper's symbols are `parts` = k, `density` = λ (caches a square metre), `exponent` = a,
`max_distance` = δmax, `radius` = r and `field_size` = q. In the formulas,
`field_size=None` is the ideal code, for which any k caches will do.

Every numeric argument of an exact function may be an array, and they broadcast.
"""

from caching_kit.plane._contacts import contact_pmf, mean_contacts, useless_probability
from caching_kit.plane._cost import (
    coded_cost,
    coded_cost_bound,
    coding_gain,
    gain_limit,
    uncoded_cost,
)
from caching_kit.plane._layout_cost import layout_cost
from caching_kit.plane._layouts import Clustered, Lattice, Layout, Poisson, Stations
from caching_kit.plane._measures import miss_cost, power_cost
from caching_kit.plane._miss import (
    coded_miss,
    coded_miss_bound,
    max_parts,
    neighbour_cdf,
    uncoded_miss,
)
from caching_kit.plane._placement import sample_contacts
from caching_kit.plane._positions import (
    clark_evans,
    clustered_positions,
    lattice_positions,
    poisson_positions,
    uniform_positions,
)
from caching_kit.plane._retrieval import Retrieval, retrieve
from caching_kit.plane._simulation import sample_distances, simulate

__all__ = [
    "Clustered",
    "Lattice",
    "Layout",
    "Poisson",
    "Retrieval",
    "Stations",
    "clark_evans",
    "clustered_positions",
    "coded_cost",
    "coded_cost_bound",
    "coded_miss",
    "coded_miss_bound",
    "coding_gain",
    "contact_pmf",
    "gain_limit",
    "lattice_positions",
    "layout_cost",
    "max_parts",
    "mean_contacts",
    "miss_cost",
    "neighbour_cdf",
    "poisson_positions",
    "power_cost",
    "retrieve",
    "sample_contacts",
    "sample_distances",
    "simulate",
    "uncoded_cost",
    "uncoded_miss",
    "uniform_positions",
    "useless_probability",
]
