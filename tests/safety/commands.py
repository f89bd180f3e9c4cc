"""Every program and every format, as commands that run in a folder beside the files of in/."""
import base64
import gzip
import html
import shlex
import zlib
from pathlib import Path
from typing import NamedTuple

from tests.support import drawings, pcl_fonts, scans
from tests.support.programs import SAMPLES, ppd, run, write


class Command(NamedTuple):
    line: str
    variables: dict = {}
    is_filter: bool = False
    streams: bool = False
    sound_status: int = 0
    failed_status: int = 1

    def words(self, title="title"):
        return [title if word == "TITLE" else word for word in shlex.split(self.line)]

    def run(self, title="title", **how):
        return run("", *self.words(title), **self.variables,
                   **{"status": self.sound_status, **how})


def convert(words):
    return Command(f"plotrip -j 2 {words}")


def stream(words):
    return Command(f"plotrip {words}", streams=True)


def compare(words, streams=False):
    return Command(f"plotrip compare -j 2 ../in/line.plt ../in/revised.plt {words}",
                   streams=streams, sound_status=1, failed_status=2)


def cups_filter(model, program, options, file):
    return Command(f"{program} 1 user TITLE 1 '{options}' ../in/{file}",
                   {"PPD": str(ppd(model)) if model else ""}, is_filter=True, streams=True)


COMMANDS = [
    convert("../in/all.plt -r 50 -o %d.png"),
    convert("../in/line.plt -r 1200 -o a.tiff"),
    convert("../in/all.plt -o a.pdf --pens ../in/office.pens"),
    convert("../in/all.plt -o %d.svg"),
    convert("../in/line.tif -r 50 -o a.png"),
    convert("../in/line.ps -r 20 -o a.pdf --pdfa"),
    convert("../in/line.plt -o a.dxf --stamp {file}"),
    convert("../in/all.plt -o %d.hpgl --plotter 7475a"),
    convert("../in/line.plt -r 50 -o a.pdf --scale 800% --tile A6 --outputorder reverse"),
    convert("../in/all.plt -r 50 -o a.pwg --nest --roll 200mm"),
    convert("../in/batch -r 50 -d . --contact-sheet index.html"),
    convert("../in/all.pdf -r 30 -o a.png"),
    stream("../in/all.pdf -r 30 -o - --format svg"),
    convert("../in/all.svg -r 30 -o a.png"),
    convert("../in/all.svg -o a.pdf"),
    convert("../in/effects.svg -r 30 -o a.png"),
    convert("../in/layer.svg -o a.dxf"),
    convert("../in/font.pcl -o a.pdf"),
    convert("../in/scans.prn -o a.pdf"),
    convert("../in/deep.tif -o a.tiff"),
    convert("../in/deep.png -o a.pdf --pdfa"),
    convert("../in/deep.tif -o a.png --rotate 90"),
    convert("../in/profile.jpg -o a.pdf"),
    convert("../in/shapes.plt -o a.hpgl --plotter cutter"),
    compare("-o a.pdf"),
    compare("", streams=True),
    compare("--json", streams=True),
    stream("../in/scan.jpg -o - --format svg"),
    stream("info --json ../in/layer.svg"),
    stream("../in/line.plt -r 50 -o - --format png"),
    stream("../in/line.plt -r 50 -o - --format tiff --color mono"),
    stream("../in/line.plt -o - --format pdf"),
    stream("../in/line.plt -o - --format svg"),
    stream("../in/line.plt -r 50 -o - --format pbm"),
    stream("../in/line.plt -r 50 -o - --format pgm"),
    stream("../in/line.plt -r 50 -o - --format ppm"),
    stream("../in/line.plt -r 50 -o - --format cups"),
    stream("../in/line.plt -r 50 -o - --format pwg"),
    stream("../in/line.plt -o - --format rtl"),
    stream("../in/line.plt -o - --format hpgl --plotter cutter"),
    stream("info ../in/line.plt"),
    stream("info --json ../in/all.plt"),
    cups_filter("raster", "hpgltoraster", "media=Custom.4x4in Resolution=150dpi", "line.plt"),
    cups_filter(None, "hpgltopdf", "", "line.plt"),
    cups_filter("7475a", "hpgltopen", "", "line.plt"),
    cups_filter("designjet-750c", "rastertortl", "", "line.ras"),
    cups_filter("7475a", "rastertopen", "", "line.ras"),
]


