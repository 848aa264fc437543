"""SymPy derivations of the papers' results, and a ledger that checks each of their claims."""

from caching_kit.proofs._catalogue import (
    PAPERS,
    derivation,
    derivation_names,
    findings,
    ledger,
    sides,
    verify,
)
from caching_kit.proofs.machinery.claim import Claim, Finding, Grade, Outcome, Status
from caching_kit.proofs.machinery.derivation import CheckFailed, Derivation, Step
from caching_kit.proofs.machinery.sides import Sides

__all__ = [
    "PAPERS",
    "CheckFailed",
    "Claim",
    "Derivation",
    "Finding",
    "Grade",
    "Outcome",
    "Sides",
    "Status",
    "Step",
    "derivation",
    "derivation_names",
    "findings",
    "ledger",
    "sides",
    "verify",
]
