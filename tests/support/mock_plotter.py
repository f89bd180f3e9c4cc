"""A pen plotter on a pseudo-terminal or a loopback port: the wire, the buffer and ESC. sequences.

A pseudo-terminal has no wire: what was written waits at our end, as it would in a real port's
queue. So we read it at the baud rate, and stop reading when the plotter says so, but only if the
terminal has been set to obey that handshake. A few more bytes come first, as from a real UART.
"""
import os
import socket
import termios
import time
from collections import deque
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from enum import Enum, auto

from tests.support.mock_pen import MockPen
from tests.support.programs import wait_until

TICK_SECONDS, QUIET_TICKS, PAUSE_TICKS = 0.0005, 100, 2400
OVERSHOOT_BYTES, LEVER_QUERIES, USUAL_THRESHOLD = 8, 3, 80
IS_EMPTY, IS_PAUSED, LEVER_IS_UP = 8, 16, 32
OVERFLOW_ERROR = 16
MUTE_MODELS = ("cutter", "marker")


class Port(Enum):
    SERIAL = auto()
    SERIAL_SERVER = auto()  # TCP to a bare serial line, which holds nothing back
    PRINT_SERVER = auto()  # TCP to a parallel port, which waits for room and carries no replies


class Event(Enum):
    GOES_ON = auto()
    PAUSES = auto()  # by the VIEW button, for longer than a test's reply-timeout
    STAYS_PAUSED = auto()  # until its buffer is discarded
    HANGS_UP = auto()  # as when a USB adapter is pulled out
    FALLS_SILENT = auto()  # as when a serial cable is


