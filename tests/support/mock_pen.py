"""The half of the mock plotter that reads HP-GL and moves the pen.

What it knows of each model is written here, apart from the profiles, and it reads HP-GL without the
interpreter, so it checks both.
"""
import math
import random
from typing import NamedTuple

from tests.support.programs import run, write


class Model(NamedTuple):
    instructions: str  # only those that a sender has a use for
    buffer_bytes: int
    pen_count: int
    limits: tuple  # with A4 loaded, but A1 in the 7585
    large_limits: tuple = (0, 0, 0, 0)  # after PS0


MODELS = {
    "7440a": Model("IN SP PU PD VS OA OH", 60, 8, (0, 0, 10900, 7650)),
    "7470a": Model("IN SP PU PD VS OA", 255, 2, (0, 0, 10900, 7650)),
    "7475a": Model("IN SP PU PD VS PS OA OH", 1024, 6, (0, 0, 11040, 7721), (0, 0, 16158, 11040)),
    "7550a": Model("IN SP PU PD VS FS PG OA OH", 1024, 8, (0, 0, 10870, 7600)),
    "7585": Model("IN SP PU PD VS FS OA OH", 1024, 8, (-15970, -11280, 15970, 11280)),
    "marker": Model("IN SP PU PD VS", 256, 1, (0, 0, 2000000, 73152)),
    "cutter": Model("IN SP PU PD VS FS", 256, 1, (0, 0, 2000000, 24000)),
}


class Line(NamedTuple):
    sheet: int
    pen: int
    x0: int
    y0: int
    x1: int
    y1: int

    @property
    def length(self):
        return math.hypot(self.x1 - self.x0, self.y1 - self.y0)


class MockPen:
    def __init__(self, model, keeps_small_paper=False):
        self.model, self.keeps_small_paper = MODELS[model], keeps_small_paper
        self.limits = self.model.limits
        self.lines, self.faults = [], []
        self.x = self.y = self.sheet = self.held = self.travel_units = 0
        self.is_down = False
        self.moved_units, self.reply = 0, ""  # left for the caller to take
        self.forget_instruction()

    def forget_instruction(self):
        self.mnemonic, self.digits, self.numbers = "", "", []

    def take(self, byte):
        has_mnemonic = len(self.mnemonic) == 2
        if "A" <= byte <= "Z" and not has_mnemonic:
            self.take_letter(byte)
        elif has_mnemonic and len(self.digits) < 10 and (
                "0" <= byte <= "9" or (byte == "-" and not self.digits)):
            self.digits += byte
        elif byte in ",;":
            self.end_number()
            if byte == ";":
                self.end_instruction()
        elif byte != "\n" or has_mnemonic:
            self.faults.append(f"stray byte {byte!r} after '{self.mnemonic}'")

    def take_letter(self, letter):
        self.mnemonic += letter
        if len(self.mnemonic) == 2 and self.mnemonic not in self.model.instructions.split():
            self.faults.append(f"the model has no {self.mnemonic}")
        if self.mnemonic in ("PU", "PD"):
            self.is_down = self.mnemonic == "PD"

    def end_number(self):
        if self.digits:
            self.numbers.append(int(self.digits))
            self.digits = ""
            if self.mnemonic in ("PU", "PD") and len(self.numbers) % 2 == 0:
                self.move(*self.numbers[-2:])

    def move(self, x, y):
        left, bottom, right, top = self.limits
        if not (left <= x <= right and bottom <= y <= top):
            self.faults.append(f"{x},{y} is out of bounds")
            return
        line = Line(self.sheet, self.held, self.x, self.y, x, y)
        if self.is_down and self.held == 0:
            self.faults.append("drawing without a pen")
        if self.is_down:
            self.lines.append(line)
        else:
            self.travel_units += line.length
        self.moved_units += line.length
        self.x, self.y = x, y

    def end_instruction(self):
        first = self.numbers[0] if self.numbers else 0
        match self.mnemonic:
            case "PU" | "PD" if len(self.numbers) % 2:
                self.faults.append("half a coordinate pair")
            case "SP":
                if first > self.model.pen_count or self.is_down:
                    self.faults.append(f"SP{first}: no such pen, or the last is still down")
                self.held = first
            case "IN":
                self.is_down = False
            case "PS":
                is_large = first < 4 and not self.keeps_small_paper
                self.limits = self.model.large_limits if is_large else self.model.limits
            case "PG":
                self.sheet += 1
            case "OA":
                self.reply = f"{self.x},{self.y},{self.is_down:d}"
            case "OH":
                self.reply = ",".join(map(str, self.limits))
        self.forget_instruction()

    def assert_drew(self, lines, held):
        """With no fault, and the pen is then lifted."""
        assert self.faults == [] and not self.is_down and self.held == held
        assert lines and self.lines == lines

    def assert_same_plot(self, expected):
        self.assert_drew(expected.lines, expected.held)

    def assert_stopped_early(self, expected):
        assert len(self.lines) < len(expected.lines)
        self.assert_drew(expected.lines[:len(self.lines)], expected.held)

    def assert_two_sheets(self):
        assert self.faults == [] and [line.sheet for line in self.lines] == [0, 1]


def pen_after(model, hpgl):
    """With no link in between. Any fault fails the test."""
    pen = MockPen(model)
    for byte in hpgl.decode("latin-1"):
        pen.take(byte)
    assert pen.faults == []
    return pen


def retargeted(model, words):
    return pen_after(model, run(f"plotrip --format hpgl --plotter {model} -o - {words}").out)


def write_pen_plots():
    """zigzag.plt has 200 lines in two pens."""
    numbers, text = random.Random(7), "IN;"
    for row in range(10):
        y = 1000 + 250 * row
        text += f"PU700,{y};SP{1 + row % 2};" + "".join(
            f"PD{1000 + 300 * step},{y + numbers.randint(0, 200)};" for step in range(20))
    write("zigzag.plt", text)
    write("two-pages.plt", "IN;SP1;PU1000,1000;PD2000,1000;PU;PG;SP1;PU1000,2000;PD2000,2000;PU;")
