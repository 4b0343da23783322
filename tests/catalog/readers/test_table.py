import contextlib
import io
import shutil
import subprocess
import zipfile
from datetime import UTC, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.readers import limits, table_sheets
from catalog.readers.errors import Dialogue, Question, ReadError
from catalog.readers.table import read_table
from tests.files import as_csv, as_ods, as_xlsx, spelt


def read(source, **answers):
    return read_table(source, Dialogue(answers))


def last_numbers(source, **answers):
    table = read(source, **answers)
    return table.numbers(table.columns[-1]).tolist()


@pytest.mark.parametrize("heading", ["", "Load\n"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("end", ["", "\n"])
def test_8760_ones_are_8760_values(heading, mark, end):
    assert last_numbers((mark + heading + "\n".join("1" * 8760) + end).encode()) == [1] * 8760


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("a;b\nx;1,250\ny;2,5\n", [1.25, 2.5]),
        ('a,b\nx,"1,250"\ny,2.5\n', [1250, 2.5]),
        ("a;b\nx;1.250\ny;1.250.000\n", [1250, 1_250_000]),
        ("a,b\nx,1.250\ny,2.125\n", [1.25, 2.125]),
    ],
)
def test_other_cells_settle_a_doubtful_mark(text, values):
    assert last_numbers(text) == values


def test_a_mark_that_stays_in_doubt_is_asked():
    text = "a;b\nx;1,251\ny;2,125\n"
    with pytest.raises(Question, match="Line 2: “1,251”"):
        last_numbers(text)
    assert last_numbers(text, decimal="comma") == [1.251, 2.125]
    assert last_numbers(text, decimal="point") == [1251, 2125]


def test_a_workbook_s_true_numbers_are_never_in_doubt():
    assert last_numbers(as_xlsx([["a", "b"], ["x", 1.255], ["y", 850]])) == [1.255, 850]


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Buzdolabı ölçüğü ışık", "cp1254"), ("Réfrigérateur", "cp850"), ("Kühlgerät", "cp1252")],
)
def test_latin_code_pages_are_told_apart(name, encoding):
    assert read(as_csv([["a", "b"], [name, 1]], encoding=encoding)).columns[0].cells[0] == name


@pytest.mark.parametrize(
    ("name", "encoding"), [("Холодильник", "cp1251"), ("电冰箱", "gb18030"), ("냉장고", "cp949")]
)
def test_a_few_words_in_another_alphabet_are_shown_to_choose_from(name, encoding):
    data = as_csv([["a", "b"], [name, 1]], encoding=encoding)
    with pytest.raises(Question) as asked:
        read(data)
    assert name in asked.value.choices[encoding]
    assert read(data, encoding=encoding).columns[0].cells[0] == name


def test_one_stray_byte_does_not_spoil_utf8():
    data = "a,b\nCafé crème,1\n".encode() + b"Ma\xefs,2\n"
    assert read(data).columns[0].cells.tolist() == ["Café crème", "Maïs"]


@pytest.mark.parametrize(
    "cell",
    ["2024-03-25 18:30", "25/03/2024 18:30:00", "3/25/2024 6:30 PM", "25.03.24 18.30", "25-Mar-2024 18h30",
     "Mon, 25 March 2024 18:30", "March 25th, 2024 6:30pm", "2024-03-25T18:30:00.000+01:00", "20240325:1830",
     "45376.7708333", "1711391400", "25/03/2024 18:30 - 19:00"],
)  # fmt: skip
def test_spellings_of_a_moment(cell):
    table = read(as_csv([["Time", "kW"], [cell, 1]]))
    assert table.times(table.columns[0]).seconds[0] == datetime(2024, 3, 25, 18, 30, tzinfo=UTC).timestamp()


def test_dates_that_fit_both_orders_are_asked():
    table = read("Date,kWh\n01/02/2024,1\n05/07/2024,2\n11/09/2024,3\n")
    with pytest.raises(Question, match="more than one way"):
        table.times(table.columns[0])


