"""What a derivation is made of: facts, the steps that show them, and their checks."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import sympy as sp
from sympy.core.parameters import evaluate

from caching_kit.proofs._notation import latex
from caching_kit.proofs._numeric import Sample, holds_at

DIGITS = 30


class CheckFailed(Exception):
    """A step or a claim did not survive its check."""


def require(condition: object, message: str) -> None:
    """Raise `CheckFailed` unless `condition` holds. Unlike `assert`, this survives `python -O`."""
    if not condition:
        raise CheckFailed(message)


@dataclass(frozen=True)
class Fact:
    """`left = right` (or `left ≤ right`), the method that checks it, and the facts it may use."""

    left: sp.Expr
    right: sp.Expr
    by: Callable[["Fact"], bool]
    given: tuple["Fact", ...] = ()
    at_most: bool = False

    def at(self, values: Mapping[sp.Symbol, object]) -> "Fact":
        """The same fact with some symbols replaced, to be cited by a later one."""
        rule = {symbol: sp.S(value) for symbol, value in values.items()}
        with evaluate(False):
            return replace(self, left=self.left.xreplace(rule), right=self.right.xreplace(rule))

    @property
    def relation(self) -> str:
        return r"\le" if self.at_most else "="

    def __str__(self) -> str:
        return f"{latex(self.left)} {self.relation} {latex(self.right)}"


@dataclass(frozen=True)
class Argued:
    """The method of a fact that the text argues and SymPy does not prove: a spot check."""

    sample: Sample

    def __call__(self, fact: Fact) -> bool:
        return holds_at(fact.left, fact.right, self.sample, digits=9, at_most=fact.at_most)


def typeset(facts: Sequence[Fact], stacked: bool = False) -> str:
    """One line a fact. A fact that starts where the last one ended continues its chain.

    `stacked` gives the left side a line of its own, for formulas too wide to share one.
    """
    if len(facts) == 1 and not stacked:
        return str(facts[0])
    lines = []
    for index, fact in enumerate(facts):
        continues = index > 0 and fact.left == facts[index - 1].right
        left, right = latex(fact.left), f"{fact.relation} {latex(fact.right)}"
        if stacked:
            lines += [rf"&\quad {right}"] if continues else [f"&{left}", rf"&\quad {right}"]
        else:
            lines.append(f"&{right}" if continues else f"{left} &{right}")
    return r"\begin{aligned} " + r" \\[4pt] ".join(lines) + r" \end{aligned}"


@dataclass(frozen=True)
class Step:
    """One move of a derivation. `text` explains it, in HTML-safe prose with $…$ maths."""

    text: str
    _facts: tuple[Fact, ...] = field(repr=False)
    _stacked: bool = field(default=False, repr=False)

    @property
    def latex(self) -> str:
        """The step's formulas, printed from the expressions that `check` examines."""
        return typeset(self._facts, self._stacked)

    @property
    def symbolic(self) -> bool:
        """Whether SymPy proves the step, given the earlier ones. If not, `text` argues it."""
        return not any(isinstance(fact.by, Argued) for fact in self._facts)

    def check(self) -> None:
        """Prove the step, or try it on numbers if it is not symbolic. Raises `CheckFailed`."""
        for fact in self._facts:
            require(fact.by(fact), f"could not confirm {fact}")


def step(text: str, *facts: Fact, stacked: bool = False) -> Step:
    return Step(text, facts, stacked)


@dataclass(frozen=True)
class Derivation:
    """A result, and the steps that lead to it for symbolic parameters."""

    title: str
    steps: tuple[Step, ...]
    _results: tuple[Fact, ...] = field(repr=False)
    _samples: tuple[Sample, ...] = field(repr=False)

    @property
    def statement(self) -> str:
        """The result in LaTeX, without dollars."""
        return typeset(self._results)

    def check_numerically(self) -> str:
        """Evaluate both sides of the result in mpmath, using none of the steps.

        Integrals are found by quadrature, sums term by term, and limits by going very far out.
        Returns a sentence of evidence, or raises `CheckFailed`.
        """
        for fact in self._results:
            for sample in self._samples:
                holds = holds_at(fact.left, fact.right, sample, digits=DIGITS, at_most=fact.at_most)
                require(holds, f"{fact} fails at {sample}")
        verdict = "the inequality holds" if self._results[0].at_most else "the two sides agree"
        return f"Numerically, {verdict} to {DIGITS} digits in {len(self._samples)} sample cases."
