"""What a blade cuts, and how it works along a roll. The HP-GL is read here."""
import random
import re
from math import atan2, cos, dist, pi, sin

import pytest
from pytest import approx

from tests.support.pictures import drawn
from tests.support.programs import run, write

BARE = "--blade-offset 0 --overcut 0"
BARS = "SP1;PA0,0;RA2000,800;PA800,0;RA1200,3000;"
SQUARE = [(0, 0), (800, 0), (800, 800), (0, 800), (0, 0)]


def cut(plot, words=BARE, plotter="cutter"):
    """The cuts, in millimetres, and the messages."""
    name = write("in", plot if plot.startswith("<") else "IN;BP;" + plot)
    result = run(f"plotrip --plotter {plotter} --format hpgl -o - {words}", name)
    cuts, at = [], None
    for kind, text in re.findall(r"P([UD])([-\d,]+)", result.text):
        numbers = [int(each) / 40 for each in text.split(",")]
        if kind == "D" and at:
            cuts.append([at])
        at = (numbers[-2], numbers[-1]) if kind == "U" else None
        if kind == "D":
            cuts[-1] += zip(numbers[::2], numbers[1::2])
    return cuts, result.err


def length(points):
    return sum(map(dist, points, points[1:]))


def lengths(plot, words=BARE):
    """Of contours, each of which must be closed."""
    cuts = cut(plot, words)[0]
    assert all(each[0] == each[-1] for each in cuts)
    return sorted(map(length, cuts))


def box(cuts):
    xs, ys = zip(*(point for each in cuts for point in each))
    return min(xs), min(ys), max(xs), max(ys)


def longest_back(cuts):
    furthest = back = 0
    for x, _ in (point for each in cuts for point in each):
        furthest = max(furthest, x)
        back = max(back, furthest - x)
    return back


def svg(body):
    return ('<svg xmlns="http://www.w3.org/2000/svg" width="100mm" height="100mm" '
            f'viewBox="0 0 100 100">{body}</svg>')


@pytest.mark.parametrize("plot, expected", [
    (BARS, [250]),
    (BARS.replace("RA2000,800;", "RA2000,800;EA2000,800;"), [250]),
    ("SP1;PA0,0;RA800,800;PA800,0;RA1600,800;", [120]),
    ("SP1;PA0,0;RA800,800;TR0;SP0;PA400,400;RA1200,1200;", [80]),
    ("SP1;PA0,0;RA800,800;SP2;PA200,200;RA600,600;", [40, 80]),
    ("SP2;PA200,200;RA600,600;SP1;PA0,0;RA800,800;", [80]),
    ("SP2;PA200,200;EA600,600;SP1;PA0,0;RA800,800;", [80]),
    (svg('<rect x="9" y="9" width="20" height="20"/><rect x="19" y="19" width="20" height="20"/>'),
     [120]),
    (svg('<rect width="100" height="100"/><g fill="white">'
         '<rect x="9" y="9" width="20" height="20"/>'
         '<rect x="19" y="19" width="20" height="20"/></g>'), [120]),
], ids=["bars", "edged", "touching", "knocked out", "inlaid", "hidden", "hidden line", "svg",
        "white"])
@pytest.mark.parametrize("order", ["on", "off"])
def test_a_blade_follows_what_shows_of_each_colour_once(plot, expected, order):
    assert lengths(plot, f"{BARE} --optimize {order}") == approx(expected, abs=0.1)


def shapes(*paths):
    """Each in a colour of its own."""
    return svg("".join(f'<path fill-rule="evenodd" fill="#{i + 1:02x}0080" d="{each}"/>'
                       for i, each in enumerate(paths)))


