import numpy as np
import pytest
from scipy.stats import zipfian

from caching_kit.popularity import fit_zipf, zipf


@pytest.mark.parametrize("exponent", [0, 0.8, 1, 3])
def test_zipf_matches_scipy(exponent):
    expected = zipfian.pmf(np.arange(1, 51), exponent, 50)
    np.testing.assert_allclose(zipf(files=50, exponent=exponent), expected, rtol=1e-10)


def test_a_huge_exponent_leaves_one_file():
    assert zipf(files=3, exponent=1e6).tolist() == [1, 0, 0]


@pytest.mark.parametrize(
    ("name", "value"),
    [("files", 0), ("files", 2.5), ("files", 10**9), ("exponent", -1), ("exponent", np.nan)],
)
def test_zipf_refuses(name, value):
    with pytest.raises(ValueError, match=f"{name} must be"):
        zipf(**{"files": 3, "exponent": 1, name: value})


def test_the_fit_maximises_scipys_likelihood():
    counts, ranks = np.array([90, 70, 20, 11, 3, 0]), np.arange(1, 7)
    fit, step = fit_zipf(counts[::-1]), 1e-3
    below, at, above = (
        counts @ zipfian.logpmf(ranks, fit.exponent + shift, 6) for shift in (-step, 0, step)
    )
    assert below < at > above
    assert fit.standard_error == pytest.approx(step / np.sqrt(2 * at - below - above), rel=1e-4)
    np.testing.assert_allclose(fit.expected, 194 * zipfian.pmf(ranks, fit.exponent, 6))
    gaps = counts.cumsum() / 194 - zipfian.cdf(ranks, fit.exponent, 6)
    assert fit.distance == pytest.approx(abs(gaps).max())


def test_the_standard_error_is_the_spread_of_the_fit():
    draws = np.random.default_rng(1).multinomial(10**5, zipf(files=20, exponent=0.9), size=300)
    exponents = [fit_zipf(counts).exponent for counts in draws]
    assert np.mean(exponents) == pytest.approx(0.9, abs=1e-3)
    assert np.std(exponents) == pytest.approx(fit_zipf(draws[0]).standard_error, rel=0.15)


@pytest.mark.parametrize(
    ("counts", "exponent"),
    [([7] * 9, 0), ([2**53] * 2000 + [2**53 - 1], 0), ([2**53, 1], 53), ([1, 4], 2)],
)
def test_extreme_fits(counts, exponent):
    fit = fit_zipf(counts)
    assert fit.exponent == pytest.approx(exponent, abs=1e-9)
    assert fit.distance < 1e-9


@pytest.mark.parametrize(
    "counts", [[], [5], [5, 0], [0, 0], 5, [[2, 1]], [2, -1], [2, 0.5], [2, np.nan], ["2", "1"]]
)
def test_fit_zipf_refuses(counts):
    with pytest.raises(ValueError, match="counts must be"):
        fit_zipf(counts)
