"""Seeds for the print server's targets. server.c says how an input is put together."""

import re
import struct
from collections.abc import Iterator
from pathlib import Path

SEPARATOR = b"\n~~\n"
OLD_STATE = Path("tests/promises/1.1.0/state")
PLOT = b"IN;SP1;PD400,400;PG;PD900,200;"
BASKET = b"basket=b"

OPTIONS = [b"nest=on", b"stamp={file}", b"scale=1:2", b"pen=2=red,1mm", b"copies=2", b"media=A4",
           b"job-hold-until=night", b"job-hold-until=12:30:01", b"page-ranges=1-2", b"tile=auto",
           b"print-quality=draft", b"orientation-requested=4", b"printer-resolution=600dpi"]


def folder(files: dict[str, bytes]) -> bytes:
    return SEPARATOR.join(name.encode() + b"\n" + data for name, data in files.items())


def state_folders() -> Iterator[bytes]:
    # Whole, the state of 1.1.0 is longer than an input may be.
    head, *printers = re.split(b"(?=<Printer )", (OLD_STATE / "printers.state").read_bytes())
    for number in "123":
        spool = {f"spool/{path.name}": path.read_bytes()
                 for path in sorted(OLD_STATE.glob(f"spool/*0{number}-*"))}
        yield folder({"printers.state": head + printers[0], **spool})
    yield folder({"printers.state": head + printers[1] + printers[2] + printers[2]
                  + b"HoldNewJobs\nLocation a\nGeolocation geo:1,2\n"})
    job = (b"name=a\\nb\nuser=ann\norigin=account 1\nmessage=\ncreated-us=1700000000000000\n"
           b"started-s=1700000001\nended-s=4000000000\nheld-until-s=0\nheld-as-new=1\nbytes=30\n"
           b"safe-pages=1\npaper-pages=2\npaper-um=9000\npaper-mm2=900\n")
    for number, option in enumerate(OPTIONS):
        state = ["waiting", "completed", "cancelled", "aborted"][number % 4]
        yield folder({
            "server": b"version=2\nlast-printer=2\ndefault-printer=2\n",
            "printers/2/printer": b"printer-name=dj\ndriver=designjet-750c\njobs-before=0\n"
                                  b"device-uri=file:///dev/null\nmedia-ready=roll_current_420x0mm\n"
                                  + b"paused=true\n" * (number % 2) + OPTIONS[number - 1] + b"\n",
            f"printers/2/1.{state}": job + b"option:%s\n" % option
            + b"part:00000=0 20 1- a\npart:00001=0 30 * b\n" * (number % 3 == 0),
            f"printers/2/1.{'file' if state == 'waiting' else 'kept'}": PLOT,
            "printers/2/7.waiting": job,
            "paper": b"\n1700000000\t2\t500.0\t0.5\t2\t1\tann\t"
                     b"\n1800000000\t1\t9\t1\t2\t2\t=1,\"\t\n17\t9"})


def attribute(tag: int, name: bytes, value: bytes | int) -> bytes:
    data = struct.pack(">i", value) if isinstance(value, int) else value
    return struct.pack(">BH", tag, len(name)) + name + struct.pack(">H", len(data)) + data


def collection(name: bytes, members: dict[bytes, bytes]) -> bytes:
    return (attribute(0x34, name, b"")
            + b"".join(attribute(0x4a, b"", key) + value for key, value in members.items())
            + attribute(0x37, b"", b""))


def ipp(operation: int, more: bytes = b"", data: bytes = b"") -> bytes:
    return (b"POST /ipp/print HTTP/1.1\r\nContent-Type: application/ipp\r\n\r\n"
            + struct.pack(">BBHIB", 2, 0, operation, 1, 1)
            + attribute(0x47, b"attributes-charset", b"utf-8")
            + attribute(0x48, b"attributes-natural-language", b"en")
            + attribute(0x45, b"printer-uri", b"ipp://h/ipp/print/dj") * (b"job-uri" not in more)
            + attribute(0x42, b"requesting-user-name", b"someone") + more + b"\3" + data)


def get(path: bytes, more: bytes = b"") -> bytes:
    return b"GET %s HTTP/1.1\r\nHost: localhost:8000\r\n%s\r\n" % (path, more)


def post(path: bytes, form: bytes) -> bytes:
    return (b"POST /api/%s?token=t HTTP/1.1\r\nHost: [::1]\r\nReferer: http://[::1]/\r\n"
            b"Content-Type: application/x-plotrip-form\r\n\r\n%s" % (path, form))


