"""Everything between the pilot and a real board: wiring, timer, console and storage."""
