"""Fatigue damage around every cross-section and tubular joint, counted as a response goes."""

from collections.abc import Sequence

import numpy as np

from simulator.compiled import single
from simulator.solver.forces import ForceGauge
from simulator.solver.joint_envelopes import load_paths
from simulator.solver.response import Block, Solver
from simulator.statistics.counting import Counters, Counting
from simulator.statistics.fatigue import RING, SNCurve, sn_curve
from simulator.strength import concentration
from simulator.strength.joints import JointChecks
from simulator.structure import tube
from simulator.structure.assembly import Structure
from simulator.structure.frame import Frame
from simulator.structure.responses.recovery import Recovery
from simulator.structure.responses.section_forces import COMPONENTS, Stations, section_forces
from simulator.waves.synthesis import overlap

FORCES = ("axial", "moment_y", "moment_z")  # those that give normal stress
SPOT_KINDS = np.array([0, 1, 2, 1, 0, 1, 2, 1])  # of the hot spots: crown, between or saddle


def midlife_tube(frame: Frame, D: np.ndarray, t: np.ndarray, z: np.ndarray) -> tuple:
    """The diameter and wall (m) at levels z, less half the corrosion allowance."""
    lost = frame.allowance(z) / 2
    return D - 2 * lost[:, 0], t - lost.sum(axis=1)


def _law(curve: SNCurve) -> list[float]:
    (m, n), (a, b) = curve.slopes, curve.log_a
    return [curve.factor**m / 10**a, m, curve.factor**n / 10**b, n]


class HotSpots:
    """Eight on the chord and eight on the brace of each simple joint, by Efthymiou's factors.

    The axial force is shared between K, X and Y by its path at each instant. Bending takes the
    largest factor of the classes that the joint's braces allow.
    """

    def __init__(self, frame: Frame, at: Stations) -> None:
        joints = JointChecks(frame, at)
        self.braces, simple = joints.braces, [bool(c.scf.any()) for c in joints.connections]
        self.rows = np.flatnonzero(simple)
        self.connections = [joints.connections[i] for i in self.rows]
        self.skipped = [c for c, known in zip(joints.connections, simple, strict=True) if not known]
        self.stations = self.braces.station[self.rows, 0]
        scf = np.reshape([c.scf for c in self.connections], (-1, 3, 4, 2))
        spots = np.array([[concentration.hot_spots(each) for each in own] for own in scf])
        spots = spots.reshape(-1, 3, 2, 8, 3)  # [brace, class, side, spot, nominal stress]
        self._axial = spots[:, :, :, :3, 0].reshape(-1, 3, 6).transpose(0, 2, 1).astype(single)
        bending = spots[..., 1:] * self._possible()[:, :, None, None, None]
        self._bending = np.take_along_axis(bending, np.abs(bending).argmax(1)[:, None], 1)[:, 0]

    def _possible(self) -> np.ndarray:
        """[brace, class]: K needs another brace on its side, and X one opposite."""
        plane, side = self.braces.plane, self.braces.side
        sides = [side[slice(*plane[i])] == side[i] for i in self.rows]
        return np.reshape([(same.sum() > 1, not same.all(), True) for same in sides], (-1, 3))

    def counters(self, first: int, stress: np.ndarray, seawater: Sequence[bool]) -> Counters:
        """Their own signals start at row `first`; `stress` [station, 2] is 1 / A and 1 / Z."""
        count, (per_area, per_modulus) = len(self.rows), stress[self.stations].T[..., None, None]
        cos, sin = self.braces.turning[self.rows].T[..., None, None]
        inside, outside = np.moveaxis(self._bending, -1, 0) * per_modulus
        weights = [
            per_area + 0 * inside,
            cos * inside - sin * outside,
            sin * inside + cos * outside,
        ]
        axial = first + 3 * np.arange(2 * count).reshape(count, 2, 1) + SPOT_KINDS
        moments = [3 * self.stations[:, None, None] + k + 0 * axial for k in (1, 2)]
        laws = [
            _law(sn_curve("T", wall, seawater[station]))
            for connection, station in zip(self.connections, self.stations, strict=True)
            for wall in connection.walls
        ]
        return Counters(
            np.stack([axial, *moments], -1).reshape(-1, 3),
            np.stack(weights, -1).reshape(-1, 3),
            np.reshape(laws, (-1, 4)).repeat(8, axis=0),
        )

    def signals(self, forces: np.ndarray) -> np.ndarray:
        """Each brace's axial force times its factors, from forces [station, 3, time]."""
        shares = load_paths(self.braces, forces)[self.rows] * forces[self.stations, :1]
        return (self._axial @ shares).reshape(-1, forces.shape[2])


