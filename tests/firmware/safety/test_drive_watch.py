"""A rudder that is driven to and fro, as a helm drives one that will not answer."""

from random import Random

import pytest

from vanepilot.safety.alarms import Alarms
from vanepilot.safety.drive_watch import AngleWatch

REVIEW = 0.2
RATE = 12.0


def seconds_to_stop(stroke, speed, backlash=0.0):
    """Each stroke is at full effort, for this many reviews. None if it is never stopped."""
    watch, noise = AngleWatch("rudder", "rudder", Alarms()), Random(stroke).gauss
    watch.configure(RATE, 3.0)
    ram = blade = 0.0
    for review in range(300):
        drive = 1.0 if review // stroke % 2 else -1.0
        ram += drive * speed * REVIEW
        blade = min(max(blade, ram - backlash / 2), ram + backlash / 2)
        watch.note(drive)
        watch.follow(blade + noise(0.0, 0.05), drive, REVIEW)
        if watch.stopped:
            return (review + 1) * REVIEW
    return None


@pytest.mark.parametrize("stroke", [1, 3, 5, 6, 20])
def test_a_jam_behind_a_noisy_sensor_is_named_however_often_the_helm_reverses(stroke):
    assert seconds_to_stop(stroke, 0.0) < 2.5


@pytest.mark.parametrize("stroke", [2, 3, 5])
def test_a_worn_ram_at_half_its_speed_is_not_taken_for_a_jam(stroke):
    assert seconds_to_stop(stroke, RATE / 2, backlash=2.0) is None
