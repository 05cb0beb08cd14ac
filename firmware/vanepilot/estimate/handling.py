"""How the boat answers its helm: the gain and the lag of the model in motion.py."""

from vanepilot.settings import Settings
from vanepilot.signals import Demand, Readings


class Handling:
    """This one goes by the settings. handling_learning.py has one that learns under way."""

    def __init__(self) -> None:
        # As the settings give them. The turning and the inertia are learnt from there.
        self.length = self.told_turning = self.told_inertia = 0.0

    def configure(self, settings: Settings) -> None:
        self.tell(settings["boat.length"], settings["helm.turning"], settings["helm.inertia"])

    def tell(self, length: float, turning: float, inertia: float) -> None:
        if (length, turning, inertia) != self.told():
            self.length = length
            self.told_turning = turning
            self.told_inertia = inertia
            self.assume(turning, inertia)

    def told(self) -> tuple[float, float, float]:
        return self.length, self.told_turning, self.told_inertia

    def assume(self, turning: float, inertia: float) -> None:
        """Start from these figures, with no evidence for them."""
        self.turning = turning
        self.inertia = inertia
        self.trust = 0.0  # in both figures, from 0 to 1

    def learn(self, seen: Readings, demand: Demand, dt: float) -> None:
        """A slow job."""
