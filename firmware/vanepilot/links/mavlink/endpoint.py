"""One link to a ground station. It passes each message to the part that deals with it."""

from time import ticks_add, ticks_diff, ticks_ms

from vanepilot.constant import const
from vanepilot.guidance.items import LOCAL_FRAMES
from vanepilot.links.mavlink.commands import Commands
from vanepilot.links.mavlink.news import News
from vanepilot.links.mavlink.outbox import INFO, WARNING, Outbox
from vanepilot.links.mavlink.parameters import Parameters
from vanepilot.links.mavlink.plans import ACCEPTED, ERROR, Plans
from vanepilot.links.mavlink.reports import NAME
from vanepilot.links.mavlink.vehicle import Vehicle
from vanepilot.links.mavlink.wires import Datagrams
from vanepilot.modes import Refused
from vanepilot.protocols.mavlink import (
    AUTOPILOT,
    COMMAND_INT,
    COMMAND_LONG,
    HEARTBEAT,
    MISSION_ACK,
    MISSION_CLEAR_ALL,
    MISSION_COUNT,
    MISSION_CURRENT,
    MISSION_ITEM,
    MISSION_ITEM_INT,
    MISSION_REQUEST,
    MISSION_REQUEST_INT,
    MISSION_REQUEST_LIST,
    MISSION_SET_CURRENT,
    PARAM_REQUEST_LIST,
    PARAM_REQUEST_READ,
    PARAM_SET,
    SET_MODE,
    SET_POSITION_TARGET_GLOBAL_INT,
    SETUP_SIGNING,
    Message,
    Parser,
)

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from vanepilot.links.mavlink.wires import Wire

_GROUND_STATION = const(6)  # MAV_TYPE
_GO_HERE = const(2)  # as an item's "current", which makes it an order and no part of a mission
_NO_POSITION = const(3)  # bits of a target's mask
_FRAME_ARRIVES_MS = const(400)
_STATION_GONE_MS = const(10_000)
_TRIES_EACH_TURN = const(12)  # at finding a frame
_ENOUGH_WAITING = const(300)  # bytes, which hold a whole frame of any length
_COMPLAINS_EVERY_MS = const(5000)
_ANY_PLACE = const(200.0)  # degrees


def _degrees(value: float) -> int:
    return round(value * 1e7) if abs(value) < _ANY_PLACE else 0


