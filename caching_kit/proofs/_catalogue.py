"""Every derivation, plot and claim, by name. A paper joins by adding its tables here.

Plots and claims are imported on first use, because they bring in SciPy and the models.
"""

from collections.abc import Iterable, Iterator

from caching_kit._checks import choice, count, real, refuse
from caching_kit.proofs import (
    _edge_occupancy,
    _grid_derivations,
    _plane_costs,
    _plane_gain,
    _plane_lemmas,
)
from caching_kit.proofs._derivation import CheckFailed, Derivation
from caching_kit.proofs._ledger import Claim, Outcome
from caching_kit.proofs._sides import Parameters, Sides

PAPERS = {
    "plane": "E. Altman, K. Avrachenkov and J. Goseling, Coding for Caches in the Plane",
    "edge": "E. Recayte, Edge Caching: On the Performance of Placement and Delivery Coding Schemes",
    "grid": "S. Gitzenis, G. S. Paschos and L. Tassiulas, Asymptotic Laws for Content Replication "
    "and Delivery in Wireless Networks",
}

_DERIVATIONS = {
    "plane/lemma-2": _plane_lemmas.lemma_2,
    "plane/lemma-3-complete": _plane_lemmas.lemma_3_complete,
    "plane/lemma-3-upper": _plane_lemmas.lemma_3_upper,
    "plane/lemma-3-lower": _plane_lemmas.lemma_3_lower,
    "plane/lemma-4": _plane_lemmas.lemma_4,
    "plane/theorem-3-uncoded": _plane_costs.theorem_3_uncoded,
    "plane/theorem-3-coded": _plane_costs.theorem_3_coded,
    "plane/corollary-1": _plane_costs.corollary_1,
    "plane/beta-form": _plane_gain.beta_form,
    "plane/gain-limit": _plane_gain.gain_limit,
    "plane/theorem-1": _plane_gain.theorem_1,
    "edge/occupancy-mean": _edge_occupancy.occupancy_mean,
    "edge/occupancy-limit": _edge_occupancy.occupancy_limit,
    "edge/two-colour": _edge_occupancy.two_colour,
    "grid/two-thirds": _grid_derivations.two_thirds,
    "grid/diamond": _grid_derivations.diamond,
    "grid/harmonic-bounds": _grid_derivations.harmonic_bounds,
    "grid/theorem-8": _grid_derivations.theorem_8,
}


def derivation_names() -> tuple[str, ...]:
    """The names that `derivation` and `sides` take, each after those it builds on.

    Examples
    --------
    >>> derivation_names()[:2]
    ('plane/lemma-2', 'plane/lemma-3-complete')
    """
    return tuple(_DERIVATIONS)


def derivation(name: str) -> Derivation:
    r"""The derivation called `name`. It is built on first use, and checked only when asked.

    Examples
    --------
    >>> first = derivation("plane/lemma-3-complete").steps[0]
    >>> print(first.latex)
    \Gamma(s + 1) = s\, \Gamma(s)
    >>> first.check()
    """
    return _DERIVATIONS[choice("name", name, derivation_names())]()


def sides(
    name: str,
    *,
    parts: int = 4,
    exponent: float = 2.0,
    field_size: int = 2,
    files: int = 10,
    tau: float = 1.0,
    radius: int = 10,
) -> Sides:
    """Both sides of the derivation called `name`, as curves to plot.

    `parts` is k, from 1 to 12, and is ignored where k runs along the x axis. `exponent` is a,
    from 0.5 to 4; the lemmas use c = a/2. Only "plane/theorem-1" uses `field_size`, which is q,
    and it ignores `exponent`. Its inequality holds for any whole q from 2, prime power or not.
    The edge derivations use only `files`, which is N, from 2 to 100. The grid derivations
    use only `tau`, the Zipf exponent, from 0 to 3, except that "grid/diamond" uses only `radius`,
    the largest diamond drawn, from 1 to 30.

    Examples
    --------
    >>> gain = sides("plane/beta-form", exponent=2)
    >>> print(gain.left[:4].round(3), gain.relation, gain.right[:4].round(3))
    [1.    1.333 1.5   1.6  ] = [1.    1.333 1.5   1.6  ]
    """
    from caching_kit.proofs import _edge_sides, _grid_sides, _plane_sides

    plots = _plane_sides.CURVES | _edge_sides.CURVES | _grid_sides.CURVES
    curves = plots[choice("name", name, derivation_names())]
    return curves(
        Parameters(
            parts=count("parts", parts, maximum=12),
            exponent=real("exponent", exponent, minimum=0.5, maximum=4),
            field_size=count("field_size", field_size, minimum=2),
            files=count("files", files, minimum=2, maximum=100),
            tau=real("tau", tau, minimum=0, maximum=3),
            radius=count("radius", radius, maximum=30),
        )
    )


def ledger() -> tuple[Claim, ...]:
    """Every numbered result and quoted figure of the papers, in order. Nothing is checked yet.

    Examples
    --------
    >>> claim = next(claim for claim in ledger() if claim.label == "Section IV, 5 parts")
    >>> print(claim.paper, claim.status)
    plane corrected
    """
    from caching_kit.proofs import _edge_claims, _grid_claims, _plane_claims

    return _plane_claims.CLAIMS + _edge_claims.CLAIMS + _grid_claims.CLAIMS


def verify(claims: Iterable[Claim] | None = None) -> Iterator[Outcome]:
    """Check the claims, by default the whole ledger, and give each outcome as it is ready.

    An exception in a check makes a failed outcome, and the remaining claims are still checked.

    Examples
    --------
    >>> [outcome.passed for outcome in verify(ledger()[:2])]
    [True, True]
    """
    if claims is None:
        claims = ledger()
    listed = list(claims) if isinstance(claims, Iterable) else None
    if listed is None or not all(isinstance(claim, Claim) for claim in listed):
        refuse("claims", "None or a sequence of Claim objects", claims)
    return map(_outcome, listed)


def _outcome(claim: Claim) -> Outcome:
    try:
        return Outcome(claim, True, claim.check())
    except CheckFailed as failure:
        return Outcome(claim, False, str(failure))
    except Exception as error:
        return Outcome(claim, False, f"the check raised {type(error).__name__}: {error}")
