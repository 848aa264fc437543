import ast
import re
from dataclasses import replace
from pathlib import Path

import pytest

from caching_kit import plane, proofs
from caching_kit.proofs import (
    PAPERS,
    CheckFailed,
    Grade,
    Status,
    derivation,
    findings,
    ledger,
    verify,
)
from caching_kit.proofs.machinery.entry import Says, check_proof

PLANE = {claim.label: claim for claim in ledger() if claim.paper == "plane"}
SYMBOL = re.compile(r"\\?[a-zA-Z]+(_\w|_\{\\mathrm\{\w+\}\})?")
REFERENCE = re.compile(
    r"\$.*?\$|\(\d+\)|(Theorems?|Lemma|Example|Problem|Fig\.|arXiv:)\s*[\d.]+(, \d+ and \d+)?"
)
each_claim = pytest.mark.parametrize("claim", ledger(), ids=lambda c: f"{c.paper} {c.label}")


@each_claim
def test_claim_passes_with_plain_text_evidence(claim):
    evidence = claim.check()
    assert evidence.endswith(".")
    assert not re.search(r"[$\\]", evidence)


@each_claim
def test_claim_explains_its_status(claim):
    assert claim.paper in PAPERS
    assert bool(claim.correction) == (claim.status is Status.CORRECTED)
    assert claim.caveat or claim.status is not Status.UNCHECKABLE
    assert (claim.grade in (Grade.ERROR, Grade.MISPRINT)) == (claim.status is Status.CORRECTED)
    assert claim.caveat or claim.grade not in (Grade.REMARK, Grade.DOUBTFUL)
    assert re.search(r"See lessons? \d", claim.context)
    for text in (claim.statement, claim.correction, claim.caveat, *sum(claim.terms, ())):
        assert not re.search("[<>&]", text)
        assert text.count("$") % 2 == 0


def test_each_numbered_result_has_one_entry():
    assert len({(claim.paper, claim.label) for claim in ledger()}) == len(ledger())
    numbered = [f"Theorem {n}" for n in range(1, 6)] + [f"Lemma {n}" for n in range(1, 5)]
    assert {*numbered, "Corollary 1"} <= set(PLANE)


@pytest.mark.parametrize(
    ("label", "function", "factor"),
    [
        ("Theorem 1", "coded_cost", 1.001),
        ("Theorem 2", "coded_cost_bound", 0.5),
        ("Eq. (11)", "neighbour_cdf", 1.02),
        ("Theorem 3", "uncoded_cost", 1.000001),
        ("Theorem 4", "coding_gain", 1.01),
        ("Eq. (17)", "gain_limit", 0.9),
        ("Section III, gains 1.3, 2 and 3.3", "gain_limit", 1.05),
        ("Theorem 5", "uncoded_miss", 1.000001),
        ("Theorem 5", "coded_miss", 1.000001),
        ("Fig. 4", "uncoded_cost", 1.05),
        ("Fig. 6, clustering", "uncoded_cost", 1.4),
        ("Section IV, 5 parts", "uncoded_miss", 0.5),
        ("Section IV, 17 parts", "coded_miss", 1.2),
        ("Lemma 1", "useless_probability", 1.001),
        ("Appendix B, max", "uncoded_cost", 1.000001),
    ],
)
def test_claim_fails_when_the_formula_is_wrong(monkeypatch, label, function, factor):
    true = getattr(plane, function)
    monkeypatch.setattr(plane, function, lambda *args, **kwargs: factor * true(*args, **kwargs))
    with pytest.raises(CheckFailed):
        PLANE[label].check()


@pytest.mark.parametrize(
    ("label", "function"),
    [("Theorem 1", "coded_cost"), ("Eq. (17)", "coded_cost"), ("Lemma 1", "contact_pmf")],
)
def test_a_correction_fails_if_the_printed_version_holds(monkeypatch, label, function):
    true = getattr(plane, function)
    monkeypatch.setattr(plane, function, lambda *a, **kw: true(*a, **kw | {"allow_zero": False}))
    with pytest.raises(CheckFailed, match=r"zero vector|always useful"):
        PLANE[label].check()


