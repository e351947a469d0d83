"""`compare` asserts a figure against its reference. `--table FILE` writes them all as Markdown."""

from pathlib import Path
from time import monotonic

import numpy as np
import pytest

from simulator.loads.hydrodynamic import LOAD_MODELS
from simulator.planning.loads.registry import LOADS
from simulator.waves.theories.regular import THEORIES

ROWS = []
STARTED = monotonic()
TABLE_START = "| check | source | reference | ours | difference | allowed |"


def pytest_addoption(parser):
    parser.addoption("--table", help="replace the table of comparisons that ends this file")
    parser.addoption("--slow", action="store_true", help="run the slow and lengthy tests too")
    parser.addoption("--only-slow", action="store_true", help="run only the tests marked slow")
    parser.addoption("--within", type=float, help="skip the tests not begun in so many seconds")


def pace(item):
    """A mark with arguments holds for the cases with those ids only."""
    for name in ("lengthy", "slow"):
        mark = item.get_closest_marker(name)
        if mark and (not mark.args or item.callspec.id in map(str, mark.args)):
            return name
    return "quick"


def pytest_collection_modifyitems(config, items):
    if not config.getoption("--slow"):
        wanted = "slow" if config.getoption("--only-slow") else "quick"
        config.hook.pytest_deselected(items=[item for item in items if pace(item) != wanted])
        items[:] = [item for item in items if pace(item) == wanted]


def pytest_runtest_setup(item):
    if (limit := item.config.getoption("--within")) is not None and monotonic() > STARTED + limit:
        pytest.skip(f"it could not begin within {limit:g} s")


@pytest.fixture
def registries():
    """Undoes what a test registers."""
    saved = [(registry, dict(registry)) for registry in (THEORIES, LOAD_MODELS, LOADS)]
    yield
    for registry, entries in saved:
        registry.clear()
        registry.update(entries)


@pytest.fixture
def compare():
    def check(name, source, ours, reference, within):
        """Numbers are compared relatively; histories point by point, relative to their peak."""
        ours, reference = np.asarray(ours, float), np.asarray(reference, float)
        assert ours.shape == reference.shape
        if ours.ndim:
            shown = np.abs(reference).max(), np.abs(ours).max()
            difference = np.abs(ours - reference).max() / shown[0]
        else:
            shown, difference = (reference, ours), ours / reference - 1
        assert abs(difference) <= within, f"{name}: {shown[1]} against {shown[0]}"
        ROWS.append(
            f"| {name}{' †' * bool(ours.ndim)} | {source} | {shown[0]:.5g} | {shown[1]:.5g} "
            f"| {100 * difference:.2g} % | {100 * within:g} % |"
        )

    return check


def pytest_sessionfinish(session, exitstatus):
    if (name := session.config.getoption("--table")) and exitstatus == 0:
        introduction = Path(name).read_text("utf-8").partition(TABLE_START)[0]
        table = "\n".join([TABLE_START, "| --- | --- | ---: | ---: | ---: | ---: |", *ROWS])
        Path(name).write_text(f"{introduction}{table}\n", "utf-8")
