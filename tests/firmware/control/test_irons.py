"""Telling headway from sternway, on a log that counts both alike."""

import pytest

from support.bench import Bench

BOAT = {"boat.length": 4, "helm.rate": 20, "rig.kind": "none"}


def stopped_in_irons(side):
    bench = Bench(BOAT, awa=side * 22)
    bench.override["boat_speed"] = 0.2
    bench.pilot.engage(side * 45)
    for _ in range(20 * 30):
        bench.tick()
        if bench.pilot.manoeuvre.kind == "irons":
            return bench
    pytest.fail("she never knew that she was in irons")


def swing(bench, seconds, rate):
    """While she is in irons: her rudder's angles, and whether the rig was feathered at each."""
    manoeuvre, seen = bench.pilot.manoeuvre, set()
    for _ in range(20 * seconds):
        bench.awa += rate / 20
        bench.tick()
        if manoeuvre.kind == "irons":
            seen.add((manoeuvre.rudder, manoeuvre.feathered))
    return seen


@pytest.mark.parametrize("side", [1, -1])
def test_gathering_headway_she_keeps_the_helm_that_pays_her_off_as_she_fills(side):
    bench = stopped_in_irons(side)
    bench.run(0.5)
    bench.override["boat_speed"] = 0.4
    assert swing(bench, 20, side * 1.0) == {(-side * 25, True), (-side * 25, False)}


@pytest.mark.parametrize("side", [1, -1])
def test_a_tack_in_which_she_is_blown_back_has_failed_whatever_the_log_reads(side):
    bench = Bench(BOAT, awa=side * 45)
    bench.override["boat_speed"] = 2.0
    bench.pilot.engage()
    bench.pilot.tack()
    swing(bench, 4, -side * 10)
    assert bench.pilot.manoeuvre.kind == "tack"
    swing(bench, 3, side * 20)
    assert bench.pilot.manoeuvre.kind == "irons"
