"""SymPy derivations of the papers' results, and a ledger that checks each of their claims."""

from caching_kit.proofs._catalogue import (
    PAPERS,
    derivation,
    derivation_names,
    ledger,
    sides,
    verify,
)
from caching_kit.proofs._derivation import CheckFailed, Derivation, Step
from caching_kit.proofs._ledger import Claim, Outcome, Status
from caching_kit.proofs._sides import Sides

__all__ = [
    "PAPERS",
    "CheckFailed",
    "Claim",
    "Derivation",
    "Outcome",
    "Sides",
    "Status",
    "Step",
    "derivation",
    "derivation_names",
    "ledger",
    "sides",
    "verify",
]
