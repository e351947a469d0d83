"""A case, read and checked in full."""

from collections.abc import Mapping
from math import log
from typing import Any, NamedTuple

from simulator.compiled import one_thread, warm_clock
from simulator.inputs.keys.case import Case
from simulator.inputs.keys.site import FEWEST_REALISATIONS, FINEST
from simulator.inputs.yaml.documents import Source, find, is_case, read_document
from simulator.planning.cautions.gathering import Warnings
from simulator.planning.cautions.validity import cautions
from simulator.planning.flume.field import GAINS
from simulator.planning.plan import Plan
from simulator.planning.size import LIBRARIES, Size, size_of
from simulator.planning.structures import structure_of
from simulator.planning.variants.comparison import (
    check_counted,
    check_probabilities,
    check_site,
    left_unturned,
    over_the_whole_climate,
    unfit_for_fatigue,
    unused_over_all_states,
)
from simulator.planning.variants.expansion import Changes, Expansion, Variant
from simulator.results.files import file_name
from simulator.results.findings import scaling_warning
from simulator.summary import Summarised, Summary

KEPT_PLANS = 8  # the others are built again when they run, so that memory does not grow
PRECISION = 0.03
START = 3.0  # s: loading the libraries and kernels, and writing the tables and the report
WORTH_A_TRIAL = 4.0  # s of a whole run
USUAL_EFFORT = 2.0  # realisations, times the square of the precision that they give
# Of all sea states: s to plan them and draw the return curves, and s of fitting for each response
# whenever the realisations have grown by a factor of e.
SEARCH, FITTING = 3.0, 1.8


