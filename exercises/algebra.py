"""Read a learner's formula into SymPy, by a grammar of our own: no text is ever executed.

    sum     = product {("+" | "-") product}
    product = signed {("*" | "/") signed | power}       a missing "*" multiplies
    signed  = {"+" | "-"} power
    power   = atom ["!"] ["^" signed]
    atom    = number | name | "(" sum ")" | function atom | function "(" sum {"," sum} ")"

SymPy builds each node unevaluated. Left to itself, it would try to write out 9^9^9.
"""

import re
from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

import sympy

MAX_LENGTH = 120
MAX_DEPTH = 10
MAX_ARGUMENT = 1000  # of an exponent, or of a function that grows as fast as one
DIGITS = 30

_GREEK = {"lambda": "λ", "mu": "μ", "tau": "τ", "pi": "π", "alpha": "α", "delta": "δ"}
_CONSTANTS = {"π": sympy.pi, "e": sympy.E}
_FUNCTIONS = {
    **dict.fromkeys(["sqrt", "√"], (sympy.sqrt, r"\sqrt")),
    **dict.fromkeys(["log", "ln"], (sympy.log, r"\ln")),
    **dict.fromkeys(["Gamma", "gamma", "Γ"], (sympy.gamma, r"\Gamma")),
    "exp": (sympy.exp, r"\exp"),
    "min": (sympy.Min, r"\min"),
    "max": (sympy.Max, r"\max"),
}
_SPELLINGS = str.maketrans({"−": "-", "–": "-", "×": "*", "·": "*", "÷": "/", "µ": "μ", "\\": None})
_BRACKETS = str.maketrans("[]{}", "()()")
_RAISED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")


class Parsed(NamedTuple):
    """An expression, and how it was read. The LaTeX is made of known tokens only."""

    expression: Any
    latex: str
    bare: str = ""  # the LaTeX without its outer brackets, if it has any

    @property
    def inner(self) -> str:
        return self.bare or self.latex


