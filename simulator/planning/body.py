"""The structure as it stands in a seaway: its coefficients, its matrices and its wetted strips."""

from dataclasses import replace

import numpy as np

from simulator.errors import under
from simulator.inputs.frames import build_frame
from simulator.inputs.keys.case import Case
from simulator.loads import sheltering
from simulator.loads.coefficients import Coefficients
from simulator.loads.hydrodynamic import water_strip_length
from simulator.loads.immersion import WettedStrips
from simulator.loads.strips import Strips, cut_strips
from simulator.planning.loads.forces import force_histories
from simulator.planning.loads.load import REACH
from simulator.planning.orbits import orbit_of
from simulator.planning.seaway import Seaway
from simulator.planning.structures import structure_in
from simulator.planning.variants.expansion import Variant
from simulator.structure.assembly import Structure
from simulator.structure.frame import Frame
from simulator.waves.current import Current


def coefficients_of(case: Case, seaway: Seaway) -> Coefficients:
    orbit = orbit_of(seaway.state, seaway.design, seaway.water, case.model.hydrodynamics.kc_from)
    with under("model"):
        frame = build_frame(case.model)
        if case.fatigue:
            frame = replace(frame, node_levels=case.fatigue.levels)
        return Coefficients(frame, orbit, seaway.current, case.environment.water_level)


def loaded_structure(variant: Variant, seaway: Seaway, coefficients: Coefficients) -> Structure:
    direction, site = _load_direction(variant, seaway), variant.case.environment
    with under("model"):
        return structure_in(coefficients.frame, site, coefficients.cm, direction)


def _load_direction(variant: Variant, seaway: Seaway) -> float:
    """Where (degrees) the waves, or else a given force, the wind or the current, push."""
    state, wind = seaway.state, variant.case.wind
    if state.components.hs:
        return state.direction
    histories = force_histories(variant, state.duration)
    pushes = np.concatenate([[0], *([1, 1j] @ given.values[:2] for given in histories)])
    if pushes.any():
        return float(np.angle(pushes[np.abs(pushes).argmax()], deg=True))
    if wind and wind.speed:
        return wind.direction
    return seaway.current.direction if seaway.current else 0.0


def body_of(case: Case, seaway: Seaway, coefficients: Coefficients) -> WettedStrips:
    water, scales, level = seaway.water, seaway.scales, case.environment.water_level
    longest = water_strip_length(water.depth, scales.wave_number, scales.crest)
    with under("model"):
        top = REACH * scales.crest + 1e-6
        top += _overhang(coefficients.frame) if case.loads.buoyancy else 0
        strips = cut_strips(coefficients.frame, level, -water.depth, top, longest)
    strips = strips.cut_at(*coefficients.jumps(strips.member[::2], strips.spans))
    cm, cd, kc = coefficients.at(strips.member, strips.s)
    shares = current_shares(case, strips, cd, seaway.current)
    diffracting = strips.diameter * strips.vertical if case.loads.diffraction else None
    return WettedStrips(strips, cm, cd, water, seaway.state.direction, shares, diffracting, kc)


def _overhang(frame: Frame) -> float:
    """The most (m) by which a tube's section hangs below its axis."""
    every, lean = np.arange(len(frame.members)), np.hypot(*frame.axes[:, :2].T)
    return max((frame.wetted_diameter(every, s + 0 * lean) * lean).max() / 2 for s in (0.0, 1.0))


def current_shares(
    case: Case, strips: Strips, cd: np.ndarray, current: Current | None
) -> np.ndarray:
    """[point]: how much of the current reaches each.

    Blockage is the sum of the members' wakes, so it is not found where they are.
    """
    shares = np.ones(len(cd))
    if current is None or (given := case.current) is None:
        return shares
    if given.shielding:
        shares = sheltering.shielding(strips, cd, current.direction)
    elif given.blockage == "auto":
        shares *= sheltering.blockage(strips, cd, current.direction, current.depth)
    return shares if isinstance(given.blockage, str) else shares * given.blockage
