"""The water in a flume, stepped through time and read at its gauges."""

from typing import NamedTuple

import numpy as np

from simulator.compiled import ONE, ZERO, kernel_in_place, single, subroutine
from simulator.errors import ConvergenceError
from simulator.waves.flume.layout import Layout
from simulator.waves.flume.levels import levels
from simulator.waves.flume.scheme.breaking import breaking_of
from simulator.waves.flume.scheme.grid import GHOSTS, at_faces, at_nodes, grid_of, mean, zeros
from simulator.waves.flume.scheme.potential import Column, Scratch, solve
from simulator.waves.flume.scheme.surface import FILTER, Equations, State, advance, damp, prepare

ETA, SLOPE, BREAKING, VELOCITIES = range(4)  # a gauge's rows; U and then W on every level
DRIEST = single(0.02)  # of the depth: a trough that leaves less has reached the bed
STRETCH = 64  # steps that are taken again, more finely, if one of them fails
FINEST = 8
# What the potential lacks alternates from step to step, and the loads take its rate of change. So
# the stage that is read is solved best, and all are solved better the shorter the step is.
TOLERANCES = np.array([5e-4, 1e-3, 1e-3, 1e-3])
USUAL_TURN = 0.04  # radians of the peak's frequency in a step
ROUNDING = 2e-5  # the least tolerance that single precision meets


class Targets(NamedTuple):
    """What the relaxation zones are drawn to, on a coarser clock."""

    places: np.ndarray  # [point]
    values: np.ndarray  # [time, eta and v, point]
    first: int  # the step of the first time
    stride: int  # steps between the times


class Readings(NamedTuple):
    nodes: np.ndarray  # [gauge]
    values: np.ndarray  # [gauge, row, time]
    first: int  # the step of the first time
    counted: tuple[int, int]  # the steps that enter the sums
    sums: np.ndarray  # [3, place]: of eta, of its square, and of the steps spent breaking


_UNDRIVEN = Targets(np.zeros(0, int), np.zeros((0, 2, 0), single), 0, 1)
_UNREAD = Readings(np.zeros(0, int), np.zeros((0, 0, 0), single), 0, (0, 0), np.zeros((3, 0)))


class Tank:
    """A flume's water, from still or from a given eta (nodes) and v (faces)."""

    def __init__(
        self, layout: Layout, eta: np.ndarray | float = 0, v: np.ndarray | float = 0
    ) -> None:
        self.layout, self.iterations = layout, 0
        grid, vertical = grid_of(layout), levels(layout.levels)
        size, rows = len(grid.depth), len(vertical.slope) + 1

        def room(*shape: int) -> np.ndarray:
            return zeros(*shape, size)

        relaxation, surface = room(2), room(2)
        relaxation[0] = at_nodes(layout.relaxation(layout.x))
        relaxation[1] = at_faces(layout.relaxation(layout.faces))
        surface[:] = at_nodes(eta + 0 * layout.x), at_faces(v + 0 * layout.faces, odd=True)
        cells = layout.band.peak / layout.wave_number / np.diff(layout.faces)  # per second
        filtering = at_nodes(FILTER * np.minimum(cells, 1 / layout.step))
        tighter = min(layout.band.peak * layout.step / USUAL_TURN, 1) ** 2
        tolerances = np.maximum(tighter * TOLERANCES, ROUNDING).astype(single)
        g, breaking = single(layout.gravity), breaking_of(layout)
        self.equations = Equations(grid, vertical, breaking, relaxation, filtering, g, tolerances)
        column = Column(room(), room(), room(), room(), room(rows), room(rows))
        scratch = Scratch(room(rows - 1), room(rows - 1), room(7, rows), room(8))
        self.state = State(surface, room(4, rows), column, scratch, room(3, 2), room(3, 2))

    @property
    def elevation(self) -> np.ndarray:
        return self.state.surface[0, GHOSTS : self.equations.grid.wall]

    @property
    def energy(self) -> float:
        """Kinetic and potential, over the density and the width (m^4/s^2)."""
        _steps(self.equations, self.state, _UNDRIVEN, _UNREAD, (0, 1, 1), ZERO)  # solves, and stays
        (grid, vertical, *_), column = self.equations, self.state.column
        U, W = (vertical.weight @ f[: len(vertical.s)] ** 2 for f in (column.U, column.W))
        kinetic = column.face_height * grid.gap * U + column.height * grid.width * W
        twice = kinetic + self.layout.gravity * grid.width * self.state.surface[0] ** 2
        return float(twice[GHOSTS : grid.wall].sum(dtype=float)) / 2

    def run(self, steps: range, targets: Targets = _UNDRIVEN, readings: Readings = _UNREAD) -> None:
        """Read the water at the start of each of these steps, and take it."""
        for first in range(steps.start, steps.stop, STRETCH):
            self._run(first, min(first + STRETCH, steps.stop), targets, readings)

    def _run(self, first: int, stop: int, targets: Targets, readings: Readings) -> None:
        eq, state, parts = self.equations, self.state, 1
        surface, sums = state.surface.copy(), readings.sums.copy()
        step = single(self.layout.step)
        while (count := _steps(eq, state, targets, readings, (first, stop, parts), step)) < 0:
            parts *= 2
            if parts > FINEST:
                raise ConvergenceError(
                    f"the flume's waves near t = {first * step:.0f} s are too violent for potential "
                    "flow, or their troughs reach the bed. Lower them, or deepen the seabed."
                )
            for values in (state.psi, state.stages, *state.column, *state.scratch):
                values[:] = 0
            state.surface[:], readings.sums[:] = surface, sums
            # A stronger filter takes the shortest waves, in which such a failure starts.
            eq = eq._replace(filtering=self.equations.filtering * single(parts))
        self.iterations += count


