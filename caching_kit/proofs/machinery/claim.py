"""What the ledger is made of: claims, our findings about them, and the outcome of a check."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum


class Status(StrEnum):
    """How far a claim has been confirmed."""

    PROVED = "proved symbolically"
    NUMERICAL = "checked numerically"
    CORRECTED = "corrected"
    UNCHECKABLE = "not checkable"


class Grade(StrEnum):
    """How serious a finding is, on the reading most favourable to the authors."""

    ERROR = "error"  # a stated result is false, and we can show a case
    MISPRINT = "misprint"  # a slip that the next lines do not inherit
    REMARK = "remark"  # the paper is right as meant; we add a limit or a sharper form
    DOUBTFUL = "doubtful text"  # it may come from the extraction, or concerns an unseen figure


@dataclass(frozen=True, repr=False)
class Finding:
    """One thing that we found, in however many claims it shows.

    Only the few findings that matter to someone who uses the results have `advice`.
    """

    grade: Grade
    title: str
    advice: str = ""

    def __repr__(self) -> str:
        return f"<Finding, {self.grade}: {self.title}>"

    def _repr_markdown_(self) -> str:
        return f"**{self.title}** ({self.grade}). {' '.join(self.advice.split())}"


@dataclass(frozen=True, repr=False)
class Claim:
    """One numbered result or quoted figure of a paper.

    `statement` is what the paper claims, in our words. `correction` is what is right, if we found
    an error or a misprint. `caveat` holds a remark or a doubt, or says what was not checked.
    `context` and `terms` explain the topic and the notation. All are HTML-safe, with $…$ maths.
    """

    paper: str
    label: str
    statement: str
    status: Status
    _check: Callable[[], str]
    correction: str = ""
    caveat: str = ""
    finding: Finding | None = None
    context: str = ""
    terms: tuple[tuple[str, str], ...] = ()

    @property
    def grade(self) -> Grade | None:
        """The grade of its finding, if it has one."""
        return self.finding.grade if self.finding else None

    def check(self) -> str:
        """Return a plain-text sentence of evidence, computed now, or raise `CheckFailed`.

        A corrected claim passes only if the printed version fails and the correction holds.
        """
        return self._check()

    def __repr__(self) -> str:
        return f"<Claim {self.paper}, {self.label}: {self.status}>"

    def _repr_markdown_(self) -> str:
        parts = {"The paper": self.statement, "What holds": self.correction, "Note": self.caveat}
        texts = [f"*{name}:* {text}" for name, text in parts.items() if text]
        return "\n\n".join(
            [f"**{self.paper}, {self.label}** ({self.grade or self.status})", *texts]
        )


@dataclass(frozen=True, repr=False)
class Outcome:
    """Whether a claim passed its check, with the evidence or the reason for failing."""

    claim: Claim
    passed: bool
    evidence: str

    def __repr__(self) -> str:
        verdict = "passed" if self.passed else "failed"
        return f"<Outcome {self.claim.paper}, {self.claim.label}: {verdict}>"

    def _repr_markdown_(self) -> str:
        verdict = "passed" if self.passed else "**failed**"
        return f"{self.claim._repr_markdown_()}\n\n*The check {verdict}:* {self.evidence}"
