"""Warnings where two features of a case, each sound alone, mislead together."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from simulator.errors import Caution, figure
from simulator.loads.local.axial import pressed_ends
from simulator.loads.local.lift import shedding_frequency
from simulator.planning.orbits import orbit_of
from simulator.planning.plan import Plan
from simulator.soil.api_curves import Clay
from simulator.waves.water import wave_number


def _record(plan: Plan) -> Iterator[Caution]:
    seaway = plan.seaway
    yield from (Caution("waves.file", note) for note in seaway.state.notes)
    if (measured := seaway.state.measured) is None:
        return
    crests = f"from {figure(measured.crest)} to {figure(measured.kept_crest)} m"
    if seaway.state.cutoff and measured.kept_crest < 0.97 * measured.crest:
        yield Caution(
            "waves.cutoff",
            f"it lowers the record's highest crest {crests}, by more than 3 %. The waves above it "
            "may be the crest's own harmonics: compare with a higher cut-off and wheeler kinematics.",
        )
    moving, whole = (
        sea.mean_frequency(1) for sea in (seaway.state.moving, seaway.state.components)
    )
    if moving < 0.99 * whole:
        yield Caution(
            "waves.cutoff",
            f"{plan.case.loads.model} with {plan.case.kinematics} kinematics amplifies short waves, "
            "which would make the crest's loads far too high. With no cut-off given, those above "
            f"{measured.limit:.3g} rad/s stay in the surface but move no water, which takes the "
            f"highest crest that does {crests}. Set a cut-off to choose another.",
        )


def missing_crest(plan: Plan) -> float | None:
    """What second order would add (m) to the highest crest, if the case's crests are linear."""
    seaway = plan.seaway
    case, state = plan.case, seaway.state
    stretching = case.stretching
    measured = state.measured and not stretching.second_order
    alone = seaway.design and case.embed and case.embed.window
    if not state.crest or state.steady or measured or alone or stretching.surface_order >= 2:
        return None
    k = float(wave_number(state.components.mean_frequency(), seaway.water, state.direction))
    return k * state.crest**2 / 2


def _air_gap(plan: Plan) -> Iterator[Caution]:
    if plan.case.model.deck and (lacking := missing_crest(plan)) is not None:
        yield Caution(
            "model.deck",
            f"{plan.case.kinematics} kinematics have linear crests, which are too low for an air gap "
            f"and for the deck's load: second order adds about {figure(lacking)} m to one of "
            f"{figure(plan.seaway.state.crest)} m. Use stansberg, or a stream-function wave.",
        )


def _embedded_kc(plan: Plan) -> Iterator[Caution]:
    seaway = plan.seaway
    case, strips = plan.case, plan.body.strips
    if not case.embed or case.model.hydrodynamics.kc_from == "largest-wave" or not len(strips.s):
        return
    orbit = orbit_of(seaway.state, seaway.design, seaway.water, "largest-wave")
    cm, cd, kc = replace(plan.coefficients, orbit=orbit).at(strips.member, strips.s)
    change = np.maximum(
        np.abs(cm - plan.body.cm) / (cm + 1e-9), np.abs(cd - plan.body.cd) / (cd + 1e-9)
    )
    if change[i := change.argmax()] > 0.03:
        yield Caution(
            "model.hydrodynamics.kc_from",
            f"the embedded wave is loaded with the coefficients of the significant wave: Cm "
            f"{plan.body.cm[i]:.2f} and Cd {plan.body.cd[i]:.2f} at KC {plan.body.kc[i]:.1f}, where its "
            f"own KC of {kc[i]:.1f} gives {cm[i]:.2f} and {cd[i]:.2f}. Set it to largest-wave.",
        )


def _sheltering(plan: Plan) -> Iterator[Caution]:
    if (current := plan.case.current) and current.shielding and current.blockage != 1:
        done = "is left out" if current.blockage == "auto" else "counts it twice"
        yield Caution(
            "current.blockage",
            f"shielding slows the current in the same wakes, so this {done}. Keep one of the two.",
        )


def _impacts(plan: Plan) -> Iterator[Caution]:
    slams = plan.loads.by_name.get("slamming")
    if slams and plan.timing.step > (pulse := slams.impact) / 5:
        yield Caution(
            "time.step",
            f"a slam lasts {pulse:.2g} s, under five steps of {plan.timing.step:g} s. Its impulse is kept, "
            "but its static peak is a mean over the step, which can be less than half of the true "
            "one, and so is no base for a DAF.",
        )


def _impacts_on_members(plan: Plan) -> Iterator[Caution]:
    struck = any(load.impact < np.inf for load in plan.loads)
    if plan.timing.dynamic and struck:
        yield Caution(
            "analysis",
            "where an impact sets the dynamic base shear, that converges only to about 3 %, not "
            "0.5 %, and from below. Check it with half the time.step and twice the solver.modes.",
        )
    if plan.timing.dynamic and plan.case.members and struck:
        yield Caution(
            "members",
            "an impact excites arbitrarily high modes, so the section forces near it and their stress "
            "ranges converge only to about 10 %, not 0.5 %. Check a member that is near its limit "
            "with half the time.step and twice the solver.modes.",
        )


