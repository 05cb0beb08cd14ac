"""Three phones for an emulated board, which has no radio: one in use, one asleep and one flooding.

They stand in for MicroPython's `network` and `socket`, so they show what serving costs in time and
in memory, and nothing of the radio or of the network stack.
"""

from vanepilot.board.storage.checked_file import encode

FILES = {"wifi.cfg": encode({"name": "emulated", "password": "emulated"})}
# Runs at the end of boot.py, since to compile so much under way would hold up a tick.
STAND_INS = """
import json, sys, time
class Anything:
    AP_IF = AF_INET = SOCK_STREAM = SOCK_DGRAM = SOL_SOCKET = SO_REUSEADDR = SO_BROADCAST = 0
    def ignore(self, *arguments, **named):
        return self
    hostname = WLAN = config = active = setsockopt = listen = ignore
    setblocking = sendto = close = ignore
    def ifconfig(self):
        return ["192.168.4.1"]
    def bind(self, address):
        self.port = address[1]
    def socket(self, *_):
        return Anything()
    def recvfrom(self, _):
        raise OSError(11)
    def accept(self):
        if self.port != 80 or not joining:
            raise OSError(11)
        return joining.pop(), (str(len(joining)), 0)
class Phone(Anything):
    def __init__(self, *paths, every_ms=0, reads=True):
        self.paths, self.every_ms, self.reads = paths, every_ms, reads
        self.due, self.asked, self.order = time.ticks_ms(), 0, b""
    def recv(self, most):
        if self.order:
            order, self.order = self.order, b""
            return order
        if time.ticks_diff(time.ticks_ms(), self.due) < 0:
            raise OSError(11)
        self.due, self.asked = time.ticks_add(time.ticks_ms(), self.every_ms), self.asked + 1
        path = self.paths[self.asked % len(self.paths)]
        return b"GET " + path + b" HTTP/1.1\\r\\nHost: 192.168.4.1\\r\\n\\r\\n"
    def send(self, data):
        if not self.reads:
            raise OSError(11)
        self.heard = data
        return len(data)
sys.modules["network"] = sys.modules["socket"] = Anything()
joining = []
def rate(phone):
    asked, began = phone.asked, time.ticks_ms()
    nap(2000)
    return 1000 * (phone.asked - asked) / time.ticks_diff(time.ticks_ms(), began)
def visit():
    in_use = Phone(b"/api/state", every_ms=180)
    joining.append(in_use)
    alone = rate(in_use)
    joining.extend([Phone(b"/", reads=False), Phone(b"/api/settings", b"/api/state")])
    print(alone, rate(in_use))
def ask(giver, line, body=""):
    giver.heard, body = b"", body.encode()
    head = " HTTP/1.1\\r\\nHost: 192.168.4.1\\r\\nContent-Type: application/json\\r\\n"
    giver.order = (line + head + "Content-Length: %d\\r\\n\\r\\n" % len(body)).encode() + body
    while not giver.heard:
        nap(50)
    nap(100)
    return bytes(giver.heard).rpartition(b"\\r\\n\\r\\n")[2]
def give_orders():
    giver = Phone(b"/", every_ms=10**6)
    giver.due = time.ticks_add(giver.due, 10**6)
    joining.append(giver)
    seen = json.loads(ask(giver, "POST /api/order", '{"order": "silence"}'))["seen"]
    for order in (["set", "rig.aoa", 25], ["save"], ["hold_station"], ["sail_course"]):
        message = {"order": order[0], "arguments": order[1:], "seen": seen}
        answer = json.loads(ask(giver, "POST /api/order", json.dumps(message)))
        seen = answer.get("seen") or print(answer)
    for path in ("course", "mission", "backup"):
        ask(giver, "GET /api/" + path)
"""
# Prints the updates a second of the phone in use, alone and with the others.
VISIT = "visit()"
# Gives orders under way, each of which has code to load. Prints any that is refused.
GIVE_ORDERS = "give_orders()"
