"""Each kind of sensor, as a source of calibrated readings. Only those wired are loaded."""
