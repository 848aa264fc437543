"""Lesson 13: the ledger of the papers' claims, checked while the reader watches."""

import functools
import re
from collections import Counter
from collections.abc import Callable
from html import escape
from typing import Any

import ipywidgets as ipw
import numpy as np

from caching_kit import proofs
from caching_kit.proofs import Claim, Grade, Outcome, Status
from caching_kit_widgets.controls import Stepper, box, choice, html, typed
from caching_kit_widgets.explorer import Explorer, View
from caching_kit_widgets.plot import Frame, Plot
from caching_kit_widgets.script import Script, Source
from caching_kit_widgets.style import INK, WHITE, Pen
from caching_kit_widgets.words import counted, listed

PAGE = 3
ROW = 20
PENS = {
    status: Pen(colour=colour, width=0.5).dots(status.value, marker, size=10)
    for status, colour, marker in zip(
        Status, ["#7ccbb0", "#9ccdee", "#f5a46b", "#9aa5b1"], "soD^", strict=True
    )
}
UNFILTERED = {"search": "", "paper": "all", "status": "all", "grade": "all"}
_GREEK = str.maketrans({"τ": "tau", "λ": "lambda", "γ": "gamma", "μ": "mu", "ζ": "zeta"})
_CODE = Script("""
    for outcome in proofs.verify(claims[:3]):  # the whole ledger takes about half a minute
        print(outcome, outcome.evidence)
    tally = [sum(claim.status == status for claim in claims) for status in proofs.Status]
    plt.barh(list(proofs.Status), tally)
    plt.xlabel("claims")
""")
Progress = Callable[[float], None]


def _name(claim: Claim) -> str:
    return f"{claim.paper}, {claim.label}"


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W\d_]+|\d+", text.lower().translate(_GREEK))


def _mentions(text: str, sought: list[str]) -> bool:
    """A word may be just begun, but a number must be whole, or 1 would find Theorem 11."""
    words = set(_words(text))
    return all(
        one in words or (one.isalpha() and any(word.startswith(one) for word in words))
        for one in sought
    )


def _text(claim: Claim) -> str:
    finding = f"{claim.grade} {claim.finding.title}" if claim.finding else ""
    said = [_name(claim), claim.statement, claim.correction, claim.caveat, finding]
    return " ".join([*said, *(meaning for _, meaning in claim.terms)])


@functools.lru_cache(maxsize=8)
def _chosen(search: str, paper: str, status: str, grade: str) -> list[Claim]:
    """The claims that pass the filters, those named by the search first."""
    claims = [
        claim
        for claim in proofs.ledger()
        if paper in ("all", claim.paper)
        and status in ("all", claim.status)
        and grade in ("all", claim.grade)
    ]
    sought = _words(search[:200])
    exact = [claim for claim in claims if _name(claim).lower() == search.strip().lower()]
    found = [claim for claim in claims if _mentions(_text(claim), sought)]
    if any(word.isdigit() for word in sought):  # "Theorem 1" means that name, and no other 1
        phrase = f" {' '.join(sought)} "
        exact = exact or [one for one in found if phrase in f" {' '.join(_words(_name(one)))} "]
    return exact or sorted(found, key=lambda claim: not _mentions(_name(claim), sought))


