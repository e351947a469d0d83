"""The check of linearised soil against its curves."""

from types import SimpleNamespace

import numpy as np
import pytest

from simulator.study.soil_margin import _under
from tests.helpers import plan_of, regular


@pytest.mark.slow
def test_a_small_load_that_leaves_the_top_in_place_is_no_sign_of_soft_soil():
    # Near this ratio of shear to moment the top's movement changes sign, as in a calm sea.
    structure = plan_of("oc4-jacket-piled", regular(1, 8), 8, analysis="static").structure
    variant = SimpleNamespace(name="calm", response="static")
    assert not list(_under(structure, variant, np.array([2.9e4, 0, 0, 0, 7e5, 0])))
