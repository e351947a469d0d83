"""The result tables of Paulshus (2014). Both sides are samples, which the tolerances allow for."""

import pytest

from simulator import Study
from simulator.statistics.extremes import fit_extreme
from tests.helpers import Simulated

# MN and MNm at 25 and 45 m, recomputed by direct sums with 60 to 1500 seeds.
LOAD_MODELS = {
    "linear": ((3.90, 56.5), (8.25, 232)),
    "second-order": ((5.31, 78.3), (8.69, 248)),
    "constant": ((5.38, 108), (9.21, 306)),
    "wheeler": ((4.58, 86.1), (8.43, 254)),
    "second-order-extrapolated": ((7.61, 160), (10.65, 363)),
    "wheeler-second-order": ((4.37, 86.1), (7.76, 232)),
    "fnv": ((6.19, 142), (11.74, 444)),
}
PUBLISHED_DYNAMIC = {
    "contour-1": (4.55, 126.4),
    "contour-3": (5.59, 141.4),
    "contour-5": (6.25, 156.2),
    "tp-14.0": (6.67, 166.9),
    "tp-14.9": (6.15, 146.2),
}


def design_values(plan, seeds, response):
    runs = (Simulated(plan, seed) for seed in range(1, seeds + 1))
    peaks = [
        [run.peak(f"{response}/{name}") / 1e6 for name in ("force_x", "moment_y")] for run in runs
    ]
    return [fit_extreme(column).value for column in zip(*peaks, strict=True)]


@pytest.fixture(scope="module")
def load_models():
    return Study("load-models", {"time.step": 0.2})


@pytest.mark.parametrize("name", LOAD_MODELS)
@pytest.mark.parametrize("depth", [25, 45])
@pytest.mark.slow
def test_the_load_model_table(load_models, name, depth, compare):
    ours = design_values(load_models.plan(f"{name}, model=monopile-{depth}m"), 200, "static")
    for quantity, value, reference in zip(
        ("shear (MN)", "moment (MNm)"), ours, LOAD_MODELS[name][depth == 45], strict=True
    ):
        compare(f"Table 9.6, {depth} m, {name}, {quantity}", "recomputed", value, reference, 0.12)


@pytest.mark.slow
@pytest.mark.parametrize("name", PUBLISHED_DYNAMIC)
def test_the_dynamic_table(name, compare):
    shear, moment = design_values(Study("contour-vs-tp").plan(name), 80, "dynamic")
    source, published = "Paulshus (2014)", PUBLISHED_DYNAMIC[name]
    compare(f"Table 9.5, {name}, shear (MN)", source, shear, published[0], 0.15)
    compare(f"Table 9.5, {name}, moment (MNm)", source, moment, published[1], 0.22)
