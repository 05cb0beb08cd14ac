"""Files are still read on a board that is short of memory, under MicroPython."""

import subprocess

from support.paths import micropython
from vanepilot.settings import Settings

# It fills the heap, so that the gap is the only large piece, and leaves small holes below the gap.
FILL_AND_USE = """
import gc, sys
sys.path.insert(0, sys.argv[1])
from vanepilot.disk import DISK
def main():
    kept = holes = None
    gc.collect()
    for _ in range(3000):
        kept = (kept,)
        holes = (holes,)
    DISK.keep_room()
    try:
        while True:
            kept = (kept,)
    except MemoryError:
        holes = None
    gc.collect()
    DISK.use(int)
    held = bool(DISK._room)
    kept = None
    print(held)
main()
"""
READ_IN_ONE_GAP = """
import gc, sys
sys.path.insert(0, sys.argv[1])
from vanepilot.rows import RowFile
def main():
    gap, kept = bytearray(12_000), None
    try:
        while True:
            kept = (kept,)
    except MemoryError:
        gap = None
    gc.collect()
    rows = RowFile("settings", {})
    kept = None
    print(rows.default("rig.aoa"))
main()
"""


def printed(script, firmware):
    command = [micropython(), "-X", "heapsize=600k", "-c", script, firmware]
    done = subprocess.run(command, capture_output=True, text=True, check=False, timeout=60)
    return done.stdout + done.stderr


def test_the_gap_is_held_again_after_a_job_on_a_heap_with_no_other(as_written):
    assert printed(FILL_AND_USE, as_written) == "True\n"


def test_the_defaults_of_the_settings_are_read_with_12_kb_free(as_written):
    assert float(printed(READ_IN_ONE_GAP, as_written)) == Settings()["rig.aoa"]
