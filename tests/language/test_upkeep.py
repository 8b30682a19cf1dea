"""A catalogue follows its English, and a translation that strays from it is found."""

import pytest

from popkit.language import catalogues as shipped
from scripts.translations import catalogues
from scripts.translations.faults import differences
from scripts.translations.sources import Source

ENGLISH = (
    "Of 1,200 {people:,.0f} in $x^2$, `a` and [this](b.md) {cite:p}`c` give --out or last_year"
)
SPANISH = "De 1,200 {people:,.0f} en $x^2$, `a` y [esto](b.md) {cite:p}`c` dan --out o last_year"


@pytest.mark.parametrize(
    ("old", "new", "part"),
    [
        ("1,200", "1,300", "numbers"),
        ("1,200", "1.200", "numbers"),
        ("people", "personas", "fields"),
        (",.0f", ".1f", "fields"),
        ("x^2", "x^3", "mathematics"),
        ("`a`", "`b`", "code"),
        ("b.md", "c.md", "links"),
        ("cite:p", "cite:t", "citations"),
        ("--out", "--salida", "options"),
        ("last_year", "último año", "options"),
    ],
)
def test_a_planted_fault_is_found(old, new, part):
    assert not list(differences(ENGLISH, SPANISH))
    (fault,) = differences(ENGLISH, SPANISH.replace(old, new))
    assert fault.startswith(f"its {part} differ")


def test_from_missing_to_translated_to_stale(tmp_path, monkeypatch):
    for module in (catalogues, shipped):
        monkeypatch.setattr(module, "TRANSLATIONS", tmp_path)

    def faults(english):
        return [fault for _, fault in catalogues.faults("de", "book/a", Source([english]))]

    first, second = "Most people live in towns.", "Most people now live in towns."
    catalogues.update("de", "book/a", Source([first]))
    assert faults(first) == ["it has no translation"]
    path = tmp_path / "de" / "book" / "a.po"
    path.write_text('msgstr "Viele."'.join(path.read_text().rsplit('msgstr ""', 1)))
    assert faults(first) == []
    assert faults(second) == ["the English no longer has it", "it has no translation"]
    catalogues.update("de", "book/a", Source([second]))
    assert "its English has changed" in faults(second)[0]
    assert "Viele." in path.read_text() and first in path.read_text()
    path.write_text(path.read_text().replace("#, fuzzy\n", ""))
    catalogues.update("de", "book/a", Source([second]))
    assert faults(second) == [] and first not in path.read_text()


def test_a_cells_messages_are_its_comments_captions_labels_and_templates():
    source = Source()
    source.add_cell(
        '# Draw it\nax.set(xlabel="Age", xlim=(0, 1))\nnames = {"a": "by way of a table"}\n'
        'chapter.figure(figure, "file", tr("Of {n}.", n=1), alt="Two lines.")'
    )
    assert set(source.messages) == {"Draw it", "Age", "Of {n}.", "Two lines."}
    assert "by way of a table" in source.strings
