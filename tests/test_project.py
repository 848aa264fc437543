"""The project's shape: its two lists of dependencies, and which way its imports point."""

import ast
import sys
import tomllib
from importlib import metadata
from pathlib import Path

import pytest
import yaml

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
DRAWING = ["ipywidgets", "anywidget", "matplotlib", "caching_kit_widgets"]


def test_environment_yml_has_the_dependencies_of_pyproject_toml():
    *conda, pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    project = PROJECT["project"]
    expected = [f"python{project['requires-python']}", "pip", *project["dependencies"]]
    assert sorted(name.replace("_", "-") for name in conda) == sorted(expected)
    assert pip == {"pip": ["."]}


def test_all_that_we_import_is_declared_with_a_lower_bound():
    declared = dict(need.split(">=") for need in PROJECT["project"]["dependencies"])
    teach = dict(need.split(">=") for need in PROJECT["project"]["optional-dependencies"]["teach"])
    providers = metadata.packages_distributions()
    grading = "caching_kit/app/grading"  # only nbgrader itself loads this
    for folder in ("caching_kit", "exercises", "widgets", grading):
        allowed = declared | teach if folder == grading else declared
        imported = imports_in(folder, skip=None if folder == grading else grading)
        for module in {name.split(".")[0] for name in imported} - sys.stdlib_module_names:
            if module and not module.startswith("caching_kit"):
                assert providers[module][0].lower().replace("_", "-") in allowed, module


def imports_in(folder, skip=None):
    imported = set()
    for path in (ROOT / folder).rglob("*.py"):
        if skip and path.is_relative_to(ROOT / skip):
            continue
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                from_ = isinstance(node, ast.ImportFrom)
                prefix = f"{'.' * node.level}{node.module}." if from_ else ""
                imported |= {prefix + alias.name for alias in node.names}
    return imported


def test_every_package_is_installed():
    folders = PROJECT["tool"]["setuptools"]["package-dir"]
    found = [
        ".".join([name, *marker.parent.relative_to(ROOT / folder).parts])
        for name, folder in folders.items()
        for marker in (ROOT / folder).rglob("__init__.py")
    ]
    assert sorted(found) == sorted(PROJECT["tool"]["setuptools"]["packages"])


@pytest.mark.parametrize(
    ("folder", "forbidden"),
    [
        ("caching_kit", [*DRAWING, "caching_kit_exercises"]),
        ("exercises", DRAWING),
        ("caching_kit/plane", ["caching_kit.edge", "caching_kit.grid"]),
        ("caching_kit/edge", ["caching_kit.plane", "caching_kit.grid"]),
        ("caching_kit/grid", ["caching_kit.plane", "caching_kit.edge"]),
    ],
)
def test_imports_point_one_way(folder, forbidden):
    imported = imports_in(folder)
    assert imported
    assert [name for name in imported if name.startswith(tuple(forbidden))] == []
