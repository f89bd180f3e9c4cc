"""`plotrip listen`: its answers, where it ends a plot, and what it keeps."""
import os
import random
import re
import select
import shutil
import signal
import socket
import struct
import time
import tty
from pathlib import Path

import pytest

from tests.support.pictures import picture_of
from tests.support.programs import SAMPLES, assert_one_line, run, start, wait_until, write

FRAME = b"IN;SP1;PA1000,1000;EA9000,7000;"
FIRST = FRAME + b"SP2;PA1000,4000;PD3000,6000,9000,4000;PU;LBCH1 1V/div\3SP0;\n"
SECOND = FRAME + b"SP3;PA1000,2000;PD4000,2000,9000,6000;PU;LBCH1 5V/div\3SP0;\n"
NEVER = "--pause 3600"


class Listener:
    """On a pseudo-terminal, or on a TCP port of the system's choice."""

    def __init__(self, words="", is_tcp=False):
        self.wire = self.slave = None
        if not is_tcp:
            self.wire, self.slave = os.openpty()
            tty.setraw(self.slave)
        self.log = Path(f"log-{id(self)}")
        with open(f"{self.log}.out", "wb") as out, open(f"{self.log}.err", "wb") as err:
            self.process = start(f"plotrip listen -d in --format ppm -r 40 {words} --port",
                                 0 if is_tcp else os.ttyname(self.slave), stdout=out, stderr=err)
        self.await_message("listening on")
        self.port = int(re.search(r"127.0.0.1:(\d+)", self.said)[1]) if is_tcp else None

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        for descriptor in {self.wire, self.slave} - {None}:
            os.close(descriptor)

    @property
    def said(self):
        return Path(f"{self.log}.err").read_text()

    @property
    def names(self):
        return Path(f"{self.log}.out").read_text().splitlines()

    def await_message(self, part):
        wait_until(lambda: part in self.said, part)

    def await_pictures(self, count):
        wait_until(lambda: len(self.names) >= count, f"{count} pictures")

    def connect(self, sender="127.0.0.1"):
        return socket.create_connection(("127.0.0.1", self.port), 60, (sender, 0))

    def plot(self, data, sender="127.0.0.1"):
        """In a connection of its own."""
        with self.connect(sender) as connection:
            connection.sendall(data)
            connection.shutdown(socket.SHUT_WR)
            while connection.recv(4096):
                pass

    def send(self, data, seed=None):
        sizes = random.Random(seed)
        while data:
            data = data[os.write(self.wire, data if seed is None else data[:sizes.randint(1, 9)]):]

    def ask(self, question, end=b"\r"):
        self.send(question)
        answer = b""
        while not answer.endswith(end):
            assert select.select([self.wire], [], [], 60)[0], (question, answer)
            answer += os.read(self.wire, 1)
        return answer[:-len(end)].decode()

    def stop(self, status=0):
        """Gives the bytes of each capture that has a picture, after any set-up, oldest first."""
        self.process.send_signal(signal.SIGINT)
        assert self.process.wait(120) == status, self.said
        parts = [[Path(name).with_suffix(end) for end in (".setup", ".plt")] for name in self.names]
        return [(setup.read_bytes() if setup.exists() else b"") + plot.read_bytes()
                for setup, plot in parts]


def converted(data, words=""):
    return picture_of(run(f"plotrip - --format ppm -r 40 -o - {words}", stdin=data).out)


def picture(name):
    return picture_of(Path(name).read_bytes())


def test_it_answers_as_a_7470a():
    with Listener() as plotter:
        assert [plotter.ask(each + b";") for each in b"OI OP OH OW OF OO OS OS OE OA".split()] == [
            "7470A", "250,279,10250,7479", "0,0,10900,7650", "0,0,10900,7650", "40,40",
            "0,1,0,0,1,0,0,0", "24", "16", "0", "0,0,0"]
        assert plotter.stop() == [] and os.listdir("in") == []


def test_a_question_needs_no_terminator():
    with Listener() as plotter:
        assert plotter.ask(b"IN;OP") == "250,279,10250,7479"
        assert plotter.ask(b"oi") == "7470A"