def _sudden_loads(plan: Plan) -> Iterator[Caution]:
    if "slamming" in plan.loads.by_name and not plan.structure.frame.is_pile:
        yield Caution(
            "loads.slamming",
            "the crest strikes the members one after another, so a static peak that their slams "
            "set together can be 6 % too high, and the shear in a struck member 6 % too low. Check "
            "them with a quarter of the time.step.",
        )
    deck = plan.loads.by_name.get("deck")
    if deck and deck.impact < np.inf and plan.case.members and not plan.timing.dynamic:
        yield Caution(
            "model.deck",
            "its uplift comes and goes at once, so the section forces and movements that it sets "
            "can be about 3 % too low. Check them with half the time.step.",
        )
    forced = plan.case.embed and plan.case.embed.method == "forced"
    if forced and (plan.timing.dynamic or plan.case.members):
        yield Caution(
            "embed.method",
            "forced has no blend, so the load jumps where the wave begins and ends. The ringing "
            "from those jumps is not physical, and dynamic peaks and members' peaks at a jump "
            "converge only to about 2 %, not 0.5 %. Use mixed to avoid it.",
        )


def _newmark(plan: Plan) -> Iterator[Caution]:
    """The rule lengthens a period by (omega dt)^2 / 12, and the flank of a resonance is as steep
    as 1 / (2 zeta)."""
    modes, step = plan.timing.modes, plan.timing.step
    if plan.case.solver.integrator != "newmark" or not len(modes.omega):
        return
    ratio = max(plan.structure.damping_ratios(modes)[0], 1e-3)
    if (error := (modes.omega[0] * step) ** 2 / (24 * ratio)) > 0.005:
        yield Caution(
            "solver.integrator",
            f"at a step of {step:g} s, newmark lengthens the first period enough to change a "
            f"resonant response by up to {min(error, 1):.1%}, and the limit is 0.5 %. Use modal, or a "
            f"time.step under {step * np.sqrt(0.005 / error):.2g} s.",
        )


def _yielding_clay(plan: Plan) -> Iterator[Caution]:
    soil = plan.structure.frame.soil
    clay = soil and soil.nonlinear and any(isinstance(layer, Clay) for layer in soil.layers)
    if clay and plan.timing.dynamic and plan.timing.step > plan.timing.sound_step / 3:
        yield Caution(
            "model.foundation.behaviour",
            "clay that yields gives the response high harmonics, so dynamic peaks converge only to "
            "about 1 %, not 0.5 %, and to 3 % near a resonance with under 1 % of damping. Check "
            "them with a quarter of the time.step.",
        )


def _crossing(plan: Plan) -> Iterator[Caution]:
    if plan.case.embed and len(systems := plan.seaway.state.systems) > 1:
        (hs, main), (other_hs, other) = systems
        if other_hs > 0.7 * hs and abs((other.direction - main.direction + 180) % 360 - 180) > 15:
            yield Caution(
                "waves.swell",
                f"the embedded wave travels with the higher system, to {main.direction:g} degrees, "
                f"though the other has {other_hs / hs:.0%} of its Hs and travels to "
                f"{other.direction:g}. If the direction matters, try other headings.",
            )


def _unturned_forces(plan: Plan) -> Iterator[Caution]:
    if plan.case.heading % 360 and plan.case.forces:
        yield Caution(
            "heading",
            "the heading turns the waves, current and wind, but given forces stay in the global axes of "
            "their files. Give each heading its own file if they should turn.",
        )


def _slow_shedding(plan: Plan) -> Iterator[Caution]:
    seaway = plan.seaway
    strips, current = plan.body.strips, seaway.current
    if not (plan.case.loads.lift and current and len(strips.s)) or seaway.state.components.hs:
        return
    omega = shedding_frequency(current.speed(strips.position[:, 2]), strips.diameter)
    mean = np.average(omega, weights=strips.diameter * strips.length)
    if 0 < mean * seaway.state.duration < 4 * np.pi:
        yield Caution(
            "time.duration",
            f"{seaway.state.duration:g} s is under two periods of vortex shedding, of about "
            f"{2 * np.pi / mean:.3g} s each, so the lift's peak depends on its phase. Lengthen it.",
        )


def _end_pressure(plan: Plan) -> Iterator[Caution]:
    frame, level = plan.structure.frame, plan.case.environment.water_level
    alone = plan.case.loads.end_pressure and not plan.case.loads.buoyancy
    for member, _ in pressed_ends(frame) if alone else ():
        z = frame.ends[member, :, 2] - level
        if (
            0.1 < abs(frame.axes[member, 2]) < 0.95
            and max(z.min(), -z.max()) < plan.seaway.scales.crest
        ):
            yield Caution(
                "loads.end_pressure",
                f"member '{frame.members[member].name}' slopes through the surface. The change in "
                "buoyancy across it is not modelled, so the pressure on its lower end leaves a "
                "side force that is not real. Set loads.buoyancy: true.",
            )
            return


CHECKS: list[Callable[[Plan], Iterator[Caution]]] = [
    _record,
    _air_gap,
    _embedded_kc,
    _sheltering,
    _impacts,
    _impacts_on_members,
    _sudden_loads,
    _newmark,
    _yielding_clay,
    _crossing,
    _unturned_forces,
    _slow_shedding,
    _end_pressure,
]
