"""Table I, corrected: how the cost grows with the network."""

from __future__ import annotations  # keeps the signatures in help() short

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import zeta

from caching_kit._checks import Floats, common_shape, count, counts, refuse
from caching_kit._display import Result
from caching_kit.grid._arguments import network, zipf_exponent
from caching_kit.grid._growth import Growth
from caching_kit.grid._zipf import limit_of_l, zipf_replication

_ROWS = {
    "below-1": "τ < 1",
    "at-1": "τ = 1",
    "between": "1 < τ < 3/2",
    "at-3/2": "τ = 3/2",
    "above-3/2": "τ > 3/2",
}
# Each column's heading, and its meaning in words.
_COLUMNS = {
    "fixed": ("M fixed", "the library does not grow"),
    "roomy": ("Few single copies", "almost every file has several copies"),
    "crowded": ("Many single copies", "many files have one copy, but a share of the room is spare"),
    "nearly-full": ("M ∼ KN, KN − M → ∞", "first copies take almost all of the room"),
    "full": ("KN − M bounded", "first copies take all but a few places"),
}


def _log(x: Floats) -> Floats:
    """ln x, but at least 1, so that a law stays positive in a small network."""
    return np.maximum(np.log(x), 1)


# Each formula as a function of M, KN − M and τ.
_VALUES: dict[str, Callable[[Floats, Floats, float], Floats]] = {
    "1": lambda m, spare, tau: m**0,
    "√M": lambda m, spare, tau: np.sqrt(m),
    "√M / log M": lambda m, spare, tau: np.sqrt(m) / _log(m),
    "M^(3/2 − τ)": lambda m, spare, tau: m ** (1.5 - tau),
    "(log M)^(3/2)": lambda m, spare, tau: _log(m) ** 1.5,
    "√M · log(M/(KN − M)) / log M": lambda m, spare, tau: np.sqrt(m) * _log(m / spare) / _log(m),
    "√M / (KN − M)^(τ − 1)": lambda m, spare, tau: np.sqrt(m) / spare ** (tau - 1),
    "√(M/(KN − M)) · (log(KN − M))^(3/2)": (
        lambda m, spare, tau: np.sqrt(m / spare) * _log(spare) ** 1.5
    ),
    "√(M/(KN − M))": lambda m, spare, tau: np.sqrt(m / spare),
}
# Theorems 8 and 10 agree, since log r = Θ(log M) there. Theorem 11 is the second of each pair.
_FORMULAS = {
    "below-1": ("√M", "√M"),
    "at-1": ("√M / log M", "√M · log(M/(KN − M)) / log M"),
    "between": ("M^(3/2 − τ)", "√M / (KN − M)^(τ − 1)"),
    "at-3/2": ("(log M)^(3/2)", "√(M/(KN − M)) · (log(KN − M))^(3/2)"),
    "above-3/2": ("1", "√(M/(KN − M))"),
}


@dataclass(frozen=True, repr=False)
class Regime(Result):
    """One cell of Table I: its keys, its meaning in words, and the `formula` in C = Θ(formula)."""

    row: str
    column: str
    regime: str
    formula: str

    _shown: ClassVar = {
        "formula": "the order of the cost C",
        "scales": "whether C stays bounded",
        "row": "of Table I",
        "column": "of Table I",
    }

    @property
    def scales(self) -> bool:
        """Whether C = Θ(1), so that links of one capacity serve a network of any size."""
        return self.formula == "1"


@dataclass(frozen=True, repr=False)
class Law(Regime):
    """The regime of a growing network. `power` is the exponent of N in C, logarithms aside."""

    power: float
    exponent: float
    cache: int

    _shown: ClassVar = {
        **Regime._shown,
        "power": "of N in C, logarithms aside",
    }

    def predict(self, *, nodes: ArrayLike, files: ArrayLike) -> Floats:
        """The formula's value, which is C up to a constant factor in a large network.

        Logarithms are natural. They and KN − M count as at least 1.
        """
        n, m = counts("nodes", nodes), counts("files", files)
        shape = common_shape(nodes=n, files=m)
        spare = n * float(self.cache) - m
        if (spare < 0).any():
            refuse("files", "at most nodes × cache", files)
        library = np.broadcast_to(m, shape).astype(float)
        return _VALUES[self.formula](library, np.maximum(spare, 1), self.exponent)


@dataclass(frozen=True, repr=False)
class LawTable(Result):
    """`rows` and `columns` map keys to headings, in order. `cells[row, column]` is a `Regime`."""

    rows: dict[str, str]
    columns: dict[str, str]
    cells: dict[tuple[str, str], Regime]

    _shown: ClassVar = {
        "rows": "ranges of τ",
        "columns": "ways for the library to grow",
        "cells": "[row, column]: the law",
    }

    def _columns(self) -> Mapping[str, Any]:
        laws = {
            heading: [self.cells[row, column].formula for row in self.rows]
            for column, heading in self.columns.items()
        }
        return {"C grows like": list(self.rows.values()), **laws}


