"""Which sea states to run next, and the return values that those so far give."""

from collections.abc import Collection, Iterable, Mapping
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from simulator.longterm.basis import Basis
from simulator.longterm.climate import Climate, States
from simulator.longterm.prospect import Prospect
from simulator.longterm.sums import exceedances, level_of, level_slopes
from simulator.longterm.surface import Maxima, Surface
from simulator.longterm.warp import POWERS, Warp
from simulator.metocean.contours import JointModel

RETURN_PERIODS = (1.0, 10.0, 100.0, 10_000.0)  # years, besides the one that is asked for
SPACING = 0.5  # of the states that may be run, in normal space
CALMEST_RUN = -1.0
OPENING = {-2.5: 5, -1.2: 7, 0.0: 9, 1.2: 7}  # rings, by their distance from the contour: states
GROWTH, TOGETHER = 0.25, 2  # of the realisations in a round; seeds that are chosen at once
REVISIT = 1.3  # how much more a new state must bring than one that has been set up before
AIMS = np.array([1, 0.01, 0.01])  # weights of the asked, the shortest and the longest period
LEAST_EFFORT = 1.2  # hour-long realisations times the square of their precision, if Gaussian
DRAWS = 400
REACH = 1.1  # in normal space, of what a run says about its neighbours


class Estimate(NamedTuple):
    """A return value with its 95 % interval, and each state's share of the sum."""

    value: float
    low: float
    high: float
    shares: np.ndarray
    slopes: np.ndarray  # [3, state] of ln value, by the location, ln scale and ln bend

    @property
    def precision(self) -> float:
        return (self.high - self.low) / (2 * self.value)


