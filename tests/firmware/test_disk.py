"""The gap that a board which is short of memory holds for a file, under MicroPython."""

import subprocess

from support.paths import micropython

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


def test_the_gap_is_held_again_after_a_job_on_a_heap_with_no_other(as_written):
    command = [micropython(), "-X", "heapsize=600k", "-c", FILL_AND_USE, as_written]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.stdout == "True\n", done.stdout + done.stderr
