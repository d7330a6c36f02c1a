"""Draw a chart with matplotlib.

A chart brings its own ticks, and its margins are worked out here. So lines and texts go straight on the figure, placed
in inches: Axes and a layout engine would take twice as long to arrive at the same picture.
"""

import math
import textwrap
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.scale import LogTransform
from matplotlib.transforms import Bbox, BboxTransform, IdentityTransform, TransformedBbox, blended_transform_factory

from seismo.report.chart import Chart, Mark, Panel, Scale
from seismo.report.style import DASHES, GREY, MARKERS, PALE, literal, new_figure

WIDTH = 7.2  # inches: the text width of a two-column journal
LETTER = 0.075  # inches that a character takes, about
_LINE = 0.2
_TICK = 3.5 / 72
_LOG = LogTransform(10)


def bare_figure(width: float, height: float) -> Figure:
    figure = new_figure(width, height)
    figure.set_layout_engine(None)
    return figure


def write(figure: Figure, x: float, y: float, text: str, **style: Any) -> None:
    """At so many inches from the lower left corner."""
    if text:
        figure.text(x, y, literal(text), transform=figure.dpi_scale_trans, **style)


def draw(chart: Chart) -> Figure:
    """Call it inside `styled`."""
    columns = min(chart.columns, len(chart.panels))
    rows = [chart.panels[start : start + columns] for start in range(0, len(chart.panels), columns)]
    shared = all(panel.y == row[0].y for row in rows for panel in row)
    width = WIDTH if columns > 1 else 0.7 * WIDTH
    left = 0.2 + max(_LINE * bool(panel.y.label) + LETTER * _longest(panel, "y") for panel in chart.panels)
    gap = 0.32 if shared else left + 0.1
    across = (width - left - 0.2 - gap * (columns - 1)) / columns
    up = min(across * chart.aspect, 3.2) if chart.aspect else 0.3 * len(chart.panels[0].y.ticks) + 0.1
    upright = any(_crowded(panel, across) for panel in chart.panels)
    below = 0.52 + upright * LETTER * max(_longest(panel, "x") for panel in chart.panels)
    titles = [textwrap.wrap(panel.title, int(across / LETTER)) for panel in chart.panels]
    above = 0.1 + 0.17 * max(map(len, titles))

    legend = chart.legend
    per_line = _legend_columns([len(mark.label) for mark in legend], width)
    subject = textwrap.wrap(chart.subject, int(width / LETTER), max_lines=3)
    bottom = 0.16 * len(subject)
    top = 0.1 + _LINE * math.ceil(len(legend) / per_line) if legend else 0
    height = bottom + len(rows) * (above + up + below) + top
    figure = bare_figure(width, height)
    if subject:
        write(figure, left, 0.06, "\n".join(subject), fontsize=8)
    for number, (panel, title) in enumerate(zip(chart.panels, titles, strict=True)):
        row, column = divmod(number, columns)
        foot = bottom + (len(rows) - 1 - row) * (above + up + below) + below
        box = Bbox.from_bounds(left + column * (across + gap), foot, across, up)
        labelled = not (shared and column)
        _panel(figure, box, panel, upright, labelled)
        write(figure, box.x0 + across / 2, foot - below + 0.24, panel.x.label, ha="center", va="top")
        if labelled:
            at = box.x0 - left + 0.26, foot + up / 2
            write(figure, *at, panel.y.label, ha="center", va="bottom", rotation=90, rotation_mode="anchor")
        write(figure, box.x0, box.y1 + 6 / 72, "\n".join(title))
    if legend:
        # matplotlib fills a legend column by column, and it is read line by line.
        legend = [mark for column in range(per_line) for mark in legend[column::per_line]]
        labels = [literal(mark.label) for mark in legend]
        figure.legend([_key(mark) for mark in legend], labels, loc="upper center", ncols=per_line, columnspacing=1.5)
    return figure


def _legend_columns(lengths: list[int], width: float) -> int:
    for count in range(len(lengths), 1, -1):
        if sum(0.55 + 0.066 * max(lengths[column::count]) for column in range(count)) < width - 0.1:
            return math.ceil(len(lengths) / math.ceil(len(lengths) / count))  # lines of equal length
    return 1