@dataclass
class MockPlotter:
    """Works within `with`, at `address`. Afterwards `pen` and the counts tell what happened."""
    model: str
    port: Port = Port.SERIAL
    baud: int = 115200
    units_per_second: float = 200000
    is_off: bool = False
    has_small_paper: bool = False  # whatever PS asks for
    has_operator: bool = False  # who changes a finished sheet once the lever is being watched
    lacks_handshake_wire: bool = False
    event: Event | None = None
    event_line: int = 0  # it happens after so many lines

    def __enter__(self):
        self.pen = MockPen(self.model, self.has_small_paper)
        self.fullest_bytes = self.hold_count = self.poll_count = 0
        self.had_event = self.must_stop = False
        self.received = bytearray()

        self.buffer, self.escape = deque(), ""
        self.threshold, self.uses_wire = USUAL_THRESHOLD, self.model in MUTE_MODELS
        self.xon = self.xoff = self.error = self.overshoot = self.wire_credit = 0
        self.idle_ticks = self.pause_ticks = self.lever_queries = 0
        self.is_holding = self.is_paused = self.is_sheet_done = False

        self.wire = self.terminal = self.listener = None
        if self.port == Port.SERIAL:
            self.wire, self.terminal = os.openpty()
            os.set_blocking(self.wire, False)
            os.fchmod(self.terminal, 0o666)  # a backend may run as another user
            self.address = os.ttyname(self.terminal)
        else:
            self.listener = socket.create_server(("127.0.0.1", 0))
            self.listener.setblocking(False)
            self.address = "%s:%d" % self.listener.getsockname()
        self.thread = ThreadPoolExecutor(1)
        self.work = self.thread.submit(self.run)
        return self

    def __exit__(self, *_):
        self.must_stop = True
        self.thread.shutdown()
        self.hang_up()
        if self.listener:
            self.listener.close()
        else:
            os.close(self.terminal)
        self.work.result()

    def settle(self):
        """Waits until it has drawn all that it can."""
        self.idle_ticks = 0
        wait_until(lambda: self.idle_ticks >= QUIET_TICKS or self.work.done(), "the pen to rest")

    def run(self):
        """Time passes in ticks, so a busy machine slows the wire and the pen alike."""
        while not self.must_stop:
            self.idle_ticks += 1
            self.read_wire()
            self.move_pen()
            self.shake_hands()
            time.sleep(TICK_SECONDS)

    @property
    def free_bytes(self):
        return self.pen.model.buffer_bytes - len(self.buffer)

    def send(self, text):
        if self.port != Port.PRINT_SERVER and self.wire is not None:
            with suppress(OSError):
                os.write(self.wire, text.encode())

    def hang_up(self):
        if self.wire is not None:
            os.close(self.wire)
        self.wire = None

    def read_wire(self):
        if self.wire is None and self.listener:
            with suppress(BlockingIOError):
                self.wire = self.listener.accept()[0].detach()
                os.set_blocking(self.wire, False)
        self.wire_credit = self.wire_credit % 1 + self.baud / 10 * TICK_SECONDS
        for _ in range(int(self.wire_credit) if self.wire is not None else 0):
            self.shake_hands()
            if self.is_held_back():
                return
            try:
                byte = os.read(self.wire, 1)
            except OSError:
                return
            if not byte:
                self.hang_up()
                return
            self.idle_ticks = 0
            self.received += byte
            if not self.is_off:
                self.receive(byte.decode("latin-1"))

    def shake_hands(self):
        uses_xoff = bool(self.xon and self.xoff)
        is_draining = self.is_holding and 2 * self.free_bytes < self.pen.model.buffer_bytes
        should_hold = (uses_xoff or self.uses_wire) and (
            self.free_bytes <= self.threshold or is_draining)
        if should_hold != self.is_holding:
            self.is_holding, self.overshoot = should_hold, OVERSHOOT_BYTES
            self.hold_count += should_hold
            if uses_xoff:
                self.send(chr(self.xoff if should_hold else self.xon))

    def is_held_back(self):
        if self.port != Port.SERIAL:
            return self.port == Port.PRINT_SERVER and self.free_bytes == 0
        if not self.is_holding:
            return False
        input_flags, _, control_flags, *_ = termios.tcgetattr(self.terminal)
        obeys = (control_flags & termios.CRTSCTS and not self.lacks_handshake_wire
                 if self.uses_wire else input_flags & termios.IXON)
        self.overshoot -= bool(obeys)
        return obeys and self.overshoot < 0

    def receive(self, byte):
        takes_escapes = self.port != Port.PRINT_SERVER and self.model not in MUTE_MODELS
        if self.escape or (byte == "\33" and takes_escapes):
            self.escape += byte
            if len(self.escape) >= 3 and (self.escape[2] not in "@IN" or byte == ":"):
                self.obey(self.escape[1:3], self.escape[3:-1])
                self.escape = ""
        elif self.free_bytes == 0:
            self.error = OVERFLOW_ERROR
            self.pen.faults.append("buffer overflow")
        else:
            self.buffer.append(byte)
            self.fullest_bytes = max(self.fullest_bytes, len(self.buffer))

    def obey(self, name, parameters):
        first, second, third, *_ = (int(each or 0) for each in f"{parameters};;".split(";"))
        match name:
            case ".B":
                self.poll_count += 1
                self.send(f"{self.free_bytes}\r")
            case ".E":
                self.send(f"{self.error}\r")
                self.error = 0
            case ".O":
                self.send(f"{self.status()}\r")
            case ".K":
                self.buffer.clear()
                self.is_paused = False
                self.pen.forget_instruction()
            case ".R":
                self.xon, self.xoff, self.uses_wire, self.threshold = 0, 0, False, USUAL_THRESHOLD
            case ".I":
                self.threshold, self.xon = first, third
            case ".N":
                self.xoff = second
            case ".@":
                self.uses_wire = bool(second & 1)
            case _ if name not in (".(", ".J"):
                self.pen.faults.append(f"unknown sequence ESC{name}")

    def status(self):
        if self.is_sheet_done and self.has_operator:
            self.lever_queries += 1
            if self.lever_queries <= LEVER_QUERIES:
                return LEVER_IS_UP + IS_EMPTY
            self.pen.sheet += 1
            self.lever_queries, self.is_sheet_done = 0, False
        self.pause_ticks = min(self.pause_ticks, PAUSE_TICKS // 2)
        return IS_EMPTY * (not self.buffer) + IS_PAUSED * self.is_paused

    def move_pen(self):
        pen = self.pen
        if self.is_paused and self.event == Event.PAUSES:
            self.pause_ticks -= 1
            self.is_paused = self.pause_ticks > 0
        pen.moved_units = max(pen.moved_units, 0) - self.units_per_second * TICK_SECONDS
        while not self.is_paused and pen.moved_units <= 0 and self.buffer:
            pen.take(self.buffer.popleft())
            if pen.reply and not self.is_off:
                self.is_sheet_done = (pen.held == 0 and len(pen.lines) > 0
                                      and pen.lines[-1].sheet == pen.sheet)
                self.send(f"{pen.reply}\r")
            pen.reply = ""
            if self.event and not self.had_event and len(pen.lines) >= self.event_line:
                self.bring_event()
        is_stuck = self.is_paused and self.event == Event.STAYS_PAUSED
        if not is_stuck and (self.buffer or pen.moved_units > 0):
            self.idle_ticks = 0

    def bring_event(self):
        self.is_paused = self.event in (Event.PAUSES, Event.STAYS_PAUSED)
        self.pause_ticks = PAUSE_TICKS
        self.is_off = self.event == Event.FALLS_SILENT
        if self.event == Event.HANGS_UP:
            self.hang_up()
        self.had_event = True

    def send_command(self, words):
        return f"plotrip send --plotter {self.model} --port {self.address} --baud 115200 {words}"