def write_pdf(title, jpeg):
    """With text in a layer, a clip, a photograph, and a shading, which takes a second child."""
    text = b"<%s>" % f"\ufeff{title}".encode("utf-16-be").hex().encode()
    document = drawings.pdf(
        b"/OC/L BDC 9 9 m 90 90 l S BT/F 9 Tf 9 50 Td<%s>Tj ET EMC "
        b"q 0 0 m 30 0 l 0 30 l W n/S sh Q "
        b"20 0 0 20 60 9 cm/I Do" % title[-32:].encode("ascii", "ignore").hex().encode(),
        b"/Properties<</L 4 0 R>>/XObject<</I 5 0 R>>"
        b"/Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>"
        b"/Shading<</S<</ShadingType 2/ColorSpace/DeviceGray/Coords[0 0 30 0]"
        b"/Function<</FunctionType 2/Domain[0 1]/N 1>>>>>>",
        [b"<</Type/OCG/Name%s>>" % text,
         drawings.stream(jpeg, b"/Subtype/Image/Width 8/Height 8/BitsPerComponent 8"
                               b"/ColorSpace/DeviceGray/Filter/DCTDecode")],
        catalog=b"/OCProperties<</OCGs[4 0 R]/D<<>>>>")
    write("in/all.pdf", document.replace(b"/Root", b"/Info<</Title%s>>/Root" % text))


def write_svgs(title, jpeg):
    text = html.escape(title).replace("\r", "&#13;").replace("\n", "&#10;")
    start = ('<svg xmlns="http://www.w3.org/2000/svg" width="30mm" height="30mm" '
             'viewBox="0 0 30 30" '
             f'xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape"><title>{text}</title>'
             f'<g inkscape:groupmode="layer" inkscape:label="{text}">'
             '<path id="p" d="M1 1h9a4 4 0 0 1 0 9z"/></g>')
    write("in/layer.svg", f"{start}</svg>".encode())
    write("in/effects.svg", (
        f'{start}<filter id="f"><feDropShadow dx="1"/></filter><g id="{text}" opacity=".5">'
        f'<path d="M0 0h9v9" filter="url(#f)"/><text y="4" font-size="2">{html.escape(title[-18:])}'
        "</text></g></svg>").encode())
    write("in/all.svg", (
        f'{start}<style>svg > .a {{ stroke: red; stroke-dasharray: 2 1 }}</style>'
        '<clipPath id="c"><circle r="9"/></clipPath><marker id="m"><path d="M0 0h2v2"/></marker>'
        '<pattern id="t" width="1" height="1"><path d="M0 0h2v2"/></pattern>'
        '<use href="#p" class="a" clip-path="url(#c)" marker-end="url(#m)"/>'
        '<rect x="20" width="5" height="5" fill="url(#t)"/>'
        f'<text y="20" font-size="1">{html.escape(title[-18:])}</text>'
        '<image y="22" width="4" height="4" image-rendering="pixelated" '
        f'href="data:image/jpeg;base64,{base64.b64encode(jpeg).decode()}"/></svg>').encode())


def write_inputs(title="title"):
    """Makes in/ from a small plot with a little of everything, whose own title is this one."""
    line = f'BP1,"{title}";IN;SP1;PA0,0;PD900,500;PU;SP2;CI200;'.encode()
    more = (b"LT2,2,1;PD0,900;LT;BZ99,99,500,0,900,900;PU;LBa\3ZQ;"
            b"PM0;PD0,0,900,0;PM2;FT4,90,30;FP;EP;RF1,2,1,1,2;FT11,1;RR99,99;PG;"
            b"\33%0A\33*r8S\33*r1A\33*b1W\xaa\33*b1W\x55\33*rC")
    for name in ("line.plt", "batch/a.plt", "batch/b.plt"):
        write(f"in/{name}", line)
    write("in/all.plt", gzip.compress(line + more, mtime=0))
    write("in/revised.plt", line + b"PA700,100;PD900,100;")
    write("in/shapes.plt", "IN;SP1;PA0,0;RA400,400;PA200,200;RA600,600;SP2;PA250,250;RA350,350;")
    write("in/font.pcl", b"\33E" + pcl_fonts.font(1, [
        pcl_fonts.character(64 + form, ["#.#", "###"], form=form, block_bytes=2)
        for form in (1, 2)]) + b"\33(1XAB")
    jpeg = run("pnmtojpeg -density 30x30dpi", stdin=b"P5 8 8 255\n" + bytes(range(0, 256, 4))).out
    write("in/scan.jpg", jpeg)
    write("in/profile.jpg", scans.jpeg_with(jpeg, scans.profile(1, 1.0)))
    write("in/deep.png", scans.png([[(1, 2, 3, 4), (500, 600, 700, 800)]], 16, 6, [
        scans.iccp(scans.profile(3, 1.0)), b"zTXtTitle\0\0" + zlib.compress(title.encode())]))
    write("in/deep.tif", scans.tiff([[(1,), (2000,)]], 12, 1, {
        34675: scans.profile(1, 1.0), 270: "words"}))
    write_pdf(title, jpeg)
    write_svgs(title, jpeg)
    write("in/line.ps", "%!PS\n9 9 99 99 rectfill showpage\n")
    write("in/office.pens", (SAMPLES / "office.pens").read_bytes())
    run("plotrip in/line.plt --format cups --color mono --page A4 -r 100 -o in/line.ras")
    run("plotrip in/line.plt -r 50 -o in/line.tif")
    run("plotrip in/line.plt -r 50 --color mono -o in/fax.tif")
    write("in/scans.prn", b"\33%-12345X@PJL JOB\n" + jpeg + Path("in/fax.tif").read_bytes()
          + b"\33%-12345X")
