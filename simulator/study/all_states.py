"""A study that chooses its sea states as it runs, until its return values are precise enough."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import numpy as np

from simulator.compiled import one_thread
from simulator.errors import ConvergenceError, IncompleteError, InputError
from simulator.inputs.keys.site import FEWEST_REALISATIONS
from simulator.longterm.climate import Climate
from simulator.longterm.search import GROWTH, TOGETHER, Search
from simulator.planning.cautions.gathering import Warnings
from simulator.planning.cautions.validity import cautions
from simulator.planning.variants.expansion import Family
from simulator.planning.variants.site import AllSeas
from simulator.results.corrections import REVISION
from simulator.results.hdf5 import Realisation
from simulator.results.long_term import LongTerm, write_long_term
from simulator.results.quantities import HEADLINE, QUANTITIES, RESPONSES
from simulator.study.batch import Batch
from simulator.study.resume import Holdings
from simulator.study.return_values import Fits, ReturnValues
from simulator.study.study import Study

KEPT_PLANS = 40  # those of a round, and of the states that the search comes back to
SEEDS_PER_NODE, SEEDS_PER_SERIES = 10**5, 10**8
HOPELESS = 4.0  # times site.max_realisations: a need for which the search is given up early
MOST_REFUSED = 0.25  # of the sum, in sea states that cannot be run
FEWEST_STATES = 12
LONGER_STEPS = 1.2, 1.25, 1.5, 1.6, 2.0, 2.4  # times the usual one; each still divides an hour
COARSEST = 1.25  # times the sound step, so that peaks are at most 0.8 % low and not 0.5 %


class AllStates:
    """Making one refuses a folder whose realisations the case would change, and writes nothing."""

    def __init__(self, study: Study, held: Holdings, batch: Batch) -> None:
        self.folder = held.folder
        self.searches = [_Search(study, family, held, batch) for family in study.expansion.families]

    def run(self) -> None:
        found = []
        for index, search in enumerate(self.searches):
            found.append(search.run(len(self.searches) - index - 1))
        write_long_term(self.folder.path, found)


class _Search:
    """One family's. A seed belongs to a node, so another precision or return period reuses it."""

    def __init__(self, study: Study, family: Family, held: Holdings, batch: Batch) -> None:
        self.study, self.family, self.held, self.batch = study, family, held, batch
        seas = study.expansion.site
        assert isinstance(seas, AllSeas)
        self.seas, self.site = seas, seas.site
        self.top = study.variants[family.label(seas.seas[0].label)]
        case = self.top.case
        depth = case.model.water_depth + case.environment.water_level
        climate = Climate(seas.model, depth, case.environment.gravity)
        self.search = Search(climate, self.site.return_period, case.time.duration or 0)
        self.peaks: dict[int, list[dict]] = {}  # by node, each realisation's
        self.refused: dict[int, Exception] = {}
        self._names = [
            family.label(seas.sea(*state).label)
            for state in zip(*self.search.nodes[1:], strict=True)
        ]
        for node, name in enumerate(self._names):
            if name in held.by_variant:
                self._add(node)
                held.lacking({name: study.calibrated(name)}, whole=False)
                break

    def _add(self, node: int) -> None:
        """Plan a node's sea. Unless the case gives a step, it takes the longest that suits a
        precision of some per cent: the usual one can cost twice as much."""
        study, nodes = self.study, self.search.nodes
        sea = self.seas.sea(nodes.hs[node], nodes.period[node])
        plan = study.add(variant := study.expansion.variant(self.family, sea), KEPT_PLANS)
        time, (usual, sound) = variant.case.time, (plan.timing.step, plan.timing.sound_step)
        longer = [usual * factor for factor in LONGER_STEPS if usual * factor <= COARSEST * sound]
        if time.step is None and longer and not variant.case.in_flume:
            time = time.model_copy(update={"step": float(f"{max(longer):.12g}")})
            with suppress(InputError):  # too long for its highest component
                case = variant.case.model_copy(update={"time": time})
                study.add(variant._replace(case=case), KEPT_PLANS)

    def _seeds(self, node: int, more: int) -> tuple[int, ...]:
        series = (self.top.case.seeds[0] - 1) % 10**9 * SEEDS_PER_SERIES
        first = series + self.search.number(node) * SEEDS_PER_NODE + len(self.peaks.get(node, ()))
        return tuple(range(first + 1, first + 1 + more))

    @property
    def counts(self) -> dict[int, int]:
        return {node: len(each) for node, each in self.peaks.items()}

    def run(self, families_left: int) -> LongTerm:
        more, needed = (
            self.search.opening(),
            self.study.realisations / len(self.study.expansion.families),
        )
        fewest = max(self.search.fewest(self.study.precision), FEWEST_REALISATIONS)
        fewest = min(fewest, self.site.max_realisations)
        while True:
            ahead = max(needed - sum(self.counts.values()), sum(more.values()))
            self.batch.total = self.batch.done + int(ahead + families_left * needed) + 1
            self._realise(more)
            with one_thread(), _fitting():
                fits, count = self._fits(), sum(self.counts.values())
                worst = max(fits, key=lambda key: fits[key][1].precision)
                reached = fits[worst][1].precision
                if count >= fewest and reached <= self.study.precision:
                    self._check_refused(fits)
                    return self._outcome(fits)
                needed = max(count * (reached / self.study.precision) ** 2, fewest)
                room = self.site.max_realisations - count
                if count >= 2 * FEWEST_REALISATIONS or room <= 0:
                    self._check_refused(fits)
                    if room <= 0 or needed > HOPELESS * self.site.max_realisations:
                        raise self._out_of_reach(worst, reached, count, needed)
                picks = int(np.ceil(GROWTH * count / TOGETHER))
                chosen = self.search.next_round(fits.values(), self.counts, self.refused, picks)
                more = Counter([node for node in chosen for _ in range(TOGETHER)][:room])
                needed = min(needed, self.site.max_realisations)

    def _realise(self, more: dict[int, int]) -> None:
        """Run or read the next seeds of these nodes. A node of which one fails is dropped whole."""
        study, folder, cases = self.study, self.held.folder, {}
        for node, count in more.items():
            try:
                if (name := self._names[node]) not in study.cases or name == self.top.name:
                    self._add(node)
                cases[name] = study.calibrated(name).model_copy(
                    update={"seeds": self._seeds(node, count)}
                )
            except (InputError, ConvergenceError) as error:
                self.refused[node] = error
        missing, _, confirmed = self.held.lacking(cases, whole=False)
        settings, own = folder.settings(), study.settings()["variants"]
        for name in cases:
            known = settings["variants"].get(name, {}).get("revision", 0)
            settings["variants"][name] = own[name] | {
                "revision": REVISION if name in confirmed else known
            }
        folder.save_settings(settings | ({"gains": study.gains} if study.gains else {}))
        self.batch.run(study, missing)
        failures = self.batch.failures
        if not all(isinstance(e, InputError | ConvergenceError) for e in failures.values()):
            raise IncompleteError(failures, self.batch.done)
        for name, seed in sorted(failures):
            self.refused[node := self._names.index(name)] = failures[name, seed]
            self.peaks.pop(node, None)
        failures.clear()
        for node in (node for node in more if node not in self.refused):
            name = self._names[node]
            paths = (folder.realisation_path(name, seed) for seed in cases[name].seeds)
            self.peaks.setdefault(node, []).extend(Realisation(path).peaks for path in paths)
        if len(self.peaks) < FEWEST_STATES:
            raise self._refusal(f"only {len(self.peaks)} of the first sea states could be run")

    def _fits(self) -> Fits:
        fits, years = {}, self.site.return_period
        responses = RESPONSES[: 1 + (self.top.case.analysis == "dynamic")]
        for quantity, response in ((q, r) for q in HEADLINE for r in responses):
            peaks = {
                node: np.array([each[response][quantity][0] for each in found])
                for node, found in self.peaks.items()
            }
            if all(each.min() > 0 for each in peaks.values()):
                surface = self.search.fit(peaks)
                fits[quantity, response] = surface, self.search.estimates(surface, [years])[years]
        if not fits:
            with self.top.tree.blamed():
                raise InputError(
                    "no wave loads the structure in some sea states. Check it.", "model"
                )
        return fits

    def _check_refused(self, fits: Fits) -> None:
        lost = self.search.nearer_to(self.refused, self.peaks)
        share = max(each.shares[lost].sum() for _, each in fits.values())
        if share > MOST_REFUSED:
            raise self._refusal(
                f"{share:.0%} of the exceedances come from sea states that cannot be run"
            )

    def _refusal(self, what: str) -> ConvergenceError:
        why = "The climate has too few distinct sea states."
        if self.refused:
            node = min(self.refused, key=lambda node: self.search.nodes.hs[node])
            why = f"The lowest that failed is '{self._names[node]}': {self.refused[node]}"
        return ConvergenceError(f"{what}, so no return value is given. {why}")

    def _out_of_reach(
        self, key: tuple[str, str], reached: float, count: int, needed: float
    ) -> ConvergenceError:
        which = f" of '{self.family.label()}'" * (len(self.study.expansion.families) > 1)
        return ConvergenceError(
            f"a precision of +-{100 * self.study.precision:.3g} % is out of reach, so no return "
            f"value is given. After {count} realisations the {key[1]} "
            f"{QUANTITIES[key[0]].label.lower()}{which} is known to +-{100 * reached:.1f} %. It would "
            f"take about {float(f'{needed:.2g}'):,.0f}, and site.max_realisations is "
            f"{self.site.max_realisations:,}. Raise that or site.precision; the same command then "
            "goes on from the stored realisations."
        )

    def _outcome(self, fits: Fits) -> LongTerm:
        values = ReturnValues(self.search, self.seas, self.top.case, self.counts, self.refused)
        found = values.of(self.family.label(), fits, self.study.precision)
        if self.refused:
            node = min(self.refused, key=lambda node: self.search.nodes.hs[node])
            found.warnings.append(
                f"{len(self.refused)} sea state(s) could not be run, and their responses are "
                f"extrapolated from the others. The lowest is '{self._names[node]}': "
                f"{self.refused[node]}"
            )
        # The study has warned of the contour's top. The sea that governs may be quite another.
        key = "overturning_moment", self.top.case.analysis
        shares = fits.get(key, next(iter(fits.values())))[1].shares
        node = self.search.nearest(self.search.states.u[:, [shares.argmax()]], self.peaks)[0]
        warnings, known = Warnings(), Warnings()
        for gathered, name in ((known, self.top.name), (warnings, self._names[node])):
            said = cautions(self.study.plan(name))
            own = (each for each in said if each.key != "time.step" or self.top.case.time.step)
            gathered.add(name, self.study.variants[name].tree, own)
        found.warnings.extend(
            f"{message} (In the governing sea, '{self._names[node]}'.)"
            for message in warnings.messages
            if _kind(message) not in map(_kind, known.messages)
        )
        return found


@contextmanager
def _fitting() -> Iterator[None]:
    try:
        yield
    except np.linalg.LinAlgError:
        raise ConvergenceError(
            "no distribution fits the peaks, so no return value is given. That happens where a "
            "steady load gives many of them the same value. Run the waves without it, and add it "
            "afterwards."
        ) from None


def _kind(message: str) -> str:
    return "".join(letter for letter in message if letter not in "0123456789.")
