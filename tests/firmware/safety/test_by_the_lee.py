"""A feathered rig with stops, when a person steers her by the lee."""

import pytest

from support.bench import Bench


@pytest.mark.parametrize("side", [1, -1])
def test_a_rig_that_would_lift_on_its_stop_is_squared_until_the_wind_comes_back(side):
    bench = Bench({"rig.limit": 167}, awa=side * 165)
    bench.pilot.cruise()
    bench.run(20)
    bench.pilot.feather()
    for awa, boom, alarms in ((178, 166, []), (198, 90, ["rig_travel"]), (170, 166, [])):
        bench.awa = side * awa
        bench.run(30)
        assert bench.boom == pytest.approx(side * boom, abs=3)
        assert list(bench.pilot.alarms) == alarms