def test_the_answers_follow_the_state():
    with Listener() as plotter:
        assert plotter.ask(b"IN;OS;") == "24"
        assert plotter.ask(b"IP1000,2000,5000,4000;OS;") == "18"
        assert plotter.ask(b"OP;") == "1000,2000,5000,4000"
        assert plotter.ask(b"SC0,100,0,10;SP1;PA25,5;PD;OA;") == "2000,3000,1"
        assert plotter.ask(b"OC;") == "25,5,1"
        assert plotter.ask(b"OS;") == "17"
        assert plotter.ask(b"PU;SC;IW10,20,300,400;OW;") == "10,20,300,400"
        assert plotter.ask(b"QQ;OS;") == "48"
        assert [plotter.ask(b"OE;"), plotter.ask(b"OE;"), plotter.ask(b"CI;OE;")] == ["1", "0", "2"]
        assert plotter.ask(b"LBOI;\3IN;OP;") == "250,279,10250,7479"


def test_it_answers_as_the_model_that_is_named():
    with Listener("--plotter 7475a --page A3") as plotter:
        assert [plotter.ask(b"OI;"), plotter.ask(b"OP;")] == ["7475A", "170,602,15370,10602"]
        assert plotter.ask(b"PS4;OP;") == "603,521,10603,7721"


def test_device_control_is_answered_wherever_it_stands():
    with Listener(NEVER) as plotter:
        room = plotter.ask(b"\33.(\33.L")
        assert int(room) >= 255 and plotter.ask(b"IN;SP1;P\33.B") == room
        assert plotter.ask(b"A1000,-\33.O") == "8"
        assert plotter.ask(b"0;PD20\33.E") == "0"
        assert plotter.ask(b"00,3000;PU;\33.?\33.E") == "11"
        (kept,) = plotter.stop()
        assert picture(plotter.names[0]) == converted(b"IN;SP1;PA1000,0;PD2000,3000;")
        assert picture(plotter.names[0]) == converted(kept)


def test_handshakes_and_the_shape_of_answers():
    with Listener() as plotter:
        assert plotter.ask(b"\5", end=b"\6") == ""
        assert plotter.ask(b"\33.I80;18;49:\22", end=b"1") == ""
        assert plotter.ask(b"\33.M;;;13;10;2:OI;", end=b"\r\n") == "\0027470A"
        plotter.send(b"\33.M;63:OF;")
        assert not select.select([plotter.wire], [], [], 0.3)[0]
        assert plotter.ask(b"?") == "40,40"
        assert plotter.ask(b"\33.ROI;") == "7470A"


@pytest.mark.parametrize("seed, sample", enumerate(["bracket.plt", "floor-plan.plt"]))
def test_a_plot_in_small_pieces_gives_the_picture_that_converting_gives(seed, sample):
    data = (SAMPLES / sample).read_bytes()
    with Listener(NEVER) as plotter:
        plotter.send(data, seed)
        plotter.ask(b"\33.B")
        assert plotter.stop() == [data + b"\33.B"]
        assert re.fullmatch(r"in/\d{4}-\d\d-\d\d_\d{6}\.ppm", plotter.names[0])
        assert picture(plotter.names[0]) == converted(data)


def test_a_pause_ends_a_plot():
    with Listener("--pause 0.2") as plotter:
        for count, data in enumerate((FIRST, SECOND), 1):
            plotter.send(data)
            plotter.await_pictures(count)
        assert plotter.stop() == [FIRST, SECOND]
        assert [picture(name) for name in plotter.names] == [converted(FIRST), converted(SECOND)]


def test_polling_does_not_keep_a_plot_open():
    with Listener("--pause 0.2") as plotter:
        plotter.send(FIRST)
        wait_until(lambda: plotter.ask(b"OS;") and plotter.names, "the picture")


def test_instructions_end_a_plot_but_neither_half_of_them_alone():
    one = FIRST + b"SP1;PA0,0;PD500,500;PU;IN;SP1;PA0,900;PD500,900;PU;SP0;"
    with Listener(NEVER) as plotter:
        plotter.ask(one + SECOND + b"OI;")
        plotter.await_pictures(1)
        assert plotter.stop() == [one, SECOND + b"OI;"]


@pytest.mark.parametrize("opening, closing", [
    (b"DF;SC0,99,0,99;SP1;", b"PU0,0;"), (b"SP1;", b"PU0,0;"),
    (b"DR1,0;SR1,2;IP250,279,10250,7479;SP1;", b"PU;SP0;PA0,0;")])
def test_screens_of_one_instrument_with_no_pause_are_told_apart(opening, closing):
    grid = b"".join(b"PU0,%d;PD99,%d;" % (y, y) for y in range(0, 99, 2))
    screens = [opening + grid + b"PU0,0;PD99,%d;" % level + closing for level in (20, 50, 70)]
    with Listener(NEVER) as plotter:
        plotter.ask(b"".join(screens) + b"OI;")
        assert plotter.stop() == [*screens[:2], screens[2] + b"OI;"]


