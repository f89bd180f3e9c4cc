"""The pages in a browser: what the plotter gets is what they showed."""
import base64
import re
from pathlib import Path

import pytest
from selenium.webdriver import ActionChains, Keys

from tests.support.browser import Browser
from tests.support.drawings import pdf
from tests.support.programs import SAMPLES, run, wait_until, write
from tests.support.server import PAUSE, PLOTTER_PORT, Plotter, Server, pages_of

MARGIN_MM = (5, 17)  # of the DesignJet 750C
MARKUP = "<img src=x onerror=alert(1)>"


def frame(width_mm, height_mm):
    """A sheet with a frame 10 mm inside its edge."""
    width, height = 40 * width_mm, 40 * height_mm
    return b"BP;IN;PS%d,%d;SP1;PW1;PA400,400;EA%d,%d;PG;" % (width, height, width - 400,
                                                             height - 400)


@pytest.fixture(scope="module")
def chromium(own_network):
    with Browser() as started:
        yield started


@pytest.fixture
def page(chromium, server):
    yield chromium
    chromium.forget()
    assert chromium.script_errors() == []


@pytest.fixture
def front(page, server):
    server.add("dj", driver="designjet-750c")
    page.open()
    return page


# The box round the ink of a page's picture, in millimetres from the top left of the paper.
INK_BOX = """(() => {
    const image = element.querySelector("img.whole");
    const { naturalWidth: width, naturalHeight: height } = image;
    const pen = new OffscreenCanvas(width, height).getContext("2d");
    pen.drawImage(image, 0, 0);
    const { data } = pen.getImageData(0, 0, width, height);
    const box = [width, height, 0, 0];
    for (let i = 0; i < width * height; i++) {
        if (data[4 * i + 1] > 252) continue;
        const [x, y] = [i % width, Math.floor(i / width)];
        box.splice(0, 4, Math.min(box[0], x), Math.min(box[1], y), Math.max(box[2], x + 1),
                   Math.max(box[3], y + 1));
    }
    return box.map((side) => side * element.style.getPropertyValue("--width") / width);
})()"""


def shown_pages(page):
    """For each: its length, and the box round its ink."""
    for number in range(len(page.each(".paper"))):
        page.each(f"figure:nth-child({number + 1})", "element.scrollIntoView()")
        page.find(f"figure:nth-child({number + 1}) img.whole")
    lengths = page.each(".paper", "Number(element.style.getPropertyValue('--height'))")
    return [[length, *box] for length, box in zip(lengths, page.each(".paper", INK_BOX))]


def printed_pages(rtl):
    found = []
    for each in pages_of(rtl):
        ink, height = each["ink"], each["sheet"]["height_mm"]
        left = MARGIN_MM[0] + ink["x_mm"]
        top = MARGIN_MM[1] + height - ink["y_mm"] - ink["height_mm"]
        found.append([height + 2 * MARGIN_MM[1], left, top, left + ink["width_mm"],
                      top + ink["height_mm"]])
    return found


def assert_prints_as_shown(page, plotter, number=1):
    shown, total = shown_pages(page), page.each("#total")[0]
    page.press("Print")
    printed = printed_pages(plotter.job(number))
    assert len(shown) == len(printed) > 0
    for one, other in zip(shown, printed):
        assert one == pytest.approx(other, abs=2)  # a pixel of the preview is 1.3 mm
    assert float(re.search(r"([\d.]+) m,", total)[1]) == pytest.approx(
        sum(each[0] for each in printed) / 1000, abs=0.006)
    page.wait_for(".job:first-child", total)
    return printed


def test_a_mixed_set_is_printed_as_it_was_shown(front, plotter):
    write("two.plt", frame(420, 297) + frame(300, 200)), write("wide.plt", frame(1300, 1200))
    write("a.pdf", pdf()), write("notes.plt", b"Not a plot at all.")
    write("cut.plt", frame(200, 100)[:-3] + b"LBcut sh")
    front.add_files("two.plt", "wide.plt", "notes.plt", "a.pdf", "cut.plt")
    rows = front.each("#sheets li")
    assert len(rows) == 6 and "two.plt, page 2" in rows[1] and "300 × 200 mm, true scale" in rows[1]
    assert "Left out" in rows[3] and "not a plot" in rows[3] and "cut short" in rows[5]
    assert "Shrunk to 76.6 %" in rows[2] and "Shrunk to" in front.each("figcaption")[2]
    assert "-o " not in front.each("body")[0]
    assert len(assert_prints_as_shown(front, plotter)) == 5
    front.wait_for(".job", "Completed, with a warning")
    assert "wide.plt: shrunk to 76.6 %" in front.each(".job")[0]
    wait_until(lambda: front.each(".job img", "element.naturalWidth > 0") == [True], "a picture")
    front.press("Print again")
    assert plotter.job(2) == plotter.job(1)


