"""The library against values that were computed independently of it.

reference_values.json comes from programs that use none of the papers' closed forms. They are not
part of this project. Costs are 30-digit quadratures, loads and outages are exact counts
in whole numbers, and replications come from a bisection on the Lagrange multiplier. Hits come from
a plain replay, and Che's time from a bisection. A row names a call, its arguments and its value,
with `index` one element of the result, and with `popularity` a Zipf law.
"""

import json
from importlib import import_module
from pathlib import Path

import pytest

from caching_kit.popularity import zipf

PACKAGES = ("plane", "edge", "grid", "eviction", "multicast")
ROWS = json.loads(Path(__file__).with_name("reference_values.json").read_text(encoding="utf-8"))


def rows_of(package):
    return [row for row in ROWS if row["call"].startswith(f"{package}.")]


def label(row):
    return f"{row['call']}({','.join(map(str, row['arguments'].values()))})"


@pytest.mark.parametrize("package", PACKAGES)
def test_package_has_rows(package):
    assert rows_of(package)


@pytest.mark.parametrize("row", [row for name in PACKAGES for row in rows_of(name)], ids=label)
def test_reference_value(row):
    package, name = row["call"].split(".")
    function = getattr(import_module(f"caching_kit.{package}"), name)
    more = {"popularity": zipf(**row["popularity"])} if "popularity" in row else {}
    result = function(**row["arguments"], **more)
    if "index" in row:
        result = result[row["index"]]
    if isinstance(row["value"], dict):
        result = {field: getattr(result, field) for field in row["value"]}
    assert result == pytest.approx(row["value"], rel=1e-8, abs=0)
