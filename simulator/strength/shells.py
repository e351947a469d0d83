"""Unstiffened cylindrical and conical shells, after DNV-RP-C202, sections 3.2, 3.4, 3.8 and 4.

r is the mid-wall radius, t the wall and l the distance between rings. Inside the formulas,
compression and external pressure are positive, and stresses are over the yield strength.
"""

from typing import NamedTuple

import numpy as np

from simulator.compiled import ONE, ZERO, inline, single
from simulator.compiled.lanes import where
from simulator.strength.iso19902 import BUCKLED

POISSON = 0.3
MATERIAL, SLENDER = single(1.15), single(1.45)  # the least and the largest material factor
NAMES = ("shell buckling", "column buckling", "yield", "hoop buckling")  # of the `ratios`


class Elastic(NamedTuple):
    """Elastic buckling strengths (Pa)."""

    axial: np.ndarray
    bending: np.ndarray
    shear: np.ndarray
    hoop: np.ndarray


def elastic_strengths(r: np.ndarray, t: np.ndarray, l: np.ndarray, E: np.ndarray) -> Elastic:
    Z = l**2 * np.sqrt(1 - POISSON**2) / (r * t)
    f0, long = np.pi**2 * E * (t / l) ** 2 / (12 * (1 - POISSON**2)), l / r * np.sqrt(t / r)
    return Elastic(
        f0 * np.hypot(1, 0.351 * Z / np.sqrt(1 + r / (150 * t))),
        f0 * np.hypot(1, 0.351 * Z / np.sqrt(1 + r / (300 * t))),
        np.where(long > 3.85, E / 4 * (t / r) ** 1.5, f0 * np.hypot(5.34, 0.5136 * Z**0.75)),
        np.where(long > 2.25, E / 4 * (t / r) ** 2, f0 * np.hypot(4, 0.624 * np.sqrt(Z))),
    )


def capacities(
    r: np.ndarray,
    t: np.ndarray,
    fy: np.ndarray,
    E: np.ndarray,
    KL: np.ndarray,
    l: np.ndarray,
    p: np.ndarray,
    half_angle: np.ndarray | float = 0.0,
    mean_radius: np.ndarray | None = None,
) -> np.ndarray:
    """[section, 12], as `ratios` takes them, under a factored pressure p on the wall and the ends.

    A cone has its `half_angle` (rad), and the `mean_radius` of its height l between rings.
    """
    cos = np.cos(half_angle)
    f = elastic_strengths((r if mean_radius is None else mean_radius) / cos, t, l / cos, E)
    a, m, s, h = (fy / strength for strength in f)
    wall = t * cos * fy
    sh, fE = p * r / wall, np.pi**2 * E * r**2 / (2 * KL**2 * fy)
    # With no axial strength left, the pressure alone buckles the shell, which fails by that ratio.
    hoop = ~(_axial_strength(a, h, sh) > 0) * MATERIAL * sh * np.sqrt(1 + h**2)
    # Once the pressure alone fails a shell, fak is held. It would fall to zero at some depth, and
    # the member's utilisation would depend on how near to that a station happens to lie.
    failing = 1 / (np.clip(0.85 + 0.6 * np.sqrt(h), MATERIAL, SLENDER) * np.sqrt(1 + h**2))
    fak = _axial_strength(a, h, np.clip(sh, -failing, failing))
    fkc = np.where(fak <= 1.34**2 * fE, (1 - 0.28 * fak / fE) * fak, 0.9 * fE)
    column = 2 * (KL / r) ** 2 >= 2.5 * E / fy
    stresses = [1 / (2 * np.pi * r * wall), 1 / (np.pi * r**2 * wall), np.pi * r**2 * p, sh]
    columns = [column / fkc, column / fak, column / fE]
    return np.column_stack([*stresses, a, m, s, h, *columns, hoop]).astype(single)


def _axial_strength(a: np.ndarray, h: np.ndarray, sh: np.ndarray) -> np.ndarray:
    """fak over fy under a hoop stress: the larger root of the interaction, or 0 if there is none."""
    b, c = (1 - 2 * a * h) * sh, sh**2 * (1 + h**2) - 1
    square = b**2 - 4 * (1 + a**2) * c
    return (square >= 0) * (b + np.sqrt(np.abs(square))) / (2 * (1 + a**2))


@inline
def ratios(N: np.float32, V: np.float32, Mt: np.float32, M: np.float32, per: tuple) -> tuple:
    """Those of `NAMES`, from the effective axial force (tension positive) and the others' sizes."""
    per_area, per_modulus, ends, sh, a, m, s, h, column, local, euler, hoop = per
    sa, sm = (ends - N) * per_area, M * per_modulus
    tau = Mt * per_modulus / single(2) + single(2) * V * per_area
    pushed, rest = max(sa, ZERO), sh * sh + single(3) * tau * tau
    sj2 = (sa + sm) * (sa + sm - sh) + rest
    elastic = pushed * a + sm * m + sh * h + tau * s
    slenderness = np.sqrt(elastic / np.sqrt(max(sj2, single(1e-20))))
    gM = min(max(single(0.85) + single(0.6) * slenderness, MATERIAL), SLENDER)
    spare = ONE - pushed * euler
    swaying = gM * (pushed * column + sm * local / max(spare, single(1e-6)))
    return (
        gM * np.sqrt(sj2 + elastic * elastic),
        where(spare > ZERO, swaying, BUCKLED),
        MATERIAL * np.sqrt((sm - sa) * (sm - sa + sh) + rest),
        hoop,
    )


@inline
def utilisation(
    N: np.float32, V: np.float32, Mt: np.float32, M: np.float32, per: tuple
) -> np.float32:
    a, b, c, d = ratios(N, V, Mt, M, per)
    return min(max(max(a, b), max(c, d)), BUCKLED)
