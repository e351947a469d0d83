"""Members cut into strips, each loaded at its two Gauss points."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from scipy import sparse

from simulator.compiled import inline, kernel, single
from simulator.compiled.lanes import WIDTH, Lanes, load, store
from simulator.errors import InputError
from simulator.loads.exposure import exposed_spans
from simulator.structure.frame import Frame
from simulator.structure.mesh import GAUSS, Mesh
from simulator.structure.responses.recovery import LoadPoints
from simulator.structure.timoshenko import span_interpolation

MAX_STRIPS = 100_000

# (height above still water, horizontal share of the member's direction) to a length, in m.
StripLength = Callable[[np.ndarray, float], np.ndarray]


@dataclass(frozen=True, eq=False)
class Strips:
    """Strips in order of their lowest height. Points 2 i and 2 i + 1 belong to strip i.

    Heights are above still water. Each strip runs from its lower end to its upper one.
    """

    frame: Frame
    water_level: float
    member: np.ndarray  # [point]
    s: np.ndarray  # [point], as a fraction of the member
    length: np.ndarray  # [point], m: half of the strip's
    ends: np.ndarray  # [point, 3]: the strip's lower end at 2 i, its upper one at 2 i + 1

    @cached_property
    def position(self) -> np.ndarray:
        """[point, 3]."""
        return self.frame.position(self.member, self.s) - np.array([0, 0, self.water_level])

    @cached_property
    def plumb_lines(self) -> tuple[np.ndarray, np.ndarray]:
        """The different [line, 2] among the ends' x and y, and the line that each end is on."""
        xy = self.ends[:, :2]
        _, first, line = np.unique(xy.round(9), axis=0, return_index=True, return_inverse=True)
        return xy[first], line.ravel()

    @cached_property
    def diameter(self) -> np.ndarray:
        return self.frame.wetted_diameter(self.member, self.s)

    @cached_property
    def normals(self) -> np.ndarray:
        """[point, 2, 3]: unit vectors across the member; x and y on a vertical one."""
        normals = self.frame.normals[self.member]
        normals[self.frame.axes[self.member, 2] < 0, 1] *= -1
        return normals

    @cached_property
    def vertical(self) -> np.ndarray:
        return self.lean <= 1e-6

    @cached_property
    def lean(self) -> np.ndarray:
        """[point]: the horizontal share of its member's direction."""
        return np.hypot(*self.frame.axes[self.member, :2].T)

    @property
    def spans(self) -> np.ndarray:
        """[strip, 2]: its lower and upper end, as fractions of the member."""
        a, b = self.s.reshape(-1, 2).T
        ends = (a + b)[:, None] / 2 + np.outer(b - a, [-1, 1]) * np.sqrt(3) / 2
        return ends.round(12).clip(0, 1)

    def only(self, chosen: np.ndarray) -> "Strips":
        """Those whose two points are `chosen` [point]."""
        own = self.member, self.s, self.length, self.ends
        return Strips(self.frame, self.water_level, *(values[chosen] for values in own))

    def cut_at(self, member: np.ndarray, s: np.ndarray) -> "Strips":
        """The same lengths, cut again at the fractions s of members."""
        if not len(member):
            return self
        found = []
        for own, (lower, upper) in zip(self.member[::2], self.spans, strict=True):
            along = (s[member == own] - lower) / (upper - lower)
            cuts = np.r_[0, np.sort(along[np.abs(along - 0.5) < 0.5 - 1e-4]), 1]
            found += [(own, *pair) for pair in pairwise(lower + cuts * (upper - lower))]
        return _strips(self.frame, self.water_level, found)

    def points(self, mesh: Mesh, directions: np.ndarray | None = None) -> LoadPoints:
        """A strip's two loads stand for one that varies linearly along it, whatever elements it
        crosses. The section forces inside a strip are then those of a distributed load.

        They act along the `normals`, or along other `directions` [point, 2, 3].
        """
        directions = self.normals if directions is None else directions
        member, (a, b) = self.member[::2], self.s.reshape(-1, 2).T
        reach = np.sqrt(3) / 2 * np.abs(b - a)
        low, high = (a + b) / 2 - reach, (a + b) / 2 + reach
        first, last = (mesh.locate(member, s)[0] for s in (low + 1e-9 * reach, high - 1e-9 * reach))
        strip = np.repeat(np.arange(len(member)), last - first + 1)
        element = first[strip] + np.arange(len(strip)) - np.searchsorted(strip, strip)
        start, end = np.clip(mesh.span[element].T, low[strip], high[strip])
        s, strip = (start[:, None] + (end - start)[:, None] * GAUSS).ravel(), strip.repeat(2)
        upper, size = (s - a[strip]) / (b - a)[strip], (end - start).repeat(2) / (2 * reach[strip])
        shares = sparse.csr_array(
            (
                np.r_[size * (1 - upper), size * upper],
                (np.r_[2 * strip, 2 * strip + 1], np.tile(np.arange(len(s)), 2)),
            ),
            shape=(len(self.s), len(s)),
        )
        where = member[strip].repeat(2), s.repeat(2), directions[2 * strip].reshape(-1, 3)
        spans = sparse.kron(shares, sparse.eye_array(2)) @ span_interpolation(mesh, *where)
        return LoadPoints.on_members(sparse.csr_array(spans), mesh)

    def across(self, vectors: np.ndarray) -> np.ndarray:
        """The normal parts [point, 2, time] of vectors [point, 3, time] at the first points."""
        return _project(self.single_normals, np.ascontiguousarray(vectors, single))

    @cached_property
    def single_normals(self) -> np.ndarray:
        return np.ascontiguousarray(self.normals, single)


