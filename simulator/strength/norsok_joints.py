"""The strength of simple tubular joints, after NORSOK N-004, revision 3 (2013), 6.4.

The chord has diameter D, wall T and yield strength fy; the brace has diameter d and meets it at
theta (rad). beta is d / D, and gamma D / (2 T).
"""

import numpy as np

from simulator.compiled import ONE, ZERO, inline, single
from simulator.compiled.lanes import where

MATERIAL = 1.15
BETAS, GAMMAS, ANGLES, STRONGEST = (0.2, 1.0), (10.0, 50.0), (30.0, 90.0), 500e6
# The rows of `resistances`.
K, Y_TENSION, Y_COMPRESSION, X_TENSION, X_COMPRESSION, IN_PLANE, OUT_OF_PLANE = range(7)


def outside(D: float, T: float, fy: float, d: float, theta: float) -> str:
    """What lies outside the clause's range; empty if nothing does."""
    values = {
        "d/D": (d / D, BETAS),
        "D/2T": (D / (2 * T), GAMMAS),
        "the angle": (np.degrees(theta), ANGLES),
        "the yield strength in MPa": (fy / 1e6, (0, STRONGEST / 1e6)),
    }
    return "; ".join(
        f"{name} is {value:.3g}, outside {low:g} to {high:g}"
        for name, (value, (low, high)) in values.items()
        if not low * (1 - 1e-6) <= value <= high * (1 + 1e-6)
    )


def gap_factor(gap: float, D: float, T: float, phi: float) -> float:
    """Qg of a K joint, where phi is the brace's wall times its yield strength over the chord's."""
    apart = max(1.0, 1 + 0.2 * (1 - 2.8 * max(gap / D, 0.05)) ** 3)
    overlapping = 0.13 + 0.65 * phi * np.sqrt(D / (2 * T))
    return float(np.interp(gap / D, [-0.05, 0.05], [overlapping, apart]))


def can_factor(length: float, D: float, T: float, nominal: float, beta: float) -> float:
    """What a can of wall T and that effective length keeps of its axial resistance as a Y or an X,
    in a chord whose wall is otherwise `nominal`."""
    r = min(length / (2.5 * D) if beta <= 0.9 else (4 * beta - 3) * length / (1.5 * D), 1)
    return r + (1 - r) * min(nominal / T, 1) ** 2


def resistances(
    D: float, T: float, fy: float, d: float, theta: float, can: float = 1.0
) -> np.ndarray:
    """[load, 4]: the design resistance (N or N m) in an unloaded chord, then C1, C2 and C3 of the
    `chord_factor`. That of a K joint lacks its gap's factor."""
    b, G = d / D, D / (2 * T)
    Qb = 0.3 / (b * (1 - 0.833 * b)) if b > 0.6 else 1.0
    wide = float(np.clip((b - 0.9) / 0.1, 0, 1))
    rows = np.array(
        [
            [min(16 + 1.2 * G, 40) * b**1.2, 0.2, 0.2, 0.3],
            [can * 30 * b, 0.3, 0, 0.8],
            [can * (2.8 + min(20 + 0.8 * G, 36) * b**1.6), 0.3, 0, 0.8],
            [can * 6.4 * G ** (0.6 * b**2), 0.2 * wide, 0, 0.4 - 0.2 * wide],
            [can * (2.8 + (12 + 0.1 * G) * b) * Qb, 0.2 - 0.4 * wide, 0, 0.5 - 0.3 * wide],
            [d * (5 + 0.7 * G) * b**1.2, 0.2, 0, 0.4],
            [d * (2.5 + (4.5 + 0.2 * G) * b**2.6), 0.2, 0, 0.4],
        ]
    )
    rows[:, 0] *= fy * T**2 / (MATERIAL * np.sin(theta))
    return rows


@inline
def chord_factor(row: tuple, sa: np.float32, sy: np.float32, sz: np.float32) -> np.float32:
    """Qf, from the chord's stresses over fy: axial, tension positive; in-plane bending, positive
    where it compresses the brace's footprint; and out-of-plane bending."""
    plastic = single(1 / 1.62)
    _, C1, C2, C3 = row
    return ONE + C1 * sa - C2 * sy * plastic - C3 * (sa * sa + (sy * sy + sz * sz) * plastic)


@inline
def shares(
    own: np.float32, pulling: np.float32, pushing: np.float32, opposite: np.float32
) -> tuple:
    """How much of a brace's force is carried as in a K and as in an X joint; the rest is Y.

    All are normal to the chord: its `own`, tension positive; the sizes of those that pull and push
    on its side, itself included; and the net pull on the opposite side.
    """
    tiny = single(1e-20)
    alike, against = where(own > ZERO, pulling, pushing), where(own > ZERO, pushing, pulling)
    balanced = min(against, alike)
    passed = min(max(where(own > ZERO, opposite, -opposite), ZERO), alike - balanced)
    return balanced / max(alike, tiny), passed / max(alike, tiny)
