"""Stresses in tubular members, and their strength after ISO 19902:2007, clause 13.

`hydrostatic.py` gives the capacities under water pressure.
"""

from typing import NamedTuple

import numpy as np

from simulator.compiled import ONE, ZERO, inline, single
from simulator.compiled.lanes import where
from simulator.structure import tube

TENSION = BENDING = SHEAR = 1.05  # resistance factors
COMPRESSION = 1.18
CM = single(0.85)  # moment reduction factor
BUCKLED = single(99)  # the utilisation once the Euler load is reached
# Of the `ratios`.
NAMES = (
    "hoop buckling",
    "tension and bending",
    "compression and bending",
    "beam-column",
    "elastic buckling under pressure",
    "shear",
    "torsion",
)


class Strength(NamedTuple):
    """Each is an array over the sections, in Pa."""

    fyc: np.ndarray  # local buckling
    fc: np.ndarray  # column buckling
    fb: np.ndarray  # bending
    fe: np.ndarray  # Euler's


def strength(
    D: np.ndarray, t: np.ndarray, fy: np.ndarray, E: np.ndarray, KL: np.ndarray
) -> Strength:
    I, d = tube.second_moment(D, t), D - 2 * t
    slenderness = KL / np.sqrt(I / tube.area(D, t))
    ratio = fy / (0.6 * E * t / D)
    fyc = fy * np.where(ratio <= 0.170, 1, np.maximum(1.047 - 0.274 * ratio, 0.01))
    lam = slenderness / np.pi * np.sqrt(fyc / E)
    fc = fyc * np.where(lam <= 1.34, 1 - 0.278 * lam**2, 0.9 / lam**2)
    x, plastic = fy * D / (E * t), (D**3 - d**3) / 6 / (2 * I / D)
    fb = plastic * fy * np.select([x <= 0.0517, x <= 0.1034], [1, 1.13 - 2.58 * x], 0.94 - 0.76 * x)
    return Strength(fyc, fc, np.maximum(fb, 0.01 * fy), np.pi**2 * E / slenderness**2)


def in_range(D: np.ndarray, t: np.ndarray, fy: np.ndarray) -> np.ndarray:
    """Where the clause holds. Thinner shells need a shell-buckling check instead."""
    return (120 * (1 + 1e-9) * t >= D) & (t >= 0.006) & (fy <= 500e6)


def capacities(D: np.ndarray, t: np.ndarray, fy: np.ndarray, f: Strength) -> np.ndarray:
    """[section, 7]: one over the factored resistances, as `utilisation` takes them."""
    A, Z, fv = tube.area(D, t), 2 * tube.second_moment(D, t) / D, fy / np.sqrt(3)
    axial = [
        TENSION / (A * fy),
        COMPRESSION / (A * f.fyc),
        COMPRESSION / (A * f.fc),
        1 / (A * f.fe),
    ]
    others = [BENDING / (Z * f.fb), SHEAR * 2 / (A * fv), SHEAR / (2 * Z * fv)]
    return np.column_stack(axial + others).astype(single)


@inline
def ratios(
    N: np.float32, V: np.float32, Mt: np.float32, M: np.float32, per: tuple, wet: tuple
) -> tuple:
    """Those of `NAMES`, from the effective axial force and the sizes of the others. `wet` holds
    the pressure's force on the ends, the hoop ratio, and the terms of elastic buckling."""
    tension, local, column, euler, bending, shear, torsion = per
    ends, hoop, per_force, per_moment, threshold, squared = wet
    net, pushed = N - ends, max(-N, ZERO)
    spare = ONE - pushed * euler
    beam_column = pushed * column + CM * M * bending / max(spare, single(1e-6))
    elastic = M * per_moment - net * per_force - threshold
    return (
        hoop,
        where(net >= ZERO, net * tension + M * bending, ZERO),
        where(net < ZERO, M * bending - net * local, ZERO),
        where(spare > ZERO, beam_column, BUCKLED),
        where((elastic > ZERO) & (net < ZERO), elastic + squared, ZERO),
        V * shear,
        Mt * torsion,
    )


@inline
def utilisation(
    N: np.float32,
    V: np.float32,
    Mt: np.float32,
    M: np.float32,
    per: tuple,
    wet: tuple = (ZERO, ZERO, ZERO, ZERO, ZERO, ZERO),
) -> np.float32:
    """The largest of the `ratios`; by default without pressure."""
    a, b, c, d, e, f, g = ratios(N, V, Mt, M, per, wet)
    return min(max(max(max(a, b), max(c, d)), max(max(e, f), g)), BUCKLED)


@inline
def von_mises(
    N: np.float32, V: np.float32, Mt: np.float32, M: np.float32, per: tuple
) -> np.float32:
    """The nominal stress (Pa) at the worse of the ring's points of most bending and most shear.

    `per` holds 1 / A, 1 / Z and the hoop stress. N is the effective force, which leaves out the
    pressure on the ends: the wall's axial stress is N / A plus half the hoop stress.
    """
    per_area, per_modulus, hoop = per
    mean, twist = N * per_area, Mt * per_modulus / single(2)
    outer, shear = abs(mean) + M * per_modulus, twist + single(2) * V * per_area
    worst = max(outer * outer + single(3) * twist * twist, mean * mean + single(3) * shear * shear)
    return np.sqrt(worst + single(0.75) * hoop * hoop)
