"""The pilot's settings. Their table is in settings_rows.py."""

from vanepilot.table import Table


class Settings(Table):
    """The pilot's settings, by flat dotted name: `Settings({"boat.length": 7.0})`."""

    rows_module = "vanepilot.settings_rows"

    def check(self) -> None:
        if self["rotor.safe_rpm"] > self["rotor.max_rpm"]:
            raise ValueError("rotor.safe_rpm must not be above rotor.max_rpm")
        if self["rotor.avoid_to"] < self["rotor.avoid_from"]:
            raise ValueError("rotor.avoid_to must not be below rotor.avoid_from")
        if self["battery.flat"] > self["battery.low"]:
            raise ValueError("battery.flat must not be above battery.low")