@pytest.mark.parametrize("values, page_count", [
    ({"nest": True, "stamp": "{file}", "copies": "2"}, 2),
    ({"size": "Scale by…", "scale": "50", "rotate": "Left", "colour": "Black"}, 2),
    ({"paper": "A4", "oversize": "Tile"}, 5), ({"paper": "A3", "size": "Fit to the paper"}, 2)])
def test_the_roll_follows_each_option_with_no_new_upload(front, plotter, values, page_count):
    write("a.plt", frame(420, 297)), write("b.plt", frame(300, 200))
    front.add_files("a.plt", "b.plt")
    before = shown_pages(front)
    front.choose(**values)
    assert shown_pages(front) != before
    assert front.driver.execute_script("return performance.getEntriesByType('resource')"
                                       ".filter((one) => one.name.includes('upload')).length") == 2
    assert len(assert_prints_as_shown(front, plotter)) == page_count


def test_the_page_s_choice_overrules_the_printer_s_defaults(front, server, plotter):
    for default in ("print-scaling=fill", "fit=on", "mirror=on", "stamp=x"):
        server.command("modify", "-d", "dj", "-o", default)
    front.open()
    front.add_files(write("a.plt", frame(300, 200)))
    assert "mirrored" in front.each("#sheets")[0]
    front.choose(size="True scale", mirror=False)
    assert "300 × 200 mm, true scale\n" in front.each("#sheets")[0]
    assert assert_prints_as_shown(front, plotter)[0][0] == pytest.approx(234, abs=0.2)


def test_sheets_are_put_in_order_by_keyboard_and_outlast_a_reload(front, plotter):
    write("a.plt", b"".join(frame(500, height) for height in (100, 150, 200)))
    write("b.plt", frame(500, 250))
    front.add_files("a.plt", "b.plt")
    front.find("#sheets li:nth-child(3) button").send_keys(Keys.ENTER)
    ActionChains(front.driver).send_keys(Keys.ENTER).perform()
    front.find("#sheets li:nth-child(2) input").send_keys(Keys.SPACE)
    front.wait_for_roll()
    front.open()
    front.wait_for("#total", "3 pages")
    assert [round(each[0]) - 34 for each in assert_prints_as_shown(front, plotter)] == [
        200, 150, 250]


def test_a_file_of_100_mb_is_dropped_shown_and_printed(front, plotter):
    lines = b"".join(b"PU400,%d;PD4000,%d;\n" % (y, y) for y in range(400, 4000, 40))
    write("large.plt", b"IN;SP1;" + (lines + b'CO"' + b"x" * 99000 + b'";') * 1000)
    front.add_files("large.plt")
    assert Path("large.plt").stat().st_size > 100e6
    assert_prints_as_shown(front, plotter)


def test_a_job_waits_for_a_plotter_that_is_off_and_can_be_held_and_cancelled(front):
    for _ in "12":
        front.driver.execute_script(
            "const dataTransfer = new DataTransfer();"
            "dataTransfer.items.add(new File([atob(arguments[0])], arguments[1]));"
            "document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }))",
            base64.b64encode(frame(300, 200)).decode(), MARKUP)
        front.choose(user=MARKUP)
        front.press("Print")
        front.wait_for("#sent", "Sent to dj")
    front.wait_for("#queue", "The plotter cannot be reached")
    front.wait_for(".job:nth-child(2)", "1 page, 0.23 m")
    assert front.each(".job")[0].count(MARKUP) == 2 and front.each("img[src='x']") == []
    front.press("Hold", ".job:nth-child(2)")
    front.press("Cancel", ".job:first-child")
    front.wait_for(".job:first-child", "Held")
    with Plotter() as plotter:
        front.press("Release")
        front.wait_for("#queue", "Completed")
        assert len(plotter.jobs()) == 1 and "cannot be reached" not in front.each("#queue")[0]


