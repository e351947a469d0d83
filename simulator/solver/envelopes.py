"""The extremes of every cross-section over time, each with the forces of its instant."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from simulator.compiled import ONE, ZERO, inline, kernel_in_place, single, subroutine
from simulator.compiled.lanes import (
    WIDTH,
    aligned,
    highest,
    load,
    load_whole,
    padded,
    spread,
    store_whole,
)
from simulator.compiled.records import beating
from simulator.solver.forces import ForceGauge
from simulator.solver.joint_envelopes import JointEnvelopes
from simulator.solver.profiles import Profiles, movements, profile_stations
from simulator.solver.response import Block, Solver
from simulator.strength import iso19902, shells
from simulator.strength.buckling import Push
from simulator.strength.hydrostatic import PressingWave
from simulator.strength.iso19902 import von_mises
from simulator.strength.joints import JointChecks
from simulator.strength.members import SHELL, TUBE, MemberChecks, shell_terms, tube_terms
from simulator.structure import tube
from simulator.structure.assembly import Structure
from simulator.structure.responses import section_forces
from simulator.structure.responses.piles import piles_of
from simulator.structure.responses.recovery import Recovery
from simulator.waves.synthesis import overlap

EXTREMES = ("tension", "compression", "shear", "torsion", "bending", "stress", "utilisation")


class Sections(NamedTuple):
    """What the kernel needs of each station."""

    permanent: np.ndarray  # [station, component]
    capacities: np.ndarray  # as a tube
    stress: np.ndarray  # 1 / A, 1 / Z, hoop stress
    factors: np.ndarray  # on the permanent and the varying forces, in the check
    method: np.ndarray = np.zeros(0, np.int64)  # these three are those of `Checks`
    wet: np.ndarray = np.zeros((0, 6), single)
    shell: np.ndarray = np.zeros((0, 12), single)


class MemberGauge:
    """Section forces [station, component, time], then the reactions, as increments."""

    def __init__(
        self,
        solver: Solver,
        structure: Structure,
        factors: tuple[float, float],
        pressing: Sequence[Push] = (),
        wave: PressingWave | None = None,
    ) -> None:
        """`pressing` are loads under which the frame might sway, besides its weight. The `wave`
        adds to the water's pressure."""
        frame, points, self.factors = structure.frame, solver.points, factors
        self.stations = at = section_forces.stations_of(structure.mesh)
        support, self.permanent_reactions = section_forces.reactions(structure, points)
        self.profile = profile_stations(structure, at)
        along = section_forces.Stations(*(a[self.profile] for a in at))
        moved, self._moved = movements(structure, along, points)
        forces = section_forces.section_forces(structure, at, points)
        parts = zip(forces, support, moved, strict=True)
        self.piles, self.joints = piles_of(structure), JointChecks(frame, at)
        self._count = len(at.s) + len(self.piles.name)
        stacked = Recovery(*(sparse.vstack(each, format="csr") for each in parts))
        self._forces = ForceGauge(solver, structure, stacked)
        self.diameter, self.thickness = frame.tube(at.member, at.s)
        self.position = frame.position(at.member, at.s)
        self.checks = MemberChecks(structure, at, factors[0], pressing, wave)
        self.buckling_length, self.in_range = self.checks.buckling_length, self.checks.faults == ""
        D, t, checks = self.checks.diameter, self.checks.thickness, self.checks.checks
        sealed = ~np.array([m.flooded for m in frame.members])[at.member]
        depth = structure.water_level - np.clip(
            self.position[:, 2], -frame.water_depth, structure.water_level
        )
        hoop = -structure.water_density * structure.gravity * depth * sealed * (D - t) / (2 * t)
        self.sections = Sections(
            section_forces.permanent_section_forces(structure, at).astype(single),
            checks.tube,
            np.column_stack([1 / tube.area(D, t), D / (2 * tube.second_moment(D, t)), hoop]).astype(
                single
            ),
            np.array(factors, single),
            checks.method,
            checks.wet,
            checks.shell,
        )

    def profiles(self) -> Profiles:
        rows = np.column_stack([self.profile, self._count + np.arange(len(self.profile))])
        permanent = np.hstack([self.sections.permanent[self.profile], self._moved.reshape(-1, 6)])
        return Profiles(rows, permanent, self.sections.factors)

    def read(self, block: Block, span: slice, dynamic: bool) -> np.ndarray:
        """[station and then footing, component, time] over a span of the block."""
        return self.read_all(block, span, dynamic)[: self._count]

    def read_all(self, block: Block, span: slice, dynamic: bool) -> np.ndarray:
        """As `read`, and then the `movements` of the profile's stations."""
        forces = self._forces.read(block, span, dynamic)
        return forces.reshape(-1, 6, forces.shape[1])


