"""Nonlinear soil as a load: what its linear springs resist, less what the soil really does."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from simulator.compiled import inline, kernel_in_place, single
from simulator.compiled.lanes import (
    WIDTH,
    highest,
    in_lanes,
    load_whole,
    spread,
    store_whole,
    total,
    twice,
    widened,
)
from simulator.errors import ConvergenceError
from simulator.soil.place import MOVED
from simulator.structure.assembly import Structure
from simulator.structure.soil_springs import Curves, fill_secants, secants

MAX_ITERATIONS = 5000
TOLERANCE = 1e-5  # of the largest spring force


class Ground(NamedTuple):
    """Arrays run over the springs' directions, in whole lanes."""

    curves: Curves
    stiffness: np.ndarray  # of the linear springs
    flexibility: np.ndarray  # [load, movement]
    at_rest: np.ndarray  # the movement under the permanent load
    held: np.ndarray  # the force there
    weight: np.ndarray  # of each in the measure of progress, m/N
    friction: np.ndarray  # [rubbing pair, 3]: slope and limit per unit of force, and flexibility


class Settling(NamedTuple):
    """The state of the iteration, which each instant hands to the next, in whole lanes."""

    past: np.ndarray  # [3, direction]: the last reliefs, the latest first
    applied: np.ndarray  # the relief that has `moved` the springs so far
    moved: np.ndarray
    linear: np.ndarray  # the movement without relief
    work: np.ndarray  # [5, direction]
    changed: np.ndarray  # room for a list of directions


class SoilRelief:
    """Finds that load in a structure whose displacements under loads [coordinate, n] `respond` gives."""

    def __init__(self, structure: Structure, respond: Callable[[np.ndarray], np.ndarray]) -> None:
        soil = structure.soil
        assert soil is not None
        self.rows = soil.rows @ structure.expand
        self.response = respond(self.rows.T.toarray())
        self.at_rest = at_rest = soil.rows @ structure.permanent_displacement
        curves, stiffness = soil.curves, structure.soil_stiffness.repeat(2)
        flexibility = np.ascontiguousarray((self.rows @ self.response).T, single)
        rubbing = curves.rubbing[:, 0]
        both = (2 * rubbing[:, None] + np.arange(2)).ravel()
        blocks = flexibility[np.ix_(both, both)].reshape(len(rubbing), 2, len(rubbing), 2)
        reach = np.sqrt(np.sum(blocks**2, axis=(1, 3)) / 2).sum(axis=1)
        weight = np.divide(1, stiffness, out=0 * stiffness, where=stiffness > 0)
        weight[both] = reach.repeat(2)
        slope, last = curves.secant[rubbing][:, [0, -1]].T
        held = secants(curves, at_rest).repeat(2) * at_rest
        friction = np.column_stack([slope, last * MOVED[-1], reach])
        stiffness, flexibility, at_rest, held, weight = map(
            in_lanes, (stiffness, flexibility, at_rest, held, weight)
        )
        self.ground = Ground(curves, stiffness, flexibility, at_rest, held, weight, friction)

    def start(self) -> Settling:
        size = len(self.at_rest)
        rows, changed = in_lanes(np.zeros((11, size))), np.zeros(size + 1, np.uint32)
        return Settling(rows[:3], rows[3], rows[4], rows[5], rows[6:], changed)

    def __call__(self, linear: np.ndarray, relief: np.ndarray) -> None:
        """Update `relief` from the movements that the linear springs would have."""
        state = self.start()
        state.past[:, : len(relief)] = relief
        relief[:] = self.follow(linear[:, None].copy(), state)[:, 0]

    def follow(self, linear: np.ndarray, state: Settling) -> np.ndarray:
        """Replace those movements [direction, time] by the reliefs, one instant after another."""
        require(_follow(self.ground, state, linear))
        return linear


def require(settled: bool) -> None:
    if not settled:
        raise ConvergenceError(
            "the soil cannot carry the load: the piles find no equilibrium within half a "
            "diameter. Lengthen or widen them."
        )


@kernel_in_place
def _follow(ground: Ground, state: Settling, history: np.ndarray) -> bool:
    for n in range(history.shape[1]):
        for i in range(len(history)):
            state.linear[i] = history[i, n]
        if not settle(ground, state):
            return False
        for i in range(len(history)):
            history[i, n] = state.past[0, i]
    return True