def test_a_screen_that_is_given_up_is_not_drawn_under_the_next():
    with Listener("--pause 1") as plotter:
        plotter.send(FRAME + b"PD1,1,2,2,3")
        time.sleep(2)
        plotter.ask(SECOND + b"\33.B")
        assert plotter.stop()[0] == FRAME + b"PD1,1,2,2,3"


def test_a_parity_bit_is_named_as_the_cause_of_noise():
    with Listener("--pause 0.2") as plotter:
        plotter.send(bytes(byte | byte.bit_count() % 2 << 7 for byte in FIRST))
        plotter.await_message("try --framing 7e1")


def test_a_plot_that_relies_on_the_answer_is_drawn_by_it():
    """The frame is scaled to P1 and P2, and the diagonal is computed from OP's answer."""
    with Listener(NEVER) as plotter:
        x1, y1, x2, y2 = plotter.ask(b"IN;OP;").split(",")
        rest = f"SP1;PA{x1},{y1};PD{x2},{y2};PU;SC0,1,0,1;PA0,0;EA1,1;".encode()
        plotter.ask(rest + b"OI;")
        (kept,) = plotter.stop()
        assert picture(plotter.names[0]) == converted(b"IN;" + rest, f"--p1p2 {x1},{y1},{x2},{y2}")
        assert picture(plotter.names[0]) == converted(kept) != converted(b"IN;" + rest)
        assert kept == f'CO"P1P2 {x1},{y1},{x2},{y2}";\nIN;OP;'.encode() + rest + b"OI;"
        assert Path(plotter.names[0]).with_suffix(".plt").read_bytes() == b"IN;OP;" + rest + b"OI;"


def captured(*plots, words=""):
    """The pictures and the kept bytes, each of which must convert to its picture."""
    shutil.rmtree("in", ignore_errors=True)
    with Listener(f"{NEVER} {words}", is_tcp=True) as plotter:
        for each in plots:
            plotter.plot(*each if isinstance(each, tuple) else [each])
        kept = plotter.stop()
        pictures = list(map(picture, plotter.names))
    assert pictures == list(map(converted, kept))
    return pictures, kept


def screen(level, end=b"\3"):
    """In units of up to 100, and with no set-up."""
    grid = b"".join(b"PU0,%d;PD100,%d;" % (y, y) for y in range(0, 101, 20))
    return grid + b"PU0,0;PD100,%d;PU10,50;LB%d V%sPU;" % (level, level, end)


SCALED = b"IN;SC0,100,0,100;"
PLAIN = b"SP1;PU1000,1000;PD9000,1000;PD9000,7000;PD5000,6000;PU2000,4000;LBplain\3PU;"


def test_the_corners_are_noted_only_where_the_picture_depends_on_them():
    asking = b"IN;PS0;OP;SC0,100,0,100;" + screen(10)
    assert captured(asking)[1] == [asking]
    assert captured(asking, words="--plotter 7475a")[0] == [
        converted(asking, "--p1p2 170,602,15370,10602")]


@pytest.mark.parametrize("setting", [
    b"", b"IP1000,1000,6000,4000;", b"RO90;", b"RO90;IP;", b"IW2000,2000,7000,6000;", b"SI1,1.5;",
    b"SI1,1;SR3,5;", b"DI0,1;SL0.5;", b"LT2,3;", b"SP3;", b"SM*;", b"DT\f;", b"LO5;ES1;",
    b"IP0,0,5000,5000;IP900,900;SC0,100,0;"])
def test_a_set_up_that_is_sent_once_holds_for_later_screens(setting):
    screens = [screen(level, b"\f" if b"DT" in setting else b"\3") for level in (10, 50, 90)]
    pictures, kept = captured(SCALED + setting + screens[0], *screens[1:])
    whole = [SCALED + setting + each for each in screens]
    assert pictures == list(map(converted, whole))
    assert kept[0] == whole[0] and [each.split(b"\n")[1] for each in kept[1:]] == screens[1:]


def test_only_the_settings_that_a_screen_uses_come_before_it():
    later = b"SP2;PU0,0;PD100,100;"
    assert captured(SCALED + b"SP3;SI1,1;LT2;", screen(10), later)[1] == [
        b"SC0,100,0,100;SP3;LT2;SI1,1;\n" + screen(10), b"SC0,100,0,100;LT2;\n" + later]


