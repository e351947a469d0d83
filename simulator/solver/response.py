"""The static and the dynamic response to a load, in one pass through time."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import sparse

from simulator.compiled import single
from simulator.compiled.products import product
from simulator.errors import ConvergenceError
from simulator.loads.loading import Loading, Source
from simulator.solver.integrator import Integrator, Motion
from simulator.solver.nonlinear_soil import SoilRelief
from simulator.structure.assembly import Structure
from simulator.structure.responses.recovery import LoadPoints, Recovery, totals_and_top

BLOCK_SIZE = 60_000  # points times steps: a block's arrays stay in the cache
CHUNK = 4096  # steps that are differenced at once, in the cache


class Block(NamedTuple):
    steps: range
    force: np.ndarray  # [load direction, time], on a structure that stands still
    motion: Motion | None


class Gauge:
    """Reads the responses of a `Recovery` from blocks, as [response, time]."""

    def __init__(
        self,
        recovery: Recovery,
        structure: Structure,
        points: sparse.sparray,
        integrator: Integrator | None,
    ) -> None:
        loads, responses = points @ structure.expand, recovery.displacement
        if responses.shape[0] <= loads.shape[0]:  # the stiffness is symmetric: solve for the fewer
            flexible = (loads @ structure.factor.solve(_dense(responses.T))).T
        else:
            flexible = responses @ structure.factor.solve(_dense(loads.T))
        static = _dense(recovery.load) + flexible
        self._static = np.ascontiguousarray(static, single)
        self._dynamic = integrator.project(recovery, static) if integrator else None

    def static(self, block: Block) -> np.ndarray:
        return product(self._static, block.force)

    def dynamic(self, block: Block) -> np.ndarray:
        assert self._dynamic is not None and block.motion is not None
        (load, displacement, acceleration), (f, q, q_tt) = self._dynamic, block.motion
        direct = product(load, f) if isinstance(load, np.ndarray) else load[:, : len(f)] @ f
        found = displacement @ q
        found += acceleration @ q_tt
        found += direct
        return found


class Solver:
    """A structure and its load points; static without an integrator.

    Nonlinear soil adds its own points in front of those, in every block's forces.
    """

    def __init__(
        self, structure: Structure, points: LoadPoints, integrator: Integrator | None
    ) -> None:
        self.integrator, self.soil = integrator, None
        if structure.soil and structure.soil.soil.nonlinear:
            self.soil = SoilRelief(structure, structure.factor.solve)
            moved = points.rows @ (structure.expand @ self.soil.response)
            self._moves_soil = np.ascontiguousarray(moved.T, single)
            buried = LoadPoints.on_members(structure.soil.spans, structure.mesh)
            points = LoadPoints.stacked([buried._replace(applied=0 * buried.rows), points])
        self.points = points
        self.totals = Gauge(totals_and_top(structure, points), structure, points.rows, integrator)
        # An odd multiple of 16, so that the rows of a block do not share cache sets.
        directions = max(points.rows.shape[0], 1)
        self.block = 16 * (int(np.clip(BLOCK_SIZE / (8 * directions), 15, 255)) | 1)

    def span(self, stored: range, lead_in: int) -> range:
        """The steps that are computed in order to store these."""
        if self.integrator is None:
            return stored
        return range(stored.start - lead_in, stored.stop + 2 * self.integrator.stride)

    def blocks(self, source: Source, stored: range, lead_in: int) -> Iterator[Block]:
        """Step from rest. The load rises smoothly over the first half of the lead-in (steps)."""
        advance = self.integrator.start() if self.integrator else None
        span = self.span(stored, lead_in)
        for first in range(0, len(span), self.block):
            steps = span[first : first + self.block]
            loading = source(steps)
            if advance and first < lead_in / 2:
                loading = _ramped(loading, (first + np.arange(len(steps))) / (lead_in / 2))
            yield Block(steps, self._with_soil(loading), advance(loading) if advance else None)

    def static_totals(self, loading: Loading) -> np.ndarray:
        """[9, time]: the six totals and the top's displacement under a load that stands still."""
        return self.totals.static(Block(range(0), self._with_soil(loading), None))

    def _with_soil(self, loading: Loading) -> np.ndarray:
        force = loading.force.reshape(-1, loading.force.shape[2])
        if not self.soil:
            return force
        relief = self.soil.follow(product(self._moves_soil, force), self.soil.start())
        return np.vstack([relief, force])


