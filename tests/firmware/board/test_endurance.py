"""`make soak` runs this for longer."""

import os


def test_the_heap_stays_flat_across_the_tick_counters_wrap(power_up):
    board = power_up(sea={})
    started = board.boat.now // 1000
    board.type("import gc; ap.engage(45)")
    board.cast_off()
    used = []
    for minute in range(int(os.environ.get("SOAK_MINUTES", "3"))):
        assert board.type(("ap.tack()", "ap.turn(10)", "ap.turn(-10)")[minute % 3]) == ""
        board.run(60)
        used.append(int(board.type("gc.collect() and None or gc.mem_alloc()")))
    print(f"\nHeap in use after each minute: {min(used)} to {max(used)} bytes")
    assert started >> 30 != board.boat.now // 1000 >> 30
    assert max(used) - used[0] < 4000
    assert (board.type("ap.alarms()"), board.boat.resets) == ("", 0)