@pytest.mark.parametrize("paths, expected", [
    (["M10 10h20v20h-20z", "M30 10h20v20h-20z"], 140),
    (["M10 10h40v40h-40z", "M50 20h10v10h-10z"], 190),
    (["M10 10h20v20h-20z", "M30 20h20v20h-20z"], 150),
    (["M10 10h20v20h-20z", "M20 20h20v20h-20z"], 140),
    (["M10 10h20v20h-20z", "M30 30h20v20h-20z"], 160),
    (["M10 10h20v20h-20z", "M30.2 10h20v20h-20z"], 160),
    (["M10 10h40v30z", "M20.01 17.5075l16 12h-16z"], 148),
    (["M10 10h60v60h-60z", "M20 40a20 20 0 0 1 40 0z", "M20 40a20 20 0 0 0 40 0z"], 280 + 40 * pi),
    (["M20 40a20 20 0 0 1 40 0z", "M20 10v30a20 20 0 0 1 20-20v-10z"], 100 + 20 * pi),
], ids=["side", "part", "staggered", "over", "corner", "gap", "slanted", "inlaid halves", "curve"])
@pytest.mark.parametrize("order", ["on", "off"])
def test_an_edge_that_two_colours_share_is_cut_once(paths, expected, order):
    cuts = cut(shapes(*paths), f"{BARE} --optimize {order}")[0]
    assert sum(map(length, cuts)) == approx(expected, abs=0.3)


def turned_tiles(seed, tile):
    """25 times a drawing that lies within 20 mm of its origin, each turned and moved at random."""
    r = random.Random(seed)
    body = "".join(f'<g transform="translate({25 + i % 5 * 50 + r.random()} '
                   f'{25 + i // 5 * 50 + r.random()}) rotate({r.uniform(0, 360)})">{tile}</g>'
                   for i in range(25))
    return svg(body).replace("100", "250", 4)


@pytest.mark.parametrize("tile, expected", [
    ('<path d="M-9-12h9v24h-9z"/><path d="M0-6h9v12h-9z"/>', 84),
    ('<path d="M-9-12h9v16h-9z"/><path d="M0-4h9v16h-9z"/>', 84),
    ('<path d="M-9-12h9v24h-9zM0-12h9v9h-9zM0 3h9v9h-9z"/>', 102),
    ('<path d="M-9-12h18v24h-18z"/><path fill="white" d="M0-6h9v12h-9z"/>', 102),
    ('<path d="M-9-6h18v12h-18z"/><path fill="white" d="M0-12h9v24h-9z"/>', 42),
    ('<path d="M-10 0a10 10 0 0 1 20 0z"/><path d="M-10 0a10 10 0 0 1 10-10v-2h-10z"/>',
     44 + 5 * pi),
], ids=["tee", "staggered", "one path", "notch", "end", "curve"])
@pytest.mark.parametrize("seed", range(4))
def test_rounding_leaves_no_slit_sliver_or_spike(tile, expected, seed):
    found = lengths(turned_tiles(seed, tile))
    assert found == approx([expected] * 25, abs=0.25)


@pytest.mark.parametrize("fill", ["none", "red"])
def test_an_edge_that_two_closed_lines_share_is_cut_once(fill):
    tile = (f'<path fill="{fill}" stroke="red" d="M-9-12h9v24h-9z"/>'
            '<path fill="none" stroke="red" d="M0-6h9v12h-9z"/>')
    assert sum(map(length, cut(turned_tiles(1, tile))[0])) == approx(25 * 96, abs=2)


@pytest.mark.parametrize("paths, expected", [
    (["M10 10h40v40h-40z", "M20 10h20"], [160]),
    (["M0 10h70", "M10 10h40v40h-40z"], [10, 20, 160]),
    (["M10 10h40", "M30 10h40v20"], [80]),
    (["M10 10L50 40", "M18 16L34 28"], [50]),
    (["M10 10h40h-30"], [40]),
    (["M10 10h40v20v-20z"], [60]),
    (["M10 10h40v40h-40v-40h2"], [162]),
    (["M10 10h40", "M10 10.2h40", "M30 0v30"], [30, 40, 40]),
], ids=["within", "beyond", "two lines", "slanted", "back", "flat", "overcut", "apart"])
def test_an_open_line_is_not_cut_where_another_cut_runs(paths, expected):
    plot = svg("".join(f'<path fill="none" stroke="red" d="{each}"/>' for each in paths))
    assert sorted(map(length, cut(plot)[0])) == approx(expected, abs=0.1)