def _page(claims: list[Claim], page: int) -> list[Claim]:
    start = min(page - 1, max(len(claims) - 1, 0) // PAGE) * PAGE
    return claims[start : start + PAGE]


def _entry(claim: Claim, outcome: Outcome | None) -> str:
    evidence = "being computed…"
    if outcome:
        word = "correction confirmed" if claim.correction else "check passed"
        if claim.status is Status.UNCHECKABLE or claim.grade is Grade.DOUBTFUL:
            word = "our own calculation, which does not judge the paper"
        tag = f'ck-right">✓ {word}' if outcome.passed else 'ck-wrong">✗ failed'
        evidence = f'<span class="ck-tag {tag}</span> {escape(outcome.evidence)}'
    terms = "; ".join(
        meaning if meaning.startswith("$") else f"{term}: {meaning}"
        for term, meaning in claim.terms
    )
    parts = [
        ("The paper says", claim.statement),
        ("What holds", claim.correction),
        ("Our note", claim.caveat),
        ("Evidence", evidence),
    ]
    tags = "".join(
        f' <span class="ck-tag">{one}</span>' for one in (claim.status, claim.grade) if one
    )
    body = "".join(f"<p><i>{name}.</i> {text}</p>" for name, text in parts if text)
    return (
        f'<div class="ck-claim"><b>{escape(_name(claim))}</b>{tags}'
        f'<p class="ck-aside">{claim.context}</p>{body}'
        + (f'<p class="ck-aside"><i>Terms.</i> {terms}.</p>' if terms else "")
        + "</div>"
    )


@functools.cache
def _places() -> dict[Claim, tuple[int, int]]:
    """Where each claim's mark lies: the papers in rows, with an empty row between them."""
    places: dict[Claim, tuple[int, int]] = {}
    row = 0
    for paper in proofs.PAPERS:
        claims = proofs.ledger(paper)
        places |= {claim: (n % ROW, -row - n // ROW) for n, claim in enumerate(claims)}
        row += 1 + -(-len(claims) // ROW)
    return places


def _chart(chosen: list[Claim], shown: list[Claim], outcomes: dict[Claim, Outcome]) -> Plot:
    """One marker a claim: pale if filtered out, framed if on this page, ticked once checked."""
    places = _places()
    limits = (-2.6, ROW), (min(y for _, y in places.values()) - 0.7, 0.7)
    title = "Every claim: click one to open it"
    plot = Plot(
        Frame(title, "", "", *limits, legend=tuple(PENS.values()), kind="drawing", width=520)
    )
    rows = [places[proofs.ledger(paper)[0]][1] for paper in proofs.PAPERS]
    plot.text(-2.5, rows, list(proofs.PAPERS), size=12, align="left")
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


def _open_mark(panel: int, x: float, y: float) -> dict[str, Any]:
    hit = [claim for claim, place in _places().items() if place == (round(x), round(y))]
    return UNFILTERED | {"search": _name(hit[0])} if hit else {}


def _reading(chosen: list[Claim], done: list[Outcome]) -> str:
    if not chosen:
        # A click on a mark fills the search box, which the reader may not have noticed.
        return "No claim matches both the search box and the filters. Press “Show all claims”."
    tally = listed(f"{n} {kind}" for kind, n in Counter(c.status for c in chosen).items())
    return (
        f"Showing {len(chosen)} of {counted(len(proofs.ledger()), 'claim')}: {tally}. "
        f"Of these, checked on this visit: {len(done)}, of which {sum(not o.passed for o in done)} "
        f"failed." + " You can read it below." * (len(chosen) == 1)
    )


def _code(*, page: int, **filters: str) -> str:
    chosen = _chosen(**filters)
    if len(chosen) == len(proofs.ledger()):
        return _CODE(claims=Source("proofs.ledger()"))
    names = [(claim.paper, claim.label) for claim in chosen]
    return _CODE(claims=Source(f"[c for c in proofs.ledger() if (c.paper, c.label) in {names}]"))


def key_findings() -> ipw.Box:
    """The few findings that matter to someone who uses the papers' results."""
    items = "".join(
        f"<li><b>{finding.title}</b> <span class='ck-tag'>{finding.grade}</span>"
        f"<p>{finding.advice}</p><p class='ck-aside'>In the {claims[0].paper} paper: "
        f"{escape('; '.join(claim.label for claim in claims))}.</p></li>"
        for finding, claims in proofs.findings().items()
        if finding.advice
    )
    grades = Counter(finding.grade for finding in proofs.findings())
    tally = listed(counted(grades[grade], grade.value) for grade in Grade)
    text = f"<ol>{items}</ol><p>In all, counting each fault once, we found {tally}.</p>"
    return box("ck-card", html("ck-note", text)).add_class("ck-column")


def explorer() -> Explorer:
    """Search and filter the claims, and see each one's evidence."""
    outcomes: dict[Claim, Outcome] = {}

    def check(claims: list[Claim], progress: Progress) -> None:
        waiting = [claim for claim in claims if claim not in outcomes]
        for done, outcome in enumerate(proofs.verify(waiting), start=1):
            outcomes[outcome.claim] = outcome
            progress(done / len(waiting))

    def check_page(
        search: str, paper: str, status: str, grade: str, page: int, progress: Progress
    ) -> None:
        check(_page(_chosen(search, paper, status, grade), page), progress)

    def check_all(
        search: str, paper: str, status: str, grade: str, page: int, progress: Progress
    ) -> None:
        check(_chosen(search, paper, status, grade), progress)

    def view(*, page: int, result: None = None, **filters: str) -> View:
        chosen = _chosen(**filters)
        pages, shown = max(1, -(-len(chosen) // PAGE)), _page(chosen, page)
        table = {
            name: [str(getattr(claim, name) or "") for claim in chosen]
            for name in ["paper", "label", "status", "grade", "statement", "correction", "caveat"]
        }
        table["evidence"] = [outcomes[c].evidence if c in outcomes else "" for c in chosen]
        reading = _reading(chosen, [outcomes[claim] for claim in chosen if claim in outcomes])
        entries = "".join(_entry(claim, outcomes.get(claim)) for claim in shown)
        return View([_chart(chosen, shown, outcomes)], reading, table, entries, pages)

    def among(label: str, options: Any) -> ipw.ValueWidget:
        return choice(label, "all", {name: name for name in ["all", *map(str, options)]})

    controls = {
        "search": typed("Search, then press Enter", placeholder="outage, or Theorem 11"),
        "paper": among("Paper", proofs.PAPERS),
        "status": among("Status", Status),
        "grade": among("Our finding", Grade),
        "page": Stepper(1),
    }
    for name in UNFILTERED:
        controls[name].observe(lambda _: setattr(controls["page"], "value", 1), "value")
    return Explorer(
        "The ledger",
        view,
        controls,
        reset="Show all claims",
        follow=check_page,
        tasks={"Check all these claims": check_all},
        point=_open_mark,
        typeset=True,
        code=_code,
    )
