"""The pilot's settings. Their table is in settings_rows.py."""

from vanepilot.memory import borrow
from vanepilot.table import Table


class Settings(Table):
    """The pilot's settings, by flat dotted name: `Settings({"boat.length": 7.0})`."""

    rows_module = "vanepilot.settings_rows"

    def check(self) -> None:
        borrow("vanepilot.checking").in_order(self)
