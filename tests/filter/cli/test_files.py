"""No file is lost: what a run may replace, what it leaves after a fault, and --update."""
import os
import re
import shutil
import signal
import subprocess
from pathlib import Path

import pytest

from tests.support.drawings import pdf, plot
from tests.support.programs import BUILT, TOP, contents, run, wait_until, write

WITH_COMMENT = ["png", "tiff", "pdf", "svg", "dxf"]
FORMATS = [*WITH_COMMENT, "pbm", "pgm", "ppm", "cups", "pwg", "rtl", "hpgl"]


def convert(form, more="", **how):
    plotter = "--plotter 7475a" if form == "hpgl" else ""
    return run(f"plotrip d -d d --format {form} {plotter} {more}", **how)


def names(folder="o"):
    return list(contents(folder))


def is_skipped(command):
    """Whether it left every output alone."""
    def identities():
        return [(path.name, path.stat().st_ino) for path in sorted(Path("o").iterdir())]
    # The old files keep their numbers, so that no new one can have the same.
    held = [path.open() for path in Path("o").iterdir()]
    before = identities()
    run(command)
    for file in held:
        file.close()
    return identities() == before


def test_every_format_is_tried():
    listed = re.search(r"it takes one of (.*)", run("plotrip a --format no", status=2).err)[1]
    assert sorted(listed.split(", ")) == sorted(FORMATS)


@pytest.mark.parametrize("form", ["png", "pwg"])
@pytest.mark.parametrize("other", ["west/plan.plt", "east/plan.hpg"])
def test_an_output_is_not_replaced_by_that_of_another_input(form, other):
    write("east/plan.plt", plot())
    write(other, plot(size=800))
    run(f"plotrip east/plan.plt -d o --format {form}")
    first = contents("o")
    for more in ("", "--update", "--skip-existing"):
        refusal = run(f"plotrip {other} -d o --format {form} {more}", status=1).err
        assert "another input" in refusal and "--overwrite" in refusal
        assert contents("o") == first
    run(f"plotrip {other} -d o --format {form} --overwrite")
    assert contents("o") != first
    run(f"plotrip east/plan.plt -o o/plan.{form}")
    assert contents("o") == first


def test_the_pages_of_another_input_are_not_left_overs():
    write("east/plan.plt", plot() * 2)
    write("west/plan.plt", plot(size=800))
    run("plotrip east/plan.plt -d o")
    run("plotrip west/plan.plt -d o")
    assert names() == ["plan-page1.png", "plan-page2.png", "plan.png"]


def test_an_input_stays_the_same_one_when_it_or_its_output_moves():
    write("site/in/plan.plt", plot())
    run("plotrip site/in -d site/o")
    for step, (old, new, folder, output) in enumerate([
            ("site", "copy", "copy/in", "copy/o"), ("copy/o", "o", "copy/in", "o")]):
        os.rename(old, new)
        write(f"{folder}/plan.plt", plot(size=800 + step))
        run(f"plotrip {folder} -d {output}")
    os.rename("copy/in", "in")
    before = contents("o")
    run("plotrip in -d o -r 100")
    assert contents("o") != before
    os.rename("in", "last")
    assert is_skipped("plotrip last -d o --skip-existing")
    assert is_skipped("plotrip last -d o -r 100 --update")
    write("last/plan.plt", plot(2))
    run("plotrip last -d o --update")
    assert names() == ["plan-page1.png", "plan-page2.png"]


