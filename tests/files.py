"""The ways in which people save one table. Each takes rows, headings first, and gives a file's bytes."""

import csv
import io
import unicodedata
import zipfile
from datetime import datetime
from xml.sax.saxutils import escape

import openpyxl


def as_text(rows, separator=",", end="\n", **options):
    out = io.StringIO()
    csv.writer(out, delimiter=separator, lineterminator=end, **options).writerows(rows)
    return out.getvalue()


def as_csv(rows, separator=",", encoding="utf-8", **options):
    return as_text(rows, separator, **options).encode(encoding)


def as_xlsx(rows, before=(), after=()):
    """`before` and `after` are the rows of other sheets."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, lines in (("Cover", before), ("Data", rows), ("Notes", after)):
        if lines:
            sheet = book.create_sheet(name)
            for row in lines:
                sheet.append([None if cell == "" else cell for cell in row])
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def as_ods(rows, extra_xml=""):
    def cell(value):
        if isinstance(value, datetime):
            return f'<table:table-cell office:value-type="date" office:date-value="{value.isoformat()}"/>'
        if not isinstance(value, str):
            return f'<table:table-cell office:value-type="float" office:value="{value}"/>'
        text = f"<text:p>{escape(value)}</text:p>"
        return f'<table:table-cell office:value-type="string">{text}</table:table-cell>'

    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f'<office:document-content {spaces}><office:body><office:spreadsheet><table:table table:name="A">'
            f"{body}{extra_xml}</table:table></office:spreadsheet></office:body></office:document-content>",
        )
    return out.getvalue()


def _as_markup(rows, start, row_tag, cell):
    lines = ("".join(cell.format(escape(str(value))) for value in row) for row in rows)
    return start + "".join(f"<{row_tag}>{line}</{row_tag}>\n" for line in lines)


def spelt(rows, kind, spell):
    return [[spell(cell) if isinstance(cell, kind) else cell for cell in row] for row in rows]


def _numbers(rows, thousands, decimal):
    marks = str.maketrans({",": thousands, ".": decimal})
    return spelt(rows, int | float, lambda number: f"{number:,}".translate(marks))


def _dates(pattern):
    return lambda rows: spelt(rows, datetime, lambda moment: moment.strftime(pattern))


def _with_total(rows):
    columns = list(zip(*rows[1:], strict=True))[1:]
    sums = ["" if any(isinstance(cell, str) for cell in column) else sum(column) for column in columns]
    return [*rows, ["TOTAL", *sums]]


_LAYOUTS = {
    "plain": lambda rows: rows,
    "title": lambda rows: [["Site survey, March 2024"], [], *rows],
    "export details": lambda rows: [["Exported", "2024-04-02"], ["Rows", len(rows)], [], *rows],
    "group headings": lambda rows: [["Details", "Figures"], *rows],
    "empty rows": lambda rows: [*rows[:3], [], [""] * len(rows[0]), *rows[3:], [], []],
    "totals": _with_total,
    "capitals": lambda rows: [[heading.upper() for heading in rows[0]], *rows[1:]],
    "spaces": lambda rows: spelt(rows, str, lambda text: f" {text}\xa0"),
    "columns reversed": lambda rows: [row[::-1] for row in rows],
    "extra column": lambda rows: [[*rows[0], "Remarks"], *([*row, "checked"] for row in rows[1:])],
    "margins": lambda rows: [[], *(["", "", *row, ""] for row in rows)],
    "headings repeated": lambda rows: [*rows[:3], rows[0], *rows[3:]],
    "separate accents": lambda rows: spelt(rows, str, lambda text: unicodedata.normalize("NFD", text)),
    "numbers as text": lambda rows: spelt(rows, int | float, str),
    "thousands commas": lambda rows: _numbers(rows, ",", "."),
    "thousands spaces": lambda rows: _numbers(rows, "\u202f", ","),
    "exponents": lambda rows: spelt(rows, int | float, lambda number: f"{number:.9E}"),
    "day first": _dates("%d/%m/%Y %H:%M"),
    "month first": _dates("%m/%d/%Y %I:%M:%S %p"),
    "year first": _dates("%Y/%m/%d %H:%M"),
    "dotted dates": _dates("%d.%m.%y %H:%M"),
    "named months": _dates("%d-%b-%Y %H:%M"),
    "zoned times": _dates("%Y-%m-%dT%H:%M:%S+01:00"),
}

WAYS = {
    **{f"csv, {name}": lambda rows, lay=lay: as_csv(lay(rows)) for name, lay in _LAYOUTS.items()},
    **{f"xlsx, {name}": lambda rows, lay=lay: as_xlsx(lay(rows)) for name, lay in _LAYOUTS.items()},
    **{
        encoding: lambda rows, encoding=encoding: as_csv(rows, encoding=encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac_roman")
    },
    "ods": as_ods,
    "a web page named xls": lambda rows: _as_markup(rows, "<html><table>", "tr", "<td class=x>{}</td>"),
    "Excel 2003 XML": lambda rows: _as_markup(
        rows, '<?xml version="1.0"?><Worksheet><Table>', "Row", "<Cell><Data>{}</Data></Cell>"
    ),
    "opened in one column": lambda rows: as_xlsx([line] for line in as_text(rows).splitlines()),
    "saved from one column": lambda rows: as_csv([line] for line in as_text(rows).splitlines()),
    "among other sheets": lambda rows: as_xlsx(
        rows, before=[["Survey"], ["By Ada"]], after=[["Note"], ["None"]]
    ),
    "tabs": lambda rows: as_csv(rows, "\t"),
    "pasted": lambda rows: as_text(rows, "\t", "\r\n"),
    "semicolons": lambda rows: as_csv(rows, ";"),
    "bars": lambda rows: as_csv(rows, "|"),
    "decimal commas": lambda rows: as_csv(_numbers(rows, "", ","), ";"),
    "thousands points": lambda rows: as_csv(_numbers(rows, ".", ","), ";"),
    "declared separator": lambda rows: b"sep=;\r\n" + as_csv(rows, ";"),
    "all quoted": lambda rows: as_csv(rows, quoting=csv.QUOTE_ALL),
    "old Mac line ends": lambda rows: as_csv(rows, end="\r"),
    "no last line end": lambda rows: as_csv(rows).rstrip(),
    "copied from a chat": lambda rows: f"```csv\n{as_text(rows)}```\n",
}
