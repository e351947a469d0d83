"""Responses whose largest values have a closed form, and their true return values."""

from collections import Counter

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtr

from simulator.inputs.keys.site import FEWEST_REALISATIONS
from simulator.longterm.climate import Climate
from simulator.longterm.search import GROWTH, TOGETHER, Search
from simulator.metocean.contours import JointModel
from simulator.metocean.weibull import Weibull
from simulator.waves.linear.spectra import jonswap
from simulator.waves.water import Water, wave_number

FITTED = {
    "hs": {"scale": 2.65, "shape": 1.64, "exponent": 0.78},
    "variable": "tp",
    "centre": [1.6, 0.414, 0.425],
    "spread": [0.025, 0.225, -0.23],
}
MODEL = JointModel(Weibull(**FITTED["hs"]), "tp", FITTED["centre"], FITTED["spread"], 10800.0)


def pile_load(omega, moment=True, depth=45.0, diameter=8.0):
    """The inertia load with Cm = 2 up to still water, per metre of amplitude."""
    k = wave_number(omega, Water(depth))
    force = 1025 * 2 * np.pi * diameter**2 / 4 * 9.80665 * np.tanh(k * depth)
    return force * (depth - np.tanh(k * depth / 2) / k if moment else 1)


def rice(transfer):
    """The deviation of a linear response, and its count of peaks of either sign in three hours."""

    def response(hs, tp):
        omega = np.sqrt(2 * 9.80665 / hs)[:, None] * (np.arange(300) + 0.5) / 300
        density = jonswap(omega, hs[:, None], tp[:, None], 3.3) * transfer(omega) ** 2
        m0, m2 = ((density * omega**n).sum(axis=1) * 2 * omega[:, 0] + 1e-30 for n in (0, 2))
        return np.sqrt(m0), 10800 / np.pi * np.sqrt(m2 / m0)

    return response


class Known:
    """The largest of n peaks sigma r (1 + (a / crest)^2), where r is Rayleigh and a = r Hs / 4.
    Waves higher than the `crest` (m) load as drag does in shallow water, and beyond a `deck` (m)
    the load climbs five times as steeply. At a `jump` (m) it rises by 60 % at once."""

    def __init__(self, response, crest=np.inf, deck=np.inf, jump=np.inf):
        self.response, self.crest, self.deck, self.jump = response, crest, deck, jump

    def felt(self, a):
        smooth = a * (1 + (a / self.crest) ** 2) + 4 * np.maximum(a - self.deck, 0)
        return smooth * np.where(a > self.jump, 1.6, 1)

    def sample(self, hs, tp, duration, count, random):
        sigma, n = self.response(np.array([hs]), np.array([tp]))
        r = np.sqrt(2 * (np.log(n * duration / 10800) + random.gumbel(size=count)))
        return sigma * self.felt(r * hs / 4) * 4 / hs

    def return_value(self, years):
        u1, u2 = np.mgrid[-2:7:0.2, -6:4:0.25].reshape(2, -1)
        counts = years * 2922 * np.exp(-(u1**2 + u2**2) / 2) / (2 * np.pi) * 0.05
        hs = MODEL.hs.exceeded(ndtr(-u1))
        sigma, n = self.response(hs, MODEL.given(hs, u2))

        def excess(x):
            a = np.geomspace(1e-3, 1e3, 4000)
            r = np.interp(x * hs / (4 * sigma), self.felt(a), a) * 4 / hs
            return -counts @ np.expm1(-n * np.exp(-(r**2) / 2)) - 1

        return brentq(excess, 1e-3 * sigma.max(), 100 * sigma.max())


def searched(known, seed, precision=0.05, duration=3600):
    """The search on drawn peaks: its 50-year estimate, the seeds by node, and the search itself."""
    search, random = Search(Climate(MODEL, 45.0), 50.0, duration), np.random.default_rng(seed)
    peaks, more = {}, search.opening()
    while True:
        for node, count in more.items():
            new = known.sample(*(x[node] for x in search.nodes[1:]), duration, count, random)
            peaks[node] = np.r_[peaks.get(node, []), new]
        seeds = {node: len(each) for node, each in peaks.items()}
        found, count = search.estimates(surface := search.fit(peaks), [50])[50], sum(seeds.values())
        fewest = max(search.fewest(precision), FEWEST_REALISATIONS)
        if found.precision <= precision and count >= fewest:
            return found, seeds, search
        picks = int(np.ceil(GROWTH * count / TOGETHER))
        more = Counter(search.next_round([(surface, found)], seeds, (), picks) * TOGETHER)


def resonant(omega, natural=1.1, damping=0.02):
    return pile_load(omega) / np.abs(1 - (omega / natural) ** 2 + 2j * damping * omega / natural)
