"""The symbols of *Coding for Caches in the Plane*, and values at which to try its formulas."""

import sympy as sp

from caching_kit.proofs._derivation import Argued
from caching_kit.proofs._numeric import Sample

i, j, k, n, q = sp.symbols("i j k n q", integer=True, positive=True)
a, d, m, s, u, x, z = sp.symbols("a d m s u x z", positive=True)
beta, delta, lam = sp.symbols("beta delta lambda", positive=True)
c = sp.Symbol("c", nonnegative=True)

DENSITY = 1.8324e-5  # λ of Section IV, in caches a square metre
REACH = 700  # both δmax and r there, in metres

_COLUMNS = (i, k, n, q, a, c, d, m, s, u, x, beta, delta, lam)
_ROWS = (
    (2, 3, 4, 2, "2.5", "1.25", "4.2", "3", "2.3", "1.1", "1.7", "0.8", "0.9", "0.6"),
    (1, 1, 1, 3, "1", "0", "0.3", "1", "0.6", "2.5", "0.2", "1.9", "0.4", "2.5"),
    (4, 5, 7, 256, "3.7", "2.6", "28.2", "5", "7.5", "0.7", "6.5", "3.1", "150", "0.000018324"),
)
SAMPLES: tuple[Sample, ...] = tuple(dict(zip(_COLUMNS, row, strict=True)) for row in _ROWS)
argued = Argued(SAMPLES[0])
