import numpy as np
import pytest
from scipy import signal, stats

from simulator.errors import InputError
from simulator.statistics.extremes import fit_extreme
from simulator.statistics.spectra import power_spectrum

PEAKS = stats.gumbel_r.rvs(10, 2, size=30, random_state=1)


def test_gumbel_by_moments_is_the_textbook_formula():
    scale = PEAKS.std(ddof=1) * np.sqrt(6) / np.pi
    assert fit_extreme(PEAKS).value == pytest.approx(PEAKS.mean() + (2.250367 - 0.577216) * scale)


def test_gumbel_by_likelihood_agrees_with_scipy():
    fit = fit_extreme(PEAKS, method="likelihood", quantile=0.99)
    assert fit.value == pytest.approx(stats.gumbel_r.ppf(0.99, *stats.gumbel_r.fit(PEAKS)))


def test_the_mean_of_the_peaks():
    assert fit_extreme(PEAKS, "mean").value == pytest.approx(PEAKS.mean())


@pytest.mark.slow
def test_gev_recovers_its_parameters():
    fit = fit_extreme(stats.genextreme.rvs(0.2, 10, 2, size=4000, random_state=2), "gev")
    assert (fit.location, fit.scale, fit.shape) == pytest.approx((10, 2, -0.2), abs=0.06)


@pytest.mark.parametrize("distribution", ["gumbel", "gev"])
def test_a_longer_duration_raises_the_distribution_to_a_power(distribution):
    fit = fit_extreme(PEAKS, distribution, durations=6)
    assert stats.genextreme.cdf(
        fit.value, -fit.shape, fit.location, fit.scale
    ) ** 6 == pytest.approx(0.9)


@pytest.mark.slow(
    "gumbel-moments-5-0", "gumbel-likelihood-20-0", "gev-moments-20--0.15", "gev-moments-50-0.15"
)
@pytest.mark.parametrize(
    ("distribution", "method", "size", "shape"),
    [
        ("gumbel", "moments", 5, 0),
        ("gumbel", "moments", 20, 0),
        ("gumbel", "likelihood", 20, 0),
        ("mean", "moments", 6, 0),
        ("gev", "moments", 20, -0.15),
        ("gev", "moments", 50, 0.15),
    ],
)
def test_intervals_cover_the_truth_95_times_in_100(distribution, method, size, shape):
    law = stats.genextreme(-shape, 10, 2)
    truth = law.mean() if distribution == "mean" else law.ppf(0.9)
    fits = [fit_extreme(x, distribution, method) for x in law.rvs((1500, size), random_state=3)]
    assert np.mean([fit.low <= truth <= fit.high for fit in fits]) == pytest.approx(0.95, abs=0.02)


def test_the_seeds_said_to_be_needed_give_that_precision():
    law = stats.gumbel_r(10, 2)
    needed = fit_extreme(law.ppf((np.arange(50) + 0.5) / 50)).seeds_needed(0.03)
    fit = fit_extreme(law.ppf((np.arange(needed) + 0.5) / needed))
    assert (fit.high - fit.low) / (2 * fit.value) == pytest.approx(0.03, rel=0.1)


@pytest.mark.parametrize(("distribution", "size"), [("gumbel", 4), ("gev", 19)])
def test_too_few_seeds_give_no_number(distribution, size):
    with pytest.raises(InputError, match=f"at least {size + 1} seeds"):
        fit_extreme(PEAKS[:size], distribution)


def test_the_power_spectrum_is_welchs():
    x = np.random.default_rng(0).normal(size=5000)
    f, density = signal.welch(x, 10, nperseg=600)
    np.testing.assert_allclose(power_spectrum(x, 0.1, 60), [2 * np.pi * f, density / (2 * np.pi)])
