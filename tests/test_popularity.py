import numpy as np
import pytest
from scipy.stats import zipfian

from caching_kit.popularity import zipf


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