def test_one_false_step_fails_a_proved_claim():
    true = derivation("plane/lemma-3-complete")
    (fact,) = true.steps[0]._facts
    false = replace(true.steps[0], _facts=(replace(fact, right=2 * fact.right),))
    with pytest.raises(CheckFailed):
        check_proof(replace(true, steps=(*true.steps, false)))


def test_verify_reports_failures_and_crashes_and_goes_on():
    def fail():
        raise CheckFailed("2 is not 3")

    good = PLANE["Section IV, 5 parts"]
    claims = [replace(good, _check=fail), replace(good, _check=lambda: 1 / 0), good]
    failed, crashed, passed = verify(claims)
    assert (failed.passed, failed.evidence) == (False, "2 is not 3")
    assert not crashed.passed and "ZeroDivisionError" in crashed.evidence
    assert (passed.claim, passed.passed, passed.evidence) == (good, True, good.check())


def test_verify_takes_the_whole_ledger_only_by_default():
    assert next(verify()).claim is ledger()[0]
    assert list(verify([])) == []


@pytest.mark.parametrize("claims", ["Theorem 1", 3, ledger()[0]])
def test_verify_refuses_what_is_not_claims(claims):
    with pytest.raises(ValueError, match="claims must be"):
        verify(claims)


def test_verify_and_ledger_take_a_paper():
    assert next(verify("grid")).claim is ledger("grid")[0]
    assert sum(map(ledger, PAPERS), ()) == ledger()
    with pytest.raises(ValueError, match="paper must be 'plane' or 'edge' or 'grid'"):
        ledger("torus")


def test_the_labels_are_those_that_were_released():
    released = Path(__file__).with_name("labels.txt").read_text(encoding="utf-8").splitlines()
    assert [f"{claim.paper}, {claim.label}" for claim in ledger()] == released


def test_rows_that_share_a_fault_count_once():
    groups = [[claim.label for claim in claims] for claims in findings().values()]
    assert ["Eqs (3) and (5), Section III", "Eqs (6) and (10)", "Eq. (16)"] in groups
    assert ["Eq. (1)", "Example 3"] in groups and ["Eq. (10)", "Theorem 6"] in groups
    assert sum(map(len, groups)) == sum(claim.finding is not None for claim in ledger())


def test_a_claim_is_proved_only_if_nothing_but_its_model_is_argued():
    def status(*names):
        return Says("", "", proof=[derivation(name) for name in names]).status

    assert status("plane/beta-form") == status("edge/occupancy-mean") == Status.PROVED
    assert status() == status("plane/beta-form", "plane/theorem-1") == Status.NUMERICAL


def test_an_entry_explains_its_own_symbols_and_no_others():
    assert list(dict(PLANE["Theorem 5"].terms))[:2] == ["$k$", r"$\mu$"]
    assert "gain" not in dict(PLANE["Lemma 1"].terms)  # it says "against"


def written_by_hand(source):
    """Numbers and formulas that reach a claim's words without passing through its check."""
    calls = [
        n for n in ast.walk(ast.parse(source)) if getattr(getattr(n, "func", 0), "id", 0) == "Says"
    ]
    for call in calls:
        texts = [*call.args[1:4], *(k.value for k in call.keywords if k.arg == "note")]
        for text in texts:
            parts = text.values if isinstance(text, ast.JoinedStr) else [text]
            words = "…".join(part.value for part in parts if isinstance(part, ast.Constant))
            yield from (f for f in words.split("$")[1::2] if not SYMBOL.fullmatch(f))
            yield from re.findall(r"\d[\d.]*\d|[2-9]", REFERENCE.sub("", words))
            computed = [n for part in parts for n in ast.walk(part)]
            yield from (ast.unparse(n) for n in computed if isinstance(n, ast.BinOp | ast.Compare))


def test_claims_print_their_numbers_and_formulas_from_what_is_checked():
    files = sorted(Path(proofs.__file__).parent.rglob("*.py"))
    assert [x for file in files for x in written_by_hand(file.read_text(encoding="utf-8"))] == []
    typed = 'Says("Lemma 2", f"Up to 71 parts, if $k - c$ and {tex(k + c)}; see (28) for $k$.")'
    assert list(written_by_hand(typed)) == ["k - c", "71", "k + c"]
