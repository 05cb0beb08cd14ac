"""An autopilot for AeroRigs, wingsails and rotors. Start reading at pilot.py."""

from vanepilot.modes import Refused
from vanepilot.pilot import Pilot
from vanepilot.settings import Settings
from vanepilot.signals import Drives, Readings

__all__ = ["Drives", "Pilot", "Readings", "Refused", "Settings"]
__version__ = "0.1.0"