def cut_strips(
    frame: Frame,
    water_level: float,
    low: float,
    high: float,
    longest: StripLength,
    splits: Sequence[float] = (),
) -> Strips:
    """Strips on all that lies from `low` to `high` (m above still water), split at still water and
    at the heights `splits`."""
    found: list[tuple[int, float, float]] = []
    exposed = exposed_spans(frame)
    for index, (ends, length) in enumerate(zip(frame.ends, frame.lengths, strict=True)):
        z0, z1 = ends[:, 2] - water_level
        lean = float(np.hypot(*frame.axes[index, :2]))
        levels = [level + water_level for level in (low, 0.0, high, *splits)]
        for start, end in pairwise(
            np.unique(np.clip(frame.crossings(index, levels), *exposed[index]))
        ):
            if not low - 1e-9 <= z0 + (start + end) / 2 * (z1 - z0) <= high:
                continue
            s = np.linspace(start, end, 33)
            density = length / longest(z0 + (s[1:] + s[:-1]) / 2 * (z1 - z0), lean)
            counted = np.r_[0, np.cumsum(density * np.diff(s))]
            count = max(int(np.ceil(counted[-1] - 1e-6)), 1)
            if len(found) + count > MAX_STRIPS:
                raise InputError(
                    f"these waves need more than {MAX_STRIPS:,} strips on this structure. "
                    "Check the periods, or set a lower cut-off."
                )
            cuts = np.interp(np.linspace(0, counted[-1], count + 1), counted, s)
            found += [(index, *(pair if z1 >= z0 else pair[::-1])) for pair in pairwise(cuts)]
    return _strips(frame, water_level, found)


def _strips(frame: Frame, water_level: float, spans: list[tuple[int, float, float]]) -> Strips:
    """From the member of each, and the fractions of it at its lower and upper end."""
    table = np.array(spans).reshape(-1, 3)
    bottom = frame.position(table[:, 0].astype(int), table[:, 1])[:, 2]
    table = table[np.argsort(bottom, kind="stable")]
    member, span = table[:, 0].astype(int).repeat(2), table[:, 1:]
    extent = np.diff(span)
    return Strips(
        frame,
        water_level,
        member,
        (span[:, :1] + extent * GAUSS).ravel(),
        np.abs(extent).repeat(2) * frame.lengths[member] / 2,
        frame.position(member, span.ravel()) - np.array([0, 0, water_level]),
    )


@inline
def normal_parts(normals: np.ndarray, vectors: np.ndarray, p: int, n: int) -> tuple[Lanes, Lanes]:
    """Of vectors [point, 3, time] at a point, from step n on."""
    x, y, z = load(vectors, (p, 0, n)), load(vectors, (p, 1, n)), load(vectors, (p, 2, n))
    return (
        normals[p, 0, 0] * x + normals[p, 0, 1] * y + normals[p, 0, 2] * z,
        normals[p, 1, 0] * x + normals[p, 1, 1] * y + normals[p, 1, 2] * z,
    )


@kernel
def _project(normals: np.ndarray, vectors: np.ndarray) -> np.ndarray:
    points, _, count = vectors.shape
    across = np.empty((points, 2, count), single)
    for p in range(points):
        for n in range(0, count, WIDTH):
            first, second = normal_parts(normals, vectors, p, n)
            store(across, (p, 0, n), first)
            store(across, (p, 1, n), second)
    return across
