"""Sums of harmonics in time: by FFT on a frequency grid, and directly off it."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import fft


class Times(NamedTuple):
    """The instants n * step (s), for n in `steps`."""

    step: float
    steps: range

    @property
    def values(self) -> np.ndarray:
        return np.arange(self.steps.start, self.steps.stop, dtype=float) * self.step

    def between(self, start: float, end: float) -> "Times":
        """Those of these instants from `start` to `end` (s), which may be infinite."""
        first = np.clip(np.ceil(start / self.step - 1e-9), self.steps.start, self.steps.stop)
        stop = np.clip(np.floor(end / self.step + 1e-9) + 1, first, self.steps.stop)
        return Times(self.step, range(int(first), int(stop)))

    def place(self, steps: range) -> slice:
        """Where `steps` lie in an array over these instants."""
        return slice(steps.start - self.steps.start, steps.stop - self.steps.start)


def overlap(some: range, others: range) -> tuple[slice, slice]:
    """Where the steps that two ranges share lie in each. Both slices are empty if there are none."""
    first, stop = max(some.start, others.start), min(some.stop, others.stop)
    if first >= stop:
        return slice(0, 0), slice(0, 0)
    here, there = some.start, others.start
    return slice(first - here, stop - here), slice(first - there, stop - there)


def synthesise(
    spectra: np.ndarray, omega: np.ndarray, repeat: float | None, times: Times, delay: float = 0.0
) -> np.ndarray:
    """sum_j spectra[..., j] exp(-i omega_j (t - delay)) as [..., time], in the spectra's precision.

    With `repeat`, the frequencies are consecutive multiples of 2 pi / repeat.
    """
    start, count = times.steps.start * times.step - delay, len(times.steps)
    if start:
        spectra = spectra * np.exp(-1j * omega * start).astype(spectra.dtype)
    if repeat is None or count == 0 or len(omega) == 0:
        return _direct(spectra, omega, times.step, count)
    samples = round(repeat / times.step)
    whole = abs(samples * times.step - repeat) < 1e-12 * repeat
    if whole and len(omega) <= samples <= 4 * (count + len(omega)):
        series = _period(spectra, round(omega[0] * repeat / (2 * np.pi)), samples)
        if count <= samples:
            return series[..., :count]
        laps, rest = divmod(count, samples)
        return np.concatenate([series] * laps + [series[..., :rest]], axis=-1)
    return _chirp(spectra, omega[0] * times.step, 2 * np.pi * times.step / repeat, count)


def _period(spectra: np.ndarray, first: int, samples: int) -> np.ndarray:
    """One period of the harmonics from number `first` on.

    They fill little of the grid, so every p-th sample is a shorter transform. Those fit in the
    cache, and run side by side in the vector units.
    """
    *rows, size = spectra.shape
    p = next(p for p in range(16, 0, -1) if samples % p == 0 and p * size <= samples)
    grid = np.zeros((*rows, samples // p, p), spectra.dtype)
    shifts, start = _shifts(first, size, p, samples, spectra.dtype), first % (samples // p)
    fit = min(size, samples // p - start)  # the others wrap around
    np.multiply(spectra[..., :fit, None], shifts[:fit], out=grid[..., start : start + fit, :])
    np.multiply(spectra[..., fit:, None], shifts[fit:], out=grid[..., : size - fit, :])
    return fft.fft(grid, axis=-2, overwrite_x=True).reshape(*rows, samples)


@lru_cache(maxsize=4)
def _shifts(first: int, size: int, p: int, samples: int, dtype: np.dtype) -> np.ndarray:
    turns = np.outer(first + np.arange(size), np.arange(p)) / samples
    return np.exp(-2j * np.pi * turns).astype(dtype)


def _chirp(spectra: np.ndarray, first: float, spacing: float, count: int) -> np.ndarray:
    """Bluestein's transform, for a short span or a step that does not divide the repeat.

    `first` and `spacing` are the frequencies' in radians per step. Unlike scipy.signal.czt, it
    keeps single precision, and its phases stay exact over millions of steps.
    """
    size = spectra.shape[-1]
    make = _remembered_chirps if size + count < 100_000 else _chirps
    before, response, after = make(first, spacing, size, count, spectra.dtype)
    product = fft.fft(spectra * before, len(response))
    product *= response
    return fft.ifft(product, overwrite_x=True)[..., size - 1 : size - 1 + count] * after


def _chirps(
    first: float, spacing: float, size: int, count: int, dtype: np.dtype
) -> list[np.ndarray]:
    chirp = np.exp(0.5j * spacing * np.arange(1 - size, count, dtype=float) ** 2)
    after = chirp[size - 1 :].conj() * np.exp(-1j * first * np.arange(count))
    response = fft.fft(chirp, fft.next_fast_len(len(chirp)))
    return [part.astype(dtype) for part in (chirp[size - 1 :: -1].conj(), response, after)]


_remembered_chirps = lru_cache(maxsize=16)(_chirps)


def _direct(spectra: np.ndarray, omega: np.ndarray, step: float, count: int) -> np.ndarray:
    series = np.empty((*spectra.shape[:-1], count), spectra.dtype)
    block = max(1, min(count, 2**20 // max(len(omega), 1), 2048))
    turns = np.ones((len(omega), block), complex)
    turns[:, 1:] = np.exp(-1j * omega * step)[:, None]
    turns = turns.cumprod(axis=1).astype(spectra.dtype)
    for first in range(0, count, block):
        advanced = spectra * np.exp(-1j * omega * step * first).astype(spectra.dtype)
        series[..., first : first + block] = advanced @ turns[:, : count - first]
    return series