def test_two_sheets_of_figures_are_asked():
    rows = [["a", "b"], *([n, n] for n in range(9))]
    data = as_xlsx(rows, after=[["a", "b"], *([n, 7] for n in range(9))])
    with pytest.raises(Question, match="several sheets"):
        read(data)
    assert last_numbers(data, sheet="Notes") == [7] * 9


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_xls_saved_by_libreoffice(tmp_path):
    (tmp_path / "a.xlsx").write_bytes(as_xlsx([["Time", "kW"], [datetime(2024, 3, 1, 1), 1.255]]))
    options = ["--headless", f"-env:UserInstallation={tmp_path.as_uri()}/user", "--convert-to", "xls"]
    subprocess.run(["soffice", *options, "a.xlsx"], cwd=tmp_path, check=True, capture_output=True)
    table = read((tmp_path / "a.xls").read_bytes())
    assert table.columns[0].cells[0] == "2024-03-01 01:00:00"
    assert table.numbers(table.columns[1]).tolist() == [1.255]


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (b"", "empty"),
        (b"Time,Load\n", "headings but no rows"),
        (b"%PDF-1.7 ...", "a PDF"),
        (b"\xff\xd8\xff\xe0", "a picture"),
        (bytes(range(256)), "not text"),
        (b"<html><table>", "web page"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0 cut short", "damaged"),
        (b'a,b\n"x,1\ny,2\nz,3\n', "Line 2 opens a quotation mark"),
        (b"a,b\nx,1\ny,1,5\nz,3\n", "Line 3 has more cells"),
        (b"a,b\nx,1\ny,lots\nz,3\n", "Line 3, “b”: “lots” is not a number"),
    ],
)
def test_refusals_name_the_cause(source, cause):
    with pytest.raises(ReadError, match=cause):
        last_numbers(source)


def test_limits_are_above_a_leap_year_of_minutes():
    limits.check_shape(366 * 1440 + 100, 12)
    limits.check_bytes(366 * 1440 * 90)


def test_too_many_bytes_rows_and_columns_are_refused():
    for source, cause in (
        (bytes(limits.MAX_BYTES + 1), "larger than 50 MB"),
        ("1\n" * 1_300_000, "600,000 rows"),
        ("1," * 2000, "1,500 columns"),
    ):
        with pytest.raises(ReadError, match=cause):
            read(source)


def test_a_small_workbook_that_spans_too_much_is_refused(monkeypatch):
    data = as_xlsx([["a"], [1]])
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(out, "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b'r="A2"', b'r="ZZ500000"'))
    repeated = (
        '<table:table-row table:number-rows-repeated="1000000">'
        '<table:table-cell office:value-type="float" office:value="1"/></table:table-row>'
    )
    for source, cause in ((out.getvalue(), "too many cells"), (as_ods([["a"]], repeated), "600,000 rows")):
        with pytest.raises(ReadError, match=cause):
            read(source)
    monkeypatch.setattr(table_sheets, "MAX_UNPACKED_BYTES", 1000)
    with pytest.raises(ReadError, match="unpacks to more than"):
        read(data)


@given(
    st.lists(st.tuples(st.text('abé ,;"', max_size=6), st.integers(0, 10**9)), min_size=1, max_size=20),
    st.sampled_from(",;\t|"),
    st.sampled_from([("", "."), ("", ","), (",", "."), (".", ","), (" ", ",")]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
    st.sampled_from(["\n", "\r\n", "\r"]),
)
def test_any_table_comes_back_however_it_is_saved(rows, separator, marks, encoding, end):
    rows = [[f"x{name}x", cents / 100] for name, cents in rows]
    style = str.maketrans(dict(zip(",.", marks, strict=True)))
    written = spelt(rows, float, lambda value: f"{value:,.2f}".translate(style))
    table = read(as_csv([["Name", "Value"], *written], separator, encoding, end=end))
    names, values = table.columns
    assert list(map(list, zip(names.cells.tolist(), table.numbers(values), strict=True))) == rows


@given(st.binary(max_size=200) | st.text('019.,;:-/\t\n" aW', max_size=80))
def test_anything_else_is_read_or_refused(source):
    with contextlib.suppress(ReadError):
        table = read(source)
        assert {len(table.numbers(column)) for column in table.columns} == {len(table)}
