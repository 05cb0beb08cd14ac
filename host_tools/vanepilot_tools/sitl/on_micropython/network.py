"""`network` for the unix port. The radio is a model on the computer, and sends nothing."""

import machine

STA_IF, AP_IF = 0, 1


def hostname(name: str) -> None:
    machine.call("radio_config", {"hostname": name})


class WLAN:
    PM_NONE = 0x10

    def __init__(self, interface: int) -> None:
        self._interface = interface

    def active(self, on: bool) -> None:
        machine.call("radio_active", self._interface, on)

    def config(self, **values: object) -> None:
        machine.call("radio_config", values)

    def connect(self, ssid: str, key: str) -> None:
        machine.call("radio_config", {"joining": [ssid, key]})

    def isconnected(self) -> bool:
        return machine.call("radio_is_connected")

    def ifconfig(self) -> tuple[str, ...]:
        return "127.0.0.1", "255.0.0.0", "127.0.0.1", "127.0.0.1"