def test_with_no_printer_it_shows_zooms_and_converts(page):
    page.open()
    page.add_files(SAMPLES / "bracket.plt", SAMPLES / "floor-plan.plt")
    assert page.each("#print", "element.disabled") == [True]
    for _ in range(4):
        page.find("#view").send_keys("+")
    page.find("img.detail")
    wait_until(lambda: page.each("img.detail", "element.naturalWidth / element.width")[0] > 0.9,
               "a sharp picture", PAUSE)
    assert page.each(".paper", "element.clientWidth / 297")[0] > 12
    page.choose(paper="A3", nest=True)
    page.press("Download PDF")
    wait_until(Path("bracket.pdf").exists, "the download", PAUSE)
    assert re.search(r"Pages: +1\n.*\(A3\)", run("pdfinfo bracket.pdf").text, re.S)
    assert "BR-1042" in run("pdftotext bracket.pdf -").text


def test_a_file_that_arrives_just_after_a_change_is_laid_out_once(front):
    front.wait_for_roll()
    front.driver.execute_script("""
        document.getElementById("clear").click();
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([arguments[0]], "a.plt"));
        document.dispatchEvent(new DragEvent("drop", { dataTransfer }));""", frame(90, 90).decode())
    front.wait_for("#total", "1 page")
    front.driver.execute_async_script("setTimeout(arguments[0], 300)")  # past the change's pause
    assert front.driver.execute_script("""return performance.getEntriesByType("resource")
        .filter((entry) => entry.name.includes("/api/layout")).length""") == 1


def test_the_preview_follows_the_loaded_roll_and_tells_of_a_restart(front, server):
    write("a.plt", frame(800, 600))
    front.add_files("a.plt")
    server.command("modify", "-d", "dj", "-o", "media-ready=roll_current_420x0mm")
    front.wait_for("#roll", "Shrunk to")
    server.process.terminate()
    front.wait_for("#alert", "cannot be reached")
    server.process.wait()
    with Server():
        front.wait_for("#sheets", "add them again")
        assert front.each("#print", "element.disabled") == [True]
        front.add_files("a.plt")
        front.wait_for("#total", "1 page")


def test_an_administrator_sets_a_printer_up(page, server, plotter):
    page.open("/admin")
    page.fill("#new", {"printer-name": MARKUP, "driver": "DesignJet 750C", "device-uri": "a b"})
    page.wait_for("#new", "address cannot be")
    page.fill("#new", {"device-uri": "127.0.0.1:1"})
    page.press("Add")
    page.wait_for(".printer", "914 mm (36 in) roll")
    assert page.each(".printer h2") == [MARKUP]
    page.find(".printer summary").click()
    page.fill(".printer", {
        "printer-name": "upstairs", "device-uri": f"127.0.0.1:{PLOTTER_PORT}", "min-width": "0.5",
        "media-ready": "A roll of another width", "width": "450"})
    page.wait_for(".printer details", "with its unit")
    page.press("Save")
    page.wait_for(".printer", "Nothing was changed")
    assert "upstairs" not in server.command("printers")
    page.fill(".printer", {"min-width": "0.5mm"})
    page.press("Save")
    page.wait_for(".printer", "450 mm roll")
    assert "min-width=0.5mm\n" in server.command("options", "-d", "upstairs")
    page.press("Print a test page")
    assert pages_of(plotter.job(1))[0]["sheet"]["width_mm"] == pytest.approx(440, abs=0.5)
    page.wait_for("#totals", "administrator")
    page.press("Delete")
    page.driver.switch_to.alert.accept()
    wait_until(lambda: server.command("printers") == "", "the printer to go", PAUSE)


def test_nothing_is_wider_than_a_phone(front):
    write("a-very-long-name-" * 9 + ".plt", frame(1300, 1200))
    front.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
        "width": 360, "height": 740, "deviceScaleFactor": 2, "mobile": False})
    front.add_files(*Path().glob("*.plt"))
    widths = front.each("html", "element.scrollWidth")
    front.open("/admin")
    front.find(".printer summary").click()
    widths += front.each("html", "element.scrollWidth")
    front.driver.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})
    assert max(widths) <= 360
