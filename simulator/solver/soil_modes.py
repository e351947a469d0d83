"""A structure in nonlinear soil, on its lowest modes and a few static shapes of the soil.

The modes are those of the soil's initial stiffness, and what the soil yields is a load on them.
The static shapes give that yielding its inertia and damping. All that is left responds statically,
so a slow load has the exact nonlinear response.
"""

from collections.abc import Callable

import numpy as np
from scipy import linalg, sparse

from simulator.compiled import single
from simulator.compiled.lanes import in_lanes
from simulator.compiled.products import product
from simulator.loads.loading import Loading
from simulator.solver.integrator import Integrator, Motion, resolved_steps
from simulator.solver.modal import ModalIntegrator, Recurrence, Yielding
from simulator.solver.newmark import damping_matrix
from simulator.solver.nonlinear_soil import SoilRelief, require
from simulator.structure.assembly import Structure
from simulator.structure.eigen import Modes

SLIGHT = 1e-3  # a shape is left out below this share of inertia at the highest mode's frequency

WARPED = 1.0  # radians in a step, up to which a mode's period is made exact


def modal_integrator(
    structure: Structure, modes: Modes, points: sparse.sparray, step: float
) -> Integrator:
    yields = structure.frame.soil and structure.frame.soil.nonlinear
    return (SoilModalIntegrator if yields else ModalIntegrator)(structure, modes, points, step)


def with_soil_shapes(structure: Structure, modes: Modes) -> Modes:
    """The modes, and Ritz vectors of those responses to the soil's forces that move most mass."""
    assert structure.soil is not None
    K, M, omega = structure.K, structure.M, modes.omega
    loads = (structure.soil.rows @ structure.expand).T.toarray()
    loads *= np.sqrt(structure.soil_stiffness.repeat(2))
    beyond = structure.factor.solve(loads) - modes.shapes / omega**2 @ (modes.shapes.T @ loads)
    inertia, mixes = linalg.eigh(beyond.T @ (M @ beyond))
    kept = inertia * omega[-1] ** 2 > SLIGHT
    basis = np.hstack([modes.shapes, beyond @ mixes[:, kept] / np.sqrt(inertia[kept])])
    squares, mixes = linalg.eigh(basis.T @ (K @ basis), basis.T @ (M @ basis))
    return Modes(np.sqrt(squares), basis @ mixes)


def trapezoid(omega: np.ndarray, damping: np.ndarray, step: float) -> Recurrence:
    """Newmark's average acceleration. Unlike the exact step, it stays stable when a load takes
    stiffness from a shape whose period is under two steps.

    Each mode's clock is set so that its period is exact, as far as the step resolves it. That
    amounts to a change of its mass, and so keeps the rule stable.
    """
    m = len(omega)
    I, nil = np.eye(m), np.zeros((m, m))
    angle = np.minimum(omega * step, WARPED) / 2
    half = step / 2 * np.tan(angle) / angle
    damping = damping * np.sqrt(np.outer(half, half))
    rates = np.block([[nil, I * half], [-np.diag(omega**2 * half), -damping]])
    load = np.vstack([nil, I * half])
    rule = np.linalg.solve(np.eye(2 * m) - rates, np.hstack([np.eye(2 * m) + rates, load])).T
    return Recurrence(rule.copy(), rule[2 * m :].copy())


class SoilModalIntegrator(ModalIntegrator):
    """An `Integrator` whose `Motion` has the soil's relief first among its forces."""

    def __init__(
        self, structure: Structure, modes: Modes, points: sparse.sparray, step: float
    ) -> None:
        self.stride = resolved_steps(modes.omega, step)
        (C, U, c), modes = damping_matrix(structure, modes), with_soil_shapes(structure, modes)
        omega, shapes = modes
        damping = shapes.T @ (C @ shapes) + shapes.T @ U * c @ (U.T @ shapes)
        self._prepare(structure, modes, points, damping, trapezoid(omega, damping, step))

        def beyond(loads: np.ndarray) -> np.ndarray:
            return structure.factor.solve(loads) - shapes / omega**2 @ (shapes.T @ loads)

        def within_a_step(loads: np.ndarray) -> np.ndarray:
            return beyond(loads) + shapes @ self._rule.forced[:, : len(omega)].T @ (
                shapes.T @ loads
            )

        self.soil = SoilRelief(structure, within_a_step)
        in_soil = (self.soil.rows @ shapes).T
        self._in_soil = in_lanes(in_soil)
        moved = structure.expand @ beyond(self.soil.rows.T.toarray())
        self._moves_soil = np.ascontiguousarray((points @ moved).T, single)
        self.shapes = np.hstack([in_soil, self.shapes])

    def start(self) -> Callable[[Loading], Motion]:
        state, settling = self._at_rest(), self.soil.start()

        def advance(loading: Loading) -> Motion:
            reliefs = product(self._moves_soil, loading.force.reshape(-1, loading.force.shape[2]))
            soil = Yielding(self.soil.ground, settling, self._in_soil, reliefs)
            motion, held = self._step(state, loading, True, soil)
            require(held)
            return motion._replace(force=np.vstack([reliefs, motion.force]))

        return advance
