"""Put numbers in popkit's units: from what the file says, or else from what is plausible."""

from itertools import product

import numpy as np
import pandas as pd

from popkit.files.values.coded import distinct
from popkit.files.words.hints import UNITS, Account, spoken, ways
from popkit.files.words.meaning import LESSER
from popkit.language import later, tr
from popkit.tables.kinds import ADDITIVE, EVENTS, RANGES

PER_1000 = ("imr", "net_migration_rate")
MULTIPLES = ("hundreds", "thousands", "ten_thousands", "lakhs", "millions")
RATES = {
    name: (max(low, 0), high, "per_1000" if "per 1000" in expected else "per_cent")
    for name, (low, high, expected) in RANGES.items()
    if high <= 2
} | {
    "mx": (0.0005, 1.5, "per_1000"),
    "qx": (0.001, 1, "per_1000"),
    "asfr": (0.002, 0.7, "per_1000"),
    "tfr": (0.3, 12, "per_1000"),
    "imr": (0.5, 700, "one"),
    "net_migration_rate": (0, 350, "per_1000"),
    "urban_share": (0.01, 1, "per_cent"),
    "growth_rate": (0, 0.2, "per_cent"),
}
"""Between what the upper quartile of each rate lies, and the other unit that it is printed in.
A proportion or a small rate that is not listed here has the range of its column."""
LEAST_PEAK = {"mx": 0.025, "asfr": 0.025}
"""A unit is not guessed if it leaves the highest rate below this."""
FAST_GROWTH = 0.045
STATED = (
    later("the unit of {measure} is {unit}, so it was multiplied by {factor:,.0f}"),
    later("the unit of {measure} is {unit}, so it was divided by {factor:,.0f}"),
)
GUESSED = (
    later(
        "{measure} reaches {most:,.6g} and no unit is stated, so it was multiplied by "
        "{factor:,.0f}; if that is wrong, add #unit=UNIT after the file's name"
    ),
    later(
        "{measure} reaches {most:,.6g} and no unit is stated, so it was divided by "
        "{factor:,.0f}; if that is wrong, add #unit=UNIT after the file's name"
    ),
)


def suits(unit: str, measure: str) -> bool:
    """Whether a measure can be in this unit. Of a title's, e0 and the TFR take no notice."""
    if measure in ADDITIVE:
        return unit in ("one", *MULTIPLES)
    return measure in RATES and unit not in (*MULTIPLES, "rate", "")


def _factor(unit: str, measure: str) -> float:
    return UNITS[unit] * (1000 if measure in PER_1000 else 1)


def _scaled(values: np.ndarray, factor: float) -> np.ndarray:
    """68.9 per 1000 is 0.0689, not 0.06890000000000002."""
    values = values * factor
    with np.errstate(all="ignore"):
        scale = 10 ** (14 - np.floor(np.log10(np.abs(values)))).clip(0, 22)
        return np.round(values * scale) / scale


def in_units(cells: pd.DataFrame, account: Account, *, has_parts: bool) -> pd.DataFrame:
    """The cells with each `value` rescaled."""
    values, given = cells["value"].to_numpy(copy=True), account.hints.unit
    dates = cells["time"].array.codes if "time" in cells else np.zeros(len(cells), np.int8)
    if given and not any(suits(given, measure) for measure in distinct(cells["measure"])):
        raise account.error(
            tr(
                "unit: {measure} cannot be in {given}",
                measure=cells["measure"].iloc[0],
                given=given,
            )
        )
    for measure, stated in product(distinct(cells["measure"]), distinct(cells["unit"])):
        rows = (cells["measure"].array == measure) & (cells["unit"].array == stated)
        if stated in MULTIPLES and rows.any() and measure in ADDITIVE and has_parts and not given:
            _report_unstated(cells, measure, stated, account)
        if not rows.any() or not (given or stated or measure in RATES):
            continue
        is_lesser = measure in LESSER and any(
            suits(given, m) for m in {*distinct(cells["measure"])} - LESSER
        )
        unit = given if suits(given, measure) and not is_lesser else ""
        unit = unit or _unit(measure, stated, values[rows], dates[rows], account)
        if not unit or (factor := _factor(unit, measure)) == 1:
            continue
        most = np.fmax.reduce(np.abs(values[rows]))
        values[rows] = _scaled(values[rows], factor)
        fields = {"measure": measure, "factor": max(factor, 1 / factor)}
        if unit in (given, stated):
            account.units[measure] = unit
            account.note(tr(STATED[factor < 1], unit=spoken(unit), **fields))
        else:
            account.adjust(tr(GUESSED[factor < 1], most=most, **fields))
    return cells.assign(value=pd.Series(values, cells.index, copy=False))


def _report_unstated(cells: pd.DataFrame, measure: str, unit: str, account: Account) -> None:
    plain = (cells["measure"].array == measure) & (cells["unit"].array == "")
    if plain.any() and not account.has_doubtful_name:
        account.adjust(
            tr(
                "part of its {measure} is in {unit}, but the rest has no unit ({rows}), and was "
                "left as it is; if all is in {unit}, add {options} after the file's name",
                measure=measure,
                unit=spoken(unit),
                rows=account.at(*np.unique(cells["line"][plain])),
                options=ways(f"unit={unit}"),
            )
        )


def _unit(
    measure: str, stated: str, values: np.ndarray, dates: np.ndarray, account: Account
) -> str:
    sizes = np.abs(values[np.isfinite(values)])
    if not sizes.size:
        return ""
    are_shares = stated == "per_cent" and sizes.max() <= 100
    if are_shares and measure in ADDITIVE and account.kind != "migration_pattern":
        raise account.error(
            tr(
                "found per cents, expected {measure} as counts; if they are, add #unit=one "
                "after the file's name",
                measure=measure,
            )
        )
    if stated.startswith("per_1") and measure in EVENTS and sizes.max() < 100 and (sizes % 1).any():
        account.adjust(
            tr(
                "it speaks of rates {unit}, and its {measure} are small fractions; check that "
                "they are counts",
                measure=measure,
                unit=spoken(stated),
            )
        )
    if measure not in RATES:
        return stated if suits(stated, measure) else ""
    low, high, usual = RATES[measure]
    quartile = np.quantile(sizes, 0.75, method="lower" if sizes.size > 2 else "higher")

    def plausible(factor: float) -> bool:
        return bool(low <= quartile * factor <= high)

    if suits(stated, measure):
        if plausible(_factor(stated, measure)) or not plausible(1):
            return stated
        if measure != "tfr":
            account.adjust(
                tr(
                    "{measure} is said to be {unit}, which would make it implausible, so it "
                    "was not rescaled; if that is wrong, add {options} after the file's name",
                    measure=measure,
                    unit=spoken(stated),
                    options=ways(f"unit={stated}"),
                )
            )
        return ""
    factor = _factor(usual, measure)
    # Dates in different units must not be rescaled together, though a trend may pass near 0.
    peaks = pd.Series(np.abs(values)).groupby(dates).max() if low else np.array([quartile])
    is_off = min(quartile, peaks.min()) > high if factor < 1 else sizes.max() < low
    fits = plausible(factor) and LEAST_PEAK.get(measure, 0) <= sizes.max() * factor <= high
    if measure == "growth_rate" and not is_off and quartile > FAST_GROWTH:
        account.adjust(
            tr("growth_rate was read per person; if it is per cent, write % in its header")
        )
    return usual if is_off and fits else ""