def _tokens(text: str, symbols: Collection[str]) -> list[str]:
    text = text.translate(_SPELLINGS).translate(_BRACKETS).replace("**", "^")
    text = re.sub("⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda found: f"^({found[0].translate(_RAISED)})", text)
    if not re.search("min|max", text):
        text = re.sub(r"(?<=[0-9]),(?=[0-9])", ".", text)
    names = sorted([*symbols, *_GREEK, *_CONSTANTS, *_FUNCTIONS], key=len, reverse=True)
    known = rf"[0-9]+\.?[0-9]*|\.[0-9]+|{'|'.join(map(re.escape, names))}|[-+*/^(),!]"
    tokens = []
    for token, other in re.findall(rf"\s*(?:({known})|([^\W\d]+|\S))", text):
        tokens.append(_GREEK.get(token, token))
        if other or (tokens[-1] in _GREEK.values() and tokens[-1] not in names):
            # Only letters are quoted back, so the message is safe in HTML and among formulas.
            stranger = other or token
            what = f"“{stranger[:20]}”" if stranger.isalpha() else "One of the signs"
            raise ValueError(
                f"{what} could not be read. Use only {''.join(f'{one}, ' for one in symbols)}"
                "numbers, + − * / ^ !, brackets, pi, e, and the functions sqrt, exp, log, Gamma, "
                f"min and max.{' Capital letters matter.' * bool(symbols)}"
            )
    return tokens


class _Parser:
    def __init__(self, tokens: list[str], long_divisors: bool) -> None:
        self.tokens, self.depth, self.long_divisors = tokens[::-1], 0, long_divisors

    def take(self, *wanted: str) -> str | None:
        return self.tokens.pop() if self.tokens and self.tokens[-1] in wanted else None

    def sum(self) -> Parsed:
        left = self.product()
        while sign := self.take("+", "-"):
            right = self.product()
            term = right.expression if sign == "+" else _times(-1, right.expression)
            total = sympy.Add(left.expression, term, evaluate=False)
            left = Parsed(total, f"{left.latex} {sign} {right.latex}")
        return left

    def product(self, ends: str = "+-),!^") -> Parsed:
        left = self.signed()
        while self.tokens and self.tokens[-1] not in ends:
            operator = self.take("*", "/")
            long = operator == "/" and self.long_divisors
            right = self.product(f"{ends}*/") if long else self.signed()
            if operator == "/":
                inverse = sympy.Pow(right.expression, -1, evaluate=False)
                latex = rf"\frac{{{left.inner}}}{{{right.inner}}}"
                left = Parsed(_times(left.expression, inverse), latex)
            else:
                dot = r"\cdot" if operator or right.latex[0] in ".0123456789" else r"\,"
                latex = f"{left.latex} {dot} {right.latex}"
                left = Parsed(_times(left.expression, right.expression), latex)
        return left

    def signed(self) -> Parsed:
        negative = False
        while sign := self.take("+", "-"):
            negative ^= sign == "-"
        value = self.power()
        return Parsed(_times(-1, value.expression), f"-{value.latex}") if negative else value

    def power(self) -> Parsed:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise ValueError(f"That is nested more than {MAX_DEPTH} deep. The answer is simpler.")
        base = self.atom()
        if self.take("!"):
            successor = sympy.Add(base.expression, 1, evaluate=False)
            base = Parsed(sympy.gamma(successor, evaluate=False), f"{base.latex}!")
        if self.take("^"):
            exponent = self.signed()
            raised = sympy.Pow(base.expression, exponent.expression, evaluate=False)
            base = Parsed(raised, f"{{{base.latex}}}^{{{exponent.inner}}}")
        self.depth -= 1
        return base

    def bracketed(self) -> list[Parsed]:
        items = [self.sum()]
        while self.take(","):
            items.append(self.sum())
        if not self.take(")"):
            raise ValueError("A bracket is opened and not closed.")
        return items

    def atom(self) -> Parsed:
        token = self.tokens.pop() if self.tokens else ")"
        if token in "+-*/^),!":
            raise ValueError("A number or a symbol is missing next to a sign or a bracket.")
        if token in _FUNCTIONS:
            return self.call(token)
        if token == "(":
            inside, *more = self.bracketed()
            if more:
                raise ValueError("Commas belong only in min and max.")
            return Parsed(inside.expression, rf"\left({inside.inner}\right)", inside.inner)
        if token[0] in ".0123456789":
            whole, _, decimals = token.partition(".")
            return Parsed(sympy.Rational(int(whole + decimals), 10 ** len(decimals)), token)
        latex = next((f"\\{name} " for name, letter in _GREEK.items() if letter == token), token)
        return Parsed(_CONSTANTS[token] if token in _CONSTANTS else sympy.Symbol(token), latex)

    def call(self, name: str) -> Parsed:
        function, latex = _FUNCTIONS[name]
        arguments = self.bracketed() if self.take("(") else [self.power()]
        if (len(arguments) > 1) != (name in ("min", "max")):
            raise ValueError("min and max take two values or more, and other functions take one.")
        inner = ", ".join(argument.inner for argument in arguments)
        latex += f"{{{inner}}}" if function is sympy.sqrt else rf"\left({inner}\right)"
        return Parsed(
            function(*(argument.expression for argument in arguments), evaluate=False), latex
        )


def _times(left: Any, right: Any) -> Any:
    return sympy.Mul(left, right, evaluate=False)


def parse(text: str, symbols: Collection[str], *, long_divisors: bool = False) -> Parsed:
    """Read `text`, which may use `symbols`. The ValueError is worded for the learner.

    `a/2b` is (a/2)·b, or with `long_divisors` a/(2b), as it often is in print.
    """
    if len(text) > MAX_LENGTH:
        raise ValueError(f"That is more than {MAX_LENGTH} characters. The answer is shorter.")
    if not text.strip():
        raise ValueError(f"Type a formula in {', '.join(symbols)}.")
    answer = re.split("[=<>≤≥≈]", text)[-1]  # it may follow a left side, such as "p1/p2 >"
    parser = _Parser(_tokens(answer, symbols), long_divisors)
    parsed = parser.sum()
    if parser.tokens:
        raise ValueError("There is a stray bracket or sign.")
    return parsed


def evaluate(expression: Any, point: Mapping[str, float]) -> Any:
    """The value at `point`, worked from the leaves up so that nothing huge is ever attempted."""
    if expression.is_Symbol:
        return sympy.Float(point[expression.name], DIGITS)
    if not expression.args:
        return expression.evalf(DIGITS)
    arguments = [evaluate(argument, point) for argument in expression.args]
    explosive = isinstance(expression, sympy.Pow | sympy.exp | sympy.gamma)
    if explosive and abs(arguments[-1]) > MAX_ARGUMENT:
        raise ValueError("That has a huge power or factorial in it. The answer is tamer.")
    try:
        value = expression.func(*arguments).evalf(DIGITS)
    except (ArithmeticError, ValueError):  # a pole of Gamma, or 0/0
        value = sympy.nan
    if not (value.is_Number and value.is_finite):
        raise ValueError("That has no real value. Look for a division by zero, or a negative root.")
    return value
