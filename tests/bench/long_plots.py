"""Long, sparse plots, each one page of HP-GL/2. X runs along the roll."""
import math
import random
from typing import Callable, Iterable, Iterator

from workloads import MM, Commands, page

METRE = 1000 * MM
Point = tuple[float, float]


def polyline(points: Iterable[Point]) -> str:
    first, *rest = (f"{x:.0f},{y:.0f}" for x, y in points)
    return f"PU{first};PD{','.join(rest)};"


def label(at: Point, text: str) -> str:
    return f"PU{at[0]:.0f},{at[1]:.0f};LB{text}\x03"


def drift(r: random.Random, count: int, memory: float, step: float) -> Iterator[float]:
    """A random walk that is drawn back to zero, and stays between -1 and 1."""
    value = 0.0
    for _ in range(count):
        value = memory * value + r.gauss(0, step)
        yield math.tanh(value)


def piece(r: random.Random, x: int, y: int, length: int, width: int) -> Commands:
    """A garment piece: straight and curved seams, notches, a grain line and a name."""
    corners = [(x + (u + (0.5 - u) * r.uniform(0.02, 0.12)) * length, y + (v + (0.5 - v) * r.uniform(0.04, 0.4)) * width)
               for u, v in ((0, 0), (0.6, 0), (1, 0), (1, 1), (0.6, 1), (0, 1))]
    outline = [corners[0]]
    for (x0, y0), (x1, y1) in zip(corners, corners[1:] + corners[:1]):
        bow = r.choice((0, 0, r.uniform(0.02, 0.15)))
        steps = int(math.hypot(x1 - x0, y1 - y0) / (10 * MM)) + 1 if bow else 1
        for i in range(1, steps + 1):
            along, inward = i / steps, bow * math.sin(math.pi * i / steps)
            outline.append((x0 + along * (x1 - x0) - inward * (y1 - y0), y0 + along * (y1 - y0) + inward * (x1 - x0)))
    yield polyline(outline)
    for notch_x, notch_y in r.sample(outline, 4):
        yield polyline([(notch_x, notch_y), (notch_x, notch_y + math.copysign(6 * MM, y + width / 2 - notch_y))])
    yield polyline([(x + 0.2 * length, y + width / 2), (x + 0.8 * length, y + width / 2)])
    yield label((x + 0.3 * length, y + width / 2 + 4 * MM), f"{r.choice(('FRONT', 'BACK', 'SLEEVE', 'YOKE'))} {r.randrange(34, 54)}")


def marker(r: random.Random, length: int = 15 * METRE) -> str:
    """A garment marker on cloth 1.6 m wide, in hairlines."""
    width = 1600 * MM

    def body() -> Commands:
        yield f"PW0;SI0.5,0.8;PU200,200;EA{length - 200},{width - 200};"
        x = 400
        while (column := r.randrange(300 * MM, 900 * MM)) < length - 400 - x:
            y = 400
            while (across := min(r.randrange(120 * MM, 520 * MM), width - 400 - y)) > 80 * MM:
                yield from piece(r, x, y, column, across)
                y += across
            x += column
    return page((length, width), body())


def section(r: random.Random, length: int = 10 * METRE) -> str:
    """A road's long section: a grid, dashed ground, design grades and a table of levels, in real pens."""
    width, left, right, datum = 841 * MM, 50 * MM, length - 50 * MM, 200 * MM

    def body() -> Commands:
        yield f"PW0.7;PU400,400;EA{length - 400},{width - 400};PW0.25;"
        for y in range(40 * MM, datum + 1, 40 * MM):
            yield polyline([(left, y), (right, y)])
        yield "PW0.13;LT2,4,1;"
        for y in range(datum + 50 * MM, width - 40 * MM, 50 * MM):
            yield polyline([(left, y), (right, y)])
        chainages = range(left, right, 5 * MM)
        ground = [(x, 500 * MM + 250 * MM * h) for x, h in zip(chainages, drift(r, len(chainages), 0.998, 0.012))]
        yield "SP3;PW0.35;LT2,8,1;" + polyline(ground) + "LT;SP2;PW0.5;" + polyline(ground[::160])
        yield "SP1;PW0.13;SI0.18,0.25;DI0,1;"
        for x, y in ground[::5]:
            yield polyline([(x, datum), (x, y)])
            for row, value in enumerate((x / MM, y / 400, y / 400 + r.uniform(-2, 2))):
                yield label((x, (48 + 40 * row) * MM), f"{value:.3f}")
    return page((length, width), body())