@pytest.mark.parametrize("form", FORMATS)
def test_a_chosen_name_replaces_only_our_own_unchanged_output(form):
    write("plan.plt", plot())
    output = write(f"plan.{form}", pdf())
    plotter = "--plotter 7475a" if form == "hpgl" else ""
    command = f"plotrip plan.plt --format {form} {plotter}"
    for more in ("", "--update"):
        assert "--overwrite" in run(f"{command} {more}", status=1).err
        assert contents(".") == {"plan.plt": plot().encode(), output.name: pdf()}
    run(f"{command} --overwrite")
    first = output.read_bytes()
    assert first != pdf()

    write("plan.plt", plot(size=800))
    run(command)
    assert output.read_bytes() != first

    # An editor keeps our comment and the file's attributes.
    with output.open("r+b") as file:
        file.seek(20)
        byte = file.read(1)
        file.seek(20)
        file.write(bytes([byte[0] ^ 1]))
    os.utime(output, ns=(0, output.stat().st_mtime_ns + 10**9))
    edited = output.read_bytes()
    assert "--overwrite" in run(command, status=1).err
    assert output.read_bytes() == edited


def test_the_rest_of_a_folder_is_converted_and_the_original_stays():
    write("d/plan.plt", plot())
    write("d/other.plt", plot())
    write("d/plan.pdf", pdf(page_count=8))
    said = convert("pdf", status=1).err
    assert "d/plan.plt: d/plan.pdf already exists" in said and "1 converted" in said
    assert names("d") == ["other.pdf", "other.plt", "plan.pdf", "plan.plt"]
    assert Path("d/plan.pdf").read_bytes() == pdf(page_count=8)


def test_a_pdf_with_notes_added_is_no_longer_ours():
    write("d/plan.plt", plot())
    convert("pdf")
    with open("d/plan.pdf", "ab") as file:
        file.write(b"% an update\n")
    assert "--overwrite" in convert("pdf", status=1).err


def test_one_strange_page_keeps_the_whole_set_from_being_replaced():
    write("a.plt", plot(3))
    run("plotrip a.plt -d o")
    write("o/a-page3.png", "mine")
    before = contents("o")
    write("a.plt", plot(3, size=800))
    assert "a-page3.png already exists" in run("plotrip a.plt -d o", status=1).err
    assert contents("o") == before


def test_a_file_that_is_not_among_the_final_names_is_no_obstacle():
    write("a.plt", plot(2))
    write("o/a.png", "mine")
    run("plotrip a.plt -d o")
    assert names() == ["a-page1.png", "a-page2.png", "a.png"]
    assert contents("o")["a.png"] == b"mine"


def test_links_pipes_and_folders_are_not_ours():
    write("a.plt", plot())
    write("mine", "mine")
    makers = [lambda: os.symlink("mine", "a.png"), lambda: os.symlink("nowhere", "a.png"),
              lambda: os.mkfifo("a.png"), lambda: os.mkdir("a.png")]
    for make in makers:
        make()
        before = os.lstat("a.png")
        assert "already exists" in run("plotrip a.plt", status=1).err
        assert os.lstat("a.png")[:2] == before[:2] and Path("mine").read_text() == "mine"
        (os.rmdir if Path("a.png").is_dir() else os.unlink)("a.png")


def test_a_replaced_file_keeps_its_link_and_its_permissions():
    write("a.plt", plot(2))
    run("plotrip a.plt -d o")
    os.rename("o/a-page1.png", "kept.png")
    os.symlink("../kept.png", "o/a-page1.png")
    os.chmod("kept.png", 0o600)
    before = Path("kept.png").read_bytes()
    run("plotrip a.plt -d o --mirror")
    assert os.path.islink("o/a-page1.png") and os.stat("kept.png").st_mode & 0o777 == 0o600
    assert Path("kept.png").read_bytes() != before


def test_a_given_name_is_replaced():
    write("a.plt", plot(2))
    for name in ("b.pdf", "c-1.png", "c-2.png"):
        write(name, "mine")
    run("plotrip a.plt -o b.pdf")
    run("plotrip a.plt -o c-%d.png")
    assert b"mine" not in contents(".").values()


