"""A sudden pulse on a time grid."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

MOST_MOVED = 0.05  # of a pulse's impulse, so that one that spans few steps keeps its time


class Pieces(NamedTuple):
    """Lengths that each take the force size * shape(rate * (t - start))."""

    start: np.ndarray  # s, at its middle
    rate: np.ndarray  # 1/s
    size: np.ndarray  # N
    delay: np.ndarray  # s, from the start at one of its ends to that at the other

    @property
    def kinks(self) -> np.ndarray:
        """When the force has one: at the start of each end of a piece."""
        half = np.maximum(self.delay / 2, 1e-10)
        return np.r_[self.start - half, self.start + half]


class Pulse:
    """A shape from 0 to `end`, integrated once and twice; most finely at its sharp beginning."""

    def __init__(self, shape: Callable[[np.ndarray], np.ndarray], end: float) -> None:
        self.tau = end * np.r_[0, np.geomspace(1e-12, 1, 60, False), 1:2081] / 2080
        width = np.diff(self.tau)
        self.once = np.r_[0, np.cumsum(shape(self.tau[1:] - width / 2) * width)]
        self.twice = np.r_[0, np.cumsum((self.once[1:] + self.once[:-1]) * width / 2)]

    def averaged(self, pieces: Pieces, times: np.ndarray, step: float) -> np.ndarray:
        """[piece, time] without the first and last time: the force on pieces that are short enough
        to start at once, weighted by a hat over two steps."""
        start, rate, size, _ = (each[:, None] for each in pieces)
        tau, end = rate * (times - start), self.tau[-1]
        summed = np.interp(tau, self.tau, self.twice) + self.once[-1] * np.maximum(tau - end, 0)
        acting = tau[:, :-2] <= end  # or else the difference is only rounding
        return size / (rate * step) ** 2 * np.diff(summed, 2) * acting

    def force(self, pieces: Pieces, times: np.ndarray) -> np.ndarray:
        """[time]: the true force on all pieces."""
        start, rate, size, delay = (each[:, None] for each in pieces)
        half = np.maximum(delay / 2, 1e-10)
        ahead = np.interp(rate * (times - start + half), self.tau, self.once)
        behind = np.interp(rate * (times - start - half), self.tau, self.once)
        return np.sum(size * (ahead - behind) / (2 * half * rate), axis=0)

    def peaks(self, pieces: Pieces, times: np.ndarray, step: float) -> np.ndarray:
        """[time]: the largest of that near each time. Averaging can delay the highest sample by
        two steps."""
        at = np.r_[times, pieces.kinks]
        force, peak = self.force(pieces, at), 0 * times
        np.maximum.at(peak, np.rint((at - times[0]) / step).astype(int), force)
        return np.max([np.roll(peak, n) for n in range(-1, 3)], axis=0)


def with_peak(averaged: np.ndarray, peak: np.ndarray) -> np.ndarray:
    """Give pulses [point, time] that were averaged over their steps their true `peak` back.

    Averaging keeps the impulse but rounds the peak off, by an amount that depends on the step.
    What the highest sample gains here, its two neighbours lose in equal parts, so the impulse and
    its time stay exact. Neither goes below zero. The result lacks two samples at each end.
    """
    before, own, after = averaged[:, :-2], averaged[:, 1:-1], averaged[:, 2:]
    lacking = np.maximum(np.broadcast_to(peak, averaged.shape)[:, 1:-1] - own, 0)
    highest = (own > before) & (own >= after)
    gain = highest * np.clip(2 * np.minimum(before, after), 0, lacking)
    return (own + gain)[:, 1:-1] - (gain[:, :-2] + gain[:, 2:]) / 2


def raise_sample(force: np.ndarray, at: int, gain: float) -> np.ndarray:
    """Add to the sum of a pulse [point, time] at one step. The other steps pay for it, but for the
    highest, so the impulse and the peak stay. It gives the change [time] in the sum."""
    paying = force.copy()
    paying[:, [at, force.sum(axis=0).argmax()]] = 0
    paying *= min(gain / max(paying.sum(), 1e-300), MOST_MOVED)
    paying[:, at] = -paying.sum(axis=1)
    force -= paying
    return -paying.sum(axis=0)
