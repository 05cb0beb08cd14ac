"""Measurements of the pilot, all made in the simulator or the emulator."""