@pytest.mark.parametrize("form", FORMATS)
def test_an_output_without_provenance_is_replaced_if_nothing_is_lost(form):
    """As release 1.1.0 wrote them, or as a copy leaves those that have it in an attribute."""
    write("d/a.plt", plot())
    convert(form, "-d o")
    output = Path(f"o/a.{form}")
    data = output.read_bytes()
    line = rb"Plotrip output 1 .*check=\w{32}"
    comments = {"png": rb"....tEXtSoftware\0" + line + rb"....", "tiff": line + rb"\n",
                "pdf": rb"% " + line + rb"\n", "svg": rb"<!-- " + line + rb" -->\n",
                "dxf": rb"999\n" + line + rb"\n"}
    bare = re.sub(rb"(?s)" + comments.get(form, line), b"", data)
    assert (bare != data) == (form in WITH_COMMENT)
    output.unlink()
    write(output, bare)
    convert(form, "-d o --mirror", status=1)
    convert(form, "-d o")
    convert(form, "-d o --mirror")


@pytest.mark.parametrize("form", FORMATS)
def test_the_same_input_gives_the_same_bytes(form):
    write("d/a.plt", plot())
    write("renamed.plt", plot())
    plotter = "--plotter 7475a" if form == "hpgl" else ""
    convert(form, "--mirror --scale 50% -j 1")
    run(f"plotrip renamed.plt {plotter} --scale 1:2 --mirror -o b.{form}")
    piped = run(f"plotrip - {plotter} --format {form} --scale 50% --mirror", stdin=plot().encode())
    assert Path(f"d/a.{form}").read_bytes() == Path(f"b.{form}").read_bytes() == piped.out


def test_other_readers_take_the_provenance_for_a_comment():
    write("d/a.plt", plot())
    readers = {"png": "pngcheck", "tiff": "tiffinfo -D", "pdf": "qpdf --check",
               "svg": "rsvg-convert", "dxf": "/usr/bin/python3 -m ezdxf audit"}
    for form, reader in readers.items():
        convert(form)
        assert b"Plotrip output 1 " in Path(f"d/a.{form}").read_bytes()
        said = run(reader, f"d/a.{form}").err
        # Debian 13's pngcheck says this of itself.
        assert re.sub(r"zlib warning: +different version.*\s*", "", said) == ""


def test_a_run_that_fails_leaves_the_earlier_pages():
    write("a.plt", plot(4))
    for output in ("-d o", "-o o/page-%d.png"):
        run(f"plotrip a.plt {output}")
        before = contents("o")
        run(f"plotrip a.plt {output} --mirror", status=1, PLOTRIP_MAX_PAGES=3)
        run(f"plotrip - {output} --strict", status=1, stdin=(plot(4) + "ZZ;").encode())
        assert contents("o") == before


@pytest.mark.parametrize("kind", ["disk", "memory", "signal"])
@pytest.mark.parametrize("earlier_count, count", [(3, 2), (1, 2), (2, 1)])
def test_a_fault_at_any_moment_leaves_the_earlier_set_or_the_new_one(kind, earlier_count, count):
    write("a.plt", plot(earlier_count))
    run("plotrip a.plt -d earlier -r 20")
    write("a.plt", plot(count, size=800))
    run("plotrip a.plt -d new -r 20")
    outcomes = []
    while True:
        shutil.rmtree("o", ignore_errors=True)
        shutil.copytree("earlier", "o")
        ended = run("sh -c", f"exec {BUILT}/faulty/plotrip a.plt -d o -r 20 -j 1 9>struck",
                    status=None, FAULT=f"{kind}:{len(outcomes) + 1}")
        if Path("struck").stat().st_size == 0:
            break
        outcomes.append(contents("o") == contents("earlier"))
        # A signal may come just after the last name was given.
        is_done = ended.status == 0 or (kind == "signal" and not outcomes[-1])
        assert contents("o") == contents("new" if is_done else "earlier"), ended.err
    assert sum(outcomes) > count


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGKILL])
def test_a_run_that_is_stopped_leaves_the_earlier_pages(stop):
    run("plotrip - -d o", stdin=plot(4).encode())
    before = contents("o")
    with subprocess.Popen(["plotrip", "-", "-d", "o"], stdin=subprocess.PIPE) as process:
        process.stdin.write(((plot(3, size=800) + ";" * 600000) * 2).encode())
        process.stdin.flush()
        wait_until(lambda: len(os.listdir("o")) >= len(before) + 3, "three new pages")
        process.send_signal(stop)
        process.wait()
    after = contents("o")
    if stop == signal.SIGKILL:
        after = {name: data for name, data in after.items() if not name.endswith(".part")}
    assert after == before