class DamageGauge:
    """Its counters are each station's `RING`, then each station's `FORCES`, then any hot spots."""

    def __init__(
        self,
        solver: Solver,
        structure: Structure,
        at: Stations,
        details: Sequence[tuple[str, bool, float]],
        slope: float,
        joints: bool,
    ) -> None:
        """`details` are each station's curve, whether it is in seawater, and its stress
        concentration. The ranges of the forces are summed to the power `slope`."""
        frame, count = structure.frame, len(at.s)
        rows = (6 * np.arange(count)[:, None] + [COMPONENTS.index(f) for f in FORCES]).ravel()
        whole = section_forces(structure, at, solver.points)
        self.forces = ForceGauge(solver, structure, Recovery(*(p.tocsr()[rows] for p in whole)))  # type: ignore[union-attr]
        self.stations, self.scf = at, np.array([scf for *_, scf in details])
        self.slope = slope
        self.z = frame.position(at.member, at.s)[:, 2]
        D, t = midlife_tube(frame, *frame.tube(at.member, at.s), self.z)
        stress = np.column_stack([1 / tube.area(D, t), D / (2 * tube.second_moment(D, t))])
        laws = [_law(sn_curve(c, wall, *rest)) for (c, *rest), wall in zip(details, t, strict=True)]  # type: ignore[arg-type]
        own = np.arange(3 * count).reshape(count, 3)
        around = np.column_stack([np.ones(len(RING)), np.sin(RING), -np.cos(RING)])
        parts = [
            Counters(
                own.repeat(len(RING), axis=0),
                (stress[:, None, [0, 1, 1]] * around).reshape(-1, 3),
                np.repeat(laws, len(RING), axis=0),
            ),
            Counters(
                own.repeat(3, axis=0),
                np.tile(np.eye(3), (count, 1)),
                np.tile([1, slope, 1, slope], (3 * count, 1)),
            ),
        ]
        self.hot_spots = HotSpots(frame, at) if joints else None
        if self.hot_spots:
            parts.append(self.hot_spots.counters(3 * count, stress, [d[1] for d in details]))
        self.counters = Counters(*map(np.concatenate, zip(*parts, strict=True)))


class Damage:
    """Collects the counts of a gauge from blocks."""

    def __init__(self, gauge: DamageGauge, stored: range, dynamic: bool) -> None:
        self.gauge, self.stored, self.dynamic = gauge, stored, dynamic
        self._counting = Counting(gauge.counters)

    def add(self, block: Block) -> None:
        span, _ = overlap(block.steps, self.stored)
        if count := len(block.steps[span]):
            signals = self.gauge.forces.read(block, span, self.dynamic)
            if (spots := self.gauge.hot_spots) and len(spots.rows):
                signals = np.vstack([signals, spots.signals(signals.reshape(-1, 3, count))])
            self._counting.add(signals)

    def totals(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Damage [station, point], sums of ranges [station, force] and damage [brace, side, spot]."""
        count = len(self.gauge.z)
        ring, ranges, spots = np.split(self._counting.totals, count * np.cumsum([len(RING), 3]))
        return ring.reshape(count, -1), ranges.reshape(count, -1), spots.reshape(-1, 2, 8)
