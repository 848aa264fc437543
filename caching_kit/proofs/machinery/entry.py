"""How a claim is written: one function says it, and then checks it.

    @Entry
    def coded_parts() -> Check:
        most = 17
        yield Says(f"Section IV, {most} parts", f"A coded file can have up to {most} parts.")
        require(plane.max_parts("coded", ...) == most, "the limit is another")
        return "A sentence of evidence."

The ledger runs the function as far as its `yield`, with formulas kept as they are written, and a
check runs the rest. So the reader sees the very numbers and formulas that are checked.
"""

import re
from collections.abc import Callable, Generator, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from sympy.core.parameters import evaluate

from caching_kit.estimate import Estimate
from caching_kit.proofs.machinery.claim import Claim, Finding, Grade, Status
from caching_kit.proofs.machinery.derivation import Argued, Derivation, Fact, require


@dataclass(frozen=True)
class Says:
    """A claim in words. Its `proof` is checked with it; `unseen` means that we lack its data."""

    label: str
    statement: str
    correction: str = ""
    note: str = ""
    finding: Finding | None = None
    proof: Sequence[Derivation | Fact] = ()
    unseen: bool = False

    @property
    def status(self) -> Status:
        """Never chosen by hand: "proved" needs a proof with no argued step but its model."""
        if self.finding and self.finding.grade in (Grade.ERROR, Grade.MISPRINT):
            return Status.CORRECTED
        facts = _facts(self.proof)
        if facts and all(fact.by.model for fact in facts if isinstance(fact.by, Argued)):
            return Status.PROVED
        return Status.UNCHECKABLE if self.unseen else Status.NUMERICAL


Check = Generator[Says, None, str | None]


@dataclass(frozen=True)
class Entry:
    """Marks a function as an entry of the ledger."""

    write: Callable[[], Check]

    def claim(self, paper: str, context: str, glossary: Mapping[str, str]) -> Claim:
        with evaluate(False):
            said = next(self.write())
        statement, correction, note = map(_line, (said.statement, said.correction, said.note))
        terms = _terms(f"{statement} {correction} {note}", glossary)
        texts = correction, note, said.finding, _line(context), terms
        return Claim(paper, said.label, statement, said.status, self.check, *texts)

    def check(self) -> str:
        stages = self.write()
        with evaluate(False):
            said = next(stages)
        proved = check_proof(*said.proof)
        try:
            next(stages)
        except StopIteration as end:
            return _line(f"{end.value or ''} {proved}")
        raise TypeError(f"{said.label} must yield only once")


def _line(text: str) -> str:
    return " ".join(text.split())


def _derivations(proof: Sequence[Derivation | Fact]) -> list[Derivation]:
    return [part for part in proof if isinstance(part, Derivation)]


def _facts(proof: Sequence[Derivation | Fact]) -> list[Fact]:
    in_steps = [fact for one in _derivations(proof) for step in one.steps for fact in step._facts]
    return in_steps + [part for part in proof if isinstance(part, Fact)]


def _terms(text: str, glossary: Mapping[str, str]) -> tuple[tuple[str, str], ...]:
    """The glossary's words that occur in the text, and its symbols that occur in the formulas."""

    def symbols(words: str) -> set[str]:
        maths = re.sub(
            r"\\(mathrm|text)\{\w+\}|(?<=H)_", " ", " ".join(re.split(r"\$+", words)[1::2])
        )
        found = re.findall(r"(\\[a-zA-Z]+|[a-zA-Z])(?:_\{?(\\?\w+)\}?(?![/=\w ]*\}))?", maths)
        return set(map("".join, found))

    used = symbols(text)
    return tuple(
        (term, meaning)
        for term, meaning in glossary.items()
        if (symbols(term.split("(")[0]) & used if "$" in term else re.search(rf"\b{term}", text))
    )


def check_proof(*proof: Derivation | Fact) -> str:
    """Check every step and then the results in mpmath, and say how much SymPy did."""
    steps = [one for derivation in _derivations(proof) for one in derivation.steps]
    for fact in _facts(proof):
        fact.check()
    if not steps:
        return ""
    evidence = dict.fromkeys(one.check_numerically() for one in _derivations(proof))
    proved, found = sum(one.symbolic for one in steps), sum(one.derived for one in steps)
    share = "all" if proved == len(steps) else f"{proved} of the"
    finds = f", and in {found} of them finds the formula unaided" if found else ""
    return " ".join([f"SymPy proves {share} {len(steps)} steps{finds}.", *evidence])


def where(**values: Any) -> str:
    """A setting in a sentence: `where(k=3, q=2)` is "$k = 3$ and $q = 2$"."""
    return listed([f"${name} = {number:g}$" for name, number in values.items()])


def listed(items: Iterable[object]) -> str:
    *others, last = map(str, items)
    return f"{', '.join(others)} and {last}" if others else last


def require_close(found: Any, expected: Any, what: str, within: float = 1e-9) -> None:
    """Require agreement to the relative error `within`. What is 0 may be a rounding error away."""
    close = np.isclose(found, expected, rtol=within, atol=1e-20 * np.equal(expected, 0))
    require(close.all(), f"{what}: found {found!s}, expected {expected!s}")


def require_consistent(estimate: Estimate, exact: ArrayLike, what: str) -> float:
    """Require a simulation to be within 4 standard errors, and return its largest distance."""
    worst = float(np.max(abs(estimate.mean - np.asarray(exact)) / estimate.standard_error))
    require(worst < 4, f"{what}: the simulation is {worst:.1f} standard errors away")
    return worst