def test_an_output_that_lacks_an_input_replaces_no_whole_one():
    write("a.plt", plot())
    write("b.plt", plot())
    command = "plotrip a.plt b.plt -o o/all.pdf --update"
    os.mkdir("o")
    run(command)
    before = contents("o")
    write("b.plt", "no plot")
    assert "--overwrite" in run(command, status=1).err
    assert contents("o") == before
    run(f"{command} --overwrite", status=1)
    assert b"Pages:           1\n" in run("pdfinfo o/all.pdf").out
    assert "1 converted (0 with warnings), 0 skipped, 1 failed" in run(command, status=1).err


def test_pages_of_an_earlier_version_go():
    for count, expected in [(3, ["a-page1.png", "a-page2.png", "a-page3.png"]),
                            (2, ["a-page1.png", "a-page2.png"]), (1, ["a.png"]),
                            (2, ["a-page1.png", "a-page2.png"])]:
        write("a.plt", plot(count))
        run("plotrip a.plt -d o --update")
        assert names() == expected


def test_a_choice_of_pages_and_the_whole_leave_each_other_alone():
    write("a.plt", plot(3))
    whole = ["a-page1.png", "a-page2.png", "a-page3.png"]
    for choice in ("", "--pages 2", "", "--page-set even"):
        assert run(f"plotrip a.plt -d o {choice}").err == ""
    assert names() == [*whole, "a.png"]
    assert "removed o/a-page3.png," in run("plotrip a.plt -d o --pages 2-3").err
    assert names() == [*whole[:2], "a.png"]


def test_a_folder_can_be_converted_into_itself_again():
    write("d/a.plt", plot(2))
    write("d/sub/b.plt", plot())
    convert("png", "--with-scans")
    before = contents("d")
    assert "2 converted" in convert("png", "--with-scans").err
    assert contents("d") == before
    assert "5 converted" in run("plotrip d --with-scans -d elsewhere").err


def test_a_contact_sheet_does_not_take_the_place_of_a_plot():
    write("a.plt", plot())
    write("b.plt", plot())
    assert "--overwrite" in run("plotrip --contact-sheet a.plt b.plt", status=1).err
    assert Path("a.plt").read_text() == plot()
    run("plotrip --contact-sheet a.plt b.plt --overwrite --strict")
    run("plotrip --contact-sheet a.plt b.plt")


def test_an_output_from_a_stream_is_not_taken_for_one_that_lacks_an_input():
    write("a.plt", plot())
    run("plotrip - --pages 1 -o all.pdf", stdin=plot(2, size=800).encode())
    assert "left as it was" in run("plotrip a.plt missing.plt -o all.pdf", status=1).err


def test_numbered_pages_go_too_even_past_a_gap():
    run("plotrip - -o %02d.svg", stdin=plot(6).encode())
    os.unlink("03.svg")
    os.unlink("04.svg")
    run("plotrip - -o %02d.svg", stdin=plot(2).encode())
    assert names(".") == ["01.svg", "02.svg"]


def test_only_our_own_pages_go():
    write("a.plt", plot(4))
    run("plotrip a.plt -d o")
    write("o/a-page3.png", "retouched")
    write("a-page5.plt", plot())
    run("plotrip a-page5.plt -d o")
    write("a.plt", plot(2))
    assert "a-page3.png is not a page of this output" in run("plotrip a.plt -d o --overwrite").err
    assert names() == ["a-page1.png", "a-page2.png", "a-page3.png", "a-page5.png"]


