"""Logs in order. Run this file to write the synthetic sample again."""

import gzip
import itertools
import random

import numpy as np
import pytest
from support import files

from caching_kit import data
from caching_kit.popularity import fit_zipf


def sample_log():
    rng, by_rank, log = random.Random(1), list(range(1000)), []
    weights = list(itertools.accumulate(rank**-0.9 for rank in range(1, 1001)))
    by_rank.sort(key=lambda _: rng.random())
    for _ in range(400):
        log += rng.choices(by_rank, cum_weights=weights, k=50)
        a, b = rng.choices(range(1000), k=2)
        by_rank[a], by_rank[b] = by_rank[b], by_rank[a]
    return [f"synthetic-{item:03}" for item in log]


def test_the_sample_is_what_its_recipe_makes():
    read = data.read_requests(data.sample_requests())
    assert [read.names[item] for item in read.requests] == sample_log()
    assert fit_zipf(np.bincount(read.requests)).exponent == pytest.approx(0.9, abs=0.1)


def test_the_samples_popularity_drifts():
    requests = data.read_requests(data.sample_requests()).requests
    tops = [set(np.argsort(-np.bincount(part))[:30]) for part in np.split(requests, 8)]
    assert len(tops[0] & tops[1]) > len(tops[0] & tops[-1]) > 5


def test_a_trace_needs_only_its_item():
    with pytest.raises(data.Ambiguous) as caught:
        data.read_requests(files.CASES / "space-trace.tr")
    answer = next(iter(caught.value.choices.values()))
    read = data.read_requests(files.CASES / "space-trace.tr", **answer)
    assert "".join(read.names[item] for item in read.requests) == "7227579274"


@pytest.mark.parametrize(
    "file",
    [
        data.sample_popularity(),
        files.CASES / "pageviews.txt",
        files.CASES / "running-totals.csv",
        b"a,3\nb,1\n",
        b'{"a": 3, "b": 1}',
        b"views\n9\n4\n4\n",
    ],
    ids=range(6),
)
def test_a_table_of_counts_is_refused(file):
    with pytest.raises(ValueError, match="A table of counts has no order"):
        data.read_requests(file)


def test_a_log_may_have_a_column_that_looks_like_counts():
    file = b"url,hits\n/a,7\n/b,1\n/a,8\n"
    assert data.read_requests(file, count=False).requests.tolist() == [0, 1, 0]
    with pytest.raises(ValueError, match="count must be"):
        data.read_requests(file, count="hits")


def test_rows_that_are_not_sorted_by_time_get_a_warning():
    read = data.read_requests(b"1::40::5::900\n1::12::3::950\n2::40::4::100\n")
    assert read.requests.tolist() == [0, 1, 0]
    assert any("not sorted by “time”" in note for note in read.notes)


if __name__ == "__main__":
    data.sample_requests().write_bytes(gzip.compress(files.lines(["item", *sample_log()]), mtime=0))