@subroutine
def _aim(targets: Targets, steps: float, out: np.ndarray) -> None:
    """Cubic interpolation to a time, which is counted in steps."""
    place = (steps - targets.first) / targets.stride
    n = int(place) - 1
    t = single(place - n - 1)
    a, b = -t * (t - 1) * (t - 2) / 6, (t + 1) * (t - 1) * (t - 2) / 2
    c, d = -(t + 1) * t * (t - 2) / 2, (t + 1) * t * (t - 1) / 6
    f = targets.values
    for row in range(2):
        for i, at in enumerate(targets.places):
            out[row, at] = (
                a * f[n, row, i]
                + b * f[n + 1, row, i]
                + c * f[n + 2, row, i]
                + d * f[n + 3, row, i]
            )


@subroutine
def _read(eq: Equations, state: State, readings: Readings, step: int) -> None:
    eta, column, excess, count = (
        state.surface[0],
        state.column,
        eq.breaking.excess,
        len(eq.levels.s),
    )
    n = step - readings.first
    if n >= 0 and n < readings.values.shape[2]:
        for gauge, node in enumerate(readings.nodes):
            out, i = readings.values[gauge], node + GHOSTS
            out[ETA, n], out[BREAKING, n] = eta[i], max(excess[i], excess[i + 1])
            out[SLOPE, n] = mean(column.slope, i - 1) - mean(eq.grid.bed_slope, i - 1)
            for m in range(count):
                out[VELOCITIES + m, n] = mean(column.U[m], i - 1)
                out[VELOCITIES + count + m, n] = column.W[m, i]
    if readings.counted[0] <= step < readings.counted[1]:
        for i in range(len(eta)):
            readings.sums[0, i] += eta[i]
            readings.sums[1, i] += eta[i] * eta[i]
            readings.sums[2, i] += excess[i] > ZERO


@subroutine
def _in_bounds(eta: np.ndarray, depth: np.ndarray) -> bool:
    count = 0
    for i in range(len(eta)):
        count += (eta[i] > (DRIEST - ONE) * depth[i]) & (eta[i] < single(5) * depth[i])
    return count == len(eta)


@kernel_in_place
def _steps(
    eq: Equations,
    state: State,
    targets: Targets,
    readings: Readings,
    span: tuple[int, int, int],
    step: np.float32,
) -> int:
    """From the first step to the stop, each in so many parts. Gives the iterations, or -1."""
    (first, stop, parts), iterations = span, 0
    for n in range(first, stop):
        for part in range(parts):
            for stage in range(3):
                _aim(targets, n + (part + stage / 2) / parts, state.targets[stage])
            for stage in range(4):
                prepare(eq, state, stage, n % 4 == 0)
                v = state.stages[0, 1] if stage else state.surface[1]
                psi, tolerance = state.psi[0], eq.tolerances[stage]
                count = solve(eq.grid, eq.levels, state.column, state.scratch, v, psi, tolerance)
                if count < 0:
                    return -1
                if part + stage == 0:
                    _read(eq, state, readings, n)
                advance(eq, state, stage, step / single(parts))
                iterations += count
            damp(eq, state, step / single(parts))
            if not _in_bounds(state.surface[0], eq.grid.depth):
                return -1
    return iterations
