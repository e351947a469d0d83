"""The lowest modes, stepped exactly for a load that is linear over each step.

The recurrence is stable at any step and has no period error. It holds the whole modal damping
matrix, so damping that differs by part is not approximated. The modes that are left out respond
statically (the mode-acceleration method).
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.linalg import expm

from simulator.compiled import inline, kernel_in_place, single
from simulator.compiled.lanes import (
    WIDTH,
    Lanes,
    aligned,
    in_lanes,
    load_whole,
    narrowed,
    padded,
    spread,
    store,
    store_whole,
    total,
)
from simulator.compiled.products import product
from simulator.loads.loading import Loading
from simulator.solver.coupling import couple, drain, empty_tile, fill, modal_loads
from simulator.solver.integrator import Motion, resolved_steps
from simulator.solver.nonlinear_soil import Ground, Settling, settle
from simulator.structure.assembly import Structure
from simulator.structure.eigen import Modes
from simulator.structure.responses.recovery import Recovery

_UNDAMPED = np.empty((0, 0), single)  # never read; None would compile the stepper a second time


class Recurrence(NamedTuple):
    """With y = (q, q', p): the next y is y @ carried + (the next p) @ forced."""

    carried: np.ndarray  # [3 modes, 2 modes]
    forced: np.ndarray  # [modes, 2 modes]


class Yielding(NamedTuple):
    """Nonlinear soil over one block, by its springs' directions."""

    ground: Ground
    state: Settling
    shapes: np.ndarray  # [mode, direction], in whole lanes
    movements: np.ndarray  # [direction, time]: what the load gives beyond the modes; then reliefs


class _State(NamedTuple):
    moved: np.ndarray  # (q, q'), in whole lanes
    load: np.ndarray  # p
    feedback: np.ndarray  # the part of p that the motion adds


def recurrence(omega: np.ndarray, damping: np.ndarray, step: float) -> Recurrence:
    """The exact step of q'' + damping q' + omega^2 q = p."""
    m = len(omega)
    W, I, nil = np.diag(omega) * step, np.eye(m), np.zeros((m, m))
    # The rates, per step, of (omega q, q', p dt, its change over the step).
    system = np.block(
        [[nil, W, nil, nil], [-W, -damping * step, I, nil], [nil, nil, nil, I], [nil] * 4]
    )
    scale = np.r_[omega, np.ones(m), np.full(2 * m, step)]
    rule = (expm(system) * scale / scale[:, None])[: 2 * m].T if m else system
    rule[2 * m : 3 * m] -= rule[3 * m :]
    return Recurrence(rule[: 3 * m].copy(), rule[3 * m :].copy())


class ModalIntegrator:
    """An `Integrator`. `points` is [load direction, dof]."""

    def __init__(
        self, structure: Structure, modes: Modes, points: sparse.sparray, step: float
    ) -> None:
        self.stride = resolved_steps(modes.omega, step)
        damping = structure.modal_damping(modes)
        self._prepare(structure, modes, points, damping, recurrence(modes.omega, damping, step))

    def _prepare(
        self,
        structure: Structure,
        modes: Modes,
        points: sparse.sparray,
        damping: np.ndarray,
        rule: Recurrence,
    ) -> None:
        self.modes, omega = modes, modes.omega
        self._rule = Recurrence(*(in_lanes(part) for part in rule))
        self.shapes = (points @ (structure.expand @ modes.shapes)).T  # [mode, load direction]
        self._shapes = np.ascontiguousarray(self.shapes, single)
        by_axis = self._shapes.reshape(len(omega), points.shape[0] // 2, 2).transpose(0, 2, 1)
        self._by_axis = in_lanes(by_axis)
        self._acceleration = np.hstack([-np.diag(omega**2), -damping, np.eye(len(omega))])

    def on_coordinates(self, operator: Any) -> np.ndarray:
        if not len(self.modes.omega):
            return np.zeros((operator.shape[0], 0), single)
        return np.ascontiguousarray(operator @ self.modes.shapes, single)

    def project(self, recovery: Recovery, static: np.ndarray) -> Recovery:
        displacement = recovery.displacement @ self.modes.shapes
        omitted = static - displacement / self.modes.omega**2 @ self.shapes
        acceleration = recovery.acceleration @ self.modes.shapes
        return Recovery(np.ascontiguousarray(omitted, single), displacement, acceleration)

    def start(self) -> Callable[[Loading], Motion]:
        state, started = self._at_rest(), False

        def advance(loading: Loading) -> Motion:
            nonlocal started
            motion, _ = self._step(state, loading, started, None)
            started = True
            return motion

        return advance

    def _at_rest(self) -> _State:
        m = len(self.modes.omega)
        return _State(in_lanes(np.zeros(2 * m)), np.zeros(m), np.zeros(m))

    def _step(
        self, state: _State, loading: Loading, started: bool, soil: Yielding | None
    ) -> tuple[Motion, bool]:
        """The flag says whether the soil held."""
        (points, _, count), m = loading.force.shape, len(self.modes.omega)
        force, velocity, drag = (np.ascontiguousarray(part, single) for part in loading[:3])
        damping = (
            _UNDAMPED if loading.damping is None else np.ascontiguousarray(loading.damping, single)
        )
        modal = product(self._shapes, force.reshape(-1, count))
        work = _Work(
            coupled=aligned((points, 2, count), single),
            states=np.empty((count, 3 * m)),
            tile=empty_tile(loading),
            stepped=in_lanes(state.moved),
            plain=aligned((2, padded(2 * m)), single),
            relief=np.zeros(m),
        )
        given = _Load(force, velocity, drag, damping, modal, self._by_axis)
        held = _step_modes(self._rule, given, state, started, soil, work)
        y = work.states.T
        return Motion(work.coupled.reshape(-1, count), y[:m], self._acceleration @ y), held


class _Load(NamedTuple):
    force: np.ndarray  # these four are those of a `Loading`
    velocity: np.ndarray
    drag: np.ndarray
    damping: np.ndarray
    modal: np.ndarray  # [mode, time], on a structure that stands still
    shapes: np.ndarray  # [mode, axis, point]


class _Work(NamedTuple):
    coupled: np.ndarray  # [point, 2, time]: the load with the motion's effect
    states: np.ndarray  # [time, 3 modes]: y
    tile: np.ndarray
    stepped: np.ndarray  # the next (q, q'), before its correction
    plain: np.ndarray  # those, and the new feedback, in single precision
    relief: np.ndarray  # [mode]: the soil's part of p


@inline
def _add_product(summed: np.ndarray, vector: np.ndarray, matrix: np.ndarray) -> None:
    for j in range(0, matrix.shape[1], WIDTH):
        found = load_whole(summed, (j,))
        for i in range(len(matrix)):
            found += vector[i] * load_whole(matrix, (i, j))
        store_whole(summed, (j,), found)


@inline
def _predicted(rule: Recurrence, state: _State, modal: np.ndarray, n: int, j: int) -> Lanes:
    """The next (q, q') from lane j on, with the last feedback."""
    (carried, forced), (moved, p, feedback), modes = rule, state, len(state.load)
    a = b = c = d = spread(0.0)  # so that no sum waits for another
    for m in range(modes):
        a += moved[m] * load_whole(carried, (m, j))
        b += moved[modes + m] * load_whole(carried, (modes + m, j))
        c += p[m] * load_whole(carried, (2 * modes + m, j))
        d += (modal[m, n] + feedback[m]) * load_whole(forced, (m, j))
    return (a + b) + (c + d)


@inline
def _yield(soil: Yielding, n: int, forced: np.ndarray, stepped: np.ndarray, p: np.ndarray) -> bool:
    """Add the soil's relief to the step, and give its modal load p."""
    movement, relief = soil.state.linear, soil.state.past[0]
    for j in range(len(soil.movements)):
        movement[j] = soil.movements[j, n]
    _add_product(movement, stepped, soil.shapes)
    held = settle(soil.ground, soil.state)
    for m in range(len(p)):
        work = spread(0.0)
        for j in range(0, len(relief), WIDTH):
            work += load_whole(soil.shapes, (m, j)) * load_whole(relief, (j,))
        p[m] = total(work)
    _add_product(stepped, p, forced)
    for j in range(len(soil.movements)):
        soil.movements[j, n] = relief[j]
    return held


@kernel_in_place
def _step_modes(
    rule: Recurrence,
    given: _Load,
    state: _State,
    started: bool,
    soil: Yielding | None,
    arrays: _Work,
) -> bool:
    """Each step is taken with the last feedback, which gives the points' velocity. The drag at
    that velocity then corrects the step."""
    coupled, states, tile, stepped, plain, relief = arrays
    (force, velocity, drag, damping, modal, shapes), (moved, p, feedback) = given, state
    modes, count = len(p), len(states)
    rates, fed = plain[0, modes : 2 * modes], plain[1, :modes]
    for n in range(count):
        moving, i = started or n > 0, n % WIDTH
        if i == 0:
            fill(tile, velocity, drag, damping, n)
        for j in range(0, len(stepped) * moving, WIDTH):
            store_whole(stepped, (j,), _predicted(rule, state, modal, n, j))
        if soil is not None:  # noqa: SIM102 (only thus does Numba leave it out)
            if not _yield(soil, n, rule.forced, stepped, relief):
                return False
        for j in range(0, len(stepped), WIDTH):
            store_whole(plain, (0, j), narrowed(load_whole(stepped, (j,))))
        couple(tile, i, shapes, rates)
        modal_loads(tile, i, shapes, fed)
        for j in range(0, len(stepped), WIDTH):
            corrected = load_whole(stepped, (j,))
            for m in range(modes * moving):
                corrected += (fed[m] - feedback[m]) * load_whole(rule.forced, (m, j))
            store_whole(moved, (j,), corrected)
            store(states, (n, j), corrected)
        for m in range(modes):
            feedback[m] = fed[m]
            states[n, 2 * modes + m] = p[m] = modal[m, n] + relief[m] + fed[m]
        if i == WIDTH - 1 or n == count - 1:
            drain(tile, force, n - i, coupled)
    return True
