"""Bytes to text, whatever saved them."""

import codecs
import re
import unicodedata

from catalog.readers.errors import Dialogue, Question, ReadError, quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_FORMATS = {
    b"%PDF": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"\x1f\x8b": "packed",
}
_LATIN_PAGES = {
    "cp1252": "Western European (Windows)",
    "cp1254": "Turkish (Windows)",
    "mac_roman": "Western European (Mac)",
    "cp850": "Western European (DOS)",
    "cp1250": "Central European (Windows)",
}
_OTHER_PAGES = {
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1256": "Arabic",
    "gb18030": "Chinese",
    "cp932": "Japanese",
    "cp949": "Korean",
}
_SMALL = "àáâãäçèéêëíîïñóôõöøåùúûüßğışąćčęěłńřśšżžœ"
_CAPITAL = _SMALL.replace("ß", "").replace("ı", "").upper() + "İ"
# A letter beyond ASCII where a writer would put one, or a sign that does not split a word.
_LIKELY = re.compile(
    rf"(?<![A-Z]{{2}})[{_SMALL}](?![A-Z])|(?<![a-z{_SMALL}])[{_CAPITAL}]|(?<=[a-zA-Z])’(?=[a-zA-Z])"
    r"|(?<![a-z])[°€£×½¼¾µ–—“‘\xa0]|[²³”’®™–\xa0](?![a-z])"
)
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1b-\x1f]")
_COLOUR_CODE = re.compile("\x1b\\[[0-9;]*m")
_CODE_FENCE = re.compile(r"```\w*(?=\n|$)")
_UNDECODED = re.compile("[\udc80-\udcff]")
_BYTES_TO_TELL_ALPHABET = 200


def decode(data: bytes, dialogue: Dialogue) -> str:
    """The text of a file, with "\\n" ending each line."""
    for start, what in _OTHER_FORMATS.items():
        if data.startswith(start):
            raise ReadError(f"This file is {what}, not a table. Use a CSV file or a spreadsheet.")
    try:
        text = data.decode(_unicode_form(data))
    except UnicodeDecodeError:
        text = _decode_legacy(data.removeprefix(codecs.BOM_UTF8), dialogue)
    text = _COLOUR_CODE.sub("", text.rstrip("\x00\x1a"))
    _check_is_text(text)
    text = _CONTROL.sub("", text)
    for old, new in (("\r\r\n", "\n"), ("\r\n", "\n"), ("\r", "\n"), ("\ufeff", ""), ("\u200b", "")):
        text = text.replace(old, new)
    if text.lstrip().startswith("```"):  # copied from a chat
        text = _CODE_FENCE.sub("", text)
    return unicodedata.normalize("NFC", text)


def _check_is_text(text: str) -> None:
    if len(_CONTROL.findall(text, 0, 4000)) > 1 + min(len(text), 4000) / 100:
        raise ReadError("This file is not text or a spreadsheet. Save it as CSV or xlsx.")


def _decode_legacy(data: bytes, dialogue: Dialogue) -> str:
    start = data[:200_000].decode("utf-8", "surrogateescape")
    _check_is_text(start)
    strays = len(_UNDECODED.findall(start))
    if 2 * strays >= len(start) - len(start.encode("ascii", "ignore")):
        return data.decode(_code_page(data, dialogue), "replace")
    # UTF-8 that was edited in an older program, which added a few letters of its own.
    text = data.decode("utf-8", "surrogateescape")
    return text.translate(
        {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
    )


def _unicode_form(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:2000]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 > 4 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8-sig"


def _code_page(data: bytes, dialogue: Dialogue) -> str:
    """Nothing in a file names its code page. Figures are the same in all of them; only names can suffer."""
    sample = b"\n".join([line for line in data[:500_000].splitlines() if not line.isascii()][:200])[:20_000]

    def likelihood(page: str) -> int:
        return len(_LIKELY.findall(sample.decode(page, "replace")))

    best = max(_LATIN_PAGES, key=likelihood)
    beyond_ascii = len(re.findall(rb"[\x80-\xff]", sample))
    # Latin alphabets have an accent here and there; the others have whole words beyond ASCII.
    if sum(map(len, re.findall(rb"[\x80-\xff]{4,}", sample))) > beyond_ascii / 2:
        from charset_normalizer import from_bytes

        found = from_bytes(sample, cp_isolation=list(_OTHER_PAGES)).best()
        best = found.encoding if found and beyond_ascii >= _BYTES_TO_TELL_ALPHABET else ""
    pages = _LATIN_PAGES | _OTHER_PAGES
    word = max(re.findall(rb"[A-Za-z\x80-\xff]+", sample), key=lambda w: sum(b > 127 for b in w), default=b"")
    choices = {page: f"{name}: {quoted(word.decode(page, 'replace'))}" for page, name in pages.items()}
    question = Question(
        "encoding", "The file is not Unicode. Which encoding spells its words rightly?", choices
    )
    page = dialogue.choose(question, best)
    dialogue.remark(f"The file is not Unicode. It was read as {pages[page]}: check any accented letters.")
    return page
