"""Programs that were written against a release keep working. The files here are never edited."""

import inspect
import json
import pickle
import re
import subprocess
import sys
from importlib import import_module
from operator import attrgetter
from pathlib import Path

import numpy as np
import pytest

import simulator
from simulator.cli import main
from simulator.inputs.keys.case import Case
from simulator.inputs.keys.site import Climate, Site
from simulator.moved import MOVED
from tests.helpers import STORM, dotted_keys, plan_of, run_examples

HERE = Path(__file__).parent
RELEASED = json.loads((HERE / "surface-0.1.0.json").read_text())
PAGES = re.split(r"^## ", (HERE / "examples-0.1.0.md").read_text("utf-8"), flags=re.MULTILINE)[1:]


def takes(function, parameters):
    """Whether every call that suited the released parameters binds to the same names today."""
    signature, words = inspect.signature(getattr(function, "py_func", function)), parameters.split()
    first_star = next((i for i, word in enumerate(words) if word[0] == "*"), len(words))
    ordered = [word.rstrip("=") for word in words[:first_star]]
    named = [word for word in words if word[0] != "*"]
    signature.bind(**{word.rstrip("="): 0 for word in named})
    signature.bind(**{word: 0 for word in named if not word.endswith("=")})
    return list(signature.bind_partial(*ordered).arguments) == ordered


def test_no_new_module_takes_the_path_of_a_moved_one():
    package = Path(simulator.__file__).parent
    assert not [name for name in MOVED if (package / f"{name.replace('.', '/')}.py").exists()]


@pytest.mark.parametrize("path", RELEASED["modules"])
def test_a_released_module_has_its_names_with_their_arguments(path):
    module = import_module(path)
    for name, parameters in RELEASED["modules"][path].items():
        found = attrgetter(name)(module)
        assert parameters is None or takes(found, parameters), name


def test_a_moved_module_is_the_module_itself():
    import simulator.waves.regular

    from simulator.waves import sea
    from simulator.waves.seas import sea as moved

    assert sea is moved and sea.__name__ == sea.__spec__.name == "simulator.waves.seas.sea"
    assert simulator.waves.regular.THEORIES is simulator.waves.theories.regular.THEORIES
    assert pickle.loads(b"csimulator.waves.sea\nSea\n.") is sea.Sea
    with pytest.raises(ModuleNotFoundError):
        import_module("simulator.waves.see")


def test_released_flags_and_keys_are_still_taken():
    for name, flags in RELEASED["flags"].items():
        known = {flag for p in main.commands[name].params for flag in p.opts + p.secondary_opts}
        assert set(flags) <= known, name
    keys = {*dotted_keys(Case), *dotted_keys(Site, "site"), *dotted_keys(Climate, "climate")}
    assert set(RELEASED["keys"]) <= keys


@pytest.mark.slow("results.md", "tutorial.md")
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.partition("\n")[0])
def test_the_released_manuals_examples_run(page, tmp_path, monkeypatch, registries):
    monkeypatch.chdir(tmp_path)
    run_examples(page)


def test_a_plan_has_its_released_attributes_and_is_frozen():
    from simulator.study.breakers import find_breakers

    from simulator.waves.synthesis import Times

    slam = {"slamming": {"trigger": "breaking", "threshold": 0.3}}
    plan = plan_of("monopile-25m", STORM, 200, 0.1, loads=slam, wind={"speed": 10})
    released = "name tree given water current state design scales dynamic modes sound_step "
    released += "step steps lead_steps sea embedding kc points wind forces probes body case"
    attrgetter(*released.split())(plan)
    times = Times(plan.step, plan.steps)
    flow = plan.sea.flow(times)
    breakers = find_breakers(plan, flow, times, None)
    slams, waves = (
        source(plan.steps) for source in plan.water_loads.sources(flow, times, breakers)
    )
    assert breakers and np.any(slams.force) and np.any(waves.force)
    with pytest.raises(AttributeError):
        plan.timing = None


def test_importing_the_package_loads_no_library():
    script = "import sys, simulator; print({'numpy', 'pydantic'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"


def test_type_checkers_see_the_names_that_are_exported():
    source = Path(simulator.__file__).read_text()
    assert sorted(re.findall(r"import (\w+) as \1", source)) == sorted(simulator.__all__)