def test_a_page_that_is_an_input_stays():
    write("a.plt", plot(3))
    run("plotrip a.plt -o %d.png")
    run("plotrip 3.png -o %d.png")
    assert names(".") == ["1.png", "3.png", "a.plt"]


def test_thousands_of_pages_need_few_descriptors():
    write("a.plt", "IN;SP1;PD40,40;PG;" * 1200)
    run("sh -c", "ulimit -n 32; plotrip a.plt -d o -r 10")
    assert len(names()) == 1200


def test_runs_at_once_leave_one_whole_set():
    wholes = []
    for count in (40, 25, 1):
        write(f"{count}/a.plt", plot(count, size=count))
        run(f"plotrip {count}/a.plt -r 10 -d {count}/o")
        wholes.append(contents(f"{count}/o"))
    for _ in range(8):
        runs = [subprocess.Popen(["plotrip", f"{count}/a.plt", "-r10", "-do", "--overwrite"])
                for count in (40, 25, 1, 40, 25)]
        assert [each.wait() for each in runs] == [0] * len(runs)
        assert contents("o") in wholes


@pytest.mark.parametrize("form", ["png", "pdf", "pbm"])
def test_update_goes_by_the_input_s_bytes_and_not_its_date(form):
    command = f"plotrip a.plt -d o --format {form} --update"
    write("a.plt", plot(2))
    run(command)
    os.utime("a.plt", (4e9, 4e9))
    assert is_skipped(command)
    write("a.plt", plot(2, size=401))
    os.utime("a.plt", (0, 0))
    assert not is_skipped(command)
    assert is_skipped(command)


def test_update_follows_the_options_and_the_files_that_they_name():
    write("a.plt", plot())
    write("my.pens", "1 red")
    shutil.copy(TOP / "raster/pen/profiles/7475a.plotter", "my.plotter")
    command = "plotrip a.plt -d o --update --pens my.pens --plotter my.plotter -r 20"
    run(command)
    assert is_skipped(f"{command} -j 1 --line-algorithm period --format png --scale 100%")
    write("my.pens", "1 blue")
    assert not is_skipped(command)
    with open("my.plotter", "a") as profile:
        profile.write("# changed\n")
    assert not is_skipped(command)
    assert is_skipped(command)


def test_update_sees_a_change_past_the_chosen_pages_and_of_a_stamped_name():
    write("a.plt", plot(2) + ";" * 900000)
    command = "plotrip --update -o o/a.pdf --pages 1 --stamp {file}"
    os.mkdir("o")
    run(f"{command} a.plt")
    assert is_skipped(f"{command} a.plt")
    os.rename("a.plt", "b.plt")
    assert not is_skipped(f"{command} b.plt")
    write("b.plt", plot(2) + ";" * 900001)
    assert not is_skipped(f"{command} b.plt")


def test_update_does_not_hide_warnings_from_a_strict_run():
    write("a.plt", plot())
    run("plotrip a.plt -d o")
    assert is_skipped("plotrip a.plt -d o --update --strict")
    write("a.plt", plot() + "ZZ;")
    run("plotrip a.plt -d o")
    assert is_skipped("plotrip a.plt -d o --update")
    assert "ZZ" in run("plotrip a.plt -d o --update --strict", status=1).err


def test_update_mends_a_gap():
    write("a.plt", plot(3))
    run("plotrip a.plt -d o")
    before = contents("o")
    for name in before:
        os.unlink(f"o/{name}")
        run("plotrip a.plt -d o --update")
        assert contents("o") == before


def test_update_reads_standard_input_from_its_start():
    write("a.plt", plot())
    for scale in ("50%", "60%"):
        with open("a.plt") as file:
            run(f"plotrip - -o a.png --update --scale {scale}", stdin=file)
        assert Path("a.png").read_bytes() == run(f"plotrip a.plt -o - --scale {scale}").out


def test_the_first_page_of_a_stream_does_not_wait_for_its_end():
    run("sh -c", "yes 'IN;SP1;PD40,40;PG;' | plotrip - --pages 1 -o a.png")
    run("pngcheck a.png")


