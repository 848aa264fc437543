import re
from dataclasses import replace

import pytest

from caching_kit import plane
from caching_kit.proofs import PAPERS, CheckFailed, Status, derivation, ledger, verify
from caching_kit.proofs._ledger import check_derivations

PLANE = {claim.label: claim for claim in ledger() if claim.paper == "plane"}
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
    for text in (claim.statement, claim.correction, claim.caveat):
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
        check_derivations(replace(true, steps=(*true.steps, false)))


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
