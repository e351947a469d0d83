"""Smooth random surfaces over sea states, as sums of cosines (Solin and Särkkä 2020).

The coordinates are the normal variate of Hs, and the logarithm of the period.
"""

from itertools import product

import numpy as np

from simulator.longterm.climate import States

ORDERS = 16, 36  # of the cosines along each coordinate
MARGIN = 1.5, 0.3  # beyond the states, so that the surfaces need not be level at their edges
# Deviations of a constant, of the powers of Hs and of the period, and of a rise that only the
# highest seas have, as where drag takes over from inertia.
TREND = 3.0, 0.7, 1.0, 0.5
LENGTHS = list(product((1.5, 3.0, 7.0), (0.25, 0.5, 1.0)))  # of correlation, along each coordinate


class Basis:
    """The terms are a trend, and then the cosines. A prior is the variance of each term's weight."""

    def __init__(self, states: States, high: float) -> None:
        """`high` is an Hs (m) at the contour's top."""
        self.high = high
        place = self._place(states)
        self.low = place.min(axis=1) - MARGIN
        self.size = size = np.ptp(place, axis=1) + 2 * np.array(MARGIN)
        self.numbers = [np.arange(n) * np.pi / side for n, side in zip(ORDERS, size, strict=True)]
        self.centre = np.log([states.hs, states.period]).mean(axis=1, keepdims=True)

    @staticmethod
    def _place(states: States) -> np.ndarray:
        return np.array([states.u[0], np.log(states.period)])

    def __call__(self, states: States) -> np.ndarray:
        """[state, term]."""
        place = np.clip(self._place(states) - self.low[:, None], 0, self.size[:, None])
        x, y = map(np.outer, place, self.numbers)
        cosines = (np.cos(x)[:, :, None] * np.cos(y)[:, None]).reshape(len(x), -1)
        powers = np.log([states.hs, states.period]) - self.centre
        rise = np.tanh((states.hs / self.high) ** 2)
        return np.column_stack([np.ones(len(x)), *powers, rise, cosines])

    def trend(self, deviations: tuple[float, ...] = TREND) -> np.ndarray:
        return np.r_[np.square(deviations), np.zeros(np.prod(ORDERS))]

    def rough(self, lengths: tuple[float, float]) -> np.ndarray:
        """A Matérn field of order 3/2 along each coordinate, with a variance of about 1."""
        parts = []
        for k, length in zip(self.numbers, lengths, strict=True):
            density = (1 + (k * length) ** 2 / 3) ** -2 * np.where(k > 0, 1, 0.5)
            parts.append(density / (density.sum() + density[0]) * 2)
        return np.r_[np.zeros(len(TREND)), np.outer(*parts).ravel()]
