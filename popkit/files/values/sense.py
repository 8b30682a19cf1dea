"""Catch numbers that are valid one by one, but together are not what the table should hold."""

import numpy as np
import pandas as pd

from popkit.files.values.coded import distinct, keys_of, series_of
from popkit.files.values.units import RATES
from popkit.files.words.hints import Account, listed
from popkit.files.words.vocabulary import is_word, plain
from popkit.language import tr
from popkit.tables.kinds import ADDITIVE, MIGRANTS

SHARES = (1, 100, 100_000)
"""What proportions add up to, per cents, and per cents in a file that is in thousands."""


def _are_shares(table: pd.DataFrame, column: str, over: tuple[str, ...]) -> bool:
    values = table[column].to_numpy()
    series = series_of(table, keys_of(table, without=over))
    sums = np.bincount(series, np.nan_to_num(values))[np.bincount(series) > 0]
    is_exact = len(sums) == 1 and (values % 1 == 0).all()  # as an invented population may be
    return not is_exact and any(np.allclose(sums, whole, rtol=0.003) for whole in SHARES)


def check_sense(table: pd.DataFrame, headers: list[str], account: Account) -> None:
    """Refuse shares and averages as counts, and counts as rates; report what only looks so."""
    names = distinct(table["area"]) if "area" in table and account.kind == "migration" else []
    if flows := [
        n for n in names if is_word(plain(n), "flows") and not account.hints.calls_area(n)
    ]:
        raise account.error(
            tr(
                "found the gross flows {flows}, expected arrivals less departures",
                flows=listed(flows),
            )
        )
    if account.hints.unit:
        return
    tidy = set(headers) - {"population" * ("age" in table)}  # a projection's may be fractions
    counts = {"population", *MIGRANTS * (account.kind == "migration")} & set(table)
    for column in counts - tidy - set(account.units):
        people = np.abs(table[column].to_numpy())
        are_fractions = (people < 1000).all() and (people % 1 > 0).mean() > 0.5
        if are_fractions and np.allclose(people, people.round(3), rtol=0, atol=1e-9):
            account.adjust(
                tr(
                    "its people are in fractions, and no group reaches 1,000; if they are "
                    "thousands, add #unit=thousands after the file's name"
                )
            )
    if "age" not in table:
        return
    for column in sorted(set(ADDITIVE) & set(table) - set(headers)):
        if table[column].between(0, 1, "neither").all() and account.kind != "migration_pattern":
            account.adjust(
                tr(
                    "every value of {measure} is under 1; check that they are counts",
                    measure=column,
                )
            )
    if_so = tr("If they are right as they stand, add #unit=one after the file's name")
    if "population" in table:
        are_shares = (_are_shares(table, "population", over) for over in (("age",), ("age", "sex")))
        if ("population" in account.units or table["population"].max() <= 100) and any(are_shares):
            raise account.error(tr("its ages add up to 100%, expected counts of people"), if_so)
    rates = table.get("asfr", pd.Series(dtype=float)).dropna()
    if (rates % 1 == 0).all() and rates.quantile(0.75) > RATES["asfr"][1] * 1000:
        raise account.error(
            tr(
                "its numbers reach {most:,.0f}, as births would; expected rates, or births "
                "with a column of women beside them. If they are rates, add #unit=per_10000 "
                "after the file's name. If the women are in another file, add #exposure=FILE "
                "after the file's name",
                most=rates.max(),
            )
        )
    if "asfr" in table and _are_shares(table, "asfr", ("age",)):
        if account.units.get("asfr") == "per_cent":
            raise account.error(tr("its ages add up to 100%, expected rates and not their shares"))
        account.adjust(
            tr("its rates add up to 1, as shares of the TFR would; check that they are rates")
        )
    if "children_ever_born" in table and "women" in table:
        born, women = (table[name].to_numpy() for name in ("children_ever_born", "women"))
        if (born < 20).all() and (born % 1 > 0).any() and (women > 100).any():
            raise account.error(tr("children_ever_born look like averages, expected counts"), if_so)
