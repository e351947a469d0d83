"""Drag and inertia coefficients from roughness and the KC number (DNV-RP-C205, 6.7 and 6.9).

They hold in supercritical flow, at Reynolds numbers above about a million.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from simulator.loads import coefficient_rules as older
from simulator.structure.bracing import straight_runs
from simulator.structure.frame import Frame
from simulator.waves.current import Current


def steady_drag(relative_roughness: np.ndarray) -> np.ndarray:
    """CDS, from the roughness height over the diameter."""
    return (29 + 4 * np.log10(np.clip(relative_roughness, 1e-4, 1e-2))) / 20


def wake_amplification(kc: np.ndarray, cds: np.ndarray) -> np.ndarray:
    """psi = Cd / CDS. From KC = 12 the standard gives only a graph, here read at four points."""
    c_pi = 1.50 - 0.024 * (12 / cds - 10)
    low = c_pi + 0.10 * (np.maximum(kc, 2) - 12) + 2 * np.maximum(0.75 - kc, 0)
    return np.where(kc < 12, low, np.interp(kc / cds, [10, 20, 40, 60], [1.5, 1.26, 1.1, 1.0]))


def added_mass(kc: np.ndarray, cds: np.ndarray) -> np.ndarray:
    """Ca = Cm - 1."""
    return np.maximum(1 - 0.044 * np.maximum(kc - 3, 0), 0.6 - (cds - 0.65))


@dataclass(frozen=True)
class Orbit:
    """The oscillation that sets KC: a period (s), and a velocity amplitude (m/s) by height."""

    period: float
    velocity: Callable[[np.ndarray], np.ndarray]


class Site(NamedTuple):
    """What a rule may ask of the points on the members."""

    diameter: np.ndarray
    length: np.ndarray  # of the member's straight run between the joints that hold it
    roughness: np.ndarray  # over the diameter
    wave: np.ndarray  # velocity amplitude
    current: np.ndarray
    period: float

    @property
    def kc(self) -> np.ndarray:
        return self.wave * self.period / self.diameter


def recommended_practice(site: Site) -> tuple[np.ndarray, np.ndarray]:
    cds = steady_drag(site.roughness)
    psi = wake_amplification((site.wave + site.current) * site.period / site.diameter, cds)
    swept = site.current > 0.4 * site.wave  # a strong current carries the wake away
    return 1 + added_mass(site.kc, cds), cds * np.where(swept, 1, psi)


# Each gives Cm and Cd.
RULES: dict[str, Callable[[Site], tuple[np.ndarray, np.ndarray]]] = {
    "auto": recommended_practice,
    "lr": lambda site: older.lloyds(site.diameter),
    "dnv": lambda site: older.norske_veritas(site.diameter, site.length),
    "bv": lambda site: older.bureau_veritas(site.diameter),
    "sarpkaya": lambda s: older.sarpkaya(s.kc, s.wave * s.diameter / older.VISCOSITY, s.roughness),
}
JUMP = 0.02  # the least step in a coefficient at which strips are cut
STILL = Orbit(1.0, np.zeros_like)


@dataclass(frozen=True)
class Coefficients:
    """Each member's own Cm and Cd, or those that its rule gives for the flow at its height."""

    frame: Frame
    orbit: Orbit = STILL
    current: Current | None = None
    water_level: float = 0.0

    def at(self, member: np.ndarray, s: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Cm, Cd and KC at the fractions s of the members' lengths."""
        frame, D = self.frame, self.frame.wetted_diameter(member, s)
        height = frame.position(member, s)[:, 2]
        z = np.clip(height, -frame.water_depth, self.water_level) - self.water_level
        grown, rough = frame.growth.at(height)
        roughness = np.where(grown > 0, rough, frame.roughness) / D
        current = self.current.speed(z) if self.current else 0 * z
        given = np.array([(m.cm, m.cd) for m in frame.members], object)[member].T
        numbers = np.array([frame.coefficient(key, member, s) for key in ("cm", "cd")])
        given = np.where(np.isnan(numbers), given, numbers)
        length = straight_runs(frame)[0] if (given == "dnv").any() else frame.lengths
        site = Site(
            D, length[member], roughness, self.orbit.velocity(z), current, self.orbit.period
        )
        for name in {value for value in given.ravel() if isinstance(value, str)}:
            given = np.where(given == name, np.array(RULES[name](site)), given)
        return given[0].astype(float), given[1].astype(float), site.kc

    def jumps(self, member: np.ndarray, spans: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The members and the fractions of them at which a rule's Cm or Cd changes at once, within
        the `spans` [length, 2] of members."""
        if not any(isinstance(c, str) for m in self.frame.members for c in (m.cm, m.cd)):
            return member[:0], np.zeros(0)
        s = np.linspace(spans[:, 0], spans[:, 1], 9, axis=1)
        member, a, b = member.repeat(8), s[:, :-1].ravel(), s[:, 1:].ravel()
        at_a, at_b = (np.array(self.at(member, end)[:2]) for end in (a, b))
        for _ in range(20):  # each time, keep the half that changes more
            if not (kept := np.abs(at_a - at_b).max(axis=0, initial=0) > JUMP).any():
                return member[:0], np.zeros(0)
            member, a, b, at_a, at_b = (each[..., kept] for each in (member, a, b, at_a, at_b))
            between = np.array(self.at(member, middle := (a + b) / 2)[:2])
            first = np.abs(between - at_a).max(axis=0) > np.abs(between - at_b).max(axis=0)
            a, at_a = np.where(first, a, middle), np.where(first, at_a, between)
            b, at_b = np.where(first, middle, b), np.where(first, between, at_b)
        return member, (a + b) / 2

    def cm(self, member: np.ndarray, s: np.ndarray) -> np.ndarray:
        return self.at(member, s)[0]
