"""Rewrite the findings in corrections.md from the ledger, so that it shows what is checked."""

from pathlib import Path

from caching_kit import proofs
from caching_kit.proofs import Claim, Grade

PAGE = Path(__file__).with_name("corrections.md")
START, END = "## What matters most", "## Where the papers are silent"
HEADINGS = dict(zip(Grade, ["Errors", "Misprints", "Remarks", "Doubtful text"], strict=True))


def row(claim: Claim) -> str:
    parts = {
        "The paper": claim.statement,
        "What holds": claim.correction,
        "Note": claim.caveat,
        "Evidence": claim.check(),
    }
    lines = "".join(f"\n  - *{name}:* {text}" for name, text in parts.items() if text)
    return f"- **{claim.label}**{lines.replace('$$', '$')}"


def page() -> str:
    """The page as it should be. The text before and after the findings is kept."""
    text, findings = PAGE.read_text(encoding="utf-8"), proofs.findings()
    advice = [
        f"- **{claims[0].paper}: {finding.title}** ({finding.grade}). {finding.advice}"
        for finding, claims in findings.items()
        if finding.advice
    ]
    blocks = [START, "\n".join(advice)]
    for grade, heading in HEADINGS.items():
        blocks.append(f"## {heading}")
        for finding, claims in findings.items():
            if finding.grade is grade:
                blocks += [f"### {claims[0].paper}: {finding.title}", "\n".join(map(row, claims))]
    blocks.append("## Notation")
    for paper in proofs.PAPERS:
        terms = dict(
            term for claim in proofs.ledger(paper) if claim.finding for term in claim.terms
        )
        blocks.append(f"**{paper}.** {'; '.join(f'{a}: {b}' for a, b in terms.items())}.")
    return text.partition(START)[0] + "\n\n".join([*blocks, END]) + text.partition(END)[2]


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