def _longest(panel: Panel, side: str) -> int:
    return max((len(text) for _, text in getattr(panel, side).ticks), default=0)


def _crowded(panel: Panel, across: float) -> bool:
    return (_longest(panel, "x") + 0.5) * LETTER * len(panel.x.ticks) > across


def _panel(figure: Figure, box: Bbox, panel: Panel, upright: bool, labelled: bool) -> None:
    scales = blended_transform_factory(*(_LOG if scale.log else IdentityTransform() for scale in (panel.x, panel.y)))
    limits = scales.transform([[panel.x.low, panel.y.low], [panel.x.high, panel.y.high]])
    to_inches = scales + BboxTransform(Bbox(limits), box)
    xs = [(to_inches.transform((at, panel.y.low))[0], text) for at, text in _ticks(panel.x)]
    ys = [(to_inches.transform((panel.x.low, at))[1], text) for at, text in _ticks(panel.y)]

    grid = [*([(x, box.y0), (x, box.y1)] for x, _ in xs), *([(box.x0, y), (box.x1, y)] for y, _ in ys)]
    frame = [[(box.x0, box.y1), (box.x0, box.y0), (box.x1, box.y0)]]
    frame += [[(x, box.y0), (x, box.y0 - _TICK)] for x, _ in xs] + [[(box.x0, y), (box.x0 - _TICK, y)] for y, _ in ys]
    for lines, colour, width, order in ((grid, PALE, 0.6, 1), (frame, GREY, 0.8, 2.5)):
        drawn = LineCollection(lines, colors=colour, linewidths=width, zorder=order, transform=figure.dpi_scale_trans)
        figure.add_artist(drawn)
    for x, text in xs:
        write(figure, x, box.y0 - 2 * _TICK, text, ha="center", va="top", rotation=90 * upright)
    for y, text in ys if labelled else ():
        write(figure, box.x0 - 2 * _TICK, y, text, ha="right", va="center_baseline")

    placed, edge = to_inches + figure.dpi_scale_trans, TransformedBbox(box, figure.dpi_scale_trans)
    for mark in panel.marks:
        if mark.x.size:
            artist = _artist(mark)
            artist.set_transform(placed)
            artist.set_clip_box(edge)
            artist.set_zorder(2)
            figure.add_artist(artist)


def _ticks(scale: Scale) -> list[tuple[float, str]]:
    low, high = sorted((scale.low, scale.high))
    room = 1e-9 * (high - low)
    return [(at, text) for at, text in scale.ticks if low - room <= at <= high + room]


def _artist(mark: Mark) -> Artist:
    if mark.factors is not None:
        lines = [np.column_stack([mark.x, factor * y]) for factor, y in zip(mark.factors, mark.y, strict=True)]
        return LineCollection(lines, colors=mark.colour, linewidths=mark.width, alpha=mark.opacity)
    if mark.kind == "fill":
        points = np.column_stack([mark.x, mark.y])
        parts = np.split(points, np.flatnonzero(np.isnan(points).any(axis=1)))
        outlines = [part[np.isfinite(part).all(axis=1)] for part in parts]
        return PolyCollection(outlines, facecolors=mark.colour, linewidths=0, alpha=mark.opacity)
    return _line(mark)


def _line(mark: Mark, empty: bool = False) -> Line2D:
    dashes: Any = "none" if mark.kind == "points" else DASHES[mark.dash % len(DASHES)]
    return Line2D(
        [] if empty else mark.x,
        [] if empty else mark.y,
        color=mark.colour,
        linestyle=dashes,
        marker="" if mark.marker is None else MARKERS[mark.marker % len(MARKERS)],
        linewidth=mark.width,
        alpha=mark.opacity,
    )


def _key(mark: Mark) -> Artist:
    if mark.kind == "fill":
        return Patch(facecolor=mark.colour, alpha=mark.opacity, linewidth=0)
    if mark.kind == "bars":
        return Line2D([], [], color=mark.colour, linestyle="none", marker="|", markersize=10)
    return _line(mark, empty=True)