def well_log(r: random.Random, length: int = 20 * METRE) -> str:
    """A well log on 8.5 inch paper: three ruled tracks, depth lines and six curves."""
    width, top, bottom = 216 * MM, 20 * MM, length - 20 * MM
    tracks = [(5 * MM, 63 * MM), (85 * MM, 63 * MM), (148 * MM, 63 * MM)]

    def body() -> Commands:
        yield "PW0;SI0.2,0.3;DI0,1;"
        for number, (start, span) in enumerate(tracks):
            shares = [math.log10(i) / 2 + decade / 2 for decade in (0, 1) for i in range(1, 10)] if number == 1 else [i / 10 for i in range(11)]
            for share in shares:
                yield polyline([(top, start + share * span), (bottom, start + share * span)])
        for number, x in enumerate(range(top, bottom, 5 * MM)):
            yield f"PW{0.25 if number % 5 == 0 else 0};" + polyline([(x, 5 * MM), (x, 68 * MM)]) + polyline([(x, 85 * MM), (x, 211 * MM)])
            if number % 25 == 0:
                yield label((x, 70 * MM), str(1000 + number))
        depths = range(top, bottom, 30)
        for number, (start, span) in enumerate(tracks * 2):
            yield f"SP{1 + number};PW0.25;{'LT2,3,1;' if number == 3 else 'LT;'}"
            yield polyline((x, start + span * (1 + v) / 2) for x, v in zip(depths, drift(r, len(depths), 0.98, 0.06)))
    return page((length, width), body())


def seismic(r: random.Random, length: int = 5 * METRE) -> str:
    """A seismic strip: a wiggle trace across the roll every 4 mm. The dense end of long plots."""
    width = 610 * MM

    def body() -> Commands:
        yield "PW0;"
        times = range(20 * MM, width - 20 * MM, MM)
        strengths = list(drift(r, len(times), 0.9, 0.4))
        traces = range(20 * MM, length - 20 * MM, 4 * MM)
        for x, dip in zip(traces, drift(r, len(traces), 0.999, 0.02)):
            yield polyline((x + 3 * MM * s * math.sin(y / 50 + 20 * dip), y) for y, s in zip(times, strengths))
    return page((length, width), body())


def lofting(r: random.Random, length: int = 30 * METRE) -> str:
    """A ship's lines at full size: stations, a grid, diagonals, and waterlines as chords of half a metre."""
    width, left, right = 1500 * MM, 50 * MM, length - 50 * MM

    def body() -> Commands:
        yield "PW0;SI1,1.5;"
        for y in range(50 * MM, width, 200 * MM):
            yield polyline([(left, y), (right, y)])
        for number, x in enumerate(range(left, right, METRE)):
            yield polyline([(x, 50 * MM), (x, width - 50 * MM)]) + label((x + 5 * MM, 20 * MM), f"STN {number}")
        for _ in range(4):
            yield polyline([(left, r.uniform(0.1, 0.9) * width), (right, r.uniform(0.1, 0.9) * width)])
        yield "PW0.35;"
        chords = max(length // (500 * MM), 8)
        for line in range(1, 13):
            beam, fullness = (width - 100 * MM) * (line / 12) ** 0.5, 2 + line / 4 + r.random() / 8
            yield polyline((left + (right - left) * i / chords, 50 * MM + beam * (1 - abs(2 * i / chords - 1) ** fullness)) for i in range(chords + 1))
    return page((length, width), body())


def rails(r: random.Random, length: int = 30 * METRE) -> str:
    """Forty hairlines of the whole length, each drifting a little across the roll."""
    width = 914 * MM

    def body() -> Commands:
        yield "PW0;"
        for y in range(40 * MM, 840 * MM, 20 * MM):
            yield polyline([(10 * MM, y), (length - 10 * MM, y + r.randrange(-15 * MM, 15 * MM))])
    return page((length, width), body())


LONG_PLOTS: dict[str, Callable[..., str]] = {
    "lofting": lofting, "marker": marker, "rails": rails, "section": section, "well-log": well_log,
    "seismic": seismic}