@pytest.mark.parametrize("seed", range(8))
def test_every_step_of_lines_that_wander_over_each_other_is_cut_once(seed):
    r = random.Random(seed)
    plot, wanted = "SP1;PU800,800;RA1600,1600;" * (seed % 2), set()

    def steps(points):
        return [(round(x0 + (x1 - x0) * (i + 0.5) / count),
                 round(y0 + (y1 - y0) * (i + 0.5) / count))
                for (x0, y0), (x1, y1) in zip(points, points[1:])
                for count in [round(dist((x0, y0), (x1, y1)) / 10)] for i in range(count)]

    for _ in range(12):
        points = [(r.randrange(7) * 10, r.randrange(7) * 10)]
        for _ in range(r.randint(1, 6)):
            (x, y), to = points[-1], r.randrange(7) * 10
            points.append(r.choice([(to, y), (x, to)]))
        plot += "SP1;" + line([(x * 40, y * 40) for x, y in points])
        wanted |= set(steps(points))
    wanted |= set(steps([(20, 20), (40, 20), (40, 40), (20, 40), (20, 20)] * (seed % 2)))
    assert sorted(step for each in cut(plot)[0] for step in steps(each)) == sorted(wanted)


def test_a_contour_of_loose_lines_that_shares_an_edge_is_cut_after_its_hole():
    sides = [line(each) for each in zip(SQUARE, SQUARE[1:])]
    cuts = cut("".join(sides[::2] + sides[1::2]) + "PU800,0;EA3000,3000;PU500,500;EA700,700;")[0]
    found = [round(length(each)) for each in cuts]
    assert sorted(found) == [20, 60, 260] and found[0] == 20


def test_contours_that_are_too_many_to_compare_are_still_cut():
    cuts, told = cut("SP1;PA0,0;" + "EA800,800;" * 5000)
    assert "too many contours" in told and box(cuts) == (0, 0, 20, 20)
    assert sum(map(length, cuts)) <= 2 * 80


def test_a_contour_that_the_file_repeats_is_repeated_in_the_files_order():
    assert lengths(line(SQUARE) * 2, f"{BARE} --optimize off") == [80, 80]


@pytest.mark.parametrize("words, expected", [
    ("--weed 5mm", 4 * 80 + 4 * 120 - 4 * 30), ("--weed 5mm --optimize off", 680), ("", 240)])
def test_an_edge_that_copies_or_their_boxes_share_is_cut_once(words, expected):
    roll = "70mm" if words else "50mm"
    cuts = cut(line(SQUARE), f"{BARE} --roll {roll} --copies 4 --gap 0mm {words}")[0]
    assert sum(map(length, cuts)) == approx(expected, abs=0.2)


def test_a_margin_of_zero_asks_for_no_box():
    cuts = cut(shapes("M10 10h40v30z"), f"{BARE} --weed 0mm")[0]
    assert sum(map(length, cuts)) == approx(40 + 30 + 50, abs=0.2)


SIGN = ('<g inkscape:groupmode="layer" inkscape:label="Plate" %s>'
        '<path fill="blue" d="M10 10h40v40h-40z"/></g>'
        '<g inkscape:groupmode="layer" inkscape:label="Letter" %s>'
        '<path fill="red" d="M20 20h10v10h-10zM60 20h10v10h-10z"/>'
        '<path fill="none" stroke="red" d="M12 12h5v5z"/></g>'
        % (('xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape"',) * 2))


@pytest.mark.parametrize("pens, expected", [
    ("all=off,blue=on", [40, 160]), ("red=off", [40, 160]), ("2=off", [40, 160]),
    ("layer:Letter=off", [160]), ("all=off,layer:Plate=on", [160])])
def test_a_colour_that_is_off_is_still_cut_out_but_a_layer_is_gone(pens, expected):
    assert lengths(svg(SIGN), f"{BARE} --pen {pens}") == approx(expected, abs=0.1)


def test_an_outline_is_cut_when_its_fill_is_off():
    sticker = svg('<path fill="blue" stroke="red" d="M10 10h40v40h-40z"/>')
    assert lengths(sticker, f"{BARE} --pen blue=off") == approx([160], abs=0.1)


@pytest.mark.parametrize("words, count", [("", 1), ("--roll 40mm --tile auto --overlap 0mm", 3)])
def test_each_colour_of_a_sign_has_the_same_boxes(words, count):
    sign = svg('<path fill="blue" d="M10 10h40v50h-40z"/><path fill="red" d="M40 15h30v40h-30z"/>')
    red, blue = (cut(sign, f"{BARE} {words} --weed 2mm --pen {off}=off")[0]
                 for off in ("blue", "red"))
    assert len({box([each]) for each in red} & {box([each]) for each in blue}) == count
    assert len(red) == len(blue) == 2 * count


