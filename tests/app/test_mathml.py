import re
from random import Random
from xml.etree import ElementTree

from support import lessons

from caching_kit import proofs
from caching_kit.app.mathml import formula, typeset
from caching_kit_widgets import Exercise


def tree(latex):
    return ElementTree.fromstring(formula(latex, display=True))


def test_numbers_lines_and_names():
    assert tree(r"x = 1 \tag{11}")[-1].text == "(11)"
    rows = tree(r"\begin{aligned} a &= b \\[4pt] &\le c \end{aligned}").findall(".//mtr")
    assert ["".join(row.itertext()) for row in rows] == ["a=b", "≤c"]
    assert tree(r"\lim_{x \to 0} x").find(".//munder") is not None
    assert tree(r"\Gamma").find(".//mi").get("mathvariant") == "normal"


def test_text_stays_text_and_code_is_left_alone():
    assert "<b>" not in typeset(r"$\text{&lt;b&gt;}$") and "ck-error" in formula(
        "x^", display=False
    )
    assert typeset("<code>$a$</code>") == "<code>$a$</code>"
    assert typeset("$a$, so").endswith("</math>,</span> so")


def texts():
    for claim in proofs.ledger():
        yield " ".join(
            [claim.statement, claim.correction, claim.caveat, *map(" ".join, claim.terms)]
        )
    for name in proofs.derivation_names():
        yield from (f"{step.text} $${step.latex}$$" for step in proofs.derivation(name).steps)
    for page in lessons.LESSONS:
        for card in lessons.find(Exercise, lessons.outputs(page)):
            for question in (card._recipe(Random(seed)) for seed in range(3)):
                slips = [*getattr(question, "mistakes", ()), *getattr(question, "options", ())]
                yield " ".join(
                    [
                        question.prompt,
                        question.solution,
                        *question.hints,
                        *(one[1] for one in slips),
                    ]
                )


def test_every_formula_of_the_cards_converts():
    assert [text for text in texts() if re.search(r"ck-error|\\[a-zA-Z]|\$", typeset(text))] == []
