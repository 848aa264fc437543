"""Caches at the edge: how much must a satellite send to two relays?

After E. Recayte, "Edge Caching: On the Performance of Placement and Delivery Coding Schemes".

A black and a white relay each cache a share of every file. The scheme "mds" codes what is
cached; "ecc" caches plain fragments and codes what is sent. Exact results stand beside a
simulator that shares no formula with them, and beside both schemes working on real bytes.

The paper's symbols are `files` = N, `cache` = M and `capacity` = C. `black`, `white` and `both`
are the users u_B, u_W and u_2. Loads and capacities are in files: the paper's count of packets
divided by N. Files, fragments and packets are numbered from 0, where the paper starts at 1.

Every numeric argument of an exact function may be an array, and they broadcast.
"""

from caching_kit.edge._chain import reduce_chain, simulate_chain
from caching_kit.edge._counts import count_pmf, two_colour_pmf
from caching_kit.edge._delivery import Delivery, Receipt, deliver
from caching_kit.edge._load import approximate_load, average_load
from caching_kit.edge._occupancy import normal_occupancy, occupancy_mean, occupancy_pmf
from caching_kit.edge._outage import load_pmf, min_cache, min_capacity, outage
from caching_kit.edge._placement import optimal_placement, placement_load
from caching_kit.edge._requests import Counts, count_requests, draw_requests, sample_counts
from caching_kit.edge._schemes import Packet
from caching_kit.edge._simulation import simulate_load, simulate_outage

__all__ = [
    "Counts",
    "Delivery",
    "Packet",
    "Receipt",
    "approximate_load",
    "average_load",
    "count_pmf",
    "count_requests",
    "deliver",
    "draw_requests",
    "load_pmf",
    "min_cache",
    "min_capacity",
    "normal_occupancy",
    "occupancy_mean",
    "occupancy_pmf",
    "optimal_placement",
    "outage",
    "placement_load",
    "reduce_chain",
    "sample_counts",
    "simulate_chain",
    "simulate_load",
    "simulate_outage",
    "two_colour_pmf",
]