def ipp_conversations() -> Iterator[list[bytes]]:
    size = collection(b"", {b"x-dimension": attribute(0x21, b"", 21000),
                            b"y-dimension": attribute(0x21, b"", 29700)})
    media = {b"media-size": size, b"media-type": attribute(0x44, b"", b"stationery")}
    named = [attribute(0x44, *option.split(b"=", 1)) for option in OPTIONS]
    typed = [collection(b"media-col", media), attribute(0x21, b"copies", 2),
             attribute(0x23, b"print-quality", 5), attribute(0x22, b"mirror", b"\1"),
             attribute(0x33, b"page-ranges", struct.pack(">2i", 1, 2)),
             attribute(0x32, b"printer-resolution", struct.pack(">2iB", 600, 600, 3)),
             attribute(0x31, b"job-hold-until-time", b"\7\xee\1\2\3\4\5\0+\0\0")]
    document = (attribute(0x42, b"job-name", b"a")
                + attribute(0x49, b"document-format", b"application/pdf")
                + attribute(0x44, b"compression", b"none")
                + attribute(0x22, b"ipp-attribute-fidelity", b"\1"))
    for each in named + typed:
        yield [ipp(2, document + b"\2" + each, PLOT), get(b"/api/job-picture?printer=1&job=2"),
               ipp(9, attribute(0x45, b"job-uri", b"ipp://h/ipp/print/dj/2"))]
        yield [ipp(0x13, b"\4" + each), ipp(0xb)]
    yield [ipp(0x13, b"\4" + collection(b"media-col-ready", media))]
    last = attribute(0x21, b"job-id", 2) + attribute(0x22, b"last-document", b"\1")
    yield [ipp(5), ipp(6, last, PLOT), ipp(6, last, PLOT)]
    yield [ipp(0x4c, attribute(0x44, b"smi55357-driver", b"auto")
               + attribute(0x45, b"smi55357-device-uri", b"file:///dev/null") + b"\4"
               + attribute(0x42, b"printer-name", b"new")
               + attribute(0x41, b"printer-device-id", b"MFG:HP;MDL:DesignJet 750C;"))]
    for operation in [*range(4, 0x12), *range(0x22, 0x3c), *range(0x4e, 0x64), 0x4001, 0x4002]:
        yield [ipp(operation, attribute(0x21, b"job-id", 1) + attribute(0x44, b"which-jobs", b"all")
                   + attribute(0x21, b"system-default-printer-id", 1))]


def page_conversations() -> Iterator[list[bytes]]:
    upload = [post(b"announce", b"name=a%%20b+c&size=%d" % len(PLOT)),
              b"POST /api/upload?token=t&file=0&%s HTTP/1.1\r\n"
              b"Content-Type: application/octet-stream\r\n\r\n%s" % (BASKET, PLOT)]
    for number, option in enumerate(OPTIONS):
        order = BASKET + b"&sheets=0:2+0:1-1&version=0&printer=%d&option:" % (number % 4 > 0)
        order += option
        yield [*upload, post(b"layout", order),
               get(b"/api/picture?layout=1&page=0&left=0&top=0&right=90&bottom=90&pixels=9&"
                   + BASKET)]
        yield [*upload, post(b"pdf" if number % 2 else b"print", order), get(b"/api/state")]
        yield [post(b"save-printer", b"printer=1&setting:" + option)]
    yield [*upload, post(b"remove", BASKET + b"&file=0"), post(b"discard", BASKET)]
    for path in (b"check-printer", b"save-printer"):
        yield [post(path, b"setting:printer-name=new&setting:driver=designjet-430&"
                          b"setting:device-uri=file:///dev/null&setting:media-ready=A1")]
    for action in (b"pause", b"resume", b"test-page", b"make-default", b"delete"):
        yield [post(b"printer", b"printer=1&action=" + action)]
    yield [post(b"job", b"printer=1&job=1&user=someone&action=" + action)
           for action in (b"hold", b"release", b"cancel", b"again")]
    for path in b"""/ /dj/ /admin /style.css /icon-48.png /api/settings /api/paper /api/log
                    /paper.csv""".split():
        yield [get(path, b"Authorization: Basic YTpw\r\n")]
    yield [b"OPTIONS * HTTP/1.1\r\nUpgrade: TLS/1.2\r\n\r\n",
           b"HEAD /%41 HTTP/1.0\r\nHost: a.local.\r\n\r\n",
           post(b"announce", b"6\r\nsize=9\r\n0\r\n\r\n").replace(
               b"Host", b"Transfer-Encoding: chunked\r\nExpect: 100-continue\r\nHost")]


def conversations() -> Iterator[bytes]:
    """Each as an administrator's, and in turn as that of another account or computer."""
    for number, requests in enumerate([*ipp_conversations(), *page_conversations()]):
        for visitor in (0, 1 + number % 2):
            yield bytes([visitor]) + SEPARATOR.join(requests)
