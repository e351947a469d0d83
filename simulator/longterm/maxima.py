"""The distribution of a sea state's largest response.

The largest of n Weibull peaks has F = exp(-n exp(-(x / a)^b)), so that

    ln x = location + scale ln(1 + bend g) / bend,

where g is a standard Gumbel variate, bend = 1 / ln n and scale = bend / b. Unlike Gumbel's own
distribution, it has the right tail both for a Gaussian response (b = 2) and for drag (b = 1).
"""

import numpy as np

USUAL_PERIOD = 5.0  # s between the peaks of an absolute value
USUAL_BEND = 0.8  # times 1 / ln n: the tail is longer wherever drag or ringing sets in with height
_GUMBEL = -np.log(-np.log((np.arange(500) + 0.5) / 500))  # evenly spread quantiles


def usual_bend(duration: float) -> float:
    return USUAL_BEND / float(np.log(max(duration / USUAL_PERIOD, 100)))


def gumbel_variate(z: np.ndarray, bend: np.ndarray | float) -> np.ndarray:
    """g of z = (ln x - location) / scale."""
    return np.expm1(np.minimum(bend * z, 30)) / bend


def standardised(g: np.ndarray | float, bend: np.ndarray | float) -> np.ndarray:
    """The inverse of `gumbel_variate`."""
    return np.log1p(np.maximum(bend * np.asarray(g), -0.999)) / bend


def log_density(z: np.ndarray, bend: np.ndarray | float) -> np.ndarray:
    g = gumbel_variate(z, bend)
    return bend * z - g - np.exp(-g)


def scores(z: np.ndarray, bend: np.ndarray | float) -> np.ndarray:
    """[3, value]: how the log-likelihood changes with location / scale, ln scale and ln bend."""
    g = gumbel_variate(z, bend)
    by_g = np.expm1(-g)
    by_z = by_g * (1 + bend * g) + bend
    return np.array([-by_z, -1 - by_z * z, by_g * (z * (1 + bend * g) - g) + bend * z])


def quantiles(bend: np.ndarray) -> np.ndarray:
    """[state, quantile]: values of z that stand for the whole distribution."""
    return standardised(_GUMBEL, bend[:, None])


def information(bend: np.ndarray) -> np.ndarray:
    """[state, 3, 3]: Fisher's, of one value, in the terms of `scores`."""
    found = scores(quantiles(bend), bend[:, None]).transpose(1, 0, 2)
    return found @ found.transpose(0, 2, 1) / len(_GUMBEL)