class Histories:
    """Collects the totals and the top's motion from blocks."""

    def __init__(self, solver: Solver, stored: range, lead_in: int, step: float) -> None:
        self.gauge, self.span, self.step = solver.totals, solver.span(stored, lead_in), step
        self.stored = slice(stored.start - self.span.start, stored.stop - self.span.start)
        self.stride = solver.integrator.stride if solver.integrator else 0
        self._static = np.empty((9, len(self.span)), single)
        self._dynamic = np.empty((12, len(self.span)), single) if solver.integrator else None
        # The top's displacement in double precision, from place `_kept` on, until it is differenced.
        self._top, self._kept, self._differenced = list[np.ndarray](), 0, self.stored.start

    def add(self, block: Block) -> None:
        place = slice(block.steps.start - self.span.start, block.steps.stop - self.span.start)
        self._static[:, place] = latest = self.gauge.static(block)
        if self._dynamic is not None:
            self._dynamic[:9, place] = latest = self.gauge.dynamic(block)
            self._top.append(latest[6:])
        if not np.abs(latest).max() < 1e20:
            raise ConvergenceError(
                f"the response diverged near t = {block.steps.start * self.step:.0f} s. Drag on "
                f"light, flexible members needs a shorter step: try time.step: {self.step / 4:g}."
            )
        ready = place.stop - 2 * self.stride
        if ready >= min(self._differenced + CHUNK + 2 * self.stride, self.stored.stop):
            self._difference(ready)

    def _difference(self, stop: int) -> None:
        """Fill in the top's acceleration up to a place."""
        if self._dynamic is None:
            return
        top, first, kept = np.hstack(self._top, dtype=float), self._differenced, self._kept
        self._dynamic[9:, first:stop] = second_derivative(
            top, slice(first - kept, stop - kept), self.stride, self.step
        )
        self._differenced, self._kept = stop, max(stop - 2 * self.stride, 0)
        self._top = [top[:, self._kept - kept :]]

    @property
    def static(self) -> np.ndarray:
        """[9, time]: the six totals and the top's displacement."""
        return self._static[:, self.stored]

    @property
    def dynamic(self) -> np.ndarray | None:
        """[12, time]: those nine and the top's acceleration."""
        return None if self._dynamic is None else self._dynamic[:, self.stored]


def second_derivative(values: np.ndarray, span: slice, stride: int, step: float) -> np.ndarray:
    """Of [row, time] over a span, to fourth order. As an acceleration, it keeps the omitted
    modes' share."""
    n, found = stride, np.empty((len(values), span.stop - span.start), single)
    for first in range(span.start, span.stop, CHUNK):
        count = min(CHUNK, span.stop - first)
        x = values[:, max(first - 2 * n, 0) : first + count + 2 * n]
        x = np.pad(x, ((0, 0), (2 * n - first, 0)), "reflect") if first < 2 * n else x
        a, b, c, d, e = (x[:, i * n : i * n + count] for i in range(5))
        curvature = (16 * (b + d) - (a + e) - 30 * c) / (12 * (n * step) ** 2)
        found[:, first - span.start :][:, :count] = curvature
    return found


def _ramped(loading: Loading, progress: np.ndarray) -> Loading:
    ramp = (0.5 - 0.5 * np.cos(np.pi * np.minimum(progress, 1))).astype(single)
    force, velocity, drag, damping = loading
    return Loading(force * ramp, velocity, drag * ramp, None if damping is None else damping * ramp)


def _dense(matrix: np.ndarray | sparse.sparray) -> np.ndarray:
    return matrix if isinstance(matrix, np.ndarray) else matrix.toarray()
