"""A slow search for the best angle of attack, velocity ratio or wind angle.

It sails a little above and a little below its present guess by turns, and moves the guess towards
whichever the meter likes better.
"""

from vanepilot.coaching.meter import Meter
from vanepilot.maths import KNOT, clamp, limit
from vanepilot.settings import Settings


class Search:
    def __init__(self, goal: str, meter: Meter, settings: Settings) -> None:
        self.goal, self._meter = goal, meter
        self._band, self._alpha = settings["rig.band"], settings["rotor.alpha"]
        self._watts_a_knot = settings["search.watts"]
        self.restart()

    def restart(self) -> None:
        self.best = 0.0  # what to add to the owner's setting or course
        self.offset = 0.0  # the same, with this turn's trial
        self._way = 1.0
        self._scores: list[float] = []
        self._steps = 0
        self._time = self._total = 0.0

    def _scales(self, off_bow: float) -> tuple[float, float, float]:
        """The size of a trial, the furthest that the guess may go, and the peak's sharpness.

        Sharpness is the share of the score lost at one trial's distance from the peak.
        """
        if self.goal == "aoa":  # guess and trial together stay inside the band
            return 0.35 * self._band, 0.4 * self._band, 0.002
        if self.goal == "alpha":
            return 0.12 * self._alpha, 0.5 * self._alpha, 0.005
        return (3.5, 20.0, 0.016) if off_bow < 70.0 else (9.0, 35.0, 0.012)

    def review(self, sailing: bool, off_bow: float, watts: float, dt: float) -> None:
        """`off_bow` is the ordered wind angle."""
        meter = self._meter
        if not sailing or meter.speed is None:
            self._time = self._total = 0.0
            self._scores, self.offset = [], self.best
            return
        trial, furthest, sharpness = self._scales(off_bow)
        self._time += dt
        if self._time > meter.settling:
            score = meter.vmg if self.goal == "vmg" else meter.speed
            if self.goal == "alpha":  # net of the speed that the motor's power is worth
                score -= watts / self._watts_a_knot * KNOT / meter.wind_share
            self._total += score * dt
        measured = self._time - meter.settling
        if measured > 1.5 * meter.settling:
            self._scores = self._scores[-2:] + [self._total / measured]
            self._time = self._total = 0.0
            if len(self._scores) == 3:
                self._climb(trial, furthest, sharpness)
            self._way = -self._way
        self.offset = self.best + self._way * trial

    def _climb(self, trial: float, furthest: float, sharpness: float) -> None:
        # The middle turn is set against the two around it, so a steady drift cancels.
        first, middle, last = self._scores
        gain = self._way * ((first + last) / 2.0 - middle) / max(abs(middle), 1e-3)
        to_peak = gain / (4.0 * sharpness) * trial
        # Bold at first, and then more and more an average, but never deaf to a changing wind.
        self._steps += 1
        share = clamp(1.5 / (2.0 + self._steps), 0.1, 0.5)
        self.best = limit(self.best + limit(share * to_peak, 0.8 * trial), furthest)
