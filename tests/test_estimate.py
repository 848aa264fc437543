import numpy as np
import pytest

from caching_kit.estimate import Estimate


def test_mean_and_standard_error_by_hand():
    estimate = Estimate.of([1, 2, 3, 6])
    assert estimate.mean == 3
    assert estimate.standard_error == pytest.approx((14 / 3 / 4) ** 0.5)


def test_samples_run_along_the_first_axis():
    estimate = Estimate.of([[0, 5, 1], [2, 5, 7]])
    np.testing.assert_allclose(estimate.mean, [1, 5, 4])
    np.testing.assert_allclose(estimate.standard_error, [1, 0, 3])


@pytest.mark.parametrize("samples", [[], [1], 1, [[1, 2]]])
def test_one_sample_has_no_standard_error(samples):
    with pytest.raises(ValueError, match="samples must hold at least 2"):
        Estimate.of(samples)
