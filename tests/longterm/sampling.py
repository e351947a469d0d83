"""Return values by plain importance sampling: one whole realisation of each drawn sea state, and no
form assumed for its largest response."""

import json

import numpy as np
from scipy.stats import norm

from simulator.longterm.climate import Climate
from simulator.planning.plan import Plan
from simulator.planning.variants.expansion import read_case
from simulator.study.realisation import realise
from tests.longterm.known import MODEL

# The drawn states lie around the contour in normal space, mostly at its top and its short periods.
RADIUS = norm(4.1, 0.6)
ARCS = np.radians([[-35, 20], [-110, -35], [-180, 180]])
SHARES = np.array([0.65, 0.28, 0.07])
THINNED = (
    10  # of the seas below the median Hs, whose steps are short, one in so many stands for all
)


def sampled(model, depth, count, first=1, least_hs=0, **keys):
    """Each draw's true density over the drawn one, and its peaks if it was run."""
    random = np.random.default_rng(1)
    for seed in range(1, count + 1):
        radius = RADIUS.ppf(random.random())
        angle = random.uniform(*ARCS[random.choice(len(ARCS), p=SHARES)])
        if seed < first:
            continue
        along = (SHARES / np.ptp(ARCS, axis=1)) @ ((ARCS[:, 0] <= angle) & (angle < ARCS[:, 1]))
        ratio = radius * np.exp(-(radius**2) / 2) / (2 * np.pi) / (RADIUS.pdf(radius) * along)
        if np.cos(angle) < 0:
            if seed % THINNED:
                yield 0.0, None
                continue
            ratio *= THINNED
        _, hs, tp = Climate(MODEL, depth).at(radius * np.array([np.cos(angle), np.sin(angle)]))
        if hs < least_hs:
            yield 0.0, None
            continue
        waves = {"type": "spectrum", "hs": float(hs), "tp": float(tp), "amplitudes": "random"}
        time = {"duration": 10800} | ({"step": 0.08} if tp > 8 and hs > 1 else {})
        plan = Plan(read_case({"model": model, "waves": waves, "time": time} | keys)[0])
        yield ratio, json.loads(realise(plan, seed).attributes["peaks"])


def return_value(draws, quantity, response, years=50):
    ratios = np.array([ratio for ratio, _ in draws])
    peaks = np.array([each[response][quantity][0] if each else 0 for _, each in draws])
    order = np.argsort(-peaks)
    exceeded = years * 2922 / len(draws) * (np.cumsum(ratios[order]) - ratios[order] / 2)
    return float(np.interp(1, exceeded, peaks[order]))