class Search:
    """A function of the peaks alone, so that a study takes the same path whenever it is run.

    The states that may be run are its `nodes`, and are known by their rows.
    """

    def __init__(self, climate: Climate, return_period: float, duration: float) -> None:
        self.climate, self.return_period, self.duration = climate, return_period, duration
        self.records = climate.model.interval / duration
        longest = max(return_period, *RETURN_PERIODS)
        self.states, self.counts = climate.counted(longest)
        self.nodes = climate.lattice(SPACING, climate.model.radius(longest) + 0.8, CALMEST_RUN)
        # Of those whose period was lengthened, one is enough.
        self.nodes = self.nodes.part(np.sort(_distinct(self.nodes)))
        self.basis = Basis(self.states, float(climate.contour(50, np.zeros(1)).hs[0]))
        self.terms, self._node_terms = self.basis(self.states), self.basis(self.nodes)
        self._single_terms = self.terms.astype(np.float32)  # for the many draws

    def fewest(self, precision: float) -> int:
        """The realisations that a Gaussian response needs. An interval that is narrow sooner
        comes from peaks that lack their high ones by chance, and its value is then low as well."""
        return int(LEAST_EFFORT * np.sqrt(3600 / self.duration) / precision**2)

    def number(self, node: int) -> int:
        """Under 1,000, and the same for that place in any search."""
        i, j = np.rint(self.nodes.u[:, node] / SPACING).astype(int).tolist()
        return 40 * (i - round(CALMEST_RUN / SPACING)) + j + 20

    def nearest(self, u: np.ndarray, among: Iterable[int] | None = None) -> list[int]:
        """The nodes that are nearest to places [2, place]."""
        rows = np.arange(len(self.nodes.hs)) if among is None else np.array(list(among))
        return rows[
            np.hypot(*(u[:, :, None] - self.nodes.u[:, None, rows])).argmin(axis=1)
        ].tolist()

    def opening(self) -> dict[int, int]:
        """Seeds by node: rings well inside and beyond the contour, over all periods."""
        beta, places = self.climate.model.radius(self.return_period), [np.zeros((2, 1))]
        for offset, count in OPENING.items():
            angles = np.radians(np.linspace(-100, 100, count) * (0.6 if offset > 0 else 1))
            places.append(max(beta + offset, 1) * np.array([np.cos(angles), np.sin(angles)]))
        return dict.fromkeys(self.nearest(np.hstack(places)), TOGETHER)

    def fit(self, peaks: Mapping[int, np.ndarray]) -> Surface:
        """To one response's peaks, by node."""
        state = np.repeat(np.arange(len(peaks)), [len(each) for each in peaks.values()])
        run = self.nodes.part(np.array(list(peaks)))
        given = self.basis, run, state, (values := np.concatenate([*peaks.values()])), self.duration
        plain, warp = Surface(*given), partial(Warp.straight, values, run.period[state])
        if plain.evidence_for(warp(0.0)) <= 0:
            return plain
        return Surface(*given, max(map(warp, POWERS), key=plain.evidence_for))

    def estimates(self, surface: Surface, periods: Iterable[float]) -> dict[float, Estimate]:
        best = surface.at(self.states, self.terms)
        drawn = surface.at(self.states, self._single_terms, surface.drawn_weights(DRAWS))
        utmost = best._replace(location=drawn.location.max(axis=0), scale=1.5 * best.scale)
        found = {}
        for years in periods:
            counts = years * self.counts
            level = float(level_of(best, counts, self.records))
            shares = exceedances(level, best, counts, self.records)
            kept = exceedances(level, utmost, counts, self.records) > 1e-4
            parts = drawn.location[:, kept], drawn.scale[:, kept], drawn.bend[:, kept], counts[kept]
            location, scale, bend, counts = (np.ascontiguousarray(p, np.float32) for p in parts)
            some = Maxima(location, scale, bend, drawn.warp, drawn.offset[kept])
            levels = level_of(some, counts, self.records, level)
            # The high draws count most: a sea that looked mild by chance must be run again.
            far = np.maximum(levels - np.median(levels), 1e-6) ** 2
            slopes = np.zeros((3, len(kept)))
            slopes[:, kept] = far / far.sum() @ level_slopes(levels, some, counts, self.records)
            value, low, high = np.exp(np.quantile(levels, [0.5, 0.025, 0.975])).tolist()
            found[years] = Estimate(value, low, high, shares / shares.sum(), slopes)
        return found

    def next_round(
        self,
        fits: Iterable[tuple[Surface, Estimate]],
        seeds: Mapping[int, int],
        barred: Iterable[int],
        count: int,
    ) -> list[int]:
        """`count` nodes for more seeds: one by one, those that most reduce the values' variance.
        The least precise values count most."""
        prospects = [(self._prospect(surface, each), each.precision**4) for surface, each in fits]
        appeal, more = np.ones(len(self.nodes.hs)), []
        appeal[list(seeds)], appeal[list(barred)] = REVISIT, 0
        for _ in range(count):
            gain = sum(urgency * each.gains(AIMS) for each, urgency in prospects)
            more.append(node := int(np.argmax(gain * appeal)))
            appeal[node] = REVISIT
            for each, _ in prospects:
                each.run(node)
        return more

    def _prospect(self, surface: Surface, asked: Estimate) -> Prospect:
        best, slopes = surface.at(self.states, self.terms), [asked.slopes]
        levels = [np.log(asked.value)]
        for years in (min(RETURN_PERIODS), max(RETURN_PERIODS)):
            given = best, years * self.counts, self.records
            slopes.append(level_slopes(level := level_of(*given), *given))
            levels.append(level)
        sums = np.array(slopes) @ self.terms
        # A warp that lifts a state's level does what lowering its location would.
        lifts = (best.warp.by_slopes(level - best.offset) for level in levels)
        by_warp = np.array([-own[0] @ lift for own, lift in zip(slopes, lifts, strict=True)])
        return Prospect(surface, self.nodes, self._node_terms, sums, TOGETHER, by_warp)

    def nearer_to(self, nodes: Collection[int], others: Collection[int]) -> np.ndarray:
        """Which states of the sum lie nearer to one of these nodes than to any of the others."""
        return _distance(self.states, self.nodes, nodes) < _distance(
            self.states, self.nodes, others
        )

    def beyond(self, run: Collection[int], refused: Collection[int]) -> np.ndarray:
        """Which states of the sum the surfaces are extrapolated to."""
        return (_distance(self.states, self.nodes, run) > REACH) | self.nearer_to(refused, run)

    def under(self, model: JointModel) -> tuple[States, np.ndarray, np.ndarray]:
        """The states of the sum under another joint model, with their terms and yearly counts."""
        states = self.climate._replace(model=model).at(self.states.u)
        u = -ndtri(self.climate.model.hs.exceedance(states.hs).clip(1e-300, 1 - 1e-16))
        states = states._replace(u=np.array([u, states.u[1]]))
        return states, self.basis(states), self.counts


def _distinct(nodes: States) -> list[int]:
    """One row for each Hs and period as a case rounds them: the nearest to the median period."""
    rows = np.argsort(-np.abs(nodes.u[1]), kind="stable").tolist()
    return list({tuple(round(float(x[i]), 2) for x in nodes[1:]): i for i in rows}.values())


def _distance(states: States, nodes: States, rows: Iterable[int]) -> np.ndarray:
    return np.hypot(*(states.u[:, :, None] - nodes.u[:, None, list(rows)])).min(1, initial=np.inf)