def test_a_screen_may_repeat_a_part_of_its_set_up():
    once, each = b"IN;IP0,0,4000,7000;", b"DF;SC0,100,0,100;"
    assert captured(once + each + screen(10), each + screen(50))[0][1] == converted(
        once + each + screen(50))


@pytest.mark.parametrize("setting, later", [
    (b"IW603,521,10603,7721;", screen(50) + b"PD50,900;PD60,900;" * 20),
    (b"DT\f;RO90;", b"SC0,200,0,100;" + screen(50, b"\f"))], ids=["wild trace", "own scale"])
def test_an_unusual_screen_is_not_taken_for_another_instrument(setting, later):
    first = SCALED + setting + b"PU0,0;PD9,9;"
    assert captured(first, later)[0][1] == converted(SCALED + setting + later)


def test_the_state_outlasts_a_pause_and_is_answered_from():
    with Listener("--pause 0.1") as plotter:
        for count, data in enumerate((SCALED + b"IP0,0,4000,7000;" + screen(10), screen(50)), 1):
            plotter.send(data)
            plotter.await_pictures(count)
        assert plotter.ask(b"OP;") == "0,0,4000,7000"
        assert picture(plotter.names[1]) == converted(SCALED + b"IP0,0,4000,7000;" + screen(50))


def test_each_sender_has_a_plotter_of_its_own():
    other = b"SP1;PU0,0;PD100,100;"
    kept = captured(SCALED + screen(10), (other, "127.0.0.2"), screen(50))[1]
    assert kept[1:] == [other, b"SC0,100,0,100;\n" + screen(50)]


@pytest.mark.parametrize("left, later", [
    (b"SP3;RO90;", SCALED + screen(50)),
    (b"IP0,0,4000,7000;SP3;", b"DF;SC0,100,0,100;" + screen(50)),
    (b"RO90;LT2;", b"SC0,200,0,100;" + screen(50)),
    (b"", PLAIN),
    (b"DI0,1;SC;", PLAIN),
    (b"SC0,10000,0,8000;", PLAIN.lower()),
    (b"SC0,10000,0,8000;DT\f;", PLAIN),
], ids=["IN", "DF", "own scale", "off the paper", "unscaled", "spelling", "terminator"])
def test_another_instrument_finds_a_fresh_plotter(left, later):
    assert captured(SCALED + screen(10) + left, later)[1][1] == later


def test_another_terminator_does_not_hide_a_question():
    with Listener(NEVER, is_tcp=True) as plotter:
        plotter.plot(SCALED + b"DT\f;" + screen(10, b"\f"))
        with plotter.connect() as sender:
            sender.sendall(b"OF;" + PLAIN + b"OI;")
            assert sender.makefile("rb").read(12) == b"40,40\r7470A\r"


@pytest.mark.parametrize("first, second", [
    (SCALED + screen(10), b"IN;SC0,200,0,100;" + screen(50)),
    (SCALED + screen(10) + b"SP0;", b"DF;SC0,200,0,100;SP1;" + screen(50)),
    (SCALED + screen(10) + b"PU0,0;", b"DF;SC0,200,0,100;" + screen(50)),
    (SCALED + screen(10), b"DF;SC0,200,0,100;".lower() + screen(50).lower()),
    (SCALED + screen(10) + b"SP0;", b"SR2,2;IP0,0,4000,7000;SC0,100,0,100;SP1;" + screen(50)),
    (SCALED + screen(10) + b"SC0,9,0,9;SP0;", b"OP;SC0,200,0,100;SP1;" + screen(50)),
    (SCALED + screen(10) + b"SP0;", PLAIN),
    (b"\33E\33%1B" + PLAIN + b"SP0;\33E\33&l1L", b"?;DF;SC0,100,0,100;" + screen(50)),
], ids=["IN", "DF", "parked", "spelling", "IP", "OP", "no set-up", "printer"])
def test_screens_of_two_instruments_with_no_pause_are_told_apart(first, second):
    assert captured(first + second)[1] == [first, second]


def ruled(left, bottom, right, top, count=9, move=b"PU%d,%d;PD%d,%d;"):
    """Two lines each way are a frame. The outer ones come first."""
    parts = [0, 1, *(i / (count - 1) for i in range(1, count - 1))]
    return b"".join(move % each for part in parts for x, y in [
        (left + part * (right - left), bottom + part * (top - bottom))]
        for each in ((left, y, right, y), (x, bottom, x, top))) + b"PU;LBV\3"


def trace(move=b"PD%d,%d;"):
    return b"".join(move % (2000 + 50 * i, 3000 + i % 7 * 90) for i in range(60)) + b"PU;"


