"""How long a realisation takes on this machine, from a run of its beginning."""

from contextlib import suppress
from statistics import median
from time import perf_counter

from simulator.compiled import one_thread
from simulator.planning.plan import Plan
from simulator.results.hdf5 import image_of
from simulator.study.executors import outcome

BUDGET = 0.25  # s of stepping
WRITING = 2.5e-9  # s for a byte that is encoded and written


class _Enough(Exception):
    pass


def trial_seconds(plan: Plan, disk: int) -> float | None:
    """Of a realisation that writes so many bytes; None if its beginning fails."""
    with one_thread():
        _timed(plan, 0, 0)  # loads the kernels, which a run does only once
        return _timed(plan, BUDGET, disk)


def _timed(plan: Plan, budget: float, disk: int) -> float | None:
    times, shares = [perf_counter()], list[float]()

    def pace() -> float:
        """Seconds for a whole, by the later blocks. The median leaves out what is done once."""
        blocks = range(max(len(shares) // 2, 1), len(shares))
        return median((times[n + 1] - times[n]) / shares[n] for n in blocks)

    def tick(share: float) -> None:
        if share:
            times.append(perf_counter())
            shares.append(share)
        if len(shares) >= 4 and times[-1] - times[1] >= budget and sum(shares) < 0.9:
            raise _Enough

    with suppress(_Enough):
        failed = isinstance(outcome(plan, plan.case.seeds[0], tick, image_of), Exception)
        return None if failed else perf_counter() - times[0] + WRITING * disk / 3
    return times[1] - times[0] + pace() * (1 - shares[0]) + WRITING * disk
