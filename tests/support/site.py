"""The requests that the server's pages make."""
import base64
import json
import ssl
import urllib.error
import urllib.request
from urllib.parse import urlencode

from tests.support.server import PORT

SITE = f"http://localhost:{PORT}"
TRUSTING = urllib.request.HTTPSHandler(context=ssl._create_unverified_context())


def visit(path, body=None, headers=(), password=None, site=SITE):
    """The status and the bytes of the answer."""
    asked = urllib.request.Request(site + path, body, dict(headers))
    if password is not None:
        asked.add_header("Authorization",
                         "Basic " + base64.b64encode(f"admin:{password}".encode()).decode())
    try:
        page = urllib.request.build_opener(urllib.request.ProxyHandler({}), TRUSTING).open(asked)
    except urllib.error.HTTPError as refusal:
        page = refusal
    return page.status, page.read()


def state(**how):
    return json.loads(visit("/api/state", **how)[1])


def send(path, form, token=None, headers=(), **how):
    return visit(f"{path}?token={token or state(**how)['token']}", urlencode(form).encode(),
                 {"Content-Type": "application/x-plotrip-form", **dict(headers)}, **how)


def ask(path, form):
    status, answer = send(path, form)
    assert status == 200, answer
    return json.loads(answer)


def send_file(place, data):
    return visit(f"/api/upload?{urlencode({**place, 'token': state()['token']})}", data,
                 {"Content-Type": "application/octet-stream"})


def upload(files):
    """Gives the basket, in which the files are numbered from 0."""
    place = {"basket": ""}
    for name, data in files.items():
        place = ask("/api/announce", {"basket": place["basket"], "name": name, "size": len(data)})
        assert send_file(place, data)[0] == 200
    return place["basket"]


def layout_of(basket, sheets, printer=0):
    return ask("/api/layout", {"basket": basket, "sheets": sheets, "printer": printer})
