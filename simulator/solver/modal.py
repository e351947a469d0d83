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
from simulator.compiled.lanes import WIDTH, Lanes, aligned, in_lanes, load, padded, spread, store
from simulator.compiled.products import product
from simulator.loads.loading import Loading
from simulator.solver.coupling import couple, drain, empty_tile, fill, modal_loads
from simulator.solver.integrator import Motion, resolved_steps
from simulator.solver.nonlinear_soil import Ground, Settling, settle
from simulator.structure.assembly import Structure
from simulator.structure.eigen import Modes
from simulator.structure.responses.recovery import Recovery


class Recurrence(NamedTuple):
    """With y = (q, q', p): the next y is y @ carried + (the next p) @ forced."""

    carried: np.ndarray  # [3 modes, 2 modes]
    forced: np.ndarray  # [modes, 2 modes]


class Yielding(NamedTuple):
    """Nonlinear soil over one block. Its springs' directions run along the last axis."""

    ground: Ground
    state: Settling
    shapes: np.ndarray  # [mode, direction]
    movements: np.ndarray  # [time, direction]: what the load gives beyond the modes; then reliefs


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
        m = len(self.modes.omega)
        y, feedback, started = np.zeros(3 * m), np.zeros(m), False

        def advance(loading: Loading) -> Motion:
            nonlocal started
            forces, states, _ = self._step(y, feedback, loading, started, None)
            started = True
            return Motion(forces, states.T[:m], self._acceleration @ states.T)

        return advance

    def _step(
        self,
        y: np.ndarray,
        feedback: np.ndarray,
        loading: Loading,
        started: bool,
        soil: Yielding | None,
    ) -> tuple[np.ndarray, np.ndarray, bool]:
        """The coupled forces, each step's y, and whether the soil held. The `feedback` is what
        the motion adds to the modal load."""
        (points, _, count), m = loading.force.shape, len(feedback)
        force, velocity, drag, damping = (
            np.ascontiguousarray(loading.drag if part is None else part, single) for part in loading
        )
        modal = product(self._shapes, force.reshape(-1, count))
        work = _Work(
            *(aligned((points, 2, count), single), np.empty((count, 3 * m)), empty_tile(loading)),
            *(aligned((padded(2 * m),), float), np.empty((2, m), single), np.empty((2, m))),
        )
        given = _Load(force, velocity, drag, damping, modal, self._by_axis)
        held = _step_modes(self._rule, given, y, feedback, started, soil, work)
        return work.coupled.reshape(-1, count), work.states, held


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
    stepped: np.ndarray  # (q, q')
    plain: np.ndarray  # [2, mode]: q' and the new feedback, in single precision
    loads: np.ndarray  # [2, mode]: p and its correction


@inline
def _times(vector: np.ndarray, matrix: np.ndarray, j: int) -> Lanes:
    """vector @ matrix from column j on."""
    even = odd = spread(0.0)  # two sums, so that neither waits
    for i in range(1, len(matrix), 2):
        even += vector[i - 1] * load(matrix, (i - 1, j))
        odd += vector[i] * load(matrix, (i, j))
    if len(matrix) % 2:
        odd += vector[len(matrix) - 1] * load(matrix, (len(matrix) - 1, j))
    return even + odd


@inline
def _add_product(summed: np.ndarray, vector: np.ndarray, matrix: np.ndarray) -> None:
    for j in range(0, matrix.shape[1], WIDTH):
        store(summed, (j,), load(summed, (j,)) + _times(vector, matrix, j))


@kernel_in_place
def _step_modes(
    rule: Recurrence,
    given: _Load,
    y: np.ndarray,
    feedback: np.ndarray,
    started: bool,
    soil: Yielding | None,
    arrays: _Work,
) -> bool:
    """Each step is taken with the last feedback, which gives the points' velocity. The drag at
    that velocity then corrects the step."""
    (carried, forced), (coupled, states, tile, stepped, plain, loads) = rule, arrays
    force, velocity, drag, damping, modal, shapes = given
    modes, count, p, correction = len(feedback), len(states), loads[0], loads[1]
    rates, fed = plain[0], plain[1]
    for n in range(count):
        moving, i = started or n > 0, n % WIDTH
        if i == 0:
            fill(tile, velocity, drag, damping, n)
        for m in range(modes):
            p[m] = modal[m, n] + feedback[m]
        for j in range(0, len(stepped), WIDTH):
            after = _times(y, carried, j) + _times(p, forced, j) if moving else spread(0.0)
            store(stepped, (j,), after)
        if soil is not None:
            movement, relief = soil.movements[n], soil.state.past[0]
            _add_product(movement, stepped, soil.shapes)
            if not settle(soil.ground, soil.state, movement):
                return False
            for m in range(modes):
                work = 0.0
                for j in range(len(relief)):
                    work += soil.shapes[m, j] * relief[j]
                correction[m] = work
                p[m] += work
            _add_product(stepped, correction, forced)
            for j in range(len(relief)):
                movement[j] = relief[j]

        for m in range(modes):
            rates[m] = stepped[modes + m]
        couple(tile, i, shapes, rates)
        modal_loads(tile, i, shapes, fed)
        for m in range(modes):
            correction[m], feedback[m] = fed[m] - feedback[m], fed[m]
        if moving:
            _add_product(stepped, correction, forced)
        for m in range(modes):
            states[n, m] = y[m] = stepped[m]
            states[n, modes + m] = y[modes + m] = stepped[modes + m]
            states[n, 2 * modes + m] = y[2 * modes + m] = p[m] + correction[m]
        if i == WIDTH - 1 or n == count - 1:
            drain(tile, force, n - i, coupled)
    return True
