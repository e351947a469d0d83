"""Sums of harmonics that are kept on a coarse clock, and read at every step.

The loads need many more steps than the waves do. Keeping every second to eighth saves as much of
the transforms and of the memory, and a band-limited rule fills in the rest to single precision.
"""

from functools import cache

import numpy as np

from simulator.compiled import ZERO, kernel_in_place, single
from simulator.compiled.lanes import WIDTH, aligned, load_whole, padded, spread, store
from simulator.waves.synthesis import Times, synthesise

BAND = 1.05  # radians of the fastest harmonic between two kept values, at most
TAPS = 12  # kept values that each filled one is made from


class Series:
    """sum_j spectra[m, j] exp(-i omega_j (t - delay)) over `times`."""

    def __init__(
        self,
        spectra: np.ndarray,
        omega: np.ndarray,
        repeat: float | None,
        times: Times,
        delay: float,
    ) -> None:
        fastest = np.abs(omega).max(initial=0) * times.step
        self.stride = stride = next((n for n in (8, 4, 2) if n * fastest <= BAND), 1)
        # The clock starts at t = 0 whatever the span, so a window has the record's numbers.
        self.steps = range(times.steps.start // WIDTH * WIDTH, padded(times.steps.stop))
        first = self.steps.start // stride - (TAPS // 2 - 1)
        kept = Times(stride * times.step, range(self.steps.stop // stride + TAPS // 2 - first))
        turned = np.exp(-1j * omega * (first * kept.step - delay)).astype(np.complex64)
        values = np.empty((len(spectra), len(kept.steps)), np.complex64)
        batch = max(1, 2**17 // len(kept.steps))  # keeps the scratch memory in the cache
        for row in range(0, len(spectra), batch):
            some = spectra[row : row + batch].astype(np.complex64) * turned
            values[row : row + batch] = synthesise(some, omega, repeat, kept)
        self._pairs = values.view(single)
        self._last: tuple[range, np.ndarray] | None = None

    def at(self, steps: range) -> tuple[np.ndarray, int]:
        """[m, real and imaginary, time], and the place of the first step in it. Whole lanes can be
        read from any of the steps."""
        whole = range(steps.start // WIDTH * WIDTH, padded(steps.stop))
        assert self.steps.start <= whole.start <= whole.stop <= self.steps.stop
        if self._last is None or self._last[0] != whole:
            # An odd number of lanes, which spreads the rows over the cache's sets.
            found = aligned((len(self._pairs), 2, (len(whole) + WIDTH) | WIDTH), single)
            first = (whole.start - self.steps.start) // self.stride
            _fill(self._pairs, first, len(whole), _weights(self.stride), found)
            self._last = whole, found
        return self._last[1], steps.start - whole.start


@cache
def _weights(stride: int) -> np.ndarray:
    """[kept value, lane]: the rule that is exact at the band's Chebyshev frequencies."""
    omega = BAND * np.polynomial.chebyshev.chebpts1(TAPS)
    known = np.exp(1j * np.outer(omega, np.arange(TAPS) - (TAPS // 2 - 1)))
    weights = np.zeros((WIDTH // stride + TAPS - 1, WIDTH), single)
    for lane in range(WIDTH):
        before, beyond = divmod(lane, stride)
        rule = np.linalg.solve(known, np.exp(1j * omega * beyond / stride)).real
        weights[before : before + TAPS, lane] = rule.round(10)
    return weights


@kernel_in_place
def _fill(pairs: np.ndarray, first: int, count: int, weights: np.ndarray, out: np.ndarray) -> None:
    for m in range(len(out)):
        for n in range(0, out.shape[2], WIDTH):
            real = imag = spread(ZERO)
            start = first + n // WIDTH * (len(weights) - TAPS + 1)
            for j in range(len(weights) if n < count else 0):
                weight, i = load_whole(weights, (j, 0)), np.uint64(2 * (start + j))
                real += weight * pairs[m, i]
                imag += weight * pairs[m, i + np.uint64(1)]
            store(out, (m, 0, n), real)
            store(out, (m, 1, n), imag)
