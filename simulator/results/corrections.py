"""The corrections that give a stored realisation other numbers than it would get today.

A correction that changes a realisation raises `REVISION` and adds a row here, with a test of the
stored case that is true wherever it may apply. docs/upgrading.md explains each.
"""

from collections.abc import Callable, Iterator
from math import dist
from typing import Any, NamedTuple

REVISION = 4  # a file without this attribute has revision 0

StoredCase = dict[str, Any]


class Correction(NamedTuple):
    revision: int
    subject: str
    applies: Callable[[StoredCase], Any]
    of_sea: bool = False  # whether the linear components change


def _at(case: StoredCase, key: str) -> Any:
    value: Any = case
    for part in key.split("."):
        value = value.get(part) if isinstance(value, dict) else None
    return value


def _has(key: str, *values: Any) -> Callable[[StoredCase], Any]:
    return lambda case: _at(case, key) in values if values else _at(case, key)


def _dynamic(test: Callable[[StoredCase], Any]) -> Callable[[StoredCase], Any]:
    return lambda case: case["analysis"] == "dynamic" and test(case)


def _fnv_surface(case: StoredCase) -> bool:
    other = ("linear", "second-order", "wheeler-second-order", "stansberg")
    return case["loads"]["model"] == "fnv" and case["kinematics"] in other


def _record(case: StoredCase) -> bool:
    model = case["loads"]["model"]
    amplified = case["kinematics"] not in ("linear", "wheeler") or model != "morison"
    uncut = amplified and not _at(case, "waves.cutoff")
    return _at(case, "waves.type") == "record" and (uncut or model == "fnv")


def _spectrum_file(case: StoredCase) -> bool:
    return _at(case, "waves.type") == "spectrum" and "file" in case["waves"]


def _swell(case: StoredCase) -> bool:
    if not (swell := _at(case, "waves.swell")):
        return False
    sea = case["waves"]
    ordinary = swell.get("tp", 0) > sea.get("tp", 1e9) and swell["hs"] <= sea.get("hs", 0)
    return "embed" in case or not ordinary


def _soil_direction(case: StoredCase) -> bool:
    soil = case["model"]["foundation"]
    directions = [_at(case, f"{part}.direction") or 0 for part in ("waves", "wind", "current")]
    oblique = any(angle % 90 for angle in directions) or case["forces"] or _swell(case)
    return soil.get("behaviour") == "linear" and any(soil["load"].values()) and bool(oblique)


def _soil_on_modes(case: StoredCase) -> bool:
    yields = _at(case, "model.foundation.behaviour") == "nonlinear"
    return yields and _at(case, "solver.integrator") == "modal"


def _tubes(model: StoredCase) -> Iterator[tuple[list[float], list[float], float]]:
    for member in model["members"].values():
        start, end = (model["joints"][member[key]] for key in ("from", "to"))
        yield start, end, model["sections"][member["section"]]["diameter"]


def _awash(case: StoredCase) -> bool:
    level = case["environment"]["water_level"]
    return any(
        dist(a[:2], b[:2]) > 0.3 * dist(a, b) and min(abs(a[2] - level), abs(b[2] - level)) < D
        for a, b, D in _tubes(case["model"])
    )


def _rules(case: StoredCase, *keys: str) -> set[str]:
    parts = [case["model"]["hydrodynamics"], *case["model"]["members"].values()]
    return {rule for part in parts for key in keys if isinstance(rule := part.get(key), str)}


def _jumping_rule(case: StoredCase) -> bool:
    rules = _rules(case, "cm", "cd")
    return bool(rules & {"lr", "sarpkaya"} or ("auto" in rules and "current" in case))


def _sheltered(case: StoredCase) -> bool:
    current = case.get("current") or {}
    turned = current.get("speed", 0) < 0 or "wind_driven" in current
    return bool(current.get("shielding") or (current.get("blockage") == "auto" and turned))


def _doppler(case: StoredCase) -> bool:
    waves = case.get("waves", {})
    crossing = waves.keys() & {"swell", "components"} or (
        waves.get("type") == "spectrum" and "spreading" in waves
    )
    return bool(_at(case, "current.doppler") and crossing)


def _tank(case: StoredCase) -> bool:
    """A record's own period is not stored, but its step shows its scale."""
    period = _at(case, "waves.tp") or _at(case, "embed.period") or 100 * case["time"]["step"]
    return "embed" in case and period < 5


CORRECTIONS = (
    Correction(1, "FNV's load above the kinematics' own surface", _fnv_surface),
    Correction(1, "the short and bound waves of a record", _record, of_sea=True),
    Correction(1, "a sea of two systems", _swell, of_sea=True),
    Correction(2, "the units of a spectrum's file", _spectrum_file, of_sea=True),
    Correction(1, "embedding at a tank's scale", _tank),
    Correction(1, "a Doppler current in crossing waves", _doppler),
    Correction(1, "hidden lengths", _has("model.hydrodynamics.exposed_lengths")),
    Correction(4, "slamming", _has("loads.slamming")),
    Correction(4, "noise in the flume's accelerations", _has("kinematics", "fully-nonlinear")),
    Correction(1, "water entry", _has("loads.water_entry")),
    Correction(1, "lift", _has("loads.lift")),
    Correction(1, "end pressure", _has("loads.end_pressure")),
    Correction(1, "the load on a deck", _has("model.deck")),
    Correction(1, "blockage and shielding", _sheltered),
    Correction(1, "the dnv rule for cm", lambda case: "dnv" in _rules(case, "cm")),
    Correction(3, "a coefficient that jumps along a member", _jumping_rule),
    Correction(1, "buoyancy at the water line", _awash),
    Correction(2, "the members' checks", lambda case: "members" in case),
    Correction(1, "linear soil under an oblique load", _soil_direction),
    Correction(
        1, "damping in nonlinear soil", _dynamic(_has("model.foundation.behaviour", "nonlinear"))
    ),
    Correction(3, "the periods of the modes in nonlinear soil", _dynamic(_soil_on_modes)),
    Correction(1, "the inertia of marine growth", _dynamic(_has("model.marine_growth"))),
    Correction(1, "the rotor's damping", _dynamic(_has("wind.rotor.type", "producing"))),
    Correction(1, "gusts on members", _has("wind.turbulence.coherence", "iec")),
    Correction(1, "the Froya coherence", _has("wind.turbulence.coherence", "froya")),
)


def corrected_since(revision: int, case: StoredCase, of_sea: bool = False) -> str:
    """What has been corrected that bears on a case, as a phrase; empty if nothing has."""
    later = (c for c in CORRECTIONS if c.revision > revision and (c.of_sea or not of_sea))
    return "; ".join(correction.subject for correction in later if correction.applies(case))
