"""The settings in which the papers try their formulas. The lessons open on them."""

from typing import NamedTuple

__all__ = ["EDGE", "PLANE"]


class _Plane(NamedTuple):
    """Altman et al., Section IV: the base stations of a part of Berlin."""

    density: float = 1.8324e-5  # λ, in caches a square metre
    reach: int = 700  # both the cap δmax and the range r, in metres
    field_size: int = 256  # q
    stations: int = 62
    width: int = 1950  # of the map, in metres
    height: int = 1740


class _Edge(NamedTuple):
    """Recayte, Section VII."""

    files: int = 100  # N


PLANE = _Plane()
EDGE = _Edge()
