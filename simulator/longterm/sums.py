"""The value x of a return period R, from R sum n (1 - F(x | state)) = 1 with n states a year."""

import numpy as np

from simulator.errors import ConvergenceError
from simulator.longterm.maxima import gumbel_variate
from simulator.longterm.surface import Maxima


def crossings(level: np.ndarray | float, maxima: Maxima, records: float) -> np.ndarray:
    """-ln F at ln x, for a state that lasts as long as so many `records`."""
    g = gumbel_variate(maxima.above(level) / maxima.scale, maxima.bend)
    return records * np.exp(-np.clip(g, -50, 60))


def exceedances(
    level: np.ndarray | float, maxima: Maxima, counts: np.ndarray, records: float
) -> np.ndarray:
    """[..., state]: how many of each state exceed ln x, of these `counts`."""
    return -counts * np.expm1(-crossings(level, maxima, records))


def level_slopes(
    level: np.ndarray, maxima: Maxima, counts: np.ndarray, records: float
) -> np.ndarray:
    """[3, ..., state]: how a return value's ln x follows each state's location, ln scale and
    ln bend."""
    above = maxima.above(level)
    rate = crossings(level, maxima, records)
    g = gumbel_variate(above / maxima.scale, maxima.bend)
    steepness = np.maximum(1 + maxima.bend * g, 1e-3)
    density = (
        counts * rate * np.exp(-np.minimum(rate, 60)) * np.minimum(steepness, 60) / maxima.scale
    )
    stretch = maxima.warp.slope(np.asarray(level)[..., None] - maxima.offset)
    density /= (density * stretch).sum(axis=-1, keepdims=True)
    return np.array([density, density * above, density * (maxima.scale * g / steepness - above)])


def level_of(
    maxima: Maxima, counts: np.ndarray, records: float, near: float | None = None
) -> np.ndarray:
    """ln x, or one for each draw, that is exceeded once in `counts` states."""

    def excess(level: np.ndarray) -> np.ndarray:
        return np.log(exceedances(level, maxima, counts, records).sum(axis=-1))

    start = maxima.location[..., counts.argmax()] if near is None else near
    low = np.full(maxima.location.shape[:-1], start - 0.1, maxima.location.dtype)
    high, reach = low + 0.2, low.dtype.type(0.2)
    above, below = excess(low), excess(high)
    while (above < 0).any() or (below > 0).any():
        if (reach := 2 * reach) > 100:
            raise ConvergenceError("the sum over the sea states has no return value.")
        low, high = low - (above < 0) * reach, high + (below > 0) * reach
        above, below = excess(low), excess(high)
    for turn in range(80):  # false position, with a halving now and then
        share = 0.5 if turn % 3 == 2 else np.clip(above / (above - below + 1e-30), 0.02, 0.98)
        middle = low + share * (high - low)
        found = excess(middle)
        if np.all((np.abs(found) < 2e-3) | (high - low < 1e-5)):
            break
        low, above = np.where(found > 0, [middle, found], [low, above])
        high, below = np.where(found > 0, [high, below], [middle, found])
    return middle
