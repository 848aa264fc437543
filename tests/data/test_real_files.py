"""Published files, which are not ours to ship. The tests skip where they are absent."""

from pathlib import Path

import pytest

from caching_kit import data
from caching_kit.popularity import fit_zipf

FOLDER = Path(__file__).resolve().parents[3] / "shared" / "data"
pytestmark = pytest.mark.skipif(not FOLDER.is_dir(), reason="the real files are not here")


@pytest.mark.parametrize(
    ("name", "rows", "sites", "place"),
    [
        ("berlin_tu_mls_enodebs.csv", 42, 42, "52.51"),
        ("berlin_tu_mls_cells.csv", 230, 228, "52.51"),
        ("telaviv_opencellid_noheader.csv", 1058, 890, "32.07"),
        ("paris_antennes_relais.csv", 684, 684, "48.86"),
    ],
)
def test_cities(name, rows, sites, place):
    read = data.read_stations(FOLDER / "stations" / name)
    assert (read.rows, len(read.positions), read.skipped) == (rows, sites, {})
    assert f"around {place}" in read.notes[-1]


def test_the_worldwide_file_offers_berlin():
    path = FOLDER / "stations" / "opencellid_first999.csv.gz"
    with pytest.raises(data.Ambiguous) as caught:
        data.read_stations(path)
    first = next(iter(caught.value.choices.values()))
    assert caught.value.sites == 715
    assert first["window"][:2] == pytest.approx((52.5, 13.4), abs=0.1)
    assert data.read_stations(path, **first).rows == 999


@pytest.mark.parametrize(
    ("name", "items", "requests", "exponent"),
    [
        ("nasa_http_19950801.tsv", 988, 8000, 0.957329),
        ("top-pypi-packages.csv", 15_000, 135_907_598_883, 0.965683),
    ],
)
def test_traffic(name, items, requests, exponent):
    read = data.read_popularity(FOLDER / "popularity" / name)
    assert (len(read.items), read.counts.sum(), read.skipped) == (items, requests, {})
    assert fit_zipf(read.counts).exponent == pytest.approx(exponent, abs=1e-6)
