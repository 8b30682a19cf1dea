"""Bring a catalogue up to date with its English, and find what is wrong with one."""

import io
from collections.abc import Iterable, Iterator
from difflib import get_close_matches
from itertools import takewhile
from pathlib import Path

from babel.messages.catalog import Catalog, Message
from babel.messages.pofile import read_po, write_po

from popkit.language.catalogues import TRANSLATIONS, catalogue
from scripts.translations.faults import differences
from scripts.translations.sources import English, Source

HEADER = """msgid ""
msgstr ""
"Language: {code}\\n"
"Content-Type: text/plain; charset=utf-8\\n"
"Plural-Forms: {plurals}\\n"

"""


def path_of(code: str, name: str) -> Path:
    return TRANSLATIONS / code / f"{name}.po"


def load(code: str, name: str) -> Catalog:
    """A catalogue, empty if there is none yet. Its plurals are those of the language's labels."""
    path, model = path_of(code, name), path_of(code, "library/labels")
    if path.exists():
        return read_po(io.BytesIO(path.read_bytes()))
    plurals = (load(code, "library/labels") if model.exists() else Catalog(code)).plural_forms
    return read_po(io.StringIO(HEADER.format(code=code, plurals=plurals)))


def save(code: str, name: str, messages: Catalog) -> None:
    """With a paragraph a line and no dates, so that a change shows as itself alone."""
    path, body = path_of(code, name), io.BytesIO()
    for message in messages:
        message.flags &= {"fuzzy"}
        if not message.fuzzy:  # Babel reads the earlier English back as a translator's comment
            message.previous_id = []
            message.user_comments = [*takewhile(lambda c: c[:1] != "|", message.user_comments)]
    write_po(body, messages, width=0, omit_header=True, include_previous=True)
    path.parent.mkdir(parents=True, exist_ok=True)
    header = HEADER.format(code=code, plurals=messages.plural_forms)
    path.write_bytes(header.encode() + body.getvalue().rstrip() + b"\n")


def singular(english: English) -> str:
    return english if isinstance(english, str) else english[0]


def _entries(messages: Catalog) -> dict[English, Message]:
    return {m.id if isinstance(m.id, str) else tuple(m.id): m for m in messages if m.id}


def _wanted(source: Source, known: Iterable[English]) -> list[English]:
    return list(dict.fromkeys([*source.messages, *(k for k in known if k in source.strings)]))


def update(code: str, name: str, source: Source, seen: Iterable[str] = ()) -> None:
    """Give a catalogue the messages of its source, and the strings `seen` in running it.

    A new message takes its translation from another catalogue if one has it. A changed one keeps
    its old translation, marked as fuzzy, beside the English that it was made for.
    """
    messages = load(code, name)
    old = _entries(messages)
    wanted = _wanted(source, [*old, *seen])
    gone = {
        e: m.string for e, m in old.items() if e not in wanted and isinstance(e, str) and m.string
    }
    for english in old:
        messages.delete(english)
    for english in wanted:
        is_plural = not isinstance(english, str)
        message = old.get(english) or Message(
            english, ("",) * messages.num_plurals if is_plural else ""
        )
        if not is_plural and not message.string:
            others = (catalogue(code, part) for part in ("library", "notebooks", "book"))
            if same := next((other[english] for other in others if english in other), None):
                message.string = same.forms[0]
            elif like := get_close_matches(english, gone, 1, 0.7):
                message = Message(english, gone[like[0]], flags=["fuzzy"], previous_id=like[0])
        messages[english] = message
    if wanted:
        save(code, name, messages)
    else:
        path_of(code, name).unlink(missing_ok=True)


def faults(code: str, name: str, source: Source) -> Iterator[tuple[str, str]]:
    """The English of each message that is missing, stale or unlike its source, and the fault."""
    have = _entries(load(code, name))
    wanted = _wanted(source, have)
    yield from ((singular(e), "the English no longer has it") for e in have if e not in wanted)
    for english in wanted:
        message = have.get(english)
        string = message and message.string
        forms = [string] if isinstance(string, str) else string or [""]
        if not message or not all(forms):
            yield singular(english), "it has no translation"
        elif message.fuzzy:
            yield singular(english), "its English has changed; mend it, and delete its fuzzy line"
        else:
            for i, form in enumerate(forms):
                original = english if isinstance(english, str) else english[min(i, 1)]
                yield from ((original, fault) for fault in differences(original, form))
