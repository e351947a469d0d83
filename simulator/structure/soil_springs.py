"""Soil as springs along the buried members."""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse

from simulator.compiled import inline, kernel, log
from simulator.errors import InputError
from simulator.soil.api_curves import Q_Z, Soil
from simulator.soil.place import GROWTH, MOVED, SAMPLES, SMALLEST, Place
from simulator.structure.eigen import factorise
from simulator.structure.graph import groups
from simulator.structure.mesh import GAUSS, Mesh
from simulator.structure.timoshenko import shape_functions, span_interpolation, tilt_functions

FAILED = 0.5  # diameters of movement at which the soil is taken to have failed
PER_LOG = 0.5 / np.log(GROWTH)  # samples of a curve, per unit of the log of a squared movement
FAILED_SAMPLE = np.log(FAILED / SMALLEST) / np.log(GROWTH)


class Curves(NamedTuple):
    """Springs that act along the movement of a point with two directions."""

    diameter: np.ndarray  # [spring]
    secant: np.ndarray  # [spring, sample], N/m
    one_way: np.ndarray  # [spring]: a tip resists only a positive movement
    # [pair, 2]: a spring whose secant is per unit of another's force, and that other
    rubbing: np.ndarray = np.zeros((0, 2), np.int64)


@kernel
def secants(curves: Curves, y: np.ndarray) -> np.ndarray:
    """Force over movement (N/m) of each spring, at movements [spring and direction]."""
    k = np.empty(len(curves.diameter))
    fill_secants(curves, y, k)
    return k


@inline
def fill_secants(curves: Curves, y: np.ndarray, k: np.ndarray) -> bool:
    """As `secants`, into k. It says whether a spring has failed."""
    diameter, table, one_way, rubbing = curves
    most = 0.0
    for i in range(len(diameter)):
        square = (y[2 * i] ** 2 + y[2 * i + 1] ** 2) / diameter[i] ** 2
        k[i] = log(min(max(square / SMALLEST**2, 1.0), 1e30)) * PER_LOG
    for i in range(len(diameter)):
        most, place = max(most, k[i]), min(k[i], SAMPLES - 1.001)
        row = np.uint32(place) if place > 0 else np.uint32(0)
        k[i] = table[i, row] + (place - row) * (table[i, row + np.uint32(1)] - table[i, row])
        if one_way[i] and y[2 * i] < 0:
            k[i] = 0
    for pair in range(len(rubbing)):
        i, j = rubbing[pair, 0], rubbing[pair, 1]
        k[i] *= k[j] * np.sqrt(y[2 * j] ** 2 + y[2 * j + 1] ** 2)
    return most > FAILED_SAMPLE


class _Set(NamedTuple):
    """Springs of one kind, at the fractions s of members."""

    member: np.ndarray
    s: np.ndarray
    directions: np.ndarray  # [every member, 2, 3]
    diameter: np.ndarray | None  # None if they resist tilting
    resistance: np.ndarray  # [spring, sample]

    def spans(self, mesh: Mesh) -> sparse.csr_array:
        where = self.member.repeat(2), self.s.repeat(2), self.directions[self.member].reshape(-1, 3)
        functions = tilt_functions if self.diameter is None else shape_functions
        return span_interpolation(mesh, *where, functions)


def _sampled(places: list[Place], curve: Callable[[Place], np.ndarray]) -> np.ndarray:
    return np.reshape([curve(place) for place in places], (-1, SAMPLES))


