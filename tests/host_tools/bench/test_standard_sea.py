"""Short runs that would show a broken law. `vanepilot bench` measures the figures properly."""

import pytest

from support.seas import PRESETS, voyage
from vanepilot_tools.sim.fleet import random_boat
from vanepilot_tools.sim.scenario import Scenario
from vanepilot_tools.sim.score import alpha_error, rms, time_in_band
from vanepilot_tools.sim.voyage import Voyage


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("awa", [40, -40])
def test_close_hauled_she_holds_course_and_trim_and_gains_ground(preset, awa):
    trip = voyage(preset, awa)
    boat, moments = trip.vessel.boat, trip.run(150)[400:]
    assert rms(moment.error for moment in moments) < 4
    assert time_in_band(boat, moments) > 90 if boat.has_rig else alpha_error(boat, moments) < 7
    if preset != "thom":  # she is so fast that 40 degrees apparent is a beam reach
        assert moments[-1].north > 10 * boat["boat.length"]
    assert not trip.passage.alarms


@pytest.mark.parametrize("seed", range(8))
def test_a_boat_that_she_has_never_met_is_sailed_from_its_dimensions(seed):
    trip = Voyage(random_boat(seed), Scenario(awa=(80, -130)[seed % 2]))
    assert rms(moment.error for moment in trip.run(150)[400:]) < 7
    assert not trip.passage.alarms
