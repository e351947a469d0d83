"""The flume against tank measurements, with one set of constants."""

import numpy as np
import pytest

from tests.validation import breaking_wave, dingemans, focused_group, mase_kirby, regular_wave
from tests.validation.tank import FLUME, in_tank


def test_the_harmonics_over_a_bar():
    assert np.abs(dingemans.flume() - dingemans.harmonics(*dingemans.measured())).max() < 0.003


@pytest.mark.slow
def test_irregular_waves_that_break_on_a_slope():
    ours, theirs = mase_kirby.flume()[:, :-1], mase_kirby.measured()[:, :-1]  # down to 100 mm
    np.testing.assert_allclose(ours[0], theirs[0], rtol=0.05)
    np.testing.assert_allclose(ours[1:3], theirs[1:3], rtol=0.07)
    np.testing.assert_allclose(ours[3], theirs[3], atol=0.15)


@pytest.mark.slow
def test_a_focused_group_from_its_paddle():
    crest = focused_group.gauge()[1].max()
    assert focused_group.from_the_paddle().elevation.max() == pytest.approx(crest, rel=0.08)
    run = focused_group.flume(("morison",))["morison"]
    assert run.peak("elevation") == pytest.approx(crest, rel=0.005)
    assert run.plan.body.strips.position[:, 2].max() > 2 * crest  # though its Hs is a sixth of it
    peak, _, ringing = focused_group.on_the_rig(run).figures
    measured = focused_group.measured().figures
    assert peak == pytest.approx(measured[0], rel=0.1)
    assert ringing == pytest.approx(measured[2], rel=0.4)


def test_a_mild_regular_wave():
    test = regular_wave
    run = in_tank(test.PILE, test.regular(test.HEIGHT, test.PERIOD), *test.TIME, kinematics=FLUME)
    assert run["static/force_x"].max() == pytest.approx(test.measured()[2], rel=0.05)


def test_a_wave_that_breaks_at_the_pile_triggers_the_slam():
    test = breaking_wave
    waves = test.regular(test.HEIGHT, test.PERIOD, given_at="offshore")
    keys = {"kinematics": FLUME, "seabed": test.BED, "loads": {"slamming": {"model": "goda"}}}
    run = in_tank(test.PILE, waves, test.PERIOD, 0.001, **keys)
    assert run["static/force_x"].max() == pytest.approx(test.measured()[1].max(), rel=0.2)
