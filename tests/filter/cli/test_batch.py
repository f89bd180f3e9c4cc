"""`plotrip` on many files."""
import base64
import gzip
import os
import re
from pathlib import Path
from urllib.parse import unquote_to_bytes
from xml.etree import ElementTree

import pytest

from tests.filter.cli.plots import PLOTS, assert_refused, files_in
from tests.support.programs import SAMPLES, bash, contents, run, write

pytestmark = pytest.mark.usefixtures("plots")

LINE = PLOTS["line"]
ALL_OUTPUTS = ["colour.png", "line.png", "odd.png", "pages-page1.png", "pages-page2.png",
               "pages-page3.png"]
SHEET_TAGS = set("html head meta title style body h1 main section h2 a p figure img "
                 "figcaption".split())


def test_a_bad_file_does_not_stop_the_rest():
    said = run("plotrip in in/none.plt -j3 -d out/deep", status=1).err
    assert "in/bad.plt: " in said and "\r" not in said
    assert "plotrip: 4 converted (1 with warnings), 0 skipped, 2 failed\n" in said
    assert files_in("out/deep") == ALL_OUTPUTS
    os.unlink("in/bad.plt")
    run("plotrip in -j1 -d alone")
    assert contents("alone") == contents("out/deep")

    said = run("plotrip in/line.plt in/none.plt in/pages.plt -o all.pdf", status=1).err
    assert "2 converted (0 with warnings), 0 skipped, 1 failed" in said
    assert re.search(r"Pages: *4\n", run("pdfinfo all.pdf").text)


def test_a_folder_is_searched_to_any_depth():
    for name in ("a/b/x.HPG", ".hidden/line.plt", "bare"):
        write(f"top/{name}", LINE)
    write("top/z.plt.gz", gzip.compress(LINE.encode()))
    write("top/notes.pdf", "")
    os.mkfifo("top/pipe")
    os.symlink("..", "top/a/loop")
    os.symlink("bare", "top/link.plt")
    said = run("plotrip top/ -d top/out").err + run("plotrip top -d top/out").err
    assert "passed over 3 files" in said
    assert files_in("top/out") == ["a/b/x.png", "bare.png", "link.png", "z.png"]
    os.mkdir("empty")
    assert "empty: this folder holds no plot files" in run("plotrip empty", status=1).err


@pytest.mark.parametrize("is_reversed", [False, True])
def test_no_two_inputs_share_an_output(is_reversed):
    names = ["a.plt", "b.plt", "B.hpg", "b.plt.plt", "c-page2.plt", "d-page1.plt"]
    inputs = [*(write(f"east/{name}", LINE) for name in names), write("east/c.plt", PLOTS["pages"]),
              write("west/a.plt", PLOTS["colour"])]
    run("plotrip -d out", *sorted(inputs, reverse=is_reversed))
    run("plotrip in/colour.plt")
    assert contents("out")["west_a.plt.png"] == Path("colour.png").read_bytes()
    assert files_in("out") == [
        "B.hpg.png", "b.plt.plt.png", "c-page2.plt.png", "c.plt-page1.png", "c.plt-page2.png",
        "c.plt-page3.png", "d-page1.png", "east_a.plt.png", "east_b.plt.png", "west_a.plt.png"]


def test_an_input_that_is_given_twice_has_two_outputs():
    run("plotrip -d twice in/line.plt in/line.plt")
    assert files_in("twice") == ["in_line.plt~1.png", "in_line.plt~2.png"]


def test_an_input_is_never_overwritten():
    write("a.png", LINE)
    os.symlink("a.png", "soft.png")
    os.link("a.png", "hard.png")
    for more in ("", "--skip-existing", "-o ./a.png", "-o soft.png", "-o hard.png",
                 "--contact-sheet a.png"):
        assert_refused(f"plotrip a.png {more}", "is an input")
    with open("a.png") as file:
        assert_refused("plotrip - -o a.png", "is an input", stdin=file)
    write("2.png", LINE)
    run("plotrip in/pages.plt 2.png -o %d.png", status=1)
    assert Path("a.png").read_text() == Path("2.png").read_text() == LINE
    assert files_in() == ["2.png", "a.png", "hard.png"]


