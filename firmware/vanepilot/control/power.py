"""How much of the rig's power the boat can stand, judged from her heel and from the wind."""

from math import sqrt

from vanepilot.estimate.wind import Wind
from vanepilot.maths import KNOT, clamp, smooth
from vanepilot.settings import Settings
from vanepilot.signals import Readings

# Shares of `boat.max_heel`: the mean heel that she settles at, and where a lurch starts to count.
_STEADY = 0.85
_SUDDEN = 0.9
# Peak roll in a seaway over the mean of its swings to windward: about 2.6 standard deviations.
_PEAK_ROLL = 6.5
# Coming up from a reach, the wind grows, its force swings abeam and the turn throws her outwards,
# all sooner than the rig can be eased. So it is eased first.
_SHARP_LUFF = 20.0
_REACHING = 45.0


class Power:
    def __init__(self) -> None:
        self.share = 1.0  # 1 draws fully and 0 is feathered
        self.relief = 0.0  # 0 to 1: how far the helm must help, because easing is not enough
        self.luff = 0.0  # degrees that the helm is about to bring her up
        self.rounding_up = False  # sharply, from a reach or a run
        self.roll = 0.0  # degrees of heel that the waves account for
        self._mean_heel: float | None = None
        self._bearable = 1.0
        self._watched = 0.0
        self._last_over = -1.0
        self._gust = self._usual_wind = 0.0

    def configure(self, settings: Settings) -> None:
        self._max_heel = settings["boat.max_heel"]
        self._reef_wind = settings["boat.reef_wind"] * KNOT
        # The default is a guess from her length, and need not be so timid when heel backs it up.
        # Heel gives a multihull, with her low limit, much less warning.
        guessed = "boat.reef_wind" not in settings.overrides()
        self._backed_up = (1.4 if self._max_heel > 15.0 else 1.12) if guessed else 1.0
        # With no heel, a rotor's higher default is not safe, and leaning cups read low unnoticed.
        leaning = 0.86 if self._max_heel > 15.0 else 0.97
        self._unbacked = (0.7 if settings["rig.kind"] == "none" else leaning) if guessed else 1.0
        self._luffing_wind = self._reef_wind * (0.9 if guessed else 1.0)
        self._scale = sqrt(settings["boat.length"])  # a boat's periods grow as this
        self._recovery = 1.0 / settings["boat.repower"]

    def review(
        self, seen: Readings, wind: Wind, feathered: bool, idle: bool, turning: bool, dt: float
    ) -> None:
        """`idle` is whether a manoeuvre has the rig feathered for now."""
        heel, aws = seen.heel, wind.aws
        over = -1.0 if heel is None else self._overpressed(heel, seen.roll_rate, turning, dt)
        over, self._last_over = min(over, self._last_over), over  # one bad reading is not a squall
        # She comes upright in a tack, but will bear no more on the new side than on the old.
        if over > 0.0 or not turning:
            # What has laid her down once will do so again, so that is slowly forgotten.
            change = min(-0.8 * over / self._scale, 0.35 * self._recovery)
            if abs(heel or 0.0) > 1.2 * self._max_heel:
                change -= 0.5 / self._scale
            self._bearable = clamp(self._bearable + change * dt, 0.0, 1.0)
        share = self._bearable - 1.5 * max(over, 0.0)
        if seen.heel is None and seen.aws is not None and aws is not None:
            # The wind is then the only warning, and its usual smoothing would come too late.
            self._gust = smooth(self._gust, seen.aws, 0.4, dt)
            aws = max(aws, self._gust)
            if turning and wind.masthead.period > 0.4:  # a display would show it too late
                aws = max(aws, (wind.tws or aws) + (seen.boat_speed or 0.3 * aws))
        # A multihull barely heels before she flips, and some boats cannot feel heel at all.
        # The power is cubed, not squared, because easing sheds lift but leaves the drag.
        reef_wind = self._reef_wind * (self._unbacked if heel is None else self._backed_up)
        if turning and heel is None:  # luffing adds to the wind, and she will not feel it
            reef_wind *= 0.85
        reef_wind /= 1.0 + wind.doubt / 150.0  # a display is late to show what a turn has done
        if aws is not None and aws > reef_wind:
            share = min(share, (reef_wind / aws) ** 3)
        reaching = abs(wind.awa) > _REACHING
        self.rounding_up = self.luff > _SHARP_LUFF and (reaching or self.rounding_up)
        if aws and self.rounding_up and reaching and abs(wind.awa) < 140.0:
            share = min(share, max((self._luffing_wind / wind.after_luffing(self.luff)) ** 3, 0.3))
        if idle and aws:  # lying upright proves nothing, and her own speed will add to this wind
            share = min(share, (0.5 * reef_wind / aws) ** 2)
        if aws is not None:
            self._usual_wind = smooth(self._usual_wind or aws, aws, 4.0 * self._scale, dt)
        if feathered:
            share = 0.0
        # Power comes off at once and goes back on gently.
        wary = turning and aws and aws > min(reef_wind, self._reef_wind)
        recovery = 0.25 * self._recovery if wary else self._recovery
        self.share = clamp(share, 0.0, min(self.share + recovery * dt, 1.0))

        past_limit = over - (1.0 - _STEADY)
        change = 3.0 * past_limit / self._scale if past_limit > 0.0 else -self._recovery
        self.relief = clamp(self.relief + change * dt, 0.0, 1.0)

    def rotor_wind(self, aws: float | None) -> float | None:
        """A rotor is slow to slow, so one on a well-heeled boat does not speed up for a gust."""
        pressed = abs(self._mean_heel or 0.0) > 0.6 * self._max_heel
        return min(aws, self._usual_wind) if aws and pressed else aws

    def _overpressed(self, heel: float, roll_rate: float | None, turning: bool, dt: float) -> float:
        """How far she is, or is about to be, past the heel that she should sail at."""
        coming = heel + 0.3 * self._scale * (roll_rate or 0.0)
        mean = heel if self._mean_heel is None else self._mean_heel
        self._mean_heel = mean = smooth(mean, heel, 0.6 * self._scale, dt)
        # Easing for every wave would only stop her. A gust never rolls her to windward, so those
        # swings measure the waves alone.
        upright = max(mean - coming if mean > 0.0 else coming - mean, 0.0)
        if not turning:
            self._watched = min(self._watched + dt, 40.0)
            self.roll = smooth(self.roll, _PEAK_ROLL * upright, max(self._watched, 3.0), dt)
        lurch = abs(coming) - min(self.roll, self._max_heel)
        return max(abs(mean) / self._max_heel - _STEADY, lurch / self._max_heel - _SUDDEN)
