"""A Davis 6410's vane and cup switch, in the circuit that hardware/README.md gives.

Inside it are a 20 k track, 909 k from the yellow wire to the wiper, and a cup switch whose return
is the track's red wire (vernier.com/til/1856, and Davis's own sheet for the 6410).
"""

from dataclasses import dataclass

import numpy as np

_SUPPLY, _TRACK, _INSIDE = 3.3, 20e3, 909e3
_CUP_PULL_UP = 10e3
_OPEN, _SHORT = 1e12, 1e-3


@dataclass
class Davis:
    """Each field is a resistor that the owner fits, in ohms."""

    above: float = 8.2e3  # 3.3 V to yellow
    below: float = _SHORT  # red to ground
    series: float = 47e3  # green to the pin
    pull_up: float = 680e3
    pull_down: float = _OPEN

    def volts(self, share: float, cups_closed: bool, wiper_cut: bool) -> float:
        """At the pin, with the wiper `share` of the way up its track: over 1 is the dead band."""
        yellow, red, track, green, pin, supply, ground = range(7)
        along = min(share, 1.0)
        resistors = (
            (supply, yellow, self.above),
            (yellow, track, max(_TRACK * (1 - along), _SHORT)),
            (track, red, max(_TRACK * along, _SHORT)),
            (red, ground, self.below),
            (supply, red, _CUP_PULL_UP if cups_closed else _OPEN),
            (track, green, _SHORT if share <= 1 else _OPEN),
            (yellow, green, _INSIDE),
            (green, pin, _OPEN if wiper_cut else self.series),
            (supply, pin, self.pull_up),
            (pin, ground, self.pull_down),
        )
        conductance = np.zeros((7, 7))
        for one, other, ohms in resistors:
            conductance[[one, other], [one, other]] += 1 / ohms
            conductance[[one, other], [other, one]] -= 1 / ohms
        return float(np.linalg.solve(conductance[:5, :5], -_SUPPLY * conductance[:5, supply])[pin])
