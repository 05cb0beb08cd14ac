"""A pilot on a test bench: ideal motors, and a hull that shares nothing with the simulator's."""

from math import sqrt

from vanepilot import Pilot, Readings, Settings
from vanepilot.maths import limit, wrap

DT = 0.05
ROTOR = {"rig.kind": "none", "rotor.diameter": 0.8, "rotor.max_rpm": 900, "rotor.spinup": 8}


class Bench:
    """The wind stays where it is put, unless `turning` gives the boat Nomoto's response."""

    def __init__(self, settings=None, awa=60.0, aws=6.0, turning=0.0, inertia=0.5, imu=False):
        self.settings = Settings(settings)
        self.pilot = Pilot(self.settings)
        self.awa, self.aws, self.imu = awa, aws, imu
        self.boom = self.rudder = self.rpm = self.heading = self.yaw_rate = self.heel = 0.0
        self.weather_helm = 0.0
        length = self.settings["boat.length"]
        self.length_time = length / (0.4 * sqrt(9.81 * length))
        self.turning, self.inertia = turning, inertia
        self.override = {}
        self.run(1.0)

    def tick(self):
        readings = Readings()
        readings.awa, readings.aws = wrap(self.awa), self.aws
        readings.boom, readings.rudder, readings.rotor_rpm = self.boom, self.rudder, self.rpm
        if self.imu:
            readings.heading, readings.yaw_rate = self.heading % 360, self.yaw_rate
            readings.heel, readings.roll_rate = self.heel, 0.0
        for name, value in self.override.items():
            setattr(readings, name, value)
        self.drives = drives = self.pilot.step(readings, DT)

        get = self.settings.get
        self.boom = limit(self.boom + drives.rig * get("rig.rate") * DT, get("rig.limit"))
        self.rudder = limit(self.rudder + drives.rudder * get("helm.rate") * DT, get("helm.limit"))
        top = 1.3 * get("rotor.max_rpm")
        self.rpm += (drives.rotor * top - self.rpm) * 1.5 * DT / get("rotor.spinup")
        steady = self.turning / self.length_time * (self.rudder - self.weather_helm)
        self.yaw_rate += (steady - self.yaw_rate) * DT / (self.inertia * self.length_time + DT)
        self.heading += self.yaw_rate * DT
        self.awa = wrap(self.awa - self.yaw_rate * DT)

    def run(self, seconds, watch=lambda bench: None):
        """Returns what `watch` saw at each tick."""
        seen = []
        for _ in range(round(seconds / DT)):
            self.tick()
            seen.append(watch(self))
        return seen

    @property
    def aoa(self):
        return wrap(self.awa - self.boom)

    @property
    def alpha(self):
        return 3.14159265 * self.settings["rotor.diameter"] * self.rpm / (60 * self.aws)
