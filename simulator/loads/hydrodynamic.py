"""The load of waves and current: a model's inertia load plus drag, over the wet length."""

from dataclasses import dataclass

import numpy as np

from simulator.loads.immersion import Immersion, LoadModel, WettedStrips
from simulator.loads.loading import Loading, prescribed
from simulator.loads.local.lift import Lift
from simulator.loads.models.fnv import FNV
from simulator.loads.models.fnv_finite_depth import FNV_FINITE_DEPTH
from simulator.loads.models.morison import MORISON, add_drag
from simulator.loads.models.rainey import RAINEY
from simulator.loads.strips import StripLength
from simulator.loads.wetting import reached, wet_parts
from simulator.waves.current import Current
from simulator.waves.flow import Flow
from simulator.waves.seas.sea import SeaFlow

LOAD_MODELS: dict[str, LoadModel] = {
    "morison": MORISON,
    "fnv": FNV,
    "fnv-finite-depth": FNV_FINITE_DEPTH,
    "rainey": RAINEY,
}


@dataclass(frozen=True)
class WaveLoad:
    """A `Source`. Without `relative_motion`, the structure's velocity plays no part in it."""

    body: WettedStrips
    flow: Flow
    model: LoadModel = MORISON
    current: Current | None = None
    relative_motion: bool = True
    lift: Lift | None = None

    def __call__(self, steps: range) -> Loading:
        strips = self.body.strips
        lines, rows = strips.plumb_lines
        surface = self.flow.surface(steps, lines)
        count = reached(strips, surface, rows)
        if self.model.linear_only:  # its load goes up to the linear surface, whatever the case's
            assert isinstance(self.flow, SeaFlow)
            linear = self.flow.linear_part().surface(steps, lines)
            count = max(count, reached(strips, linear, rows))
        if not count:
            return prescribed(np.zeros((0, 2, len(steps))))
        wetting = wet_parts(strips, surface, rows[:count])
        xy = strips.position[:count, :2]
        diameter = None if self.body.diffracting is None else self.body.diffracting[:count]
        kinematics = self.flow.sample(steps, xy, wetting.z, self.model.gradient, diameter)
        immersion = Immersion(self.body, self.flow, steps, wetting, kinematics)
        force, damping = self.model.inertia(immersion)
        if self.current is not None:
            self.current.add_to(kinematics, wetting.z, self.body.sheltered)
        force = np.ascontiguousarray(force, np.float32)
        velocity, drag = add_drag(immersion, force)
        if self.lift:
            force += self.lift(wetting, velocity)
        return Loading(force, velocity, drag, damping).coupled(self.relative_motion)


def water_strip_length(depth: float, wave_number: float, reach: float) -> StripLength:
    """Strips short enough for a wave number (rad/m) within `reach` (m) of still water.

    They lengthen with depth as the short waves die out. Leaning strips near the surface are
    shorter, because their points slide in height but not sideways.
    """

    def longest(z: np.ndarray, lean: float) -> np.ndarray:
        near = min(depth / 8, 0.6 / wave_number) / (1 + lean)
        graded = near + 0.3 * np.maximum(np.abs(z) - reach, 0)
        return np.minimum(graded, depth / 8 + 0.5 * np.maximum(z + depth, 0).clip(max=depth / 4))

    return longest
