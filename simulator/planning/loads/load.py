"""What every load says of itself: where it acts, how fast it changes and what it costs."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from simulator.errors import InputError, suggest
from simulator.inputs.keys.case import Case
from simulator.loads.immersion import WettedStrips
from simulator.loads.loading import Loading, Source
from simulator.planning.resolution import SLAM_RADIANS
from simulator.planning.seaway import Seaway
from simulator.planning.variants.expansion import Variant
from simulator.results.hdf5 import Dataset
from simulator.strength.buckling import Push
from simulator.structure.assembly import Structure
from simulator.structure.frame import Frame
from simulator.structure.mesh import Mesh
from simulator.structure.responses.recovery import LoadPoints
from simulator.waves.embedded.methods import Event
from simulator.waves.flow import Flow, Wave
from simulator.waves.flume.flume import FlumeRun
from simulator.waves.synthesis import Times, overlap

REACH = 3.0  # the water loads what lies below this many times the expected crest


class Setting(NamedTuple):
    """What a load is built from. The variant is turned by its heading."""

    variant: Variant
    seaway: Seaway
    structure: Structure
    body: WettedStrips

    @property
    def case(self) -> Case:
        return self.variant.case

    @property
    def mesh(self) -> Mesh:
        return self.structure.mesh


class Run(NamedTuple):
    """What one realisation gives its loads."""

    seed: int
    wave: Wave
    flow: Flow  # over the computed times, and a few steps to each side
    computed: Times  # with the lead-in
    stored: Times
    event: Event | None = None
    flume: FlumeRun | None = None

    def overlap(self, steps: range) -> tuple[slice, slice]:
        """Where the stored ones of some steps lie among those, and among all that are stored."""
        return overlap(steps, self.stored.steps)


class Acting(NamedTuple):
    """A load in one realisation, with the datasets and group attributes that it has stored."""

    source: Source
    datasets: Mapping[str, Dataset] = {}
    groups: Mapping[str, dict[str, Any]] = {}


class Load(ABC):
    """The step, the modes, the flow's accuracy and the size estimate all follow from this."""

    frequency = 0.0  # rad/s: how fast it changes near its peaks, throughout the record
    impact = np.inf  # s: how long its shortest impact lasts
    columns = np.zeros((0, 2))  # where it asks for the flow, besides at the strips
    histories = 0  # how many it stores
    seeded = False  # whether it draws numbers of its own
    resolved: Mapping[str, object] = {}  # keys of the case, as it has filled them in

    def __init__(self, setting: Setting) -> None:
        self.setting = setting

    @staticmethod
    @abstractmethod
    def acts(case: Case) -> bool:
        """Whether a case switches it on."""

    @abstractmethod
    def realise(self, run: Run) -> Acting:
        """Its source gives the loads on its own `points`, in their order."""

    @cached_property
    def points(self) -> LoadPoints:
        return self.setting.body.strips.points(self.setting.mesh)

    @property
    def fastest(self) -> float:
        """How fast (rad/s) it changes in its briefest events."""
        return SLAM_RADIANS / self.impact

    def cost(self, nodes: int, modes: int) -> float:
        """Roughly the seconds that it adds to a step, in a flow of so many wave numbers."""
        points = self.points.rows.shape[0] // 2
        return 1e-9 * (points * (6 + 0.4 * nodes + 0.3 * modes) + 0.5 * nodes * len(self.columns))

    def dampers(self) -> np.ndarray | None:
        """[point]: the most (kg/s) with which it resists the structure's motion."""
        return None

    def mean(self) -> Loading | None:
        """Its steady part, which a DAF without the mean leaves out."""
        return None

    def pressing(self) -> list[Push]:
        """Its extremes, if they are known before the run, for the buckling analysis."""
        return []


def need_surface(setting: Setting, key: str = "loads") -> None:
    kinematics = setting.case.kinematics
    if not setting.seaway.state.steady and not setting.case.stretching.surface_order:
        raise InputError(
            f"{kinematics} kinematics end at still water, but slamming, water entry, end "
            "pressure, buoyancy, run-up and a deck need the moving surface. Use wheeler.",
            key,
        )


def joint_named(name: str | None, frame: Frame) -> str:
    if name in frame.joints:
        return str(name)
    if name is None or name == "top":
        return frame.top
    raise InputError(
        f"there is no joint '{name}'. {suggest(name, ['top', *frame.joints])}", "joint"
    )
