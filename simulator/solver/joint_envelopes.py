"""The largest utilisation of each brace's joint over time, classified at every step."""

import numpy as np

from simulator.compiled import ONE, ZERO, inline, kernel_in_place, single
from simulator.compiled.lanes import WIDTH, Lanes, aligned, load, padded, spread, store, where
from simulator.compiled.records import beating
from simulator.strength import norsok_joints as norsok
from simulator.strength.iso19902 import BUCKLED
from simulator.strength.joints import Braces
from simulator.strength.norsok_joints import chord_factor, shares

# What is kept of the governing instant. The forces are factored.
STATE = ("utilisation", "k_share", "x_share", "axial", "in_plane_moment", "out_of_plane_moment")


class JointEnvelopes:
    def __init__(self, braces: Braces, permanent: np.ndarray, factors: np.ndarray) -> None:
        self.braces, self.permanent, self.live = braces, permanent * factors[0], factors[1]
        self.state = np.zeros((len(braces.side), len(STATE)), single)
        self.step = np.zeros(len(braces.side), np.int64)

    def add(self, forces: np.ndarray, first: int) -> None:
        """Increments [station, component, time], from the step `first` on."""
        if len(self.step):
            given = self.braces, self.permanent, self.live, np.ascontiguousarray(forces, single)
            room = aligned((len(STATE), padded(forces.shape[2])), single)
            _track(*given, first, self.state, self.step, room)


@inline
def _force(f: np.ndarray, held: np.ndarray, live: np.float32, i: int, row: int, n: int) -> Lanes:
    return held[i, row] + live * load(f, (i, row, n))


@inline
def _path(
    braces: Braces, i: int, held: np.ndarray, live: np.float32, f: np.ndarray, n: int
) -> tuple[Lanes, Lanes, Lanes]:
    """The K share, the X share and Qg of brace i from step n on, beside permanent forces `held`."""
    first = braces.plane[i, 0]
    pull = push = opposite = pulled = pushed = spread(ZERO)  # the last two are times Qg
    for j in range(first, braces.plane[i, 1]):
        q = _force(f, held, live, braces.station[j, 0], 0, n) * braces.sine[j]
        if braces.side[j] == braces.side[i]:
            Qg = braces.gap_factor[i, j - first]
            pull, push = pull + max(q, ZERO), push + max(-q, ZERO)
            pulled, pushed = pulled + Qg * max(q, ZERO), pushed + Qg * max(-q, ZERO)
        else:
            opposite += q
    own = _force(f, held, live, braces.station[i, 0], 0, n)
    k, x = shares(own, pull, push, opposite)
    against = max(where(own > ZERO, push, pull), single(1e-20))
    return k, x, where(own > ZERO, pushed, pulled) / against


@inline
def _row(rows: np.ndarray, kind: int) -> tuple:
    return rows[kind, 0], rows[kind, 1], rows[kind, 2], rows[kind, 3]


@inline
def _either(tension: Lanes, one: tuple, other: tuple) -> tuple:
    return (
        where(tension, one[0], other[0]),
        where(tension, one[1], other[1]),
        where(tension, one[2], other[2]),
        where(tension, one[3], other[3]),
    )


@inline
def _chord_stresses(
    braces: Braces, i: int, held: np.ndarray, live: np.float32, f: np.ndarray, n: int
) -> tuple[Lanes, Lanes, Lanes]:
    sa = sy = sz = spread(ZERO)
    for side in range(2):
        j, per = braces.station[i, 1 + side], braces.chord[i, side]
        My, Mz = _force(f, held, live, j, 4, n), _force(f, held, live, j, 5, n)
        sa += per[0] * _force(f, held, live, j, 0, n)
        sy, sz = sy + per[1] * My + per[2] * Mz, sz + per[3] * My + per[4] * Mz
    return sa, sy, sz


@inline
def _measure(
    braces: Braces, i: int, held: np.ndarray, live: np.float32, f: np.ndarray, n: int
) -> tuple:
    """The `STATE` of brace i from step n on."""
    k, x, Qg = _path(braces, i, held, live, f, n)
    sa, sy, sz = _chord_stresses(braces, i, held, live, f, n)
    j, cos, sin = braces.station[i, 0], braces.turning[i, 0], braces.turning[i, 1]
    My, Mz = _force(f, held, live, j, 4, n), _force(f, held, live, j, 5, n)
    N, inside, outside = _force(f, held, live, j, 0, n), cos * My + sin * Mz, cos * Mz - sin * My

    rows, y, tiny = braces.resistances[i], ONE - k - x, single(1e-6)
    K, bending = _row(rows, norsok.K), _row(rows, norsok.IN_PLANE)
    Y = _either(N > ZERO, _row(rows, norsok.Y_TENSION), _row(rows, norsok.Y_COMPRESSION))
    X = _either(N > ZERO, _row(rows, norsok.X_TENSION), _row(rows, norsok.X_COMPRESSION))
    Qk, Qx = chord_factor(K, sa, sy, sz), chord_factor(X, sa, sy, sz)
    Qy, Qm = chord_factor(Y, sa, sy, sz), chord_factor(bending, sa, sy, sz)
    NR = k * K[0] * Qg * Qk + x * X[0] * Qx + y * Y[0] * Qy
    Mi = inside / (bending[0] * max(Qm, tiny))
    Mo = outside / (rows[norsok.OUT_OF_PLANE, 0] * max(Qm, tiny))
    spent = (min(min(k * Qk, x * Qx), y * Qy) < -tiny) | (Qm <= ZERO)
    ratio = min(abs(N) / max(NR, tiny) + Mi * Mi + abs(Mo), BUCKLED)
    return where(spent, BUCKLED, ratio), k, x, N, inside, outside


@kernel_in_place
def _track(
    braces: Braces,
    held: np.ndarray,
    live: np.float32,
    f: np.ndarray,
    first: int,
    state: np.ndarray,
    step: np.ndarray,
    out: np.ndarray,
) -> None:
    for i in range(len(state)):
        if braces.checked[i]:
            for n in range(0, f.shape[2], WIDTH):
                found = _measure(braces, i, held, live, f, n)
                for kind in range(len(found)):
                    store(out, (kind, n), found[kind])
            at = beating(out[0], f.shape[2], state[i, 0])
            if at >= 0:
                step[i] = first + at
                for kind in range(len(out)):
                    state[i, kind] = out[kind, at]


def load_paths(braces: Braces, f: np.ndarray) -> np.ndarray:
    """[brace, class, time]: the shares of K, X and Y in forces [station, component, time]."""
    paths = np.empty((len(braces.side), 3, f.shape[2]), single)
    _load_paths(braces, np.zeros(f.shape[:2], single), np.ascontiguousarray(f, single), paths)
    return paths


@kernel_in_place
def _load_paths(braces: Braces, nothing: np.ndarray, f: np.ndarray, paths: np.ndarray) -> None:
    for i in range(len(paths)):
        for n in range(0, f.shape[2], WIDTH):
            k, x, _ = _path(braces, i, nothing, ONE, f, n)
            store(paths, (i, 0, n), k)
            store(paths, (i, 1, n), x)
            store(paths, (i, 2, n), max(ONE - k - x, ZERO))
