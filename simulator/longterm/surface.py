"""How the distribution of the largest response changes over sea states (Gramstad et al. 2020).

Its location and the logarithms of its scale and bend are Gaussian processes. They are fitted to the
single peaks by likelihood, and their errors follow from Laplace's approximation. A `Warp` of the
response can be fitted with them, and the parameters are then those of the warped peaks.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg import block_diag, cho_factor, cho_solve, solve_triangular
from scipy.special import ndtri

from simulator.longterm import maxima
from simulator.longterm.basis import LENGTHS, Basis
from simulator.longterm.climate import States
from simulator.longterm.warp import Warp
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
UNWARPED = Warp()


class Maxima(NamedTuple):
    """The parameters of `maxima` at some states: [state], or [draw, state]. They are those of the
    warped response."""

    location: np.ndarray
    scale: np.ndarray
    bend: np.ndarray
    warp: Warp = UNWARPED  # with draws, its slopes are [draw, 1, knot]
    offset: np.ndarray = np.zeros(1)  # [state], of the warp

    def above(self, level: np.ndarray | float) -> np.ndarray:
        """[..., state]: how far ln x lies above each location, once it is warped."""
        level = np.asarray(level)[..., None]
        return (self.warp(level - self.offset) if len(self.warp.knots) else level) - self.location

    def level(self, g: float) -> np.ndarray:
        """ln x at a standard Gumbel variate."""
        z = maxima.standardised(g, self.bend)
        return self.warp.back(self.location + self.scale * z) + self.offset


def _scale(departure: np.ndarray) -> np.ndarray:
    return USUAL_SCALE * np.exp(np.clip(departure, -12, 5))


def _bend(departure: np.ndarray, usual: float) -> np.ndarray:
    return usual * np.exp(np.clip(departure, -3, 0.8))


class _Peaks:
    """The likelihood of the unknowns f: each state's location, then each one's ln scale, each
    one's ln bend, and the warp's ln slopes. All are departures from what is usual, which for the
    locations is `centre` [state]."""

    def __init__(
        self, levels: np.ndarray, state: np.ndarray, centre: np.ndarray, bend: float, warp: Warp
    ) -> None:
        self.levels, self.state, self.centre, self.usual_bend = levels, state, centre, bend
        self.counts, self.warp = np.bincount(state), warp
        self.within = warp.within(levels).sum(axis=0)

    def split(self, f: np.ndarray) -> tuple[np.ndarray, Maxima]:
        """The standardised peaks, and each state's parameters."""
        own, ln_slopes = np.split(f, [3 * len(self.counts)])
        (location, scale, bend), warp = own.reshape(3, -1), self.warp._replace(ln_slopes=ln_slopes)
        law = Maxima(self.centre + location, _scale(scale), _bend(bend, self.usual_bend), warp)
        return (warp(self.levels) - law.location[self.state]) / law.scale[self.state], law

    def likelihood(self, f: np.ndarray) -> float:
        z, (_, scale, bend, warp, _) = self.split(f)
        with np.errstate(over="ignore"):
            density = maxima.log_density(z, bend[self.state])
        return float(density.sum() - self.counts @ np.log(scale) + self.within @ warp.ln_slopes)

    def slope(self, f: np.ndarray) -> np.ndarray:
        z, (_, scale, bend, warp, _) = self.split(f)
        scores = maxima.scores(z, bend[self.state])
        a, b, c = (np.bincount(self.state, row) for row in scores)
        d = self.within - scores[0] / scale[self.state] @ warp.by_slopes(self.levels)
        return np.r_[a / scale, b, c, d]

    def information(self, f: np.ndarray) -> np.ndarray:
        _, (location, scale, bend, warp, _) = self.split(f)
        one, factors = maxima.information(bend) * self.counts[:, None, None], (1 / scale, 1, 1)
        plain = np.block(
            [[np.diag(one[:, i, j] * factors[i] * factors[j]) for j in range(3)] for i in range(3)]
        )
        if not len(warp.knots):
            return plain
        z = maxima.quantiles(bend)
        scores, levels = (
            maxima.scores(z, bend[:, None]),
            warp.back(location[:, None] + scale[:, None] * z),
        )
        scores[0] /= scale[:, None]
        own = warp.within(levels) - scores[0, :, :, None] * warp.by_slopes(levels)
        weighted = own * (self.counts / z.shape[1])[:, None, None]
        across = (scores[:, :, None] @ weighted).reshape(len(plain), -1)
        # The quantiles can all miss a stretch between knots. One peak's worth keeps it invertible.
        among = np.tensordot(own, weighted, ((0, 1), (0, 1))) + np.eye(len(warp.knots))
        return np.block([[plain, across], [across.T, among]])


