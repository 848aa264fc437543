"""What the ledger is made of: claims, their statuses, and the outcome of checking one."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import StrEnum

import numpy as np
from numpy.typing import ArrayLike

from caching_kit.estimate import Estimate
from caching_kit.proofs._derivation import Derivation, require


class Status(StrEnum):
    """How far a claim has been confirmed."""

    PROVED = "proved symbolically"
    NUMERICAL = "checked numerically"
    CORRECTED = "corrected"
    UNCHECKABLE = "not checkable"


@dataclass(frozen=True)
class Claim:
    """One numbered result or quoted figure of a paper.

    `statement` is what the paper claims, in our words. `correction` is what is right, if the
    claim is corrected. `caveat` says what SymPy did not check, or why nothing can. All three are
    HTML-safe text with $…$ maths, and the last two may be empty.
    """

    paper: str
    label: str
    statement: str
    status: Status
    _check: Callable[[], str] = field(repr=False)
    correction: str = ""
    caveat: str = ""

    def check(self) -> str:
        """Return a plain-text sentence of evidence, computed now, or raise `CheckFailed`.

        A corrected claim passes only if the printed version fails and the correction holds.
        """
        return self._check()


@dataclass(frozen=True)
class Outcome:
    """Whether a claim passed its check, with the evidence or the reason for failing."""

    claim: Claim
    passed: bool
    evidence: str


def check_derivations(*derivations: Derivation) -> str:
    """Check every step and then the results in mpmath, and say how much SymPy proved."""
    steps = [step for derivation in derivations for step in derivation.steps]
    for step in steps:
        step.check()
    evidence = dict.fromkeys(derivation.check_numerically() for derivation in derivations)
    proved = sum(step.symbolic for step in steps)
    share = "all" if proved == len(steps) else f"{proved} of the"
    return " ".join([f"SymPy proves {share} {len(steps)} steps.", *evidence])


def require_close(found: ArrayLike, expected: ArrayLike, what: str, within: float = 1e-9) -> None:
    """Require agreement to the relative error `within`."""
    close = np.allclose(found, expected, rtol=within, atol=0)
    require(close, f"{what}: found {found!s}, expected {expected!s}")


def require_consistent(estimate: Estimate, exact: ArrayLike, what: str) -> float:
    """Require a simulation to be within 4 standard errors, and return its largest distance."""
    worst = float(np.max(abs(estimate.mean - np.asarray(exact)) / estimate.standard_error))
    require(worst < 4, f"{what}: the simulation is {worst:.1f} standard errors away")
    return worst
