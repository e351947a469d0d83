"""How the distribution of the largest response changes over sea states (Gramstad et al. 2020).

Its location and the logarithms of its scale and bend are Gaussian processes. They are fitted to the
single peaks by likelihood, and their errors follow from Laplace's approximation.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg import block_diag, cho_factor, cho_solve, solve_triangular
from scipy.special import ndtri

from simulator.longterm import maxima
from simulator.longterm.basis import LENGTHS, Basis
from simulator.longterm.climate import States
from simulator.seeding import Stream, uniform

USUAL_SCALE = 0.1  # between that of a Gaussian response and that of drag
# Of its logarithm, so that it stays below about 1 / ln 200. A record's low peaks are more common
# than the law has them, and a freer bend would follow those and cut the high tail short.
# Records shorter than an hour have fewer peaks and scatter in variance, which leaves it less sure.
BEND_DEVIATION = 0.2
LOCATION_AMPLITUDES = 0.05, 0.1, 0.2, 0.4, 0.8
SCALE_TREND = 0.4, 0.05, 0.1, 1.0
SCALE_AMPLITUDES, SCALE_LENGTHS = (0.1, 0.2, 0.5), [(5.0, 0.6), (2.5, 0.6), (1.2, 1.0)]
# A resonance has fewer independent peaks than the waves, and drag a longer tail where it sets in.
# The peaks say too little about this roughness to choose it.
BEND_AMPLITUDES, BEND_LENGTHS = (0.2,), [(3.0, 1.0)]


class Maxima(NamedTuple):
    """The parameters of `maxima` at some states: [state], or [draw, state]."""

    location: np.ndarray
    scale: np.ndarray
    bend: np.ndarray


def _scale(departure: np.ndarray) -> np.ndarray:
    return USUAL_SCALE * np.exp(np.clip(departure, -12, 5))


def _bend(departure: np.ndarray, usual: float) -> np.ndarray:
    return usual * np.exp(np.clip(departure, -3, 0.8))


class _Peaks:
    """The likelihood of the unknowns f: each state's location, then each one's ln scale, and each
    one's ln bend. All are departures from what is usual, with the response in proportion to Hs."""

    def __init__(self, y: np.ndarray, state: np.ndarray, bend: float) -> None:
        self.y, self.state, self.usual_bend = y, state, bend
        self.counts = np.bincount(state)

    def split(self, f: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The standardised peaks, and each state's scale and bend."""
        location, scale, bend = f.reshape(3, -1)
        scale, bend = _scale(scale), _bend(bend, self.usual_bend)
        return (self.y - location[self.state]) / scale[self.state], scale, bend

    def likelihood(self, f: np.ndarray) -> float:
        z, scale, bend = self.split(f)
        with np.errstate(over="ignore"):
            density = maxima.log_density(z, bend[self.state])
        return float(density.sum() - self.counts @ np.log(scale))

    def slope(self, f: np.ndarray) -> np.ndarray:
        z, scale, bend = self.split(f)
        a, b, c = (np.bincount(self.state, row) for row in maxima.scores(z, bend[self.state]))
        return np.r_[a / scale, b, c]

    def information(self, f: np.ndarray) -> np.ndarray:
        _, scale, bend = self.split(f)
        one, factors = maxima.information(bend) * self.counts[:, None, None], (1 / scale, 1, 1)
        return np.block(
            [[np.diag(one[:, i, j] * factors[i] * factors[j]) for j in range(3)] for i in range(3)]
        )


class Surface:
    """Fitted to `peaks` of a `duration` (s), each of which has its row of `states` in `state`."""

    def __init__(
        self, basis: Basis, states: States, state: np.ndarray, peaks: np.ndarray, duration: float
    ) -> None:
        self.basis, self.terms = basis, basis(states)
        self._bend_deviation = BEND_DEVIATION * float(np.clip(3600 / duration, 1, 4)) ** 0.5
        y = np.log(peaks / states.hs[state])
        self.level = float(y.mean())
        self._peaks = _Peaks(y - self.level, state, maxima.usual_bend(duration))
        means = np.bincount(state, self._peaks.y) / self._peaks.counts
        f = np.r_[means, 0.5 + 0 * means, 0 * means]  # wide, so that no peak starts as an outlier
        self._choose_priors(f, np.linalg.inv(self._peaks.information(f)))
        for last in (False, False, True):
            f, self._alpha = self._most_probable(f)
            noise = np.linalg.inv(self._peaks.information(f))
            if not last:
                self._choose_priors(f + noise @ self._peaks.slope(f), noise)
        self._noise_root = np.linalg.cholesky(noise)
        self._factor = cho_factor(self._kernel + noise)

    def _covariance(self, prior: np.ndarray) -> np.ndarray:
        return self.terms * prior @ self.terms.T

    def _choose_priors(self, observed: np.ndarray, noise: np.ndarray) -> None:
        """The roughness of each surface under which the peaks are most likely."""
        basis, n = self.basis, len(self.terms)
        choices = (
            (basis.trend(), LENGTHS, LOCATION_AMPLITUDES),
            (basis.trend(SCALE_TREND), SCALE_LENGTHS, SCALE_AMPLITUDES),
            (basis.trend((self._bend_deviation, 0, 0, 0)), BEND_LENGTHS, BEND_AMPLITUDES),
        )
        self.priors = []
        for part, (trend, lengths, amplitudes) in enumerate(choices):
            own = slice(part * n, (part + 1) * n)
            fixed, tried = self._covariance(trend) + noise[own, own], []
            for rough in map(basis.rough, lengths):
                unit = self._covariance(rough)
                tried += [
                    (_evidence(observed[own], fixed + a**2 * unit), trend + a**2 * rough)
                    for a in amplitudes
                ]
            self.priors.append(max(tried, key=lambda each: each[0])[1])
        self._kernel = block_diag(*map(self._covariance, self.priors))

    def _most_probable(self, f: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The unknowns, and the alpha for which they are kernel @ alpha, by Fisher's scoring."""
        K, peaks, n = self._kernel, self._peaks, len(self.terms)
        W, unit = peaks.information(f), np.eye(len(f))
        # The locations absorb some of the scatter. As in restricted likelihood, the scales get it back.
        covariance = np.linalg.solve(unit + K @ W, K)
        absorbed = np.r_[
            np.zeros(n), np.minimum(np.diag(covariance) * np.diag(W), 1)[:n], np.zeros(n)
        ]

        def merit(alpha: np.ndarray) -> float:
            return peaks.likelihood(K @ alpha) + (absorbed - alpha / 2) @ K @ alpha

        alpha = np.linalg.solve(unit + W @ K, W @ f)
        best = merit(alpha)
        for _ in range(60):
            f = K @ alpha
            slope = peaks.slope(f) + absorbed - alpha
            step = np.linalg.solve(unit + peaks.information(f) @ K, slope)
            step /= max(np.abs(K @ step).max(), 1)
            for _ in range(20):
                if (gain := merit(alpha + step) - best) > 0:
                    alpha, best = alpha + step, best + gain
                    break
                step /= 2
            if not gain > 1e-3:
                break
        return K @ alpha, alpha

    def _weights(self, alpha: np.ndarray) -> list[np.ndarray]:
        """Of the terms of each surface, from alpha [..., unknown]."""
        parts = zip(np.split(alpha, 3, axis=-1), self.priors, strict=True)
        return [part @ self.terms * prior for part, prior in parts]

    def drawn_weights(self, count: int) -> list[np.ndarray]:
        """Fixed draws of surfaces that suit the peaks: each is drawn from the prior, and then
        corrected by how it would have been fitted. They come in opposite pairs."""
        sizes = [*map(len, self.priors), len(self._alpha)]
        normal = ndtri(uniform(0, Stream.INTERVAL, count // 2 * sum(sizes)))
        *free, noise = np.split(normal.reshape(sum(sizes), -1).T, np.cumsum(sizes)[:-1], axis=1)
        free = [x * np.sqrt(prior) for x, prior in zip(free, self.priors, strict=True)]
        seen = np.hstack([x @ self.terms.T for x in free])
        fitted = self._weights(cho_solve(self._factor, seen.T + self._noise_root @ noise.T).T)
        return [
            mean + np.vstack([x - fit, fit - x])
            for mean, x, fit in zip(self._weights(self._alpha), free, fitted, strict=True)
        ]

    def at(
        self, states: States, terms: np.ndarray | None = None, weights: list | None = None
    ) -> Maxima:
        """The most probable parameters, or those of drawn `weights`."""
        terms = self.basis(states) if terms is None else terms
        location, scale, bend = (
            each.astype(terms.dtype) for each in weights or self._weights(self._alpha)
        )
        return Maxima(
            (self.level + np.log(states.hs)).astype(terms.dtype) + location @ terms.T,
            _scale(scale @ terms.T),
            _bend(bend @ terms.T, self._peaks.usual_bend),
        )

    def explained(self, terms: np.ndarray, part: int) -> np.ndarray:
        """E [unknown, row], for sums of `terms` [row, term] of one of the three surfaces. The peaks
        take E^T E off the covariance that the prior gives such sums."""
        across = np.zeros((3, len(self.terms), len(terms)))
        across[part] = self.terms * self.priors[part] @ terms.T
        return solve_triangular(self._factor[0], across.reshape(-1, len(terms)), trans="T")


def _evidence(observed: np.ndarray, covariance: np.ndarray) -> float:
    factor = cho_factor(covariance, check_finite=False)
    return float(-observed @ cho_solve(factor, observed) / 2 - np.log(np.diag(factor[0])).sum())
