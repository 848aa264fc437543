"""Every derivation, plot and claim, by name. A paper joins with a folder and a line in `PAPERS`.

A paper's folder is imported on first use, because it brings in SciPy and the models.
"""

from collections.abc import Iterable, Iterator
from functools import cache
from importlib import import_module
from types import ModuleType
from typing import Any

from caching_kit._checks import choice, count, real, refuse
from caching_kit.proofs.machinery.claim import Claim, Finding, Grade, Outcome
from caching_kit.proofs.machinery.derivation import CheckFailed, Derivation
from caching_kit.proofs.machinery.entry import Entry
from caching_kit.proofs.machinery.sides import Parameters, Sides

PAPERS = {
    "plane": "E. Altman, K. Avrachenkov and J. Goseling, Coding for Caches in the Plane, 2013, "
    "arXiv:1309.0604",
    "edge": "E. Recayte, Edge Caching: On the Performance of Placement and Delivery Coding Schemes",
    "grid": "S. Gitzenis, G. S. Paschos and L. Tassiulas, Asymptotic Laws for Content Replication "
    "and Delivery in Wireless Networks, IEEE INFOCOM 2012, pp. 531-539, "
    "doi:10.1109/INFCOM.2012.6195794",
}


def _folder(paper: str) -> ModuleType:
    return import_module(f"caching_kit.proofs.{paper}")


def _look_up(name: str) -> Any:
    """A derivation's builder and its curves. Only a wrong name imports the other papers."""
    paper, _, short = str(name).partition("/")
    if paper not in PAPERS or short not in _folder(paper).DERIVATIONS:
        choice("name", name, derivation_names())
    return _folder(paper).DERIVATIONS[short]


def derivation_names() -> tuple[str, ...]:
    """The names that `derivation` and `sides` take, each after those it builds on.

    Returns
    -------
    tuple of str
        Such as "plane/lemma-4".

    Examples
    --------
    >>> derivation_names()[:2]
    ('plane/lemma-2', 'plane/lemma-3-complete')
    """
    return tuple(f"{paper}/{name}" for paper in PAPERS for name in _folder(paper).DERIVATIONS)


def derivation(name: str) -> Derivation:
    r"""The derivation called `name`. It is built on first use, and checked only when asked.

    Parameters
    ----------
    name : str
        One of `derivation_names()`.

    Returns
    -------
    Derivation
        Its statement, steps and results.

    Examples
    --------
    >>> first = derivation("plane/lemma-3-complete").steps[0]
    >>> print(first.latex)
    \Gamma(s + 1) = s\, \Gamma(s)
    >>> first.check()
    >>> (result,) = derivation("plane/lemma-3-complete").results
    >>> result.rhs.subs({"c": 1, "k": 100})
    5050
    """
    build, _ = _look_up(name)
    return build()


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

    Parameters
    ----------
    name : str
        One of `derivation_names()`.
    parts : int, optional
        Parts of a file, k.
    exponent : float, optional
        Of the cost, a.
    field_size : int, optional
        Values of a coefficient, q.
    files : int, optional
        Files in the library, N.
    tau : float, optional
        Zipf's exponent τ.
    radius : int, optional
        Of the largest diamond, in hops.

    Returns
    -------
    Sides
        The two curves, with their labels.

    Examples
    --------
    >>> gain = sides("plane/beta-form", exponent=2)
    >>> print(gain.left[:4].round(3), gain.relation, gain.right[:4].round(3))
    [1.    1.333 1.5   1.6  ] = [1.    1.333 1.5   1.6  ]
    """
    _, curves = _look_up(name)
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


def ledger(paper: str | None = None) -> tuple[Claim, ...]:
    """Every numbered result and quoted figure of one paper or of all. Nothing is checked yet.

    Parameters
    ----------
    paper : str, optional
        "plane", "edge" or "grid". By default, all three.

    Returns
    -------
    tuple of Claim
        In the papers' order.

    Examples
    --------
    >>> claim = next(claim for claim in ledger() if claim.label == "Section IV, 5 parts")
    >>> print(claim.paper, claim.status, claim.grade)
    plane corrected misprint
    """
    papers = PAPERS if paper is None else [choice("paper", paper, list(PAPERS))]
    return tuple(claim for name in papers for claim in _claims(name))


@cache
def _claims(paper: str) -> list[Claim]:
    return [
        entry.claim(paper, section.CONTEXT, _folder(paper).GLOSSARY)
        for section in _folder(paper).SECTIONS
        for entry in vars(section).values()
        if isinstance(entry, Entry)
    ]


def findings() -> dict[Finding, list[Claim]]:
    """Each distinct finding with the claims in which it shows, the gravest first.

    Returns
    -------
    dict
        From each Finding to the claims in which it shows.

    Examples
    --------
    >>> [claim.label for claim in next(iter(findings().values()))]
    ['Theorem 1', 'Lemma 1']
    """
    found: dict[Finding, list[Claim]] = {}
    for grade in Grade:
        for claim in ledger():
            if claim.finding and claim.grade is grade:
                found.setdefault(claim.finding, []).append(claim)
    return found


def verify(claims: Iterable[Claim] | str | None = None) -> Iterator[Outcome]:
    """Check some claims, a paper's or by default all, and give each outcome as it is ready.

    An exception in a check makes a failed outcome, and the remaining claims are still checked.

    Parameters
    ----------
    claims : claims or str, optional
        Some claims, or a paper's name. By default, the whole ledger.

    Returns
    -------
    iterator of Outcome
        One for each claim, as soon as it is checked.

    Examples
    --------
    >>> [outcome.passed for outcome in verify(ledger()[:2])]
    [True, True]
    """
    if claims is None or (isinstance(claims, str) and claims in PAPERS):
        claims = ledger(claims)
    listed: Any = list(claims) if isinstance(claims, Iterable) else None
    if listed is None or not all(isinstance(claim, Claim) for claim in listed):
        refuse("claims", f"None, a sequence of Claim objects or one of {list(PAPERS)}", claims)
    return map(_outcome, listed)


def _outcome(claim: Claim) -> Outcome:
    try:
        return Outcome(claim, True, claim.check())
    except CheckFailed as failure:
        return Outcome(claim, False, str(failure))
    except Exception as error:
        return Outcome(claim, False, f"the check raised {type(error).__name__}: {error}")
