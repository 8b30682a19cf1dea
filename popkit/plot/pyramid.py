"""Population pyramids."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import FuncFormatter, MaxNLocator

from popkit.language import later, tr
from popkit.plot import style
from popkit.tables.ages import step
from popkit.tables.grid import Array

MOST_PYRAMIDS = 12
TOP_AGE = 100
"""The open group is drawn as spread evenly up to this age, and over five years at least."""
OUTLINE: dict[str, Any] = {"color": "black", "lw": 1.2, "zorder": 3}
PERSONS = later("Persons in the age group (the open group is spread over its bar)")
SIDES = {"male": -1, "female": 1}


def bars(rows: pd.DataFrame, column: str) -> tuple[Array, Array]:
    """The length of each bar and their edges, so that a bar's area stands for its people. Ages 0
    and 1-4 are narrower than the rest, and the open group is wider."""
    ages = rows["age"].to_numpy(int)
    edges = np.append(ages, max(TOP_AGE, ages[-1] + 5))
    return rows[column].to_numpy() * step(ages) / np.diff(edges), edges


def _sides(population: pd.DataFrame) -> Iterator[tuple[int, str, pd.DataFrame]]:
    """For each sex that is there: its side, its colour, and its rows in order of age."""
    for sex, side in SIDES.items():
        rows = style.rows_of(population, {"sex": sex}).dropna(subset="age").sort_values("age")
        if len(rows):
            yield side, style.COLOURS[style.SEX_STYLES[sex]], rows


def _draw(ax: Axes, population: pd.DataFrame, *, outline: bool = False, scale: float = 1) -> None:
    for side, colour, rows in _sides(population):
        people, edges = bars(rows, "population")
        look = OUTLINE if outline else {"color": colour, "fill": True, "alpha": 0.55}
        ax.stairs(side * scale * people, edges, orientation="horizontal", **look)


def _mirror(ax: Axes, ticks: int) -> None:
    widest = max(np.abs(ax.get_xlim()))
    ax.set_xlim(-widest, widest)
    ax.xaxis.set_major_locator(MaxNLocator(ticks, symmetric=True))
    ax.xaxis.set_major_formatter(FuncFormatter(lambda value, _: style.PLAIN(abs(value))))
    ax.tick_params(axis="x", labelsize=10 if ticks > 4 else 8)
    for sex, side in SIDES.items():
        colour = style.COLOURS[style.SEX_STYLES[sex]]
        align = "left" if side < 0 else "right"
        ax.text(0.5 + 0.48 * side, 0.96, sex, c=colour, transform=ax.transAxes, va="top", ha=align)


@style.literal_text
def pyramid(population: pd.DataFrame, *, compare: str = "year") -> Figure:
    """The pyramid of each area for the last value of `compare`, under the outline of the first.

    `population` has counts by sex and age, and `compare` names another of its columns.
    """
    values: list[Any] = list(population[compare].unique()) if compare in population else [None]
    first, last = (min(values), max(values)) if compare == "year" else (values[0], values[-1])
    figure, axes = style.facets(population, style.varying(population, ("area",)))
    for ax, keys in axes:
        _draw(ax, style.rows_of(population, keys | {compare: last}))
        if first != last:
            _draw(ax, style.rows_of(population, keys | {compare: first}), outline=True)
        _mirror(ax, 6 if len(axes) == 1 else 4)
    figure.supxlabel(tr(PERSONS), size=10)
    figure.supylabel(style.axis_label("age"), size=10)
    if first != last:
        outline = Line2D([], [], label=style.key_label(compare, first), **OUTLINE)
        filled = Patch(color=style.GREY, alpha=0.55, label=style.key_label(compare, last))
        figure.legend(handles=[outline, filled], loc="outside upper right", ncols=2)
    return figure


def _picks(population: pd.DataFrame, found: list[dict[Any, Any]]) -> list[int]:
    """Which of the areas and years `found` to draw. Many areas get their first and last year."""
    if "year" not in population or len(found) <= MOST_PYRAMIDS:
        return list(range(len(found)))[:MOST_PYRAMIDS]
    years = np.unique(population["year"])
    areas = len({keys.get("area") for keys in found})
    multiple = 5 if (np.diff(years) == 1).all() else 1
    kept = years[style.evenly(len(years), max(MOST_PYRAMIDS // areas, 2), multiple)]
    return [i for i, keys in enumerate(found) if keys["year"] in kept][:MOST_PYRAMIDS]


@style.literal_text
def pyramids(population: pd.DataFrame) -> Figure:
    """Small multiples in per cent, on one scale: up to twelve, of the same evenly spaced years.

    `population` has counts by sex and age.
    """
    by = [column for column in ("area", "year") if column in population]
    found = population[by].drop_duplicates().sort_values(by).to_dict("records") if by else [{}]
    picks = _picks(population, found)
    columns = min(len(picks), 4)
    rows = math.ceil(len(picks) / columns)
    figure, axes = style.canvas(
        rows, columns, height=0.8 + 1.9 * rows, squeeze=False, sharex=True, sharey=True
    )
    titled = style.varying(population, ("area", "year"))
    for ax, pick in zip(axes.flat, picks, strict=False):
        people = style.rows_of(population, found[pick])
        _draw(ax, people, scale=100 / (people["population"].sum() or 1))
        ax.set_title(style.title({column: found[pick][column] for column in titled}), size=9)
    for spare in axes.flat[len(picks) :]:
        spare.remove()
    _mirror(axes[0, 0], 4)
    for ax in figure.axes:
        ax.tick_params(axis="x", labelsize=8, labelbottom=True)
    if len(found) > len(picks):
        figure.suptitle(
            tr("{shown} of {count:,} pyramids", shown=len(picks), count=len(found)),
            color=style.GREY,
            size=9,
        )
    figure.supxlabel(
        tr("Per cent of the population (the open group is spread over its bar)"), size=10
    )
    figure.supylabel(style.axis_label("age"), size=10)
    return figure


@style.literal_text
def pyramid_with_bands(forecast: pd.DataFrame) -> Figure:
    """The median pyramid of a forecast's last year, in outline, over the band of each age.

    `forecast` has `lower`, `median` and `upper` counts by year, sex and single age.
    """
    last = forecast[forecast["year"] == forecast["year"].max()]
    figure, axes = style.facets(last, style.varying(last, ("area",)))
    for ax, keys in axes:
        own = style.rows_of(last, keys)
        for side, colour, rows in _sides(own):
            (lower, edges), (upper, _) = bars(rows, "lower"), bars(rows, "upper")
            low, high = (side * np.append(bound, bound[-1]) for bound in (lower, upper))
            ax.fill_betweenx(edges, low, high, step="post", color=colour, alpha=0.55, lw=0)
        _draw(ax, own.assign(population=own["median"]), outline=True)
        _mirror(ax, 6 if len(axes) == 1 else 4)
    figure.supxlabel(tr(PERSONS), size=10)
    figure.supylabel(style.axis_label("age"), size=10)
    return figure