class Endpoint:
    def __init__(self, vehicle: Vehicle, parameters: Parameters, wire: "Wire", link: int) -> None:
        self._vehicle = vehicle
        self._parameters = parameters
        self._wire = wire
        self._parser = Parser()
        self._heard_at = ticks_ms()
        self._complained_at = ticks_add(self._heard_at, -_COMPLAINS_EVERY_MS)
        self._outbox = outbox = Outbox(vehicle, wire, link)
        self._plans = Plans(vehicle, outbox, wire.rate)
        self._commands = Commands(vehicle, outbox, self._plans)
        self._news = News(vehicle, outbox)
        outbox.say(INFO, NAME)

    def work(self) -> bool:
        heard = self._listen()
        self._plans.work()
        self._news.work()
        if (
            isinstance(self._wire, Datagrams)
            and ticks_diff(ticks_ms(), self._heard_at) > _STATION_GONE_MS
        ):
            self._wire.lose_the_station()
        return self._outbox.work() or heard

    def _listen(self) -> bool:
        parser = self._parser
        data = self._wire.receive() if parser.waiting() < _ENOUGH_WAITING else b""
        if data:
            parser.feed(data)
            self._heard_at = ticks_ms()
        for _ in range(_TRIES_EACH_TURN):
            found = parser.take()
            if isinstance(found, Message):
                self._consider(found)
                return True
            if not found:
                silent_ms = ticks_diff(ticks_ms(), self._heard_at)
                if not parser.waiting() or silent_ms < _FRAME_ARRIVES_MS:
                    return False
                parser.give_up_a_frame()
        return True

    def _consider(self, message: Message) -> None:
        vehicle = self._vehicle
        system, component = message.target
        is_our_echo = message.sender == (vehicle.system, AUTOPILOT)
        if is_our_echo or system not in (0, vehicle.system) or component not in (0, AUTOPILOT):
            return
        if not vehicle.signing.accepts(message):
            if abs(ticks_diff(ticks_ms(), self._complained_at)) > _COMPLAINS_EVERY_MS:
                self._complained_at = ticks_ms()
                self._outbox.say(WARNING, "Refused: a message is unsigned, or is a replay")
            return
        if isinstance(self._wire, Datagrams):
            self._wire.answer_the_sender()
        is_a_station = message.kind == HEARTBEAT and message.fields[1] == _GROUND_STATION
        if is_a_station or (vehicle.has_a_station() and message.target != (0, 0)):
            vehicle.hear_a_station()
        try:
            self._orders(message.kind, message.fields, message.sender)
            self._transfers(message.kind, message.fields, message.sender)
        except ValueError as refusal:
            self._outbox.say(WARNING, "Refused: %s" % refusal)

    def _orders(self, kind: int, fields: "Any", sender: tuple[int, int]) -> None:
        vehicle, commands = self._vehicle, self._commands
        if kind == COMMAND_LONG:
            commands.obey(sender, fields[7], fields, (_degrees(fields[4]), _degrees(fields[5])))
        elif kind == COMMAND_INT:
            place = None if fields[10] in LOCAL_FRAMES else fields[4:6]
            commands.obey(sender, fields[7], fields, place)
        elif kind == SET_MODE:
            commands.set_mode(sender, fields[0])
        elif kind == SET_POSITION_TARGET_GLOBAL_INT:
            commands.go_to(None if fields[12] & _NO_POSITION else fields[1:3])
        elif kind == MISSION_SET_CURRENT:
            commands.skip_to(fields[0])
            self._outbox.report(MISSION_CURRENT)
        elif kind == SETUP_SIGNING:
            if vehicle.is_armed():
                raise Refused("a key can be set only while the pilot is disarmed")
            vehicle.signing.set_key(fields[3], fields[0])
            self._outbox.say(INFO, "Signing is " + ("on" if vehicle.signing.key else "off"))
        elif kind == PARAM_REQUEST_LIST:
            self._outbox.send_list(self._parameters.messages())
        elif kind in (PARAM_REQUEST_READ, PARAM_SET):
            self._parameter(kind, fields)

    def _parameter(self, kind: int, fields: "Any") -> None:
        """Even a refused change is answered with the value, as MAVLink asks."""
        parameters = self._parameters
        by_index = kind == PARAM_REQUEST_READ and fields[0] >= 0
        index = fields[0] if by_index else parameters.index(fields[3])
        try:
            if kind == PARAM_SET and index < 0:
                raise Refused("the pilot has no such parameter")
            if kind == PARAM_SET:
                parameters.set(index, fields[0])
        finally:
            message = parameters.message(index)
            if message:
                self._outbox.answer(message[0], *message[1])

    def _transfers(self, kind: int, fields: "Any", sender: tuple[int, int]) -> None:
        plans = self._plans
        if kind == MISSION_REQUEST_LIST:
            plans.offer(sender, fields[2])
        elif kind in (MISSION_REQUEST, MISSION_REQUEST_INT):
            plans.give(sender, fields[3], fields[0])
        elif kind == MISSION_COUNT:
            plans.begin(sender, fields[3], fields[0])
        elif kind == MISSION_CLEAR_ALL:
            plans.clear(sender, fields[2])
        elif kind == MISSION_ACK and fields[2] != ACCEPTED:
            plans.cancel(sender, fields[3])
        elif kind in (MISSION_ITEM, MISSION_ITEM_INT):
            self._item(kind, fields, sender)

    def _item(self, kind: int, fields: "Any", sender: tuple[int, int]) -> None:
        place = fields[4:6] if kind == MISSION_ITEM_INT else tuple(map(_degrees, fields[4:6]))
        number, command, _, _, frame, current, continues, plan = fields[7:]
        if current == _GO_HERE:
            result = ERROR
            try:
                self._commands.go_to(None if frame in LOCAL_FRAMES else place)
                result = ACCEPTED
            finally:
                self._plans.conclude(sender, plan, result)
            return
        values = fields[:4] + place + fields[6:7]
        item = [command, frame] + [None if value != value else value for value in values]
        self._plans.receive(sender, plan, number, item + [continues])
