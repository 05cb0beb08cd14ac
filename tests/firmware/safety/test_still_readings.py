"""A display's last digit may really stay put. That alone is no fault."""

from itertools import cycle

import pytest

from support.bench import Bench


def fidget(bench, seconds, **readings):
    """Each reading takes its values in turn, a second apart."""
    values = {name: cycle(each) for name, each in readings.items()}
    for _ in range(seconds):
        bench.override.update({name: next(each) for name, each in values.items()})
        bench.run(1)


@pytest.mark.parametrize(
    ("speed", "still_for", "lost"), [(3.0, 12, False), (3.0, 40, True), (0.8, 40, False)]
)
def test_a_coarse_log_needs_time_and_speed_to_show_a_new_course(speed, still_for, lost):
    bench = Bench()
    bench.pilot.cruise()
    fidget(bench, 60, awa=(60, 61), boat_speed=[speed] * 3 + [speed + 0.05] * 3)
    fidget(bench, 120, awa=(60, 61))
    fidget(bench, 5, awa=(70, 80, 90, 100, 110))
    fidget(bench, still_for, awa=(110, 111))
    assert ("log_lost" in bench.pilot.alarms) == lost


@pytest.mark.parametrize(("aws", "lost"), [(3.0, False), (7.0, True)])
def test_a_coarse_vane_may_stand_still_in_a_gentle_breeze_but_not_in_a_firm_one(aws, lost):
    bench = Bench()
    bench.pilot.cruise()
    fidget(bench, 60, awa=(60, 60, 61, 61), aws=(aws, aws + 0.1))
    fidget(bench, 150, aws=(aws, aws + 0.1))
    assert ("vane_lost" in bench.pilot.alarms) == lost