class Study(Summarised):
    """Making one validates every variant, and writes nothing."""

    def __init__(self, case: Source, changes: Changes = ()) -> None:
        began, self.pace = warm_clock(), 1.0  # this machine's time over that of the `sizes`
        self.expansion = Expansion(read_document(case, "case"), changes)
        self.site = self.expansion.site.site
        variants = self.expansion.variants()
        check_site(self.method, variants, self.expansion.families)
        check_probabilities(variants)
        check_counted(variants)
        title = variants[0].case.name
        self.stem = file_name(title or "case") if isinstance(case, Mapping) else find(case).stem
        self.name = title or self.stem
        self.variants: dict[str, Variant] = {}
        self.cases: dict[str, Case] = {}  # with every default filled in
        self.sizes: dict[str, Size] = {}
        self.gains: dict[str, float] = {}  # of its flumes, once they are calibrated
        self._plans: dict[str, Plan] = {}
        warnings = Warnings()
        for variant in variants:
            plan = self.add(variant)
            with variant.tree.blamed():
                warnings.add(variant.name, variant.tree, cautions(plan))
        unfit = unused_over_all_states if self.method == "all-states" else unfit_for_fatigue
        between = [*left_unturned(variants), *unfit(variants)]
        between += over_the_whole_climate(self.method, variants, self.expansion.families)
        # Those on the fit are not stored, as a folder can be fitted again and finds them itself.
        self.lasting_warnings = [*variant.warnings, *warnings.messages, *between]
        scaled = (c for c in self.cases.values() if c.extremes.duration)
        on_fit = (scaling_warning(case.data(), case.extremes.duration) for case in scaled)
        self.warnings = [*self.lasting_warnings, *dict.fromkeys(filter(None, on_fit))]
        # A run plans again those variants whose plans are not kept.
        self._preparing = (warm_clock() - began) * (2 - len(self._plans) / len(variants))

    @property
    def method(self) -> str | None:
        """The site's. With all-states, the study holds only the contour's top until it runs."""
        return self.site.method if self.site else None

    def add(self, variant: Variant, kept_plans: int = KEPT_PLANS) -> Plan:
        """Plan a variant, and make it one of the study's."""
        with one_thread():
            plan, name = Plan(variant), variant.name
        self.variants[name], self.cases[name], self.sizes[name] = variant, plan.case, size_of(plan)
        self._plans[name] = plan
        if len(self._plans) > kept_plans:
            del self._plans[next(iter(self._plans))]
        return plan

    def plan(self, variant: str) -> Plan:
        with one_thread():
            return self._plans.get(variant) or Plan(self.variants[variant])

    def calibrate(self, known: Mapping[str, float] = {}) -> None:
        """Find each flume's gain, or refuse its sea. `known` holds the `gains` of an earlier run."""
        GAINS.update(known)
        self.gains |= known if self.method == "all-states" else {}  # whose seas come later
        began = warm_clock()
        for name in () if self.method == "all-states" else self.cases:
            self.calibrated(name)
        self._preparing += warm_clock() - began

    def calibrated(self, name: str) -> Case:
        """A variant's case, with its flume's gain if it has one."""
        case = self.cases[name]
        if case.flume and case.in_flume and (flume := (plan := self.plan(name)).waves.flume):
            with plan.variant.tree.blamed():
                keys = case.flume.model_copy(update={"gain": flume.gain})
            self.cases[name] = case.model_copy(update={"flume": keys})
            self.gains |= {} if flume.given_gain else {flume.key: flume.gain}
        return self.cases[name]

    @property
    def realisations(self) -> int:
        """With all-states, about how many its precision takes for a response of usual scatter."""
        if self.site and self.method == "all-states":
            usual = max(round(USUAL_EFFORT / self.precision**2, -1), FEWEST_REALISATIONS)
            return len(self.expansion.families) * min(int(usual), self.site.max_realisations)
        return sum(size.seeds for size in self.sizes.values())

    @property
    def precision(self) -> float:
        """The half-width that all-states wants of its intervals, over their values."""
        how = next(iter(self.variants.values())).case.extremes
        own = max(how.precision, FINEST) if "precision" in how.model_fields_set else PRECISION
        return (self.site and self.site.precision) or own

    def try_pace(self) -> None:
        """Time the beginning of the costliest variant, so that `cost` holds for this machine."""
        from simulator.study.trial import trial_seconds

        name, size = max(self.sizes.items(), key=lambda each: each[1].seeds * each[1].seconds)
        if self.cost()[0] <= WORTH_A_TRIAL:
            return
        plan, began = self.plan(name), warm_clock()
        with one_thread():
            plan.prepare()
        self._preparing += (warm_clock() - began) * len(self.sizes)
        if taken := trial_seconds(plan, size.disk):
            self.pace = taken / size.seconds

    def cost(self, jobs: int = 1) -> tuple[float, float, float]:
        """About how many seconds, and bytes of memory and disk, a whole run takes."""
        sizes, jobs = self.sizes.values(), min(jobs, self.realisations)
        more = self.realisations / sum(size.seeds for size in sizes)
        seconds = self.pace * more * sum(size.seeds * size.seconds for size in sizes) / jobs
        seconds += START + self._preparing + self._searching
        memory = LIBRARIES + jobs * max(size.memory for size in sizes)
        return seconds, memory, more * sum(size.seeds * size.disk for size in sizes)

    @property
    def _searching(self) -> float:
        """Seconds that all sea states take besides their realisations."""
        if self.method != "all-states":
            return 0.0
        families = len(self.expansion.families)
        responses = 1 + (next(iter(self.cases.values())).analysis == "dynamic")
        growth = 1 + log(max(self.realisations / families / FEWEST_REALISATIONS, 1))
        return families * (SEARCH + FITTING * responses * growth)

    def _summary(self) -> Summary:
        seconds, _, disk = self.cost()
        cost = f"On one core it takes about {seconds:.0f} s, and {disk / 1e6:.3g} MB on disk."
        rows = [["variant", "seeds", "duration (s)", "step (s)", "modes"]]
        for name, size in self.sizes.items():
            numbers = size.seeds, self.cases[name].time.duration, size.step, size.modes
            rows.append([name, *(f"{number:g}" for number in numbers)])
        title = f"{self.name}: {self.realisations} realisation(s) to run"
        return Summary(title, rows, 1, [cost], self.warnings)

    def settings(self) -> dict[str, Any]:
        """What may change without running a realisation again."""
        variants = {
            name: {
                "load_factor": case.load_factor,
                "factored": "loads",
                "seeds": len(case.seeds) * (self.method != "all-states"),
                "probability": case.probability,
                "extremes": case.extremes.data(),
            }
            | ({"swept": swept} if (swept := self.expansion.swept.get(name)) else {})
            for name, case in self.cases.items()
        }
        found = {"name": self.name, "warnings": self.lasting_warnings, "variants": variants}
        if self.gains:
            found["gains"] = self.gains
        if self.site:
            found["site"] = self.site.data()
        if states := self.expansion.site.states:
            found["record"] = states.coverage()
        if keys := next(iter(self.cases.values())).fatigue:
            found["fatigue"] = {"keys": keys.data(), "variants": list(self.cases)}
        return found


class CheckedModel(NamedTuple):
    members: int
    elements: int
    mass: float  # kg
    warnings: list[str]


def check(file: Source, changes: Changes = ()) -> Study | CheckedModel:
    """Validate a case or a model, and find its warnings and size. No realisation runs."""
    tree = read_document(file)
    if is_case(tree) or (changes and "water_depth" not in tree.value):
        (study := Study(file, changes)).calibrate()
        return study
    structure, warnings = structure_of(tree, changes)
    members, elements = len(structure.frame.members), len(structure.mesh.length)
    return CheckedModel(members, elements, structure.mass, warnings)