class Surface:
    """Fitted to `peaks` of a `duration` (s), each of which has its row of `states` in `state`."""

    def __init__(
        self,
        basis: Basis,
        states: States,
        state: np.ndarray,
        peaks: np.ndarray,
        duration: float,
        warp: Warp = UNWARPED,
    ) -> None:
        self.basis, self.terms = basis, basis(states)
        self._bend_deviation = BEND_DEVIATION * float(np.clip(3600 / duration, 1, 4)) ** 0.5
        levels = np.log(peaks) - warp.offset(states.period)[state]
        y, self._period = levels - np.log(states.hs)[state], states.period
        self.level = float(y.mean())
        centre, bend = self.level + np.log(states.hs), maxima.usual_bend(duration)
        self._peaks, self.warp = _Peaks(levels, state, centre, bend, warp), warp
        means = np.bincount(state, y - self.level) / self._peaks.counts
        # Wide, so that no peak starts as an outlier.
        f = np.r_[means, 0.5 + 0 * means, 0 * means, warp.ln_slopes]
        own = slice(3 * len(means))
        self._choose_priors(f[own], np.linalg.inv(self._peaks.information(f)[own, own]))
        for last in (False, False, True):
            f, self._alpha = self._most_probable(f)
            information = self._peaks.information(f)
            if not last:
                noise = np.linalg.inv(information[own, own])
                self._choose_priors(f[own] + noise @ self._peaks.slope(f)[own], noise)
        noise, self.warp = np.linalg.inv(information), self._peaks.split(f)[1].warp
        self._noise_root = np.linalg.cholesky(noise)
        self._factor = cho_factor(self._kernel + noise)

    def evidence_for(self, warp: Warp) -> float:
        """By how much the peaks' log-evidence would rise if this unwarped surface were fitted with
        those knots, from the likelihood's slope and curvature here (Rao's score test)."""
        peaks, n, root = self._peaks, len(self._alpha), warp.prior
        offset = warp.offset(self._period)
        levels = peaks.levels - offset[peaks.state]
        peaks = _Peaks(levels, peaks.state, peaks.centre - offset, peaks.usual_bend, warp)
        f = np.r_[self._kernel @ self._alpha, warp.ln_slopes]
        W, slope = peaks.information(f), peaks.slope(f)[n:] @ root
        absorbing = np.linalg.solve(np.eye(n) + self._kernel @ W[:n, :n], self._kernel @ W[:n, n:])
        curvature = np.eye(len(root)) + root.T @ (W[n:, n:] - W[n:, :n] @ absorbing) @ root
        return (slope @ np.linalg.solve(curvature, slope) - np.linalg.slogdet(curvature)[1]) / 2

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
        kinks = self.warp.prior
        self._kernel = block_diag(*map(self._covariance, self.priors), kinks @ kinks.T)

    def _most_probable(self, f: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The unknowns, and the alpha for which they are kernel @ alpha, by Fisher's scoring."""
        K, peaks, n = self._kernel, self._peaks, len(self.terms)
        W, unit = peaks.information(f), np.eye(len(f))
        # The locations absorb some of the scatter. As in restricted likelihood, the scales get it back.
        covariance = np.linalg.solve(unit + K @ W, K)
        absorbed = np.zeros(len(f))
        absorbed[n : 2 * n] = np.minimum(np.diag(covariance) * np.diag(W), 1)[:n]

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
        """Of the terms of each surface and of the warp's kinks, from alpha [..., unknown]."""
        *parts, last = np.split(alpha, len(self.terms) * np.arange(1, 4), axis=-1)
        own = [part @ self.terms * prior for part, prior in zip(parts, self.priors, strict=True)]
        return [*own, last @ self.warp.prior]

    def drawn_weights(self, count: int) -> list[np.ndarray]:
        """Fixed draws of surfaces that suit the peaks: each is drawn from the prior, and then
        corrected by how it would have been fitted. They come in opposite pairs."""
        priors, terms = [*self.priors, np.ones(len(self.warp.knots))], [self.terms] * 3
        sizes = [*map(len, priors), len(self._alpha)]
        normal = ndtri(uniform(0, Stream.INTERVAL, count // 2 * sum(sizes)))
        *free, noise = np.split(normal.reshape(sum(sizes), -1).T, np.cumsum(sizes)[:-1], axis=1)
        free = [x * np.sqrt(prior) for x, prior in zip(free, priors, strict=True)]
        seen = np.hstack([x @ t.T for x, t in zip(free, [*terms, self.warp.prior], strict=True)])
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
            each.astype(terms.dtype) for each in (weights or self._weights(self._alpha))[:3]
        )
        warp = self.warp
        if weights:
            warp = warp._replace(ln_slopes=(weights[3] @ warp.prior.T)[:, None])
        return Maxima(
            (self.level + np.log(states.hs)).astype(terms.dtype) + location @ terms.T,
            _scale(scale @ terms.T),
            _bend(bend @ terms.T, self._peaks.usual_bend),
            warp,
            warp.offset(states.period),
        )

    def explained(self, terms: np.ndarray, part: int) -> np.ndarray:
        """E [unknown, row], for sums of `terms` [row, term] of one of the three surfaces. The peaks
        take E^T E off the covariance that the prior gives such sums."""
        n, across = len(self.terms), np.zeros((len(self._alpha), len(terms)))
        across[part * n : (part + 1) * n] = self.terms * self.priors[part] @ terms.T
        return solve_triangular(self._factor[0], across, trans="T")

    def explained_by_warp(self, sums: np.ndarray) -> np.ndarray:
        """As `explained`, for sums [row, knot] of the warp's ln slopes."""
        across = self._kernel[:, 3 * len(self.terms) :] @ sums.T
        return solve_triangular(self._factor[0], across, trans="T")


def _evidence(observed: np.ndarray, covariance: np.ndarray) -> float:
    factor = cho_factor(covariance, check_finite=False)
    return float(-observed @ cho_solve(factor, observed) / 2 - np.log(np.diag(factor[0])).sum())
