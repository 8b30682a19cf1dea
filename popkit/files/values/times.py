"""Give the cells their years, periods or dates."""

import re
from collections import Counter

import pandas as pd

from popkit.files.values.coded import distinct, mapped, renamed, repeated
from popkit.files.values.exposure import PAIRS
from popkit.files.values.melt import Melted
from popkit.files.words.hints import Account, listed, ways
from popkit.files.words.labels import day_in, is_total, time_of
from popkit.files.words.numbers import is_number
from popkit.files.words.vocabulary import EXACT
from popkit.language import tr
from popkit.tables.kinds import COUNTS

GROUPED_YEAR = re.compile(r"^\s*([12])[.,\s](\d{3})\s*$")
OLD_TERRITORY = re.compile(r"\s*\d{4}-\s*")
"""The Human Mortality Database has 1959- before a change of borders, and 1959+ after it."""


def _time(text: str) -> tuple[str, int] | None:
    return time_of(GROUPED_YEAR.sub(r"\1\2", text))


def in_years(cells: pd.DataFrame, account: Account) -> pd.DataFrame:
    """The cells of the years wanted. A period is known by its first, or lies within their span."""

    def is_within(text: str, first: int, last: int) -> bool:
        form, year = _time(text) or ("year", text.removeprefix(EXACT).strip()[:4])
        if not str(year).isdigit():
            return False
        return first <= int(year) <= (last - 4 * (form == "period") if last > first else first)

    have, kept = distinct(cells["time"]), set()
    for span in account.hints.year:
        if not (texts := {t for t in have if is_within(t, int(span[:4]), int(span[-4:]))}):
            first, last = listed([min(have)]), listed([max(have)])
            raise account.error(
                tr(
                    "found no year {span}; its dates are from {first} to {last}",
                    span=span,
                    first=first,
                    last=last,
                )
            )
        kept |= texts
    account.note(tr("only {column} {values}", column="year", values=listed(account.hints.year)))
    return cells[mapped(cells["time"], kept.__contains__)]


def with_times(cells: pd.DataFrame, melted: Melted, account: Account) -> tuple[pd.DataFrame, str]:
    """The cells with each `time` as a number, and whether that is a year, a period or
    a date. A text that is none of them stays, to be refused with its line."""
    texts = distinct(cells["time"]) if "time" in cells else []
    if old := [text for text in texts if OLD_TERRITORY.fullmatch(text)]:
        account.adjust(
            tr(
                "the rows of {dates}, before a change of territory, were left out",
                dates=listed(old),
            )
        )
        cells = cells[~cells["time"].isin(old)]
    times, header = {t: _time(t) for t in texts if t not in old}, melted.headers.get("time", "")
    first, are_decimal = melted.layout[0].header, header == "date" or not all(times.values())
    role = first.dates(first.roles["time"]) if "time" in first.roles else ""
    if role == "date" and are_decimal and all(map(is_number, times)):
        dates = renamed(cells["time"], lambda text: text.removeprefix(EXACT).replace(",", "."))
        return cells.assign(time=dates), "date"
    _report_day(texts, melted, account)
    if not times:
        return cells, "year"
    forms = Counter(time[0] for time in times.values() if time)
    if "span" in forms or len(forms) > 1:
        usual = max(forms.keys() - {"span"}, key=lambda form: (forms[form], form), default="")
        odd = [text for text, time in times.items() if time and time[0] != usual]
        fault = tr(
            "found the dates {dates}, expected either years or five-year periods "
            "throughout; write a ten-year period as two",
            dates=listed(odd),
        )
        way = "#".join(f"columns={text}:ignore" for text in odd)
        raise account.error(
            fault,
            tr("To leave them out, add {options} after the file's name", options=ways(way))
            if usual and set(odd) <= set(melted.texts)  # and not only words of a header
            else "",
        )
    if "pooled" in forms:
        account.adjust(
            tr(
                "each span of three years ({times}) stands at its middle year",
                times=listed(times, 3),
            )
        )
    measures = set(distinct(cells["measure"]))
    events = measures & {"deaths", "births"} if measures <= set(COUNTS) else set()
    events = set() if mapped(cells["annual"], bool).any() else events
    if events and account.kind in PAIRS and forms.keys() & {"pooled", "period"}:
        account.adjust(
            tr(
                "the {events} of {span} were not divided by its years; they must be yearly, "
                "unless the people at risk are summed over those years too",
                events=min(events),
                span=listed(times, 1),
            )
        )
    in_fives = len({time[1] % 5 for time in times.values() if time}) == 1 and "pooled" not in forms
    may_be_periods = in_fives and account.kind not in ("population", "forecast")
    is_period = "period" in forms or (role == "period" and (header == role or may_be_periods))
    firsts = {t: "total" if is_total(t) else time[1] if time else t for t, time in times.items()}
    found = cells.assign(time=renamed(cells["time"], lambda text: firsts.get(text, text)))
    year, count = Counter(firsts.values()).most_common(1)[0]
    if count > 1 and repeated(found).sum() > repeated(cells).sum():
        days = [text for text in firsts if firsts[text] == year]
        picks = [f"where=date:{day}" for day in days[:3]]
        raise account.error(
            tr(
                "found several dates in one year ({days}); to pick one, add {options} after "
                "the file's name",
                days=listed(days),
                options=ways(*picks),
            )
        )
    return found, "period" if is_period else "year"


def _report_day(dates: list[str], melted: Melted, account: Account) -> None:
    if account.kind != "population":
        return
    block = melted.layout[0]
    names = [block.header.names[at] for at, _ in block.header.values[:9]]
    lines = [*block.titles, block.sheet.title, *names, block.sheet.row(block.runs[0][0])[0]]
    days = (day_in(text, is_date=text in dates) for text in (*dates, *lines))
    if day := next(filter(None, days), ""):
        account.adjust(
            tr(
                "it is dated {day!r}, but a population is taken to be at mid-year; to move it "
                "there, give that date as census_date to the chapter base_population",
                day=day,
            )
        )