def test_skip_existing_resumes():
    os.unlink("in/bad.plt")
    run("plotrip in -d out")
    kept = write("out/line.png", "kept")
    os.unlink("out/odd.png")
    said = run("plotrip in -d out --skip-existing").err
    assert "1 converted (1 with warnings), 3 skipped, 0 failed" in said
    assert kept.read_text() == "kept"
    # As a run that was killed in the middle of a file would leave it.
    os.unlink("out/pages-page1.png")
    os.unlink("out/pages-page3.png")
    run("plotrip in -d out --skip-existing")
    assert files_in("out") == ALL_OUTPUTS


def test_a_terminal_shows_progress():
    os.unlink("in/bad.plt")
    shown = run("script -qec 'plotrip in -d out' /dev/null").text
    assert "\r[---" in shown and "0%  0/4  -:-- left" in shown
    assert " \rplotrip: 4 converted" in shown


def test_nesting_reports_length_and_waste():
    said = run("plotrip in/line.plt in/colour.plt --nest --roll 100mm -r 50").err
    assert "nested 2 plots on 100 mm of roll, with 25.0 % waste" in said
    assert files_in() == ["nest.png"]


def test_the_contact_sheet_keeps_text_as_text():
    write(os.fsdecode(b"in/<i>\"&'\33[2J\n\xff#.plt"),
          'BP1,"<script>t</script>";IN;SP1;PA0,0;PD400,400;ZQ;PU;')
    os.mkdir("web")
    said = run("plotrip in -d out --contact-sheet web/index.html", status=1).err
    assert "\"&'?[2J??#.plt: byte" in said and "\33" not in said

    sheet = ElementTree.parse("web/index.html")  # it is also well-formed XML
    assert {element.tag for element in sheet.iter()} <= SHEET_TAGS
    text = "".join(f"{each.get('class', each.tag)} {''.join(each.itertext()).strip()}\n"
                   for each in sheet.iter() if each.tag in ("h2", "p", "figure"))
    for part in ("h2 in/<i>\"&'?[2J??#.plt\ntitle <script>t</script>\n",
                 "h2 in/line.plt\nfigure 100 × 50 mm, fits A", "figure Page 3 of 3: ",
                 "h2 in/bad.plt\nerror ", "warning byte 23: "):
        assert part in text
    pictures, links = list(sheet.iter("img")), list(sheet.iter("a"))
    assert (len(pictures), len(links)) == (7, 12)
    assert sheet.find("body/h1").text == "6 plot files, of which 1 failed"
    assert [link.get("href") for link in sheet.iterfind(".//figure/a")][-3:] == [
        f"../out/pages-page{number}.png" for number in (1, 2, 3)]
    for picture in pictures:
        png = base64.b64decode(picture.get("src").partition(",")[2], validate=True)
        run("pngcheck -q", stdin=png)
    for link in links:
        assert Path("web", os.fsdecode(unquote_to_bytes(link.get("href")))).is_file()


def test_a_thumbnail_opens_its_own_page_of_a_pdf():
    run("plotrip in/pages.plt --format pdf --contact-sheet index.html")
    assert [link.get("href") for link in ElementTree.parse("index.html").iterfind(".//figure/a")] \
        == [f"pages.pdf#page={number}" for number in (1, 2, 3)]


def test_a_contact_sheet_can_be_the_only_output():
    run("plotrip in/line.plt --contact-sheet index.html")
    assert files_in() == ["index.html"]


def test_gnu_parallel_shares_out_a_folder(folder):
    """The command of docs/converting.md, with ":" as the machine, which is this one without ssh."""
    os.unlink("in/bad.plt")
    write("in/two words.plt", LINE)
    bash("find in -name '*.plt' | parallel -S 2/: --joblog in/log --resume-failed "
         "--trc {.}.tiff plotrip -j1 {} -o {.}.tiff", HOME=folder)
    os.unlink("in/log")
    run("plotrip in -d out --format tiff")
    assert contents("out") == {name: data for name, data in contents("in").items()
                               if not name.endswith(".plt")}
    assert files_in("out") == ["colour.tiff", "line.tiff", "odd.tiff", "pages.tiff",
                               "two words.tiff"]


def test_the_folder_of_samples_converts_as_the_readme_shows():
    assert "0 failed" in run("plotrip -d archive --format tiff -r 20", f"{SAMPLES}/").err