@inline
def _rub(
    pairs: np.ndarray,
    friction: np.ndarray,
    held: np.ndarray,
    y: np.ndarray,
    k: np.ndarray,
    ahead: np.ndarray,
    new: np.ndarray,
) -> None:
    """Friction has no linear spring, and is too stiff to iterate on while it sticks. So its force
    goes part of the way to the elastic one, and is then held to its limit (Uzawa's method)."""
    for pair in range(len(pairs)):
        i, j = 2 * pairs[pair, 0], 2 * pairs[pair, 1]
        pressing = k[j // 2] * np.sqrt(y[j] ** 2 + y[j + 1] ** 2)
        slope, limit = friction[pair, 0] * pressing, friction[pair, 1] * pressing
        share = 1 / (1 + slope * friction[pair, 2])
        a = (1 - share) * (held[i] - ahead[i]) + share * slope * y[i]
        b = (1 - share) * (held[i + 1] - ahead[i + 1]) + share * slope * y[i + 1]
        kept = min(limit / max(np.sqrt(a * a + b * b), 1e-300), 1.0)
        new[i], new[i + 1] = held[i] - kept * a, held[i + 1] - kept * b


@inline
def _apply(flexibility: np.ndarray, state: Settling, slack: float) -> None:
    """Move the springs by the relief that is `ahead`. Only changes are added, so that single
    precision does not limit, and only those beyond the slack."""
    _, applied, moved, _, work, changed = state
    ahead, changes, count = work[0], work[2], np.uint32(0)
    for j in range(len(flexibility)):
        change = ahead[j] - applied[j]
        counts = abs(change) > slack
        changed[count], changes[count] = j, change
        applied[j], count = ahead[j] if counts else applied[j], np.uint32(count + counts)
    for i in range(0, len(moved), WIDTH):
        even, odd = load_whole(moved, (i,)), spread(0.0)
        for n in range(1, count, 2):
            even += changes[n - 1] * widened(load_whole(flexibility, (changed[n - 1], i)))
            odd += changes[n] * widened(load_whole(flexibility, (changed[n], i)))
        if count % 2:
            odd += changes[count - 1] * widened(load_whole(flexibility, (changed[count - 1], i)))
        store_whole(moved, (i,), even + odd)


@inline
def _largest(values: np.ndarray, less: np.ndarray, share: float) -> float:
    """The largest size of values - share * less."""
    most = spread(0.0)
    for i in range(0, len(values), WIDTH):
        most = max(most, abs(load_whole(values, (i,)) - share * load_whole(less, (i,))))
    return highest(most)


@inline
def settle(ground: Ground, state: Settling) -> bool:
    """Put the next relief first in `state.past`. From a parabola through the last three, it is
    initial-stiffness iteration with Nesterov's momentum, restarted when it overshoots."""
    curves, stiffness, flexibility, at_rest, held, weight, friction = ground
    past, applied, moved, linear, work, _ = state
    ahead, y, k, new, force = work[0], work[1], work[2], work[3], work[4]
    size, streak, guessed = len(applied), 0, True
    slack = 0.01 * TOLERANCE * _largest(force, force, 0)
    for i in range(0, size, WIDTH):
        latest, before = load_whole(past, (0, i)), load_whole(past, (1, i))
        guess = 3 * (latest - before) + load_whole(past, (2, i))
        for row, relief in enumerate((guess, latest, before)):
            store_whole(past, (row, i), relief)
        store_whole(ahead, (i,), guess)
    for _ in range(MAX_ITERATIONS):
        _apply(flexibility, state, slack)
        for i in range(0, size, WIDTH):
            at = (i,)
            store_whole(
                y, at, load_whole(at_rest, at) + load_whole(linear, at) + load_whole(moved, at)
            )
        failed = fill_secants(curves, y, k)
        for i in range(0, size, WIDTH):
            at = (i,)
            movement = load_whole(y, at)
            resisted = twice(load_whole(k, (i // 2,))) * movement
            linearly = load_whole(stiffness, at) * (movement - load_whole(at_rest, at))
            store_whole(force, at, resisted)
            store_whole(new, at, linearly - resisted + load_whole(held, at))
        _rub(curves.rubbing, friction, held, y, k, ahead, new)
        error, largest = _largest(new, ahead, 1), max(_largest(force, force, 0), 1e-6)
        if failed or not error < np.inf:
            if not guessed:
                return False
            guessed, streak, slack = False, 0, 0.0  # after a jolt, the guess may be at fault
            for i in range(size):
                ahead[i] = past[0, i] = 0
            continue
        if error < TOLERANCE * largest:
            for i in range(0, size, WIDTH):
                store_whole(past, (0, i), load_whole(new, (i,)))
            return True
        momentum, slack = streak / (streak + 3), 0.01 * TOLERANCE * largest
        progress = spread(0.0)
        for i in range(0, size, WIDTH):
            found = load_whole(new, (i,))
            stride = found - load_whole(past, (0, i))
            progress += (found - load_whole(ahead, (i,))) * stride * load_whole(weight, (i,))
            store_whole(ahead, (i,), found + momentum * stride)
            store_whole(past, (0, i), found)
        streak = streak + 1 if total(progress) > 0 else 0
    return False