@pytest.mark.parametrize("middle", ["SP2;PA0,6000;RA4000,7000;",
                                    "SP1;PA99,6200;RA999,6800;SP2;PA0,6000;RA4000,7000;"],
                         ids=["off", "knocked out"])
def test_a_panel_with_nothing_to_cut_is_told_of_and_not_fed(middle):
    write("p", "plotrip-plotter 1\nlike = cutter\ninstructions = PG\n")
    write("a.plt", f"IN;BP;SP1;PA0,0;RA4000,2000;{middle}SP1;PA0,14000;RA4000,15000;")
    ended = run("plotrip a.plt --plotter ./p --roll 150mm --rotate 0 --tile auto --overlap 0mm "
                "--pen 2=off --format hpgl -o -")
    assert re.findall(r"sheet (\d): pen-up", ended.err) == ["1", "3"]
    assert "sheet 2 has nothing to cut" in ended.err and ended.text.count("PG;") == 2


def test_an_edge_is_cut_for_each_force():
    plot = "SP1;FS2;PA0,0;RA800,800;SP2;FS6;PA800,0;RA1600,800;"
    assert lengths(plot) == approx([80, 80], abs=0.1)


def test_only_a_closed_contour_has_an_overcut_and_an_open_one_is_offset_too():
    plot = "SP1;PA400,400;RA2000,2000;SP2;PA2000,800;RA2400,1200;"
    tab, square = sorted(cut(plot, "--blade-offset 0 --overcut 2mm")[0], key=length)
    assert (length(tab), length(square)) == approx((30, 162), abs=0.1)
    tab = min(cut(plot, "--blade-offset 1mm --overcut 2mm")[0], key=length)
    assert box([tab])[2] - tab[-1][0] == approx(10 + 2 * 1)


@pytest.mark.parametrize("seed", range(6))
def test_every_edge_of_a_mosaic_is_cut_once_and_no_tile_is_free_before_its_hole(seed):
    """In steps of a millimetre. Rows of bricks meet in parts of their sides."""
    r = random.Random(seed)
    tiles = []
    for y in range(10, 70, 12):
        joints = [10, *sorted(r.sample(range(18, 80, 8), 4)), 88]
        tiles += [(left, y, right - left) for left, right in zip(joints, joints[1:])]
    r.shuffle(tiles)
    write("p", f"plotrip-plotter 1\nlike = cutter\nmove-back = {500 if seed % 2 else 30}mm\n")
    plot = "".join(f"NP32;PC{i + 1},{i * 9},0,99;SP{i + 1};PU{x * 40},{y * 40};PM0;"
                   f"PD;PR{width * 40},0,0,480,{-width * 40},0;PM1;PU;PA{x * 40 + 120},"
                   f"{y * 40 + 120};PD;PR80,0,0,80,-80,0;PM2;PU;PA;FP;"
                   for i, (x, y, width) in enumerate(tiles))

    def steps(points):
        for (x0, y0), (x1, y1) in zip(points, points[1:]):
            count = round(dist((x0, y0), (x1, y1)))
            yield from ((round(x0 + (x1 - x0) * (i + 0.5) / count, 1),
                         round(y0 + (y1 - y0) * (i + 0.5) / count, 1)) for i in range(count))

    def frame(x, y, width, height):
        return steps([(x, y), (x + width, y), (x + width, y + height), (x, y + height), (x, y)])

    made = [step for each in cut(plot, plotter="./p")[0] for step in steps(each)]
    wanted = {step for x, y, width in tiles
              for step in (*frame(x, y, width, 12), *frame(x + 3, y + 3, 2, 2))}
    assert sorted(made) == sorted(wanted)
    for x, y, width in tiles:
        assert (max(map(made.index, frame(x + 3, y + 3, 2, 2)))
                < max(map(made.index, frame(x, y, width, 12))))


def test_a_white_line_is_knocked_out_at_its_width():
    band = '<rect x="10" y="10" width="40" height="30"/><path d="M0 25H99" stroke-width="10" '
    assert lengths(svg(band + 'stroke="white"/>')) == approx([100, 100], abs=0.1)
    assert "10.0 mm wide is cut along its middle" in cut(svg(band + 'stroke="red"/>'))[1]