PADDED = b"PU%05d,%05d;PD%05d,%05d;"
ONE = b"SP1;" + ruled(1000, 1000, 9000, 7000) + trace()
OTHER = b"SP1;PU2000,3000;" + trace() + ruled(1500, 500, 9500, 6000)
TICKED = b"SP1;PU1000,1000;PR;" + b"".join(
    b"PD%d,%d,%d,%d,%d,%d;" % (x, y, -y // 9, x // 9, y // 9, -x // 9) * 9
    for x, y in ((810, 0), (0, 630), (-810, 0), (0, -630))) + b"PU;PA;LBV\3"


@pytest.mark.parametrize("first, second", [
    (ONE + b"SP0;", OTHER),
    (ONE + b"PU0,0;", b"SP1;PU9,9;" + ruled(1500, 500, 9500, 6000)),
    (ONE, b"SP1;" + ruled(1500, 500, 9500, 6000, move=PADDED)),
    (ONE, b"SP1;" + ruled(50, 50, 600, 400, move=b"PU %d,%d;PD %d,%d;")),
    (TICKED + b"SP0;", b"SP1;" + ruled(1500, 500, 9500, 6000, 2, PADDED) + trace(b"PD%05d,%d;")),
    (SCALED + screen(10), ONE),
    (ONE + b"IN;" + trace() + b"SP0;", OTHER),
    (ONE + b"DT\f;SP0;", b"SP1;PU9,9;LBV\3" + trace()),
    (ONE + b"SP0;", b'CO"A note";' + SECOND),
], ids=["pen away", "parked", "spelling", "tiny", "ticks", "units", "reset", "label", "comment"])
def test_a_second_screen_with_no_set_up_is_not_drawn_over_the_first(first, second):
    pictures, kept = captured(first + second)
    assert kept[0] == first or kept[0] + b"PU0,0;" == first
    assert len(kept) == 2 and pictures[1] == converted(second)


@pytest.mark.parametrize("rest", [
    b"SP0;SC0,9000,0,9000;SP2;" + trace(b"PD%05d,%05d;") + ruled(7000, 6000, 8000, 6500, 2, PADDED),
    b"PU0,0;SP2;" + ruled(1000, 1000, 9000, 7000) + trace(),
    b"SP0;SP2;" + ruled(9500, 1000, 15000, 7000, move=PADDED),
    b"SP2;" + ruled(1500, 500, 9500, 6000),
], ids=["trace and legend", "channel", "panel", "inset"])
def test_a_screen_with_more_than_one_frame_stays_whole(rest):
    assert captured(ONE + rest)[1] == [ONE + rest]


@pytest.mark.parametrize("parts, expected", [
    ([ONE + b"DF;", OTHER], [ONE + b"DF;", OTHER]),
    ([ONE, b"SP2;" + trace(b"PD%05d,%05d;")], [ONE + b"SP2;" + trace(b"PD%05d,%05d;")]),
], ids=["other screen", "sweep"])
def test_a_gap_with_the_pen_held_ends_a_plot_only_if_another_screen_follows(parts, expected):
    with Listener(NEVER) as plotter:
        plotter.ask(parts[0] + b"\33.B")
        time.sleep(1.5)
        plotter.ask(parts[1] + b"\33.B")
        assert [each.replace(b"\33.B", b"") for each in plotter.stop()] == expected


def test_screens_after_one_set_up_are_told_apart_by_their_first_marks():
    screens = [b"SP1;" + screen(level) + b"SP0;" for level in (10, 50, 90)]
    assert captured(SCALED + b"".join(screens))[0] == [converted(SCALED + each) for each in screens]


@pytest.mark.parametrize("middle", [
    b"SC0,200,0,100;", b"SP0;SC0,200,0,100;SP2;", b"DF;SC0,200,0,100;", b"IP0,0,4000,7000;",
    b"IN;SC0,100,0,100;", b"SP0;DF;SC0,100,0,100;SP2;", b"SP0;SC0,10,0,10;SP2;",
    b"IN;IP11000,0,15000,7000;SC0,100,0,100;"])
def test_a_screen_that_resets_or_changes_its_scale_stays_whole(middle):
    whole = SCALED + screen(10) + middle + b"PU5,5;" + b"PD20,30;PD40,10;PD60,90;" * 4
    assert captured(whole)[1] == [whole]


@pytest.mark.parametrize("noise", [
    b"LB", b"xyLBz", b"\x93\xf0LB\x81S", b"\x93DT\x81", b"\xfePE\x81", b"\x80PM\x81RO90\xe0SP\x99",
    b"\x80LBab\3\x81", bytes(random.Random(2).choices(range(256), k=900)) + b"\x80LB\x81"],
    ids=range(8))
def test_noise_that_spells_instructions_does_not_spoil_the_next_plot(noise):
    plots = [FIRST, PLAIN, b"\33E\33%1B" + FIRST]
    assert captured(*(noise + each for each in plots), FIRST + noise + SECOND)[1] == [
        *plots, FIRST, SECOND]


def test_a_question_after_noise_is_answered_and_long_noise_is_kept():
    noise = b"\x80" * 30 + b"LB\x81"
    with Listener(NEVER) as plotter:
        assert plotter.ask(noise + b"OI;") == "7470A"
        plotter.ask(FIRST + b"OI;")
        assert plotter.stop() == [b"OI;" + FIRST + b"OI;"] and "33 bytes are noise" in plotter.said
        assert noise in [each.read_bytes() for each in Path("in").iterdir()]


@pytest.mark.parametrize("label", [
    b"LB\3", b"PU9,9;LBIN;SP1;PU1,1;\3", b"IN;SP1;LB\xb5s IN;DF;SP1;\3"], ids=range(3))
def test_a_label_is_no_noise(label):
    assert captured(label + PLAIN)[1] == [label + PLAIN]


def test_bytes_are_on_disk_before_the_plot_ends_and_ctrl_c_keeps_them():
    with Listener(NEVER) as plotter:
        plotter.send(FRAME + b"PD5000,5000,6")
        wait_until(lambda: [each.read_bytes() for each in Path("in").glob("*.plt")] == [
            FRAME + b"PD5000,5000,6"], "the bytes")
        assert len(plotter.stop()) == 1 and "may be incomplete" in plotter.said


def test_noise_gets_a_message_and_the_next_plot_is_whole():
    noise = bytes(random.Random(1).choices(range(128, 256), k=500))
    with Listener("--pause 0.2") as plotter:
        plotter.send(noise)
        plotter.await_message("noise, not a plot; check that the instrument is set to HP-GL, 9600")
        plotter.send(FIRST)
        plotter.await_pictures(1)
        assert plotter.stop() == [FIRST]
        assert noise in [each.read_bytes() for each in Path("in").iterdir()]


def test_a_plot_that_never_ends_is_cut_at_the_limit_and_loses_no_byte(monkeypatch):
    monkeypatch.setenv("PLOTRIP_MAX_INPUT_MIB", "1")
    data = FRAME + (b"PU0,0;PD900,900;" + b" " * 200) * 7000
    with Listener(NEVER, is_tcp=True) as plotter:
        with plotter.connect() as sender:
            sender.sendall(data)
        plotter.await_message("has hung up")
        kept = plotter.stop()
        assert "has not ended after 1 MiB" in plotter.said
        assert len(kept) == 2 and b"".join(kept) == data


def test_the_rest_of_a_line_that_a_long_pause_cut_off_is_kept():
    halves = [FRAME + b"PD1,1,2,2,", b"3,3,4,4,5,5,6,6;PU;"]
    with Listener("--pause 0.1") as plotter:
        plotter.send(halves[0])
        plotter.await_message("give a longer --pause")
        plotter.ask(halves[1] + b"\33.B")
        plotter.stop()
    assert b"".join(each.read_bytes() for each in sorted(Path("in").glob("*.plt"))).startswith(
        b"".join(halves))


HELD = SCALED + b"SP2;PU0,0;PD100,0;PU10,10;"


@pytest.mark.parametrize("before, rest, whole", [
    (b"PD;PA20,50;", b"PA30,20;PA40,60;PU;SP0;", b"PU20,50;PD30,20,40,60;"),
    (b"PD;PR10,40;", b"PR10,-30;PR10,40;", b"PU20,50;PD30,20,40,60;"),
    (b"PD;", b"pa 30, 20;pa 40, 60;", b"PU10,10;PD30,20,40,60;"),
    (b"PU20,50;", b"PD30,20,40,60;", b"PU20,50;PD30,20,40,60;"),
    (b"PU20,50;", b"LBV\3PU0,0;PD9,9;", b"PU20,50;LBV\3PU0,0;PD9,9;"),
    (b"PD20,50,", b"30,20;", b"PU20,50;PD30,20;"),
    (b"PD20,50,30", b",20,40,60;", b"PU20,50;PD30,20,40,60;"),
    (b"PD20,50;", b"PU;PA30,20;PD40,60;", b"PU30,20;PD40,60;"),
    (b"PD20,50;", b"IN;SC0,100,0,100;SP2;PA30,20;PD40,60;", b"PU30,20;PD40,60;"),
], ids=range(9))
def test_the_pen_stays_as_it_was_left_for_the_rest_of_a_trace(before, rest, whole):
    assert captured(HELD + before, rest)[0][1] == converted(SCALED + b"SP2;" + whole)
    assert [each.read_bytes() for each in sorted(Path("in").glob("*.plt"))] == [HELD + before, rest]


def test_lifting_a_pen_that_was_left_down_is_no_plot():
    assert captured(HELD + b"PD20,50;", b"PU;SP0;")[1] == [HELD + b"PD20,50;"]


@pytest.mark.parametrize("handshake, enquiry", [
    (b"\33.I7;5;6:", b"\5"), (b"\33.H7;18;49:", b"\22"), (b"\33.I7;63;6:", b"?"),
    (b"\33.P2:", b"\5"), (b"", b"\5")], ids=range(5))
def test_a_capture_with_enquiries_in_it_converts_to_its_picture(handshake, enquiry):
    plots = [b"".join(enquiry + each[i:i + 7] for i in range(0, len(each), 7))
             for each in (FIRST, SECOND)]
    with Listener(NEVER, is_tcp=True) as plotter:
        plotter.plot(handshake + b"".join(plots))
        kept = plotter.stop()
        assert list(map(picture, plotter.names)) == list(map(converted, kept)) == [
            converted(FIRST), converted(SECOND)]
    assert b"".join(each.read_bytes() for each in sorted(Path("in").glob("*.plt"))) == (
        handshake + b"".join(plots))


def test_a_trigger_and_an_echo_that_never_come_are_given_up():
    with Listener(NEVER) as plotter:
        assert plotter.ask(b"\33.M;17;10:IN;OP;") == "250,279,10250,7479"
        assert plotter.ask(b"OI;") == "7470A"


def test_a_restart_after_a_gap_ends_a_label_but_more_text_does_not():
    with Listener(NEVER) as plotter:
        for part in (FRAME + b"LBCH1 ", b"INPUT;"):
            plotter.send(part)
            time.sleep(1.5)
        assert plotter.ask(b"\0IN;OP;") == "250,279,10250,7479"
        plotter.ask(SECOND + b"OI;")
        assert plotter.stop() == [FRAME + b"LBCH1 INPUT;\0", b"IN;OP;" + SECOND + b"OI;"]


def test_polling_with_a_pen_held_keeps_a_screen_whole_but_not_for_ever():
    with Listener("--pause 0.2") as plotter:
        for part in (SCALED + screen(10), b"PU0,9;PD50,70;", screen(50)):
            plotter.send(part)
            for _ in range(16):
                plotter.ask(b"OS;")
                time.sleep(0.05)
        wait_until(lambda: plotter.ask(b"OS;") and len(plotter.names) == 2, "the pictures")
        assert list(map(picture, plotter.names)) == [
            converted(SCALED + screen(10) + b"PU0,9;PD50,70;"), converted(SCALED + screen(50))]


def test_a_label_in_a_counted_record_does_not_hide_the_next_plot():
    texts = [b"DF", b"SC0,2000,0,2000", b"SP1", b"PA100,100", b"PD", b"PA1900,1500", b"PU"]
    records = b"".join(struct.pack("<HH", 8, len(each)) + each
                       for each in texts + [b"LBa caption of some length"] * 3)
    assert captured(records + SCALED + screen(10))[1] == [records, SCALED + screen(10)]


def test_a_lost_connection_ends_a_plot_and_the_next_sender_is_served():
    with Listener(NEVER, is_tcp=True) as plotter:
        with plotter.connect() as sender:
            sender.sendall(FRAME + b"OI;")
            assert sender.recv(1) == b"7"
            sender.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
        plotter.await_message("the connection was lost")
        with plotter.connect() as sender:
            sender.sendall(SECOND)
        plotter.await_pictures(2)
        assert plotter.stop() == [FRAME + b"OI;", SECOND]


def test_two_senders_at_once_are_not_mixed():
    with Listener(NEVER, is_tcp=True) as plotter:
        with plotter.connect() as first, plotter.connect() as second:
            first.sendall(FIRST[:40])
            second.sendall(SECOND)
            plotter.await_message("another sender waits")
            first.sendall(FIRST[40:])
        plotter.await_pictures(2)
        assert plotter.stop() == [FIRST, SECOND]


def test_a_serial_port_that_goes_away_is_waited_for():
    with Listener(NEVER) as plotter:
        plotter.ask(FRAME + b"OI;")
        os.close(plotter.wire)
        plotter.wire = None
        plotter.await_message("the port has gone")
        plotter.await_pictures(1)
        assert plotter.process.poll() is None and plotter.stop() == [FRAME + b"OI;"]


def test_no_file_is_replaced():
    now = time.time()
    taken = [write(time.strftime(f"in/%Y-%m-%d_%H%M%S.{'plt' if ahead % 2 else 'ppm'}",
                                 time.localtime(now + ahead)), "mine") for ahead in range(300)]
    with Listener(NEVER) as plotter:
        plotter.ask(FIRST + SECOND + b"OI;")
        assert plotter.stop() == [FIRST, SECOND + b"OI;"]
    assert {each.read_text() for each in taken} == {"mine"}


def test_a_plot_is_held_while_its_folder_cannot_be_written():
    with Listener("--pause 0.2") as plotter:
        os.rmdir("in")
        write("in", "in the way")
        plotter.send(FIRST)
        plotter.await_message("it is held in memory")
        os.remove("in")
        plotter.await_pictures(1)
        assert plotter.stop() == [FIRST]


def test_bytes_that_could_not_be_written_are_told_and_fail_the_run():
    with Listener(NEVER) as plotter:
        os.rmdir("in")
        write("in", "in the way")
        plotter.ask(FIRST + b"OI;")
        assert plotter.stop(status=1) == [] and "could not be written, and are lost" in plotter.said


@pytest.mark.parametrize("model", ["7470a", "7475a", "7550a"])
def test_send_can_plot_to_it(model):
    write("a.plt", FIRST)
    with Listener(f"{NEVER} --plotter {model}", is_tcp=True) as plotter:
        run(f"plotrip send a.plt --plotter {model} --flow poll --port 127.0.0.1:{plotter.port}")
        plotter.await_pictures(1)
        assert len(plotter.stop()) == 1
        ready = run(f"plotrip a.plt --plotter {model} --format hpgl -o -").out
        assert picture(plotter.names[0]) == converted(ready)


@pytest.mark.parametrize("words, part", [
    ("", "name the port"),
    ("--port 0 a.plt", "takes no file"),
    ("--port 0 -o x.png", "--output does not apply"),
    ("--port 0 --format hpgl", "keeps the HP-GL anyway"),
    ("--port 70000", "no TCP port 70000"),
    ("--port /dev/null", "is not a serial port"),
    ("--port 0 --nest", "--nest"),
])
def test_wrong_usage_is_refused_before_it_listens(words, part):
    assert_one_line(run(f"plotrip listen {words}", status=2).err, part)


def graticule(left, bottom, side):
    places = range(0, side + 1, side // 8)
    return b"".join(b"PU%d,%d;PD%d,%d;" % ends for at in places for ends in [
        (left + at, bottom, left + at, bottom + side),
        (left, bottom + at, left + side, bottom + at)])


def trace(level):
    return b"PU1000,%d;" % level + b"".join(b"PD%d,%d;" % (x, level + x % 70)
                                            for x in range(1000, 5000, 50))


def captures_of(*parts, words=NEVER):
    """There is a gap between the parts."""
    with Listener(words) as plotter:
        for part in parts[:-1]:
            plotter.ask(part + b"\33.B")
            time.sleep(1.5)
        plotter.ask(parts[-1] + b"\33.B")
        return plotter.stop()


def test_screens_that_end_with_their_graticule_are_told_apart():
    screens = [b"SP2;" + trace(level) + b"SP1;" + graticule(1000, 1000, 4000) + b"PU;SP0;"
               for level in (2000, 3000)]
    assert len(captures_of(*screens)) == 2


@pytest.mark.parametrize("rest", [
    b"PU;SP0;IP1000,1000,5000,5000;SC0,6000,0,6000;SP2;" + trace(2000),
    graticule(3000, 3000, 1600) + trace(2000)], ids=["scaled trace", "inset"])
def test_a_screen_goes_on_in_its_graticule(rest):
    assert len(captures_of(b"IN;SP1;" + graticule(1000, 1000, 4000) + trace(1500), rest)) == 1


@pytest.mark.parametrize("words, count", [(NEVER, 2), (NEVER + " --pause-only", 1)])
def test_pause_only_makes_no_guess(words, count):
    assert len(captures_of(FIRST + SECOND, words=words)) == count
