"""Each edge claim must fail when the library, or the paper's side of it, is made wrong."""

from dataclasses import replace

import numpy as np
import pytest
from support import nested_sums

from caching_kit import edge
from caching_kit.proofs import CheckFailed, ledger

EDGE = {claim.label: claim for claim in ledger() if claim.paper == "edge"}


def scaled(factor):
    return lambda true: lambda *args, **kwargs: factor * true(*args, **kwargs)


def exchanged(true):
    return lambda scheme, *a, **kw: true({"mds": "ecc", "ecc": "mds"}[scheme], *a, **kw)


def forced(**values):
    return lambda true: lambda *args, **kwargs: true(*args, **kwargs | values)


def garbled(true):
    return lambda *args, **kwargs: replace(true(*args, **kwargs), recovered=())


FAULTS = [
    ("Example 1", "deliver", exchanged),
    ("Example 2", "deliver", garbled),
    ("Section II, when ECC gains", "deliver", exchanged),
    ("Eq. (1)", "occupancy_pmf", scaled(1.000001)),
    ("Eq. (2)", "two_colour_pmf", scaled(1.000001)),
    ("Eqs (3) and (5), Section III", "two_colour_pmf", scaled(1.000001)),
    ("Eq. (4), Section III", "normal_occupancy", forced(normalised=True)),
    ("Eq. (4), the mean", "occupancy_mean", scaled(1.000001)),
    ("Example 3", "normal_occupancy", scaled(1.01)),
    ("Table I", "average_load", scaled(1.000001)),
    ("Example 4", "count_requests", forced(both=[3, 4, 5])),
    ("Eqs (4) and (5), Section IV", "deliver", exchanged),
    ("Eq. (8)", "count_pmf", forced(both=2)),
    ("Eqs (7) and (9)", "average_load", scaled(1.000001)),
    ("Eqs (6) and (10)", "approximate_load", scaled(1.02)),
    ("Eq. (11), MDS", "average_load", scaled(1.03)),
    ("Eqs (11) and (12), ECC", "deliver", garbled),
    ("Eq. (13)", "count_pmf", forced(approximate=True)),
    ("Eq. (14)", "count_pmf", scaled(1.000001)),
    ("Eq. (15)", "average_load", exchanged),
    ("Eq. (16)", "approximate_load", exchanged),
    ("Eq. (17)", "average_load", scaled(1.03)),
    ("Section V, MDS outage", "outage", exchanged),
    ("Section V, ECC outage", "outage", scaled(1.000001)),
    ("Section VI, Eqs (18) and (19)", "simulate_chain", forced(colours=["black"] * 4)),
    ("Example 5, Eqs (20) and (21)", "deliver", exchanged),
    ("Fig. 5, the gain", "average_load", exchanged),
    ("Fig. 5, more users", "average_load", forced(files=1000)),
    ("Fig. 5, the approximation", "approximate_load", forced(normalised=True)),
    ("Fig. 6, the gain", "average_load", exchanged),
    ("Fig. 6, the approximation", "approximate_load", forced(normalised=True)),
    ("Fig. 7, the best split", "average_load", exchanged),
    ("Fig. 7, more than 10%", "average_load", scaled(0.8)),
    ("Fig. 8", "simulate_load", forced(placement=None)),
    ("Fig. 9, the trend", "outage", exchanged),
    ("Fig. 9, the quoted outages", "outage", forced(black=35, white=35)),
    ("Fig. 10", "min_cache", exchanged),
]


def test_every_claim_has_a_fault():
    assert [label for label, _, _ in FAULTS] == list(EDGE)


@pytest.mark.parametrize(("label", "function", "fault"), FAULTS, ids=[row[0] for row in FAULTS])
def test_claim_fails_when_the_library_is_wrong(monkeypatch, label, function, fault):
    monkeypatch.setattr(edge, function, fault(getattr(edge, function)))
    with pytest.raises(CheckFailed):
        EDGE[label].check()


@pytest.mark.parametrize("network", [(4, 2, 2, 1), (10, 8, 8, 6), (100, 20, 20, 10)])
def test_the_nested_sums_in_whole_numbers_equal_the_short_form(network):
    setting = dict(zip(["files", "black", "white", "both"], network, strict=True))
    caches = np.arange(setting["files"] + 1)
    short = [edge.average_load(scheme, cache=caches, **setting) for scheme in ("mds", "ecc")]
    np.testing.assert_allclose(short, nested_sums.loads(*network), rtol=1e-9)


def test_the_normal_sums_quoted_in_the_ledger():
    sums = [edge.normal_occupancy(requests=d, files=100).sum() for d in (2, 4)]
    np.testing.assert_allclose(sums, [2.84, 1.40], atol=0.005)
