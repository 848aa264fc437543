"""The manual's examples run, its links lead somewhere, and its lists are complete."""

import inspect
import re
import runpy
from collections import Counter
from pathlib import Path
from urllib.parse import parse_qsl

import pytest
import yaml
from support import lessons

import caching_kit_exercises
import caching_kit_widgets
from caching_kit import (
    coding,
    data,
    edge,
    eviction,
    grid,
    multicast,
    papers,
    plane,
    popularity,
    proofs,
)
from caching_kit_widgets.kept import slug

ROOT = Path(__file__).parents[1]
LIBRARY = [plane, edge, grid, eviction, multicast, popularity, coding, data, papers, proofs]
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


@pytest.mark.parametrize("package", LIBRARY)
def test_the_api_page_names_every_public_name(package):
    words = set(re.findall(r"\w+", text("api.md")))
    assert set(package.__all__) - words == set()


@pytest.mark.parametrize(
    "package", [caching_kit_widgets, caching_kit_widgets.controls, caching_kit_exercises]
)
def test_the_authors_page_names_every_public_name(package):
    assert set(package.__all__) - set(re.findall(r"\w+", text("authoring.md"))) == set()


@pytest.mark.parametrize("package", LIBRARY)
def test_a_docstring_lists_the_parameters_in_order_and_the_result(package):
    for _, function in inspect.getmembers(package, lambda f: inspect.isfunction(inspect.unwrap(f))):
        if function.__name__ in package.__all__:
            doc = inspect.getdoc(function)
            listed = re.findall(r"^(\w+) : ", doc.partition("\nReturns\n")[0], re.MULTILINE)
            assert listed == list(inspect.signature(function).parameters) and "\nReturns\n" in doc


def test_the_index_the_links_and_the_teaching_table_follow_the_lessons():
    """The one list of lessons is the notebooks' file names, each with its `title`."""
    titles = [lessons.read(page).metadata.title for page in lessons.LESSONS]
    numbered = [(str(n), title) for n, title in enumerate(titles, start=1)]
    assert [int(page[:2]) for page in lessons.LESSONS] == list(range(1, len(titles) + 1))
    assert re.findall(r"^\| (\d+) \| (.*?\?) \|", text("teaching.md"), re.MULTILINE) == numbered
    index = "".join(cell.source for cell in lessons.read("index").cells)
    assert re.findall(r"\[(\d+)\. (.*?)\]\((.*?)\.ipynb\)", index) == [
        (*entry, page) for entry, page in zip(numbered, lessons.LESSONS, strict=True)
    ]
    ring = ["index", *lessons.LESSONS, "index"]
    for n, title in enumerate(titles, start=1):
        cells = lessons.read(ring[n]).cells
        assert f"Lesson {n}\n\n# {title}\n" in cells[0].source
        assert (ROOT / f"notebooks/images/{n:02}.png").exists()
        back = f"Lesson {n - 1}" if n > 1 else "All lessons"
        on = f"Lesson {n + 1}: {titles[n]}" if n < len(titles) else "All lessons"
        links = f"[← {back}]({ring[n - 1]}.ipynb) · [{on} →]({ring[n + 1]}.ipynb)"
        assert cells[-1].source.endswith(links)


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


def test_the_lecture_links_open_a_figure_of_every_lesson_at_settings_that_it_takes():
    links = re.findall(r"render/([\w-]+)\.ipynb\?figure=([\w-]+)(.*?)&alone", text("teaching.md"))
    assert {page for page, _, _ in links} == set(lessons.LESSONS)
    for page, key, query in links:
        figures = lessons.find(caching_kit_widgets.Explorer, lessons.outputs(page))
        figure = next(one for one in figures if slug(one.title) == key)
        settings = dict(parse_qsl(query))
        assert figure.read_settings(settings).keys() == settings.keys()
