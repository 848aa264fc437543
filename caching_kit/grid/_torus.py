"""Copies on a square torus, and the distances to them."""

from __future__ import annotations  # keeps the signatures in help() short

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from caching_kit._checks import Floats, Ints, count, probabilities, refuse
from caching_kit._display import Result

Bools = NDArray[np.bool_]

LARGEST_SIDE = 128


@dataclass(frozen=True, eq=False, repr=False)
class Placement(Result):
    """`holds[m, y, x]` says whether the node in row y and column x stores file m.

    Every file must have a copy. Rows count upwards and columns to the right, and both wrap round.
    `holds` is read-only: to change a placement, edit `holds.copy()` and make a new one from that.

    Examples
    --------
    >>> Placement(np.eye(3, dtype=bool)[None]).copies
    array([3])
    """

    holds: Bools

    _shown: ClassVar = {
        "side": "nodes in a row of the torus",
        "copies": "of each file",
        "holds": "[file, y, x]: whether that node stores the file",
    }
    _drawn: ClassVar = True

    def __post_init__(self) -> None:
        if not isinstance(self.holds, np.ndarray) or self.holds.dtype != bool:
            refuse("holds", "an array of booleans", getattr(self.holds, "dtype", self.holds))
        shape = self.holds.shape
        if len(shape) != 3 or shape[1] != shape[2] or not shape[0]:
            refuse("the shape of holds", "(files, side, side)", shape)
        count("side", shape[1], minimum=2, maximum=LARGEST_SIDE)
        if not self.holds.any(axis=(1, 2)).all():
            refuse("the copies of each file in holds", "at least 1", 0)
        frozen = self.holds.copy()
        frozen.flags.writeable = False
        object.__setattr__(self, "holds", frozen)

    @property
    def side(self) -> int:
        """The number of nodes in a row."""
        return self.holds.shape[1]

    @property
    def copies(self) -> Ints:
        """The number of copies of each file."""
        return self.holds.sum(axis=(1, 2))

    def _columns(self) -> Mapping[str, Any]:
        return {"file": range(len(self.holds)), "copies": self.copies}


@dataclass(frozen=True, eq=False, repr=False)
class Cells(Result):
    """Node (y, x) is `distance[y, x]` hops from its nearest copy, at `sites[owner[y, x]]`.

    `sites` lists the (y, x) of the copies, row by row.
    """

    owner: Ints
    distance: Ints
    sites: Ints

    _shown: ClassVar = {
        "sites": "the (y, x) of each copy",
        "owner": "[y, x]: the number of the nearest copy",
        "distance": "[y, x]: the hops to it",
    }
    _drawn: ClassVar = True


def cells(placement: Placement, *, file: int) -> Cells:
    """Which copy of a file, counted from 0, is nearest to each node.

    A tie goes to the copy that is listed first. `route` shares the traffic of such a node.

    Parameters
    ----------
    placement : Placement
        Which node holds which file.
    file : int
        Its number, from 0.

    Returns
    -------
    Cells
        Each node's nearest copy, and the hops to it.

    References
    ----------
    Gitzenis, Paschos and Tassiulas, Section IV. See `help(grid)`.

    Examples
    --------
    >>> cells(Placement(np.eye(3, dtype=bool)[None]), file=0).owner
    array([[0, 0, 0],
           [0, 1, 1],
           [0, 1, 2]])
    """
    holds = holdings(placement)
    here = holds[count("file", file, minimum=0, maximum=len(holds) - 1)]
    sites = np.argwhere(here)
    # One number carries both answers: distance × copies + owner.
    keys = np.full(here.shape, 2 * placement.side * len(sites))
    keys[here] = np.arange(len(sites))
    distance, owner = np.divmod(_spread(keys, len(sites)), len(sites))
    return Cells(owner, distance, sites)


def distances(holds: Bools) -> NDArray[np.int16]:
    """The hops to a nearest copy, for tori along the last two axes."""
    return _spread(np.where(holds, np.int16(0), np.int16(2 * holds.shape[-1])), 1)


def _spread(values: NDArray[Any], hop: int) -> NDArray[Any]:
    """The least of value + hop × distance over all nodes. Any offset is a sum of powers of two."""
    for axis in (-1, -2):
        for shift in (2**k for k in range((values.shape[-1] // 2).bit_length())):
            nearer = np.minimum(np.roll(values, shift, axis), np.roll(values, -shift, axis))
            values = np.minimum(values, nearer + shift * hop)
    return values


def ring_distances(side: int) -> Ints:
    """[a, b]: the hops between places a and b of one row."""
    gap = abs(np.arange(side)[:, None] - np.arange(side))
    return np.minimum(gap, side - gap)


def holdings(placement: Placement) -> Bools:
    """The `holds` of an argument that must be a placement."""
    if not isinstance(placement, Placement):
        refuse("placement", "a Placement", placement)
    return placement.holds


def demand(placement: Placement, popularity: ArrayLike) -> Floats:
    """A popularity with one entry for each file of the placement."""
    p, files = probabilities("popularity", popularity), len(holdings(placement))
    if len(p) != files:
        refuse("the length of popularity", f"the number of files placed, {files}", len(p))
    return p
