"""`popkit study`: check the study, run what is out of date, and publish."""

from collections.abc import Callable
from pathlib import Path

from popkit.handbook.runs.results import claimed
from popkit.handbook.study.check import checked
from popkit.handbook.study.folder import left_over, mark, require_usable
from popkit.handbook.study.model import PUBLICATION
from popkit.handbook.study.publication import publish
from popkit.handbook.study.runner import Runner
from popkit.handbook.study.spelling import doubts
from popkit.language import tr
from popkit.tables.errors import listed


def run_study(file: Path, out: Path, say: Callable[[str], None], *, only_check: bool) -> None:
    """`say` is given each line for the user. With `only_check`, nothing is written."""
    require_usable(out)
    study, tables = checked(file, out)
    say(
        tr(
            "{file} has no faults. Steps: {steps}. Scenarios: {scenarios}.",
            file=file,
            steps=", ".join(study.steps),
            scenarios=", ".join(study.scenarios),
        )
    )
    runner = Runner(study, tables, out, say)
    if only_check:
        lines = runner.out_of_date()
        say("\n  ".join([tr("Out of date:"), *lines]) if lines else tr("Every step is up to date."))
        for line in doubts(study, tables):
            say(line)
        return
    with claimed(out):
        mark(out.resolve(), study)
        results = runner.run()
        run, copied, current = (runner.counts[how] for how in ("run", "copied", "current"))
        say(
            tr(
                "Steps in {out}: {run} run, {copied} copied, {current} up to date.",
                out=out,
                run=run,
                copied=copied,
                current=current,
            )
        )
        if old := left_over(out, study):
            say(
                tr(
                    "No longer in the study, and left for you to delete: {old}.",
                    old=listed(old, 12),
                )
            )
        for line in publish(study, results, out):
            say(line)
    say(tr("The publication is in {out}: open report.html and tables.xlsx.", out=out / PUBLICATION))
