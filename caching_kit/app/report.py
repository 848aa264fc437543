"""`caching-kit verify`: the outcome of every check, as text or as JSON."""

import json
import textwrap
from collections import Counter
from typing import Any

from caching_kit import proofs

JSON_VERSION = 1


def verify(paper: str | None, *, as_json: bool) -> int:
    """Check a paper's claims, or all, and return the exit status."""
    outcomes = []
    for outcome in proofs.verify() if paper is None else proofs.verify(proofs.ledger(paper)):
        outcomes.append(outcome)
        if not as_json:
            print(_paragraph(outcome), flush=True)
    passed = all(outcome.passed for outcome in outcomes)
    if as_json:
        claims = list(map(_record, outcomes))
        print(json.dumps({"version": JSON_VERSION, "passed": passed, "claims": claims}, indent=2))
    else:
        print(_summary(outcomes))
    return 0 if passed else 1


def _paragraph(outcome: proofs.Outcome) -> str:
    claim = outcome.claim
    heading = f"{'ok  ' if outcome.passed else 'FAIL'} {claim.paper}, {claim.label}: {claim.status}"
    grade = f" ({claim.grade})" if claim.grade else ""
    return f"{heading}{grade}\n{textwrap.indent(textwrap.fill(outcome.evidence, 94), ' ' * 5)}"


def _summary(outcomes: list[proofs.Outcome]) -> str:
    statuses = Counter(one.claim.status if one.passed else "FAILED" for one in outcomes)
    findings = {one.claim.finding for one in outcomes if one.claim.finding}
    grades = Counter(finding.grade for finding in findings)
    return (
        f"\nDistinct findings: {', '.join(f'{grade} {grades[grade]}' for grade in proofs.Grade)}\n"
        f"{len(outcomes)} claims: {', '.join(f'{n} {status}' for status, n in statuses.items())}"
    )


def _record(outcome: proofs.Outcome) -> dict[str, Any]:
    claim = outcome.claim
    fields = ("paper", "label", "status", "grade", "statement", "correction", "caveat")
    return {name: getattr(claim, name) for name in fields} | {
        "finding": claim.finding and claim.finding.title,
        "passed": outcome.passed,
        "evidence": outcome.evidence,
    }