def law_table() -> LawTable:
    """The three parts of Table I as one grid, with Theorem 11 corrected for τ = 1 and τ > 3/2.

    Columns of the paper that always share a law are merged. "roomy" ends at the threshold of
    Theorem 7, and includes letting N grow before M. "crowded" runs from there to any M that
    stays a fixed share below KN.

    Returns
    -------
    LawTable
        A law for each range of τ and each kind of growth.

    References
    ----------
    Gitzenis, Paschos and Tassiulas, Table I. See `help(grid)`.

    Examples
    --------
    >>> print(law_table().cells["at-1", "roomy"].formula)
    √M / log M
    """
    headings = {key: heading for key, (heading, _) in _COLUMNS.items()}
    cells = {(row, column): _regime(row, column) for row in _ROWS for column in _COLUMNS}
    return LawTable(dict(_ROWS), headings, cells)


def scaling_law(*, exponent: float, cache: int, growth: Growth) -> Law:
    """The cell of Table I for a network that grows for ever (Theorems 7, 8, 10 and 11).

    The exponent is rounded to 9 decimals, so that a computed 1.5 counts as 3/2. A fixed
    library is taken to exceed one cache; otherwise C is 0.

    Parameters
    ----------
    exponent : float
        Of Zipf's law, τ.
    cache : int
        Files that a node stores, K.
    growth : Growth
        How the library grows with the network.

    Returns
    -------
    Law
        The order of C, and its power of N.

    References
    ----------
    Gitzenis, Paschos and Tassiulas, Table I. See `help(grid)`.

    Examples
    --------
    >>> law = scaling_law(exponent=1.25, cache=2, growth=Growth.share(0.5))
    >>> print(law.column, law.formula, law.power, law.scales)
    crowded M^(3/2 − τ) 0.25 False
    """
    tau, cache = round(zipf_exponent(exponent), 9), count("cache", cache)
    if not isinstance(growth, Growth):
        refuse("growth", "a Growth", growth)
    fall = min(max(tau - 1, 0), 0.5)  # how far popularity lowers the exponent 1/2
    if growth.kind == "fixed":
        column, power = "fixed", 0.0
    elif growth.kind in ("spare", "log_spare"):
        column, power = "nearly-full" if growth.value else "full", 0.5 - fall * growth.value
    else:
        column = "roomy" if _roomy(tau, cache, growth) else "crowded"
        power = (0.5 - fall) * (growth.value if growth.kind == "power" else 1)
    return Law(**vars(_regime(_row(tau), column)), power=power, exponent=tau, cache=cache)


def nearest_regime(*, files: int, exponent: float, nodes: int, cache: float) -> Regime:
    """The cell of Table I that one finite network most resembles. It proves nothing about growth.

    The borders are our conventions. The network is "roomy" if the optimum stores at most 5% of
    the files once. Otherwise it is "crowded" if over a tenth of the places are spare, "full" if
    at most 10 places are, and "nearly-full" in between. It is never "fixed", since one network
    cannot show that its library stays the same.

    Parameters
    ----------
    files : int
        Files in the library, M.
    exponent : float
        Of Zipf's law, τ.
    nodes : int
        Nodes in the network, N.
    cache : float
        Files that a node stores, K. It need not be whole.

    Returns
    -------
    Regime
        A cell of the table, with its law.

    References
    ----------
    Gitzenis, Paschos and Tassiulas, Table I. See `help(grid)`.

    Examples
    --------
    >>> print(nearest_regime(files=5000, exponent=0.8, nodes=4096, cache=2).column)
    crowded
    """
    best = zipf_replication(files=files, exponent=exponent, nodes=nodes, cache=cache)
    _, places = network(files, nodes, cache)
    spare = places - int(files)
    if 20 * best.once <= files:
        column = "roomy"
    elif 10 * spare > places:
        column = "crowded"
    else:
        column = "nearly-full" if spare > 10 else "full"
    return _regime(_row(round(float(exponent), 9)), column)


def _row(tau: float) -> str:
    return list(_ROWS)[(tau >= 1) + (tau > 1) + (tau >= 1.5) + (tau > 1.5)]


def _regime(row: str, column: str) -> Regime:
    with_room, nearly_full = _FORMULAS[row]
    formula = {"fixed": "1", "nearly-full": nearly_full, "full": "√M"}.get(column, with_room)
    return Regime(row, column, _COLUMNS[column][1], formula)


def _roomy(tau: float, cache: int, growth: Growth) -> bool:
    """Theorem 7, with the exact constant for τ > 3/2."""
    s = 2 * tau / 3
    if growth.kind == "share":
        return growth.value <= 1 - s + 1e-12
    if tau <= 1.5:
        return True
    if not math.isclose(growth.value * s, 1):
        return growth.value * s < 1
    first = limit_of_l(s, cache)
    return bool(growth.factor <= ((cache - first + 1) / zeta(s, first)) ** (1 / s))
