"""The extremes along a pile or a tower: factored forces, deflection and the soil's reaction."""

import numpy as np
from scipy import sparse

from simulator.compiled import ONE, ZERO, kernel_in_place, single
from simulator.compiled.lanes import WIDTH, aligned, load, padded, store_whole
from simulator.compiled.records import beating
from simulator.structure import bracing
from simulator.structure.assembly import Structure
from simulator.structure.responses.recovery import LoadPoints, Recovery
from simulator.structure.responses.section_forces import Stations

PLAIN, FACTORED, VARYING = range(3)  # the last is the factored increment alone
# Each is the length of a vector of two rows, or else a signed row.
# Rows 0 to 5 are a station's forces, and 6 to 11 those of `movements`.
EXTREMES = {
    "compression": (0, 0, -1, FACTORED),
    "tension": (0, 0, 1, FACTORED),
    "shear": (1, 2, 0, FACTORED),
    "torsion": (3, 3, 0, FACTORED),
    "moment": (4, 5, 0, FACTORED),
    "deflection": (6, 7, 0, PLAIN),
    "rotation": (8, 9, 0, PLAIN),
    "soil_reaction": (10, 11, 0, FACTORED),
    "varying_shear": (1, 2, 0, VARYING),
    "varying_moment": (4, 5, 0, VARYING),
}
_TABLE = np.array(list(EXTREMES.values()), np.int64)


def profile_stations(structure: Structure, at: Stations) -> np.ndarray:
    """Those of a single pile, of an upright tower on a frame, and of piles in soil."""
    frame = structure.frame
    upright = np.abs(frame.axes[:, 2]) > 1 - 1e-9
    chosen = upright & (frame.is_pile | bracing.straight_runs(frame)[1])
    in_soil = frame.position(at.member, at.s)[:, 2] < 1e-6 - frame.water_depth
    piles = np.isin(at.member, structure.mesh.member[structure.mesh.buried]) & bool(frame.soil)
    # Without soil, what lies below the mudline only stands in for a foundation.
    real = frame.position(at.member, at.s)[:, 2] > -frame.water_depth - 1e-6
    return np.flatnonzero((chosen[at.member] & (real | bool(frame.soil))) | (piles & in_soil))


def movements(
    structure: Structure, at: Stations, points: LoadPoints
) -> tuple[Recovery, np.ndarray]:
    """[station and row]: its displacement and rotation in x and y, and the soil's lateral reaction
    (N/m) in the member's y and z; as increments, and in the permanent state."""
    mesh, count, soil = structure.mesh, len(at.s), structure.soil
    dofs = 6 * mesh.connects[at.element, at.end][:, None] + np.array([0, 1, 3, 4])
    rows = 6 * np.arange(count)[:, None] + np.arange(4)
    moved = sparse.csr_array(
        (np.ones(dofs.size), (rows.ravel(), dofs.ravel())), (6 * count, mesh.size)
    )
    held, direct = moved, sparse.csr_array((6 * count, points.rows.shape[0]))
    if soil:
        placed = sparse.kron(soil.lateral_at(at.element, at.end), sparse.eye_array(2), format="coo")
        row = 6 * (placed.row // 2) + 4 + placed.row % 2
        placed = sparse.csr_array((placed.data, (row, placed.col)), (6 * count, placed.shape[1]))
        held, moved = (
            moved + placed @ sparse.diags_array(k.repeat(2)) @ soil.rows
            for k in (structure.permanent_soil, structure.soil_stiffness)
        )
        if soil.soil.nonlinear:  # its relief comes first among the loads
            direct = -placed @ sparse.eye_array(placed.shape[1], direct.shape[1])
    still = sparse.csr_array((6 * count, len(structure.free)))
    return Recovery(
        direct, moved @ structure.expand, still
    ), held @ structure.permanent_displacement


class Profiles:
    """Collects the `peak` [station, extreme], which holds the permanent state."""

    def __init__(self, rows: np.ndarray, permanent: np.ndarray, factors: np.ndarray) -> None:
        """`rows` [station, 2] of the forces hold a station's own and its `movements`, and
        `permanent` is [station, 12]."""
        self.rows, self.factors = rows, factors
        self.permanent = np.ascontiguousarray(permanent[:, _TABLE[:, :2]], single)
        self._largest = np.full(self.permanent.shape[:2], -np.inf, single)

    def add(self, forces: np.ndarray) -> None:
        if len(self.rows):
            sizes = aligned((padded(forces.shape[2]),), single)
            _track(_TABLE, self.rows, self.permanent, self.factors, forces, self._largest, sizes)

    @property
    def peak(self) -> np.ndarray:
        return np.where(_TABLE[:, 2], self._largest, np.sqrt(np.abs(self._largest)))


@kernel_in_place
def _track(
    table: np.ndarray,
    rows: np.ndarray,
    held: np.ndarray,
    factors: np.ndarray,
    f: np.ndarray,
    largest: np.ndarray,
    sizes: np.ndarray,
) -> None:
    """Of a vector, the square of its length is kept. `sizes` is room for one history."""
    for i in range(len(rows)):
        for kind in range(len(table)):
            one, other, sign, factored = table[kind]
            a, b = f[rows[i, one // 6], one % 6], f[rows[i, one // 6], other % 6]
            dead, live = (ONE, ONE) if factored == PLAIN else (factors[0], factors[1])
            dead = ZERO if factored == VARYING else dead
            a0, b0 = dead * held[i, kind, 0], dead * held[i, kind, 1]
            second = ZERO if one == other else ONE
            for n in range(0, len(sizes), WIDTH):
                x, y = a0 + live * load(a, (n,)), b0 + live * load(b, (n,))
                store_whole(sizes, (n,), single(sign) * x if sign else x * x + second * y * y)
            at = beating(sizes, f.shape[2], largest[i, kind])
            if at >= 0:
                largest[i, kind] = sizes[at]