class Envelopes:
    """Collects extremes [station, extreme] from blocks, and the histories of the `kept` stations
    and the reactions. The extremes include the `permanent` state; the histories do not. With it,
    the joints are checked and the profile of a pile or tower is collected too."""

    def __init__(
        self,
        gauge: MemberGauge,
        stored: range,
        dynamic: bool,
        kept: np.ndarray,
        permanent: bool = True,
    ) -> None:
        self.gauge, self.stored, self.dynamic = gauge, stored, dynamic
        self.sections = gauge.sections._replace(
            permanent=gauge.sections.permanent * single(permanent)
        )
        count = len(gauge.stations.s)
        self.peak = np.full((count, len(EXTREMES)), -np.inf, single)
        self.step = np.zeros(self.peak.shape, np.int64)
        self.forces = np.zeros((*self.peak.shape, 6), single)
        self._rows = np.r_[kept, count + np.arange(len(gauge.permanent_reactions) // 6)].astype(int)
        self._histories = np.empty((len(stored), len(self._rows), 6), single)
        self.histories, self.reactions = np.split(self._histories, [len(kept)], axis=1)
        self.joints = JointEnvelopes(
            gauge.joints.braces, self.sections.permanent, self.sections.factors
        )
        self.profiles, self._designing = gauge.profiles(), permanent

    def add(self, block: Block) -> None:
        span, place = overlap(block.steps, self.stored)
        if steps := block.steps[span]:
            forces = self.gauge.read_all(block, span, self.dynamic)
            sizes = aligned((len(EXTREMES), padded(len(steps)) + WIDTH), single)
            _track(self.sections, forces, steps.start, self.peak, self.step, self.forces, sizes)
            if self._designing:
                self.joints.add(forces, steps.start)
                self.profiles.add(forces)
            self._histories[place] = forces[self._rows].transpose(2, 0, 1)


@inline
def _squares(f: np.ndarray, n: int, held: tuple, live: np.float32) -> tuple:
    """From step n on: the axial force, the torque's size, and the squares of the shear and moment."""
    Vy, Vz = held[1] + live * load(f, (1, n)), held[2] + live * load(f, (2, n))
    My, Mz = held[4] + live * load(f, (4, n)), held[5] + live * load(f, (5, n))
    N, T = held[0] + live * load(f, (0, n)), abs(held[3] + live * load(f, (3, n)))
    return N, Vy * Vy + Vz * Vz, T, My * My + Mz * Mz


@inline
def _times(factor: np.float32, f: np.ndarray) -> tuple:
    return factor * f[0], factor * f[1], factor * f[2], factor * f[3], factor * f[4], factor * f[5]


@subroutine
def _put(
    sections: Sections, i: int, plain: tuple, factored: tuple, sizes: np.ndarray, n: int
) -> None:
    """The `EXTREMES` of station i, from its `_squares` without and with the factors."""
    N, V, T, M = plain[0], np.sqrt(plain[1]), plain[2], np.sqrt(plain[3])
    per_area, per_modulus, hoop = sections.stress[i]
    found = N, -N, V, T, M, von_mises(N, V, T, M, (per_area, per_modulus, hoop))
    for kind in range(len(found)):
        store_whole(sizes, (kind, n), found[kind])
    N, V, T, M = factored[0], np.sqrt(factored[1]), factored[2], np.sqrt(factored[3])
    checked = spread(ZERO)
    if sections.method[i] == TUBE:
        per, wet = tube_terms(sections.capacities[i], sections.wet[i])
        checked = iso19902.utilisation(N, V, T, M, per, wet)
    elif sections.method[i] == SHELL:
        checked = shells.utilisation(N, V, T, M, shell_terms(sections.shell[i]))
    store_whole(sizes, (6, n), checked)


@inline
def _largest(a: tuple, b: tuple) -> tuple:
    return max(a[0], b[0]), max(a[1], b[1]), max(a[2], b[2]), max(a[3], b[3])


@subroutine
def _may_beat(
    sections: Sections, i: int, f: np.ndarray, permanent: tuple, peak: np.ndarray, sizes: np.ndarray
) -> bool:
    """Most blocks set no record even if their largest forces are taken to act together. That
    bounds a tube's checks, which rise with each force and towards both ends of the axial one."""
    (held, weighted), live = permanent, sections.factors[1]
    plain, factored = _squares(f, 0, held, ONE), _squares(f, 0, weighted, live)
    least, least_factored = plain[0], factored[0]
    for n in range(WIDTH, f.shape[1], WIDTH):
        a, b = _squares(f, n, held, ONE), _squares(f, n, weighted, live)
        plain, factored = _largest(plain, a), _largest(factored, b)
        least, least_factored = min(least, a[0]), min(least_factored, b[0])
    _put(sections, i, plain, factored, sizes, 0)
    _put(sections, i, (least,) + plain[1:], (least_factored,) + factored[1:], sizes, WIDTH)  # noqa: RUF005
    beyond = spread(-ONE)
    for kind in range(len(peak)):
        bound = max(load_whole(sizes, (kind, 0)), load_whole(sizes, (kind, WIDTH)))
        beyond = max(beyond, bound - peak[kind])
    return highest(beyond) > ZERO


@kernel_in_place
def _track(
    sections: Sections,
    f: np.ndarray,
    first: int,
    peak: np.ndarray,
    step: np.ndarray,
    forces: np.ndarray,
    sizes: np.ndarray,
) -> None:
    """`f` is [station, component, time], and `sizes` is room for [extreme, time]."""
    dead, live = sections.factors
    for i in range(len(peak)):
        held, weighted = _times(ONE, sections.permanent[i]), _times(dead, sections.permanent[i])
        screened = sections.method[i] != SHELL
        if screened and not _may_beat(sections, i, f[i], (held, weighted), peak[i], sizes):
            continue
        for n in range(0, f.shape[2], WIDTH):
            plain, factored = _squares(f[i], n, held, ONE), _squares(f[i], n, weighted, live)
            _put(sections, i, plain, factored, sizes, n)
        for kind in range(len(sizes)):
            at = beating(sizes[kind], f.shape[2], peak[i, kind])
            if at >= 0:
                peak[i, kind], step[i, kind] = sizes[kind, at], first + at
                for component in range(6):
                    forces[i, kind, component] = (
                        sections.permanent[i, component] + f[i, component, at]
                    )
