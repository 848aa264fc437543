"""The manual's examples run, its links lead somewhere, and its lists are complete."""

import re
import runpy
from collections import Counter
from pathlib import Path

import pytest
import yaml
from support import lessons

from caching_kit import coding, data, edge, grid, plane, proofs

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_run_and_links_resolve(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    source, namespace = page.read_text(encoding="utf-8"), {"__name__": "example"}
    for example in re.findall(r"^```python\n(.*?)^```", source, re.DOTALL | re.MULTILINE):
        exec(compile(example, page.name, "exec"), namespace)
    links = re.findall(r"\]\((?!https?:)([\w./-]+\.\w+)(?:#[\w-]+)?\)", source)
    assert [link for link in links if not (page.parent / link).exists()] == []


@pytest.mark.parametrize("package", [plane, edge, grid, coding, data, proofs])
def test_the_api_page_names_every_public_name(package):
    words = set(re.findall(r"\w+", text("api.md")))
    assert set(package.__all__) - words == set()


def test_the_corrections_page_is_printed_from_the_ledger():
    page = runpy.run_path(ROOT / "docs/corrections.py")["page"]
    assert text("corrections.md") == page(), "run docs/corrections.py"


def test_the_readme_counts_distinct_faults():
    grades = Counter(finding.grade for finding in proofs.findings())
    counts = f"{len(proofs.ledger())} claims we find {grades['error']} distinct errors"
    assert f"{counts} and {grades['misprint']} misprints" in PAGES[0].read_text(encoding="utf-8")


def test_the_papers_are_cited_in_full():
    def plain(markdown):
        return re.sub(r"[*\[]|\]\(.*?\)", "", markdown)

    lesson_of = {"plane": range(1, 5), "edge": range(5, 9), "grid": range(9, 12)}
    cited = yaml.safe_load((ROOT / "CITATION.cff").read_text(encoding="utf-8"))["references"]
    for (paper, citation), reference in zip(proofs.PAPERS.items(), cited, strict=True):
        assert reference["title"] in citation
        pages = ["index", *(lessons.LESSONS[n - 1] for n in [*lesson_of[paper], 12, 13])]
        sources = ["".join(cell.source for cell in lessons.read(page).cells) for page in pages]
        for source in [PAGES[0].read_text(encoding="utf-8"), text("corrections.md"), *sources]:
            assert citation in plain(source)
            assert reference.get("url", "") in source and reference.get("doi", "") in source
