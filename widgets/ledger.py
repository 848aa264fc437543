"""Lesson 13: the ledger of the papers' claims, checked while the reader watches."""

from collections import Counter
from collections.abc import Callable
from html import escape
from typing import Any

import numpy as np

from caching_kit import proofs
from caching_kit.proofs import Status
from caching_kit_widgets.controls import Stepper, choice
from caching_kit_widgets.explorer import Explorer, View
from caching_kit_widgets.plot import Frame, Plot
from caching_kit_widgets.style import INK, WHITE, Pen
from caching_kit_widgets.words import counted, listed

PAGE = 4
ROW = 20
PENS = {
    status: Pen(colour=colour, width=0.5).dots(status.value, marker, size=10)
    for status, colour, marker in zip(
        Status, ["#7ccbb0", "#9ccdee", "#f5a46b", "#9aa5b1"], "soD^", strict=True
    )
}
Progress = Callable[[float], None]


def _chosen(paper: str, status: str) -> list[proofs.Claim]:
    return [c for c in proofs.ledger() if paper in ("all", c.paper) and status in ("all", c.status)]


def _page(claims: list[proofs.Claim], page: int) -> list[proofs.Claim]:
    start = min(page - 1, max(len(claims) - 1, 0) // PAGE) * PAGE
    return claims[start : start + PAGE]


def _entry(claim: proofs.Claim, outcome: proofs.Outcome | None) -> str:
    evidence = "being computed…"
    if outcome:
        word = "correction confirmed" if claim.correction else "check passed"
        tag = f'ck-right">✓ {word}' if outcome.passed else 'ck-wrong">✗ failed'
        evidence = f'<span class="ck-tag {tag}</span> {escape(outcome.evidence)}'
    parts = [
        ("As printed" if claim.correction else "Claim", claim.statement),
        ("Corrected", claim.correction),
        ("Note", claim.caveat),
        ("Evidence", evidence),
    ]
    heading = (
        f'<b>{claim.paper}, {escape(claim.label)}</b> <span class="ck-tag">{claim.status}</span>'
    )
    body = "".join(f"<p><i>{name}.</i> {text}</p>" for name, text in parts if text)
    return f'<div class="ck-claim">{heading}{body}</div>'


def _chart(
    chosen: list[proofs.Claim], shown: list[proofs.Claim], outcomes: dict[Any, proofs.Outcome]
) -> Plot:
    """One marker a claim: pale if filtered out, framed if on this page, ticked once checked."""
    places: dict[proofs.Claim, tuple[int, int]] = {}
    row, labels = 0, []
    for paper in proofs.PAPERS:
        claims = _chosen(paper, "all")
        places |= {claim: (n % ROW, -row - n // ROW) for n, claim in enumerate(claims)}
        labels.append(-row)
        row += 1 + -(-len(claims) // ROW)
    plot = Plot(
        Frame(
            "Every claim, in the papers' order",
            "",
            "",
            (-2.6, ROW),
            (1.3 - row, 0.7),
            legend=tuple(PENS.values()),
            kind="drawing",
            width=520,
        )
    )
    plot.text(-2.5, labels, list(proofs.PAPERS), size=12, align="left")
    plot.points(
        [places[claim] for claim in shown], Pen(colour=INK).dots(marker="s", size=21, fill=WHITE)
    )
    for status, pen in PENS.items():
        for inside in (True, False):
            spots = [
                spot for c, spot in places.items() if c.status == status and (c in chosen) == inside
            ]
            plot.points(
                spots, pen.but(size=12 if pen.marker == "D" else 15, alpha=1 if inside else 0.25)
            )
    x, y = np.reshape([places[claim] for claim in outcomes], (-1, 2)).T
    plot.text(x, y, ["✓" if outcome.passed else "✗" for outcome in outcomes.values()], size=10)
    return plot


def explorer() -> Explorer:
    """Filter the claims, and see each one's evidence."""
    outcomes: dict[proofs.Claim, proofs.Outcome] = {}

    def check(claims: list[proofs.Claim], progress: Progress) -> None:
        waiting = [claim for claim in claims if claim not in outcomes]
        for done, outcome in enumerate(proofs.verify(waiting), start=1):
            outcomes[outcome.claim] = outcome
            progress(done / len(waiting))

    def check_page(*, paper: str, status: str, page: int, progress: Progress) -> None:
        check(_page(_chosen(paper, status), page), progress)

    def check_all(*, paper: str, status: str, page: int, progress: Progress) -> None:
        check(_chosen(paper, status), progress)

    def view(*, paper: str, status: str, page: int, result: None = None) -> View:
        chosen = _chosen(paper, status)
        pages, shown = max(1, -(-len(chosen) // PAGE)), _page(chosen, page)
        tally = (
            listed(f"{n} {kind}" for kind, n in Counter(c.status for c in chosen).items())
            if chosen
            else "none"
        )
        done = [outcomes[claim] for claim in chosen if claim in outcomes]
        reading = (
            f"The filter keeps {len(chosen)} of {counted(len(proofs.ledger()), 'claim')}: "
            f"{tally}. Checks run on this visit: {len(done)}, of which "
            f"{sum(not o.passed for o in done)} failed."
        )
        table = {
            name: [str(getattr(c, name)) for c in chosen]
            for name in ["paper", "label", "status", "statement", "correction"]
        }
        table["evidence"] = [outcomes[c].evidence if c in outcomes else "" for c in chosen]
        entries = "".join(_entry(claim, outcomes.get(claim)) for claim in shown)
        return View([_chart(chosen, shown, outcomes)], reading, table, entries, pages)

    controls = {
        "paper": choice("Paper", "all", {name: name for name in ["all", *proofs.PAPERS]}),
        "status": choice(
            "Status", "corrected", {name: name for name in ["all", *map(str, Status)]}
        ),
        "page": Stepper(1),
    }
    tasks = {"Check all these claims": check_all}
    return Explorer(
        "The ledger", view, controls, reset="Reset", follow=check_page, tasks=tasks, typeset=True
    )
