from vanepilot_tools.sim.boat import load_boat
from vanepilot_tools.sim.scenario import Scenario
from vanepilot_tools.sim.voyage import Voyage
from vanepilot_tools.sim.weather import Sea

PRESETS = ("catamaran", "monohull", "robot", "plain-wing", "rotor", "thom")
FLAT = {"sea.gusts": 0, "sea.shifts": 0, "sea.waves": 0}
VANE_ALONE = {"sim.imu": "off", "sim.log": "off", "sim.anemometer": "off"}


def voyage(preset="catamaran", awa=40, sea=None, changes=None):
    return Voyage(load_boat(preset).changed(changes or {}), Scenario(awa=awa, sea=Sea(sea)))