@pytest.mark.parametrize("form", ["png", "pdf", "pwg"])
def test_a_copy_that_broke_off_leaves_the_whole_output(form):
    page = b"IN;SP1;PU0,0;PD900,500;PU;PG;"
    command = f"plotrip set.plt -d o --format {form}"
    write("set.plt", page * 3)
    run(command)
    whole = contents("o")
    write("set.plt", page + b"IN;SP1;LBcut sh")
    assert "--overwrite" in run(command, status=1).err
    assert contents("o") == whole
    run(command, "--overwrite")
    assert contents("o") != whole
    write("set.plt", page + b"IN;SP1;LBcut shorter")
    run(command)
    write("set.plt", page * 3)
    run(command)
    assert contents("o") == whole


def test_a_folder_that_is_converted_into_itself_stays_the_same_and_may_hold_notes():
    write("d/plan.plt", plot())
    write("d/saved-as.txt", plot())
    write("d/notes.txt", b"Drawer 4 was scanned in May.")
    for form in ["png", "tiff", "pdf"] * 2:
        convert(form, "--with-scans --update")
    assert names("d") == sorted(["plan.plt", "saved-as.txt", "notes.txt"] + [
        f"{stem}.{form}" for stem in ("plan", "saved-as") for form in ("png", "tiff", "pdf")])


@pytest.mark.parametrize("form, page_count", [("pdf", 1), ("png", 1), ("png", 3)])
def test_no_earlier_revision_stays_under_a_name_that_an_input_once_had(form, page_count):
    def names_of(stem):
        pages = [f"-page{i + 1}" for i in range(page_count)] if page_count > 1 else [""]
        return [f"{stem}{page}.{form}" for page in pages]
    command = f"plotrip d -d o --format {form} --update"
    write("d/plan.plt", plot(page_count))
    run(command)
    write("d/plan.hpg", plot(size=800))
    run(command)
    assert set(names_of("plan")) < set(names())
    write("d/plan.plt", plot(page_count, size=600))
    assert "removed o/plan" in run(command).err
    assert names() == sorted([f"plan.hpg.{form}", *names_of("plan.plt")])
    os.unlink("d/plan.hpg")
    write("d/plan.plt", plot(page_count, size=700))
    run(command)
    assert names() == sorted([f"plan.hpg.{form}", *names_of("plan")])


def test_two_output_folders_in_an_archive_do_not_feed_each_other():
    write("d/plan.plt", plot())
    for _ in range(3):
        run("plotrip d -d d/pdf --format pdf --with-scans --update")
        said = run("plotrip d -d d/tiff --format tiff --with-scans --update").err
    assert sorted(map(str, Path("d").rglob("*.*"))) == [
        "d/pdf/plan.pdf", "d/plan.plt", "d/tiff/plan.tiff"]
    assert "passed over 1 output of earlier runs" in said and "did not search d/tiff" in said
    run("plotrip d/pdf -d o --with-scans")
    assert names() == ["plan.png"]


def test_a_command_after_the_options_is_not_taken_for_a_file():
    write("d/plan.plt", plot())
    assert "info must come before" in run("plotrip -j1 info d/plan.plt", status=2).err
    assert not Path("plan.png").exists()


def test_an_earlier_revision_that_the_user_named_stays():
    write("plan.plt", plot())
    run("plotrip plan.plt -o plan.plt.pdf")
    write("plan.plt", plot(size=800))
    run("plotrip plan.plt -d . --format pdf")
    assert Path("plan.plt.pdf").exists()


def test_an_earlier_revision_under_a_name_with_its_folder_goes():
    write("east/plan.plt", plot())
    write("west/plan.plt", plot(size=600))
    run("plotrip east west -d o")
    write("east/plan.plt", plot(size=800))
    run("plotrip east -d o")
    assert names() == ["plan.png", "west_plan.plt.png"]
