"""Caches on a grid: how many copies does each file deserve, and can the network grow for ever?

After S. Gitzenis, G. S. Paschos and L. Tassiulas, "Asymptotic Laws for Content Replication and
Delivery in Wireless Networks", IEEE INFOCOM 2012, pp. 531-539, doi:10.1109/INFCOM.2012.6195794.

Nodes sit on a square torus. Each makes one request in unit time, and
fetches the file from a nearest copy. The exact optimum of the paper's continuous problem
stands beside real placements, whose traffic is counted link by link.

The paper's symbols are `nodes` = N, `side` = √N, `cache` = K, `files` = M and `exponent` = τ.
The `cost` of a replication is C of equation (5). Times `LINK_CONSTANT` it is the link load C_CD.

The solvers of the continuous problem take arrays, which broadcast, and then give arrays.
"""

from caching_kit.grid._density import (
    LINK_CONSTANT,
    Optimum,
    Replication,
    optimal_replication,
    power_rule,
    replication_cost,
)
from caching_kit.grid._exact import Solution, solve_exactly
from caching_kit.grid._growth import Growth
from caching_kit.grid._laws import Law, LawTable, Regime, law_table, nearest_regime, scaling_law
from caching_kit.grid._placement import place
from caching_kit.grid._routing import Traffic, route, simulate_hops
from caching_kit.grid._torus import Cells, Placement, cells
from caching_kit.grid._zipf import Indices, estimate_indices, zipf_replication

__all__ = [
    "LINK_CONSTANT",
    "Cells",
    "Growth",
    "Indices",
    "Law",
    "LawTable",
    "Optimum",
    "Placement",
    "Regime",
    "Replication",
    "Solution",
    "Traffic",
    "cells",
    "estimate_indices",
    "law_table",
    "nearest_regime",
    "optimal_replication",
    "place",
    "power_rule",
    "replication_cost",
    "route",
    "scaling_law",
    "simulate_hops",
    "solve_exactly",
    "zipf_replication",
]
