"""What a derivation is made of: facts, the steps that show them, and their checks."""

import textwrap
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import sympy as sp
from sympy.core.parameters import evaluate

from caching_kit.proofs.machinery.algebra import is_zero, standard
from caching_kit.proofs.machinery.notation import Named, Root, latex, unfold
from caching_kit.proofs.machinery.numeric import Sample, holds_at, value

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
    when: sp.Basic | None = None  # a condition on the symbols

    def at(self, values: Mapping[sp.Symbol, object]) -> "Fact":
        """The same fact with some symbols replaced, to be cited by a later one."""
        rule = {symbol: sp.S(value) for symbol, value in values.items()}
        with evaluate(False):
            return replace(self, left=self.left.xreplace(rule), right=self.right.xreplace(rule))

    def check(self) -> None:
        require(self.by(self), f"could not confirm {self}")

    def applies(self, sample: Sample) -> bool:
        return self.when is None or bool(value(self.when, **sample))

    def holds(self, sample: Sample, digits: int) -> bool:
        return holds_at(self.left, self.right, sample, digits=digits, at_most=self.at_most)

    @property
    def ending(self) -> str:
        """All of the LaTeX that follows the left side."""
        sign = r"\le" if self.at_most else "="
        when = "" if self.when is None else rf" \quad ({latex(self.when, True)})"
        return f"{sign} {latex(self.right)}{when}"

    def __str__(self) -> str:
        return f"{latex(self.left)} {self.ending}"


@dataclass(frozen=True)
class Argued:
    """The method of a fact that the text argues and SymPy does not prove: spot checks.

    A `model` only puts a question about caches into symbols, as every derivation must at first.
    """

    samples: tuple[Sample, ...]
    model: bool = False

    def __call__(self, fact: Fact) -> bool:
        cases = list(filter(fact.applies, self.samples))
        return bool(cases) and all(fact.holds(sample, 9) for sample in cases)


@dataclass(frozen=True)
class Found:
    """The method of a fact that SymPy finds. `search` sees only the left side."""

    search: Callable[[sp.Expr], sp.Expr]

    def __call__(self, fact: Fact) -> bool:
        return is_zero(standard(self.search(unfold(fact.left))) - standard(fact.right))


def define(abbreviation: Named) -> Fact:
    """Show what an abbreviation stands for."""
    return Fact(abbreviation, abbreviation.args[1], by_definition)


def by_definition(fact: Fact) -> bool:
    return is_zero(unfold(fact.left) - unfold(fact.right))


def typeset(facts: Sequence[Fact], stacked: bool = False) -> str:
    """One line a fact. A fact that starts where the last one ended continues its chain.

    `stacked` gives the left side a line of its own, for formulas too wide to share one.
    """
    if len(facts) == 1 and not stacked:
        return str(facts[0])
    lines = []
    for index, fact in enumerate(facts):
        continues = index > 0 and fact.left == facts[index - 1].right
        left, right = latex(fact.left), fact.ending
        if stacked:
            lines += [rf"&\quad {right}"] if continues else [f"&{left}", rf"&\quad {right}"]
        else:
            lines.append(f"&{right}" if continues else f"{left} &{right}")
    return r"\begin{aligned} " + r" \\[4pt] ".join(lines) + r" \end{aligned}"


class Relations(tuple[sp.Rel, ...]):
    """A tuple of SymPy relations, which a notebook typesets."""

    def _repr_latex_(self) -> str:
        return r"$$\begin{gathered} " + r" \\ ".join(map(sp.latex, self)) + r" \end{gathered}$$"


def _relations(facts: Iterable[Fact]) -> Relations:
    def plain(side: sp.Expr) -> sp.Expr:
        side = unfold(side).replace(Root, lambda _, variable: variable)
        # `lambdify` cannot integrate a derivative that is yet to be taken.
        slopes = {slope for part in side.atoms(sp.Integral) for slope in part.atoms(sp.Derivative)}
        side = side.xreplace({slope: slope.doit() for slope in slopes})
        # To SymPy a positive k is not the reader's Symbol("k"), and `subs` would pass it by.
        return side.xreplace({symbol: sp.Symbol(symbol.name) for symbol in side.atoms(sp.Symbol)})

    return Relations(
        (sp.Le if fact.at_most else sp.Eq)(plain(fact.left), plain(fact.right), evaluate=False)
        for fact in facts
        if fact.by is not by_definition
    )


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
    def results(self) -> tuple[sp.Rel, ...]:
        """The step's formulas as SymPy relations, like `Derivation.results`."""
        return _relations(self._facts)

    @property
    def symbolic(self) -> bool:
        """Whether SymPy proves the step, given the earlier ones. If not, `text` argues it."""
        return not any(isinstance(fact.by, Argued) for fact in self._facts)

    @property
    def derived(self) -> bool:
        """Whether SymPy finds a right side here by itself, and the printed one only confirms it."""
        return any(isinstance(fact.by, Found) for fact in self._facts)

    def check(self) -> None:
        """Prove the step, or try it on numbers if it is not symbolic. Raises `CheckFailed`."""
        for fact in self._facts:
            fact.check()

    def __repr__(self) -> str:
        return f"<Step: {textwrap.shorten(self.text, 80, placeholder='…')}>"

    def _repr_latex_(self) -> str:
        return f"$${self.latex}$$"

    def _repr_markdown_(self) -> str:
        return f"{self.text}\n\n$${self.latex}$$"


def step(text: str, *facts: Fact, stacked: bool = False) -> Step:
    return Step(" ".join(text.split()), facts, stacked)


@dataclass(frozen=True)
class Derivation:
    """A result, and the steps that lead to it for symbolic parameters."""

    title: str
    steps: tuple[Step, ...]
    _results: Mapping[str, Fact] = field(repr=False)
    _samples: tuple[Sample, ...] = field(repr=False)

    @property
    def statement(self) -> str:
        """The result in LaTeX, without dollars."""
        return typeset(list(self._results.values()))

    @property
    def results(self) -> tuple[sp.Rel, ...]:
        """The result as SymPy relations, ready for `subs`, `lambdify` and `series`.

        The symbols have the lessons' names and no assumptions, so your own `Symbol("k")`, or the
        text "k", is the same k. Abbreviations are written out. `statement` shows any conditions.
        """
        return _relations(self._results.values())

    def check_numerically(self) -> str:
        """Evaluate both sides of the result in mpmath, using none of the steps.

        Integrals are found by quadrature, sums term by term, and limits by going very far out.
        Returns a sentence of evidence, or raises `CheckFailed`.
        """
        for fact in self._results.values():
            if fact.by is by_definition:
                continue
            cases = list(filter(fact.applies, self._samples))
            require(cases, f"no sample case suits {fact}")
            for sample in cases:
                require(fact.holds(sample, DIGITS), f"{fact} fails at {sample}")
        return f"Numerically, the result holds to {DIGITS} digits in {len(self._samples)} cases."

    def __repr__(self) -> str:
        return f"<Derivation in {len(self.steps)} steps: {self.title}>"

    def _repr_latex_(self) -> str:
        return f"$${self.statement}$$"

    def _repr_markdown_(self) -> str:
        steps = (f"**{n}.** {one._repr_markdown_()}" for n, one in enumerate(self.steps, 1))
        return "\n\n".join([f"**{self.title}**", self._repr_latex_(), *steps])


def cite(derivation: Callable[[], Derivation], name: str) -> Fact:
    """One result of a derivation."""
    return derivation()._results[name]
