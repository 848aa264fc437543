"""The manual's examples run, its links lead somewhere, and its lists are complete."""

import re
from pathlib import Path

import pytest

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


def test_the_corrections_page_lists_the_ledgers_corrections():
    rows = re.findall(
        r"^\| (?!Where|-)(.+?) \|",
        text("corrections.md").partition("## Where the papers")[0],
        re.MULTILINE,
    )
    assert rows == [claim.label for claim in proofs.ledger() if claim.status == "corrected"]
