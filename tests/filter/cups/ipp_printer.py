"""An IPP printer on loopback, which prints on both sides and has several trays."""
import os
import re
import subprocess
from contextlib import contextmanager
from pathlib import Path

from tests.support.programs import start, wait_until


@contextmanager
def running(command, *more, **how):
    with start(command, *more, stdout=subprocess.DEVNULL, **how) as process:
        try:
            yield process
        finally:
            process.terminate()


@contextmanager
def ipp_printer(types):
    """Gives its address. It keeps its jobs in jobs/, and its messages in printer.log."""
    os.mkdir("jobs")
    # It will not start without a message bus, so it gets one of its own.
    bus = f"unix:path={Path.cwd()}/bus"
    with running(f"dbus-daemon --session --nofork --address={bus}"):
        wait_until(Path("bus").is_socket, "the message bus")
        with open("printer.log", "w") as log, running(
                "ippeveprinter -2 -vv -n localhost -r off -k -d jobs -c /bin/true -s 10,10",
                "-f", types, "-K", Path.cwd(), "Test", stderr=log,
                env={**os.environ, "DBUS_SYSTEM_BUS_ADDRESS": bus}):
            yield wait_until(lambda: re.search('(ipp://[^"]*)"', Path("printer.log").read_text()),
                             "the printer")[1]
