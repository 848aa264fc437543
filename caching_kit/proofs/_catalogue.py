"""Every derivation, plot and claim, by name. A paper joins by adding to the tables here."""

from collections.abc import Callable
from numbers import Integral, Real

from caching_kit.proofs import _plane_costs, _plane_gain, _plane_lemmas, _plane_sides
from caching_kit.proofs._derivation import Derivation
from caching_kit.proofs._sides import Parameters, Sides

PAPERS = {"plane": "E. Altman, K. Avrachenkov and J. Goseling, Coding for Caches in the Plane"}

_DERIVATIONS: dict[str, tuple[Callable[[], Derivation], Callable[[Parameters], Sides]]] = {
    "plane/lemma-2": (_plane_lemmas.lemma_2, _plane_sides.lemma_2),
    "plane/lemma-3-complete": (_plane_lemmas.lemma_3_complete, _plane_sides.lemma_3_complete),
    "plane/lemma-3-upper": (_plane_lemmas.lemma_3_upper, _plane_sides.lemma_3_upper),
    "plane/lemma-3-lower": (_plane_lemmas.lemma_3_lower, _plane_sides.lemma_3_lower),
    "plane/lemma-4": (_plane_lemmas.lemma_4, _plane_sides.lemma_4),
    "plane/theorem-3-uncoded": (_plane_costs.theorem_3_uncoded, _plane_sides.theorem_3_uncoded),
    "plane/theorem-3-coded": (_plane_costs.theorem_3_coded, _plane_sides.theorem_3_coded),
    "plane/corollary-1": (_plane_costs.corollary_1, _plane_sides.corollary_1),
    "plane/beta-form": (_plane_gain.beta_form, _plane_sides.beta_form),
    "plane/gain-limit": (_plane_gain.gain_limit, _plane_sides.gain_limit),
    "plane/theorem-1": (_plane_gain.theorem_1, _plane_sides.theorem_1),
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
    build, _ = _DERIVATIONS[_known(name)]
    return build()


def sides(name: str, *, parts: int = 4, exponent: float = 2.0, field_size: int = 2) -> Sides:
    """Both sides of the derivation called `name`, as curves to plot.

    `parts` is k, from 1 to 12, and is ignored where k runs along the x axis. `exponent` is a,
    from 0.5 to 4; the lemmas use c = a/2. Only "plane/theorem-1" uses `field_size`, which is q,
    and it ignores `exponent`. Its inequality holds for any whole q from 2, prime power or not.

    Examples
    --------
    >>> gain = sides("plane/beta-form", exponent=2)
    >>> print(gain.left[:4].round(3), gain.relation, gain.right[:4].round(3))
    [1.    1.333 1.5   1.6  ] = [1.    1.333 1.5   1.6  ]
    """
    _, curves = _DERIVATIONS[_known(name)]
    _within("parts", parts, Integral, 1, 12)
    _within("exponent", exponent, Real, 0.5, 4)
    _within("field_size", field_size, Integral, 2, 2**32)
    return curves(Parameters(int(parts), float(exponent), int(field_size)))


def _within(name, value, kind, low, high):  # type: ignore
    if isinstance(value, bool) or not isinstance(value, kind) or not low <= value <= high:
        raise ValueError(f"{name} must be from {low} to {high}, got {value!r}")


def _known(name: str) -> str:
    if not isinstance(name, str) or name not in _DERIVATIONS:
        raise ValueError(f"name must be one of {', '.join(_DERIVATIONS)}, got {name!r}")
    return name
