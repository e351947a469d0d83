"""What the fitted surfaces of a search say: return values, their sources and the contour's worth."""

from collections.abc import Collection, Iterator, Mapping

import numpy as np

from simulator.inputs.keys.case import Case
from simulator.inputs.keys.sea import Spectral
from simulator.longterm.climate import HIGHEST_OVER_DEPTH, States
from simulator.longterm.criteria import crest_of
from simulator.longterm.record import jackknife_factor
from simulator.longterm.search import RETURN_PERIODS, Estimate, Search
from simulator.longterm.sums import crossings, level_of
from simulator.longterm.surface import Surface
from simulator.planning.variants.contour import ARC
from simulator.planning.variants.site import AllSeas
from simulator.results.long_term import Contributions, LongTerm, Points, ReturnRow
from simulator.results.quantities import QUANTITIES
from simulator.waves.water import Water

Fits = dict[tuple[str, str], tuple[Surface, Estimate]]  # by quantity and response

CURVE = (1.0, 3.0, 10.0, 30.0, 100.0, 300.0, 1000.0, 3000.0, 10_000.0)  # years
WIDEST = 0.15  # the precision up to which another return period is given
MOST_EXTRAPOLATED = 0.25  # of its sum
NOTABLE = 0.1  # the share of impossible seas that is warned of


class ReturnValues:
    def __init__(
        self,
        search: Search,
        seas: AllSeas,
        case: Case,
        counts: Mapping[int, int],
        refused: Collection[int],
    ) -> None:
        self.search, self.case, self.counts, self.climate = search, case, counts, search.climate
        self.beyond = search.beyond(counts, refused)
        self.others = [search.under(model) for model in seas.models_without_a_part]

    def of(self, name: str, fits: Fits, precision: float) -> LongTerm:
        search, climate, asked = self.search, self.climate, self.search.return_period
        rows, contributions, left_out = [], [], set()
        for key, (surface, _) in fits.items():
            estimates = search.estimates(surface, sorted({asked, *CURVE}))
            supported = {
                years: each
                for years, each in estimates.items()
                if years == asked
                or (
                    each.precision <= max(WIDEST, precision)
                    and each.shares[self.beyond].sum() <= MOST_EXTRAPOLATED
                )
            }
            left_out |= set(RETURN_PERIODS) - supported.keys()
            rows += [
                self._row(name, key, surface, years, each)
                for years, each in supported.items()
                if years in (asked, *RETURN_PERIODS)
            ]
            shares = estimates[asked].shares
            points = _points(search.states.part(shares > 1e-4), shares[shares > 1e-4])
            curve = [(years, *each[:3]) for years, each in supported.items()]
            contributions.append(Contributions(*key, points, curve))
        contour = climate.contour(asked, np.linspace(0, 2 * np.pi, 181))
        waves = self.case.waves
        assert isinstance(waves, Spectral)
        gamma = 1.0 if waves.spectrum == "pierson-moskowitz" else waves.gamma or 3.3
        water, deck = Water(climate.depth, climate.gravity), self.case.model.deck
        levels = self.case.environment.water_level, deck.centre[2] if deck else None
        crest = crest_of(climate.model, asked, gamma, water, *levels)
        own = [row for row in rows if row.return_period == asked]
        return LongTerm(
            *(
                name,
                asked,
                climate.model.variable,
                self.case.extremes.quantile,
                rows,
                contributions,
            ),
            _points(search.nodes.part(np.array(list(self.counts))), list(self.counts.values())),
            list(zip(contour.hs.tolist(), contour.period.tolist(), strict=True)),
            crest.level,
            crest.air_gap,
            list(self._notes(own, left_out)),
            [*self._warnings(own), *_warped(fits), *filter(None, [crest.warning])],
        )

    def _row(
        self, name: str, key: tuple[str, str], surface: Surface, years: float, found: Estimate
    ) -> ReturnRow:
        search, climate, kind = self.search, self.climate, QUANTITIES[key[0]]
        level = np.log(found.value)
        without = [
            np.exp(level_of(surface.at(states, terms), years * counts, search.records, level))
            for states, terms, counts in self.others
        ]
        spread = jackknife_factor(without) if without else None
        record = (found.value / spread, found.value * spread) if spread else (None, None)
        whole = surface.at(climate.contour(years, np.radians(np.arange(-100, 101, 2))))
        top = surface.at(climate.contour(years, np.linspace(-ARC, ARC, 13)))
        g = np.log(search.records) - np.log(-np.log(self.case.extremes.quantile))
        factor, most = self.case.load_factor if kind.is_load else 1.0, found.shares.argmax()
        shared = climate.too_steep(search.states), climate.too_high(search.states), self.beyond
        steep, high, beyond = (float(found.shares[kept].sum()) for kept in shared)
        return ReturnRow(
            *key,
            years,
            *found[:3],
            record[0],
            record[1],
            kind.units,
            name,
            factor,
            factor * found.value,
            float(search.states.hs[most]),
            float(search.states.period[most]),
            float(np.exp(-crossings(level, whole, search.records).max())),
            float(np.exp(top.level(g)).max()),
            steep,
            high,
            beyond,
        )

    def _notes(self, rows: list[ReturnRow], left_out: set[float]) -> Iterator[str]:
        steep, high = max(r.share_too_steep for r in rows), max(r.share_too_high for r in rows)
        yield (
            f"Seas steeper than the limit of DNV-RP-C205 give at most {steep:.0%} of the exceedances, and "
            f"seas with an Hs above {HIGHEST_OVER_DEPTH:g} times the depth {high:.0%}. They are run as "
            "the joint model gives them, up to twice that steepness."
        )
        if not self.others:
            yield "The spread from the record's length is not known: it needs a series of 5 years."
        if left_out:
            periods = " and ".join(f"{years:,g}" for years in sorted(left_out))
            yield (
                f"The runs do not support every value of {periods} years. To have those, set "
                "site.return_period to that."
            )

    def _warnings(self, rows: list[ReturnRow]) -> Iterator[str]:
        limit = HIGHEST_OVER_DEPTH * self.climate.depth
        for field, what in (
            ("share_too_steep", "seas too steep to exist, so it errs high. Check the joint model"),
            (
                "share_too_high",
                f"seas above the Hs of {limit:.3g} m that the depth carries, so it errs high",
            ),
            (
                "share_extrapolated",
                "seas far from any that was run. Ask for a finer site.precision",
            ),
        ):
            row = max(rows, key=lambda row: getattr(row, field))
            if (share := getattr(row, field)) > NOTABLE:
                label = QUANTITIES[row.quantity].label.lower()
                yield f"{share:.0%} of the exceedances of the {row.response} {label} come from {what}."


def _warped(fits: Fits) -> Iterator[str]:
    names = [
        f"{response} {QUANTITIES[quantity].label.lower()}"
        for (quantity, response), (surface, _) in fits.items()
        if len(surface.warp.knots)
    ]
    if names:
        yield (
            f"The peaks of the {' and the '.join(names)} do not follow the usual distribution, as "
            "happens where crests reach a deck or break. They were fitted on a warped scale, whose "
            "95 % intervals can be too narrow: compare with a run of other seeds. Near a jump in the "
            "response, the return value and the contour's can be a third too low with any seeds: "
            "check them against a design wave that passes the jump."
        )


def _points(states: States, values: np.ndarray | list[int]) -> Points:
    rows = np.column_stack([states.hs, states.period, values]).round(5).tolist()
    return [(hs, period, value) for hs, period, value in rows]
