"""Bytes to text, whatever saved them."""

import codecs
import re

from catalog.readers.errors import Dialogue, Question, ReadError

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
}
_SMALL = "àáâãäçèéêëíîïñóôõöøåùúûüßğışąćčęěłńřśšżžœ"
_CAPITAL = _SMALL.replace("ß", "").replace("ı", "").upper() + "İ"
# A letter beyond ASCII where a writer would put one, or a sign that does not split a word.
_LIKELY = re.compile(
    rf"(?<![A-Z]{{2}})[{_SMALL}](?![A-Z])|(?<![a-z{_SMALL}])[{_CAPITAL}]|(?<=[a-zA-Z])’(?=[a-zA-Z])"
    r"|(?<![a-z])[°€£×½¼¾µ–—“‘\xa0]|[²³”’®™–\xa0](?![a-z])"
)
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1b-\x1f]")


def decode(data: bytes, dialogue: Dialogue) -> str:
    """The text of a file, with "\\n" ending each line."""
    for start, what in _OTHER_FORMATS.items():
        if data.startswith(start):
            raise ReadError(f"This file is {what}, not a table. Use a CSV file or a spreadsheet.")
    try:
        text = data.decode(_unicode_form(data))
    except UnicodeDecodeError:
        text = data.removeprefix(codecs.BOM_UTF8).decode(_code_page(data, dialogue), "replace")
    text = text.rstrip("\x00\x1a")
    if len(_CONTROL.findall(text, 0, 4000)) > min(len(text), 4000) / 100:
        raise ReadError("This file is not text or a spreadsheet. Save it as CSV or xlsx.")
    text = _CONTROL.sub("", text)
    for old, new in (("\r\r\n", "\n"), ("\r\n", "\n"), ("\r", "\n"), ("\ufeff", ""), ("\u200b", "")):
        text = text.replace(old, new)
    return text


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
    if re.search(rb"[\x80-\xff]{4}", sample):
        from charset_normalizer import from_bytes

        found = from_bytes(sample, cp_isolation=list(_OTHER_PAGES)).best()
        best = found.encoding if found and found.encoding in _OTHER_PAGES else best
    pages = _LATIN_PAGES | _OTHER_PAGES
    page = dialogue.choose(Question("encoding", "Which alphabet was the file saved in?", pages), best)
    dialogue.remark(f"The file is not Unicode. It was read as {pages[page]}: check any accented letters.")
    return page