@pytest.mark.parametrize("under, over", [("ivory", "red"), ("black", "white")])
def test_a_background_is_no_part_of_the_size_or_the_box(under, over):
    sign = svg(f'<rect width="100" height="100" fill="{under}"/>'
               f'<rect x="30" y="30" width="20" height="10" fill="{over}"/>')
    assert lengths(sign, f"{BARE} --width 400mm --weed 5mm") == approx([1200, 1240], abs=0.2)


def test_copies_are_cut_alike():
    plot = "TR0;SP0;PA4000,1500;WG600,0,360;SP3;PA3500,0;RA4500,800;"
    assert lengths(plot, f"{BARE} --copies 3") == approx([90] * 3, abs=0.1)


@pytest.mark.parametrize("disc", ["WG2000,0,360;", "CI2000,1;"])
def test_a_shape_is_closed_along_a_window_and_a_seam(disc):
    plot = "PS4000,4000;SP1;PA2000,2000;" + disc
    assert lengths(plot, f"{BARE} --window 0,0,100,50mm") == approx([100 + 50 * pi], abs=0.3)
    halves = lengths(plot, f"{BARE} --roll 80mm --tile auto --overlap 0mm")
    assert len(halves) == 2 and sum(halves) > 100 * pi + 2 * 80


def test_a_closed_line_is_closed_along_a_clip_and_an_open_one_is_not():
    clipped = svg('<clipPath id="c"><path d="M0 0H50V100H9z"/></clipPath>'
                  '<path clip-path="url(#c)" fill="none" stroke="red" d="%s"/>')
    assert lengths(clipped % "M30 30h40v20h-40z") == approx([80], abs=0.1)
    [line] = cut(clipped % "M70 30H30v20h40")[0]
    assert length(line) == approx(60, abs=0.1)


def test_the_preview_of_a_panel_is_what_is_sent_at_any_resolution():
    write("in", "IN;BP;SP1;PA10000,10000;WG10000,0,360;")
    words = "in --plotter cutter --roll 300mm --tile auto --page-ranges 2"
    run(f"plotrip {words} --feed off -o sent.hpgl")
    run(f"plotrip {words} -r 7 -o shown.svg")
    sent, shown = drawn("sent.hpgl -r 100")[0], drawn("shown.svg -r 100 --pen layer:Marks=off")[0]
    assert (sent.ink.width, sent.ink.height) == approx((shown.ink.width, shown.ink.height), abs=2)


def with_swings(corners, offset, step_rad):
    """As a cutting program allows for a blade."""
    heading = atan2(corners[1][1] - corners[0][1], corners[1][0] - corners[0][0])
    points = []
    for start, end in zip(corners, corners[1:]):
        turn = (atan2(end[1] - start[1], end[0] - start[0]) - heading + pi) % (2 * pi) - pi
        count = int(abs(turn) / step_rad) + 1
        angles = [heading + turn * i / count for i in range(count + 1)]
        heading += turn
        points += [(start[0] + offset * cos(at), start[1] + offset * sin(at)) for at in angles]
        points.append((end[0] + offset * cos(heading), end[1] + offset * sin(heading)))
    return line([(round(x) + 100, round(y) + 100) for x, y in points])


def line(points):
    return "SP1;PU%d,%d;PD" % points[0] + ",".join("%d,%d" % each for each in points[1:]) + ";PU;"


@pytest.mark.parametrize("corners", [SQUARE, [(0, 0), (900, 70), (300, 777), (0, 0), (90, 7)]])
@pytest.mark.parametrize("offset, step_rad", [(10, 0.5), (12, 0.2), (20, 0.8), (40, 0.3)])
def test_a_file_that_allows_for_a_blade_is_not_offset_again(corners, offset, step_rad):
    plot = with_swings(corners, offset, step_rad)
    cuts, told = cut(plot, "--copies 2")
    assert "blade offset compensation" in told and ("distorted" in told) == (offset > 15)
    assert list(map(length, cuts)) == approx([length(cut(plot)[0][0])] * 2, abs=0.01)