class SoilSprings:
    """p-y and t-z springs at the buried elements' Gauss points, and Q-z springs at the supports.

    The p-y springs come first, two to an element.
    """

    def __init__(self, soil: Soil, mesh: Mesh) -> None:
        self.soil, self.mesh, frame = soil, mesh, mesh.frame
        element = np.flatnonzero(mesh.buried).repeat(2)
        member = mesh.member[element]
        s = mesh.span[element, 0] + np.diff(mesh.span[element])[:, 0] * np.resize(
            GAUSS, len(element)
        )
        length = mesh.length[element] / 2
        tip_member, tip_s = self._tips()
        toes = -frame.water_depth - frame.position(tip_member, tip_s)[:, 2]
        pile = groups(mesh.connects[element], len(mesh.nodes))
        deepest = np.zeros(len(pile))
        np.maximum.at(deepest, pile, -frame.water_depth - mesh.nodes[:, 2])
        along = self._places(member, s, deepest[pile[mesh.connects[element, 0]]])
        tips = self._places(tip_member, tip_s, toes)

        lateral = _sampled(along, lambda place: place.lateral(soil.cyclic)) * length[:, None]
        axial = _sampled(along, Place.friction) * length[:, None]
        self.shaft = self._by_pile(element, axial.max(axis=1))  # N, by support
        walls = frame.tube(tip_member, tip_s)[1]
        self.tip = np.array(
            [p.bearing(*each) for p, *each in zip(tips, walls, self.shaft, strict=True)]
        )
        down = frame.axes * -np.where(frame.axes[:, 2:] < 0, -1, 1)
        lengthwise, D = np.stack([down, 0 * down], axis=1), frame.tube(member, s)[0]
        tip_D = frame.tube(tip_member, tip_s)[0]
        bearing = np.outer(self.tip, np.interp(MOVED, *Q_Z))
        sets = [
            _Set(member, s, frame.normals, D, lateral),
            _Set(member, s, lengthwise, D, axial),
            _Set(tip_member, tip_s, lengthwise, tip_D, bearing),
        ]
        # PISA adds a moment along the shaft, and a shear and a moment at the base.
        on, at = (np.flatnonzero([p.pisa is not None for p in each]) for each in (along, tips))
        moment = _sampled([along[i] for i in on], Place.moment) * length[on, None]
        based = [tips[i] for i in at]
        base = tip_member[at], tip_s[at], frame.normals
        sets += [
            _Set(*base, tip_D[at], _sampled(based, Place.base_shear)),
            _Set(*base, None, _sampled(based, Place.base_moment)),
            _Set(member[on], s[on], frame.normals, None, moment),
        ]
        diameter = np.concatenate(
            [np.ones(len(e.s)) if e.diameter is None else e.diameter for e in sets]
        )
        secant = np.vstack([each.resistance for each in sets]) / np.outer(diameter, MOVED)
        index = np.arange(len(diameter))
        pairs = np.column_stack([index[len(index) - len(on) :], on])
        rubbing = pairs[np.array([along[i].frictional for i in on], bool)]
        secant[rubbing[:, 0]] /= length[rubbing[:, 1], None]
        one_way = (index >= 2 * len(s)) & (index < 2 * len(s) + len(tip_s))
        self.curves = Curves(diameter, secant, one_way, rubbing)
        self.spans = sparse.vstack([each.spans(mesh) for each in sets], format="csr")
        self.rows = sparse.csr_array(self.spans @ mesh.gather)
        # Shaft friction also resists twisting, which stays linear.
        self._twist = np.bincount(element, secant[len(s) : 2 * len(s), 0] * D**2 / 8, len(mesh.z))
        # A stiffness of each spring's own kind and size, to judge its changes by.
        self._scale = secant[:, 0].copy()
        self._scale[rubbing[:, 0]] *= lateral[rubbing[:, 1]].max(axis=1)

    def _places(self, member: np.ndarray, s: np.ndarray, toes: np.ndarray) -> list[Place]:
        frame = self.mesh.frame
        depths, D = -frame.water_depth - frame.position(member, s)[:, 2], frame.tube(member, s)[0]
        return [Place(self.soil, *each) for each in zip(depths, D, toes, strict=True)]

    def lateral_at(self, element: np.ndarray, end: np.ndarray) -> sparse.csr_array:
        """[point, spring]: from the springs' forces to the lateral reaction per length at the ends
        of elements. It is linear through the two springs of a buried element that ends there."""
        mesh, buried = self.mesh, np.flatnonzero(self.mesh.buried)
        matrix = sparse.lil_array((len(element), len(self.curves.diameter)))
        nodes = mesh.connects[element, end]
        for row, (own, node) in enumerate(zip(mesh.member[element], nodes, strict=True)):
            found = np.argwhere(
                (mesh.connects[buried] == node) & (mesh.member[buried] == own)[:, None]
            )
            for index, x in found:
                share = (x - GAUSS[0]) / (GAUSS[1] - GAUSS[0])
                per_length = 2 / mesh.length[buried[index]] / len(found)
                matrix[row, 2 * index : 2 * index + 2] = per_length * np.array([1 - share, share])
        return sparse.csr_array(matrix)

    def _by_pile(self, element: np.ndarray, values: np.ndarray) -> np.ndarray:
        """[support]: the sum over the buried elements that hang together with it."""
        mesh, size = self.mesh, len(self.mesh.nodes)
        ends = mesh.connects[element]
        pile = groups(ends, size)
        own = pile[[mesh.node_of[joint] for joint in mesh.frame.supports]]
        return np.bincount(pile[ends[:, 0]], values, size)[own] / np.bincount(own)[own]

    def _tips(self) -> tuple[np.ndarray, np.ndarray]:
        frame = self.mesh.frame
        ends = {
            j: (i, s) for i, m in enumerate(frame.members) for s, j in enumerate((m.start, m.end))
        }
        member, s = np.array([ends[joint] for joint in frame.supports]).T
        return member, s.astype(float)

    @cached_property
    def initial(self) -> np.ndarray:
        return secants(self.curves, np.zeros(2 * len(self.curves.diameter)))

    def on_elements(self, k: np.ndarray) -> sparse.csr_array:
        """The stiffness matrix over the elements' own ends, for springs of stiffness k."""
        axis = np.zeros((len(self._twist), 2, 6))
        axis[:, :, 3:] = self.mesh.axis[:, None] * np.sqrt(self._twist)[:, None, None]
        index = np.arange(axis.size)
        turning = sparse.csr_array((axis.ravel(), (index // 6, index)))
        return self.spans.T @ sparse.diags_array(k.repeat(2)) @ self.spans + turning.T @ turning

    def matrix(self, k: np.ndarray) -> sparse.csr_array:
        """The same over the mesh's degrees of freedom."""
        return self.mesh.gather.T @ self.on_elements(k) @ self.mesh.gather

    def secant_under(
        self, load: np.ndarray, K: sparse.sparray, expand: sparse.sparray, what: str
    ) -> np.ndarray:
        """The springs' secant stiffness in equilibrium with a load, beside the frame's own K."""
        k = self.initial
        for _ in range(400):
            total = expand.T @ (K + self.matrix(k + 1e-9 * self.initial.max())) @ expand
            y = self.rows @ (expand @ factorise(total).solve(expand.T @ load))
            if not np.max(np.hypot(y[::2], y[1::2]) / self.curves.diameter) < FAILED:
                break
            k, before = secants(self.curves, y), k
            if np.all(np.abs(k - before) <= 1e-5 * k + 1e-9 * self._scale):
                return k
        raise InputError(
            f"the soil cannot carry {what}: the piles find no equilibrium within half a diameter. "
            "Lengthen or widen them, and check that strengths are in Pa and unit weights in N/m3.",
            "foundation",
        )
