"""Which encoding a text file is in."""

import codecs
import re
from functools import cache
from itertools import islice

from popkit.files.words.hints import Account, ways
from popkit.files.words.meaning import meaning
from popkit.language import tr

MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
WESTERN = ("cp1252", "cp850", "mac_roman")
ODD = re.compile(
    r"[^\x00-\x7fà-öø-þœßÁÉÍÓÚÀÂÊÔÃÕÖÜÇÑÅØÎ\xa0ºª°©®¹²³´¿¡«»‘’“”–—…‰†·×€]|(?<=[a-z])[À-Ý]|[À-ÿ]{3}"
    r"|\b[ñûù]\b|\d[À-ßá-ÿ]\d|(?<![aeiouäöü])ß|[b-df-hj-np-tv-z]\xa0(?![ \w:(])"
    r"|(?<=[a-zA-Z])[‘“¡¿«·×‰†]|[”»–—…†·×¡°\xa0](?=[a-z])|(?<=[A-Z])[…”—](?!\d)|’(?![a-zA-ZÀ-ÿ\d])"
)
"""What Western European text does not have, and so what a wrong code page makes of it."""
RARE = re.compile(
    r"[ìùòðþøåæœýÀØÅÂÃÕ¹³]|õ(?!e)|ñ(?![aeiouáéíóú])|ã(?![oes\W])|(?<=[a-mp-z])[ºª]|\bè|è\b"
)
"""What Spanish, Portuguese and French seldom have, but a Central European page seems to."""


def encoding_of(content: bytes, account: Account) -> str:
    if account.hints.encoding:
        return account.hints.encoding
    if marked := [name for mark, name in MARKS.items() if content.startswith(mark)]:
        return marked[0]
    start = content[:2000]
    if start.count(0) > len(start) / 4:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    if 0 in start:
        return "latin-1"  # any bytes are that, and the first line is refused
    decoder, at = codecs.getincrementaldecoder("utf-8")(), 0
    try:
        for at in range(0, len(content), 10**6):
            decoder.decode(content[at : at + 10**6], at + 10**6 >= len(content))
    except UnicodeDecodeError as error:
        text = content[: 10**6].decode("utf-8", "replace")
        if len(re.findall("[^\0-\x7f]", text)) > 2 * text.count("\ufffd"):
            line = content.count(b"\n", 0, at + error.start) + 1
            raise account.error(
                tr("is UTF-8, but line {line} is not; retype its accents", line=line)
            ) from None
        return _code_page(content, account)
    return "utf-8"


def _code_page(content: bytes, account: Account) -> str:
    """A page is sure if it makes words that are known, such as Año, or is the only one to make
    usual spellings. A detector errs on the few accents of a table, so it is asked last."""
    accented = islice(re.finditer(rb"[\x80-\xff][\x80-\xff]*", content), 2000)
    pieces = dict.fromkeys(content[max(m.start() - 12, 0) : m.end() + 12] for m in accented)
    texts = {name: b"\n".join(pieces).decode(name, "replace") for name in WESTERN}

    @cache
    def doubts(name: str) -> tuple[bool, int]:
        words = {
            word for word in re.findall(r"[^\W\dºª]{3,}\xa0?", texts[name]) if not word.isascii()
        }
        is_known = any(
            m.role or m.measures or m.keys for m in (meaning(word, "") for word in words)
        )
        return not is_known, len(ODD.findall(texts[name]))

    name, rival, _ = sorted(
        WESTERN, key=lambda name: (doubts(name), len(RARE.findall(texts[name])))
    )
    is_unknown, is_odd = doubts(name)
    is_sure = doubts(name) != doubts(rival) and not (
        is_unknown and (is_odd or name != WESTERN[0] or RARE.search(texts[name]))
    )
    if is_unknown and is_odd:
        from charset_normalizer import from_bytes

        pages = [*WESTERN, *(f"cp{number}" for number in range(1250, 1259))]
        name = getattr(from_bytes(b"\n".join(pieces), cp_isolation=pages).best(), "encoding", name)
    if not is_sure:
        example = re.findall(r"\w*[^\0-\x7f]\w*", b"\n".join(pieces).decode(name, "replace"))[0]
        others = [f"encoding={page}" for page in (*WESTERN, "cp1250") if page != name]
        account.adjust(
            tr(
                "its encoding was guessed as {name}, which gives {example!r}; if names look "
                "wrong, add {options} after the file's name",
                name=name,
                example=example,
                options=ways(*others),
            )
        )
    return name