@pytest.mark.parametrize("plot", [
    line(SQUARE), "SP1;SI0.2,0.3;LBMZW 4711\3",
    line([(10, 0), (790, 0), (800, 10), (800, 790), (790, 800), (10, 800), (0, 790), (0, 10),
          (10, 0)]),
    "SP1;PU20,0;PD780,0;AA780,20,90;PD800,780;AA780,780,90;PD20,800;"
    "AA20,780,90;PD0,20;AA20,20,90;"])
def test_plain_chamfered_and_rounded_corners_are_no_swings(plot):
    assert "already" not in cut(plot, "")[1]


def test_crop_starts_at_the_origin_and_a_size_can_be_given():
    far = line([(x + 8000, 8000 + y // 2) for x, y in SQUARE])
    assert box(cut(far)[0]) == (200, 200, 220, 210)
    assert box(cut(far, f"{BARE} --page crop")[0]) == (0, 0, 20, 10)
    assert box(cut(far, f"{BARE} --width 500mm")[0]) == (0, 0, 500, 250)
    assert box(cut(far, f"{BARE} --height 1cm --width 1m")[0]) == (0, 0, 20, 10)
    assert box(cut(svg('<circle cx="50" cy="50" r="5"/>'), f"{BARE} --height 30cm")[0]) \
        == approx((0, 0, 300, 300), abs=0.1)


def test_a_sign_takes_no_more_panels_than_its_letters_need():
    told = cut(svg('<circle cx="50" cy="50" r="5"/>'), "--height 50cm --roll 300mm --tile auto")[1]
    assert "sheet 2:" in told and "sheet 3:" not in told


def marker():
    """Pieces along 12 m, frame by frame, and in no order within a frame."""
    r = random.Random(1)
    return "".join(f"SP1;PU{frame * 20000 + r.randrange(12000)},{r.randrange(18000)};ER7000,4000;"
                   for frame in range(24) for _ in range(20))


@pytest.mark.parametrize("tool", ["blade", "pen"])
@pytest.mark.parametrize("most", [500, 250])
def test_a_roll_goes_back_no_further_than_its_profile_says(most, tool):
    write("p", f"plotrip-plotter 1\nlike = cutter\ntool = {tool}\nmove-back = {most}mm\n")
    cuts, told = cut(marker(), BARE, "./p")
    assert len(cuts) == 480 and 175 <= longest_back(cuts) <= most
    assert f"longest move back {longest_back(cuts):.0f} mm" in told
    now, before = map(float, re.search(r"travel (\S+) m \(was (\S+) m", told).groups())
    assert now < before * (0.5 if most == 500 else 1)


def test_one_long_stroke_may_go_further_and_is_cut_after_what_it_holds():
    cuts = cut("SP1;PU0,0;EA490000,23000;" + marker())[0]
    assert box(cuts[-1:])[2] == 12250 and longest_back(cuts[:-1]) <= 500


def test_a_long_box_is_cut_a_stretch_at_a_time():
    letters = "".join(f"SP1;PU{x},0;ER3000,4000;" for x in range(0, 120000, 4000))
    cuts = cut(letters, f"{BARE} --weed 5mm")[0]
    assert sum(map(length, cuts)) == approx(30 * 350 + 2 * (2985 + 110), abs=0.2)
    assert longest_back(cuts) <= 500 and box(cuts[-1:])[2] == box(cuts)[2]


def test_a_pen_draws_a_long_stroke_a_stretch_at_a_time():
    plot = "SP1;PU0,0;EA490000,23000;PU480000,100;PD10000,20000,300000,9;" + marker()
    parted, whole = (cut(plot, f"--optimize {order}", "marker")[0] for order in ("on", "off"))
    assert longest_back(parted) <= 500 and box(parted) == box(whole)
    assert sum(map(length, parted)) == approx(sum(map(length, whole)), abs=0.2)


@pytest.mark.parametrize("order", ["on", "off"])
def test_each_row_of_decals_gets_its_boxes_before_the_next(order):
    cuts = cut("SP1;PA0,0;EA4000,2000;PA2000,1000;CI700;",
               f"{BARE} --roll 300mm --copies 40 --weed 3mm --optimize {order}")[0]
    assert len(cuts) == 120 and longest_back(cuts) == approx(106, abs=0.1)
    assert [round(length(each)) == 324 for each in cuts[:15]] == [False] * 10 + [True] * 5
