"""A scale on which the peaks of a load that sets in at a threshold follow the law of `maxima`.

Where crests reach a deck or begin to break, the response climbs far more steeply with the wave
than below. It is still a rising function of something that has the usual law, and that function
can be fitted with the law's parameters (Snelson, Rasmussen and Ghahramani 2004).
"""

from typing import NamedTuple

import numpy as np

# Where the slope may change, by the share of all peaks that lie higher. The search gathers its
# peaks around the return value, so these surround it.
HIGHER = np.array([0.8, 0.7, 0.6, 0.5, 0.42, 0.34, 0.27, 0.21, 0.16, 0.12, 0.08, 0.05, 0.025])
FEWEST_BETWEEN = 8  # peaks
KINK = 0.4  # the prior's deviation of the change in ln slope at a knot
POWERS = np.linspace(-2, 2, 17)
USUAL_PERIOD = 10.0  # s


class Warp(NamedTuple):
    """A broken line in ln x, less its state's `offset`. Below the first knot it changes nothing."""

    knots: np.ndarray = np.zeros(0)
    ln_slopes: np.ndarray = np.zeros(0)  # [..., knot]: from each knot to the next
    power: float = 0.0  # of the period, which the response at the threshold is in proportion to

    @classmethod
    def straight(cls, peaks: np.ndarray, period: np.ndarray, power: float) -> "Warp":
        """With knots among these peaks, each of which has its state's period (s)."""
        levels = np.log(peaks) - cls(power=power).offset(period)
        ordered, knots, last = np.sort(levels)[::-1], [], 0
        for rank in (HIGHER[::-1] * len(levels)).astype(int):
            if rank >= last + FEWEST_BETWEEN and ordered[rank] < ordered[last] - 1e-4:
                knots.append((ordered[rank - 1] + ordered[rank]) / 2)
                last = rank
        return cls(np.array(knots[::-1]), np.zeros(len(knots)), power)

    def offset(self, period: np.ndarray) -> np.ndarray:
        return self.power * np.log(period / USUAL_PERIOD)

    @property
    def prior(self) -> np.ndarray:
        """The matrix that makes ln slopes of independent standard normal kinks."""
        return KINK * np.tri(len(self.knots))

    def __call__(self, level: np.ndarray | float) -> np.ndarray:
        return level + (np.expm1(self.ln_slopes) * _passed(level, self.knots)).sum(axis=-1)

    def back(self, warped: np.ndarray | float) -> np.ndarray:
        """The inverse."""
        rises = np.exp(self.ln_slopes[..., :-1]) * np.diff(self.knots)
        first = self.knots[:1] + 0 * self.ln_slopes[..., :1]
        return Warp(np.concatenate([first, rises], axis=-1).cumsum(axis=-1), -self.ln_slopes)(
            warped
        )

    def slope(self, level: np.ndarray) -> np.ndarray:
        return np.exp((self.within(level) * self.ln_slopes).sum(axis=-1))

    def by_slopes(self, level: np.ndarray | float) -> np.ndarray:
        """[..., knot]: how the warped level changes with each ln slope."""
        return np.exp(self.ln_slopes) * _passed(level, self.knots)

    def within(self, level: np.ndarray) -> np.ndarray:
        """[..., knot]: whether it is the last knot below the level."""
        return np.searchsorted(self.knots, level)[..., None] == 1 + np.arange(len(self.knots))


def _passed(level: np.ndarray | float, knots: np.ndarray) -> np.ndarray:
    """[..., knot]: how much of the way to the next knot lies below the level."""
    return np.clip(np.asarray(level)[..., None] - knots, 0, np.diff(knots, append=np.inf))
