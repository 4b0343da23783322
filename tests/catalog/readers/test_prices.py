from decimal import Decimal

import pytest

from catalog.readers.errors import Dialogue, Question, ReadError
from catalog.readers.prices import read_prices
from tests.files import WAYS, as_xlsx

LIST = [
    ["Model", "Brand", "Price (NGN)"],
    ["Mono 550W", "Générique", 185000],
    ["Hybrid 5kVA, 48V", "Total", 1250000],
    ["Max Power 5.12", "Acme", 1100000.5],
    ["MC4 pair", "Acme", 950],
]


def read(source, **answers):
    return read_prices(source, Dialogue(answers))


def prices(source, **answers):
    return {row.model: row.price for row in read(source, **answers).rows}


@pytest.mark.parametrize("way", WAYS)
def test_the_same_however_it_is_saved(way):
    found = read(WAYS[way](LIST))
    assert [[row.model, row.maker, float(row.price)] for row in found.rows] == LIST[1:]
    assert not found.rejected


def test_prices_as_suppliers_write_them():
    text = "Item\tPrice\nA\t₦1,250,000\nB\tN1.25m\nC\t1 250 000\nD\t1250k\n"
    assert prices(text) == dict.fromkeys("ABCD", Decimal(1_250_000))


def test_a_list_typed_in_a_message():
    assert prices("Mono 550W - ₦185,000\nHybrid 5kVA - 48V - ₦1,650,000") == {
        "Mono 550W": 185_000,
        "Hybrid 5kVA - 48V": 1_650_000,
    }


def test_a_thousands_comma_that_split_a_price_is_refused():
    with pytest.raises(ReadError, match="Line 2 has more cells"):
        read("Model,Price,Notes\nA,185,000\nB,950,new")


def test_sections_may_have_their_own_headings():
    found = read("Model,Watts,Price\nA,550,100\nProduct,Ah,Unit price\nB,200,300")
    assert ([row.price for row in found.rows], found.rejected) == ([100, 300], ())


@pytest.mark.parametrize(
    "text",
    [
        "Model,Price (₦'000)\nMono 550W,185\nHybrid 5kW,1.25m",
        "Model,Price (k)\nMono 550W,185\nHybrid 5kW,1250",
        "Prices in N'000\nModel,Price\nMono 550W,185\nHybrid 5kW,1250",
        "Free delivery over N500,000\nModel;Price\nMono 550W;185000\nHybrid 5kW;1250000",
        "Model,Price (₦m)\nMono 550W,0.185\nHybrid 5kW,1.250",
        "Model,Price (₦/m)\nMono 550W,185000\nHybrid 5kW,1250000",
        "Model;Price\nMono 550W;185,000:00\nHybrid 5kW;=N=1,250,000",
        "Model,Price,,Model,Price\nMono 550W,185000,,Hybrid 5kW,1250000",
        "Model,Price (₦/W),Price\nMono 550W,336,185000\nHybrid 5kW,250,1250000",
        "1. Mono 550W = N185,000\n2. Hybrid 5kW = N1,250,000",
        "Mono 550W ..... ₦185,000\nHybrid 5kW ₦1,250,000",
    ],
)
def test_layouts_of_suppliers(text):
    assert prices(text) == {"Mono 550W": 185_000, "Hybrid 5kW": 1_250_000}


def test_one_name_in_several_sizes():
    assert prices("Product,Capacity,Price\nMono,550W,1\nMono,600W,2") == {"Mono 550W": 1, "Mono 600W": 2}


def test_a_title_names_the_currency():
    assert read("All prices in USD\nModel,Price\nA,120").rows[0].currency == "USD"


def test_a_price_for_each_watt_is_not_a_panel_s_price():
    with pytest.raises(ReadError, match="for each watt"):
        read("Model,Price (₦/W)\nA,240")


def test_each_rejected_row_has_its_reason():
    found = read("Model,Price (₦)\nA,100\nB,call us\nC,\nD,-5\n,70\nE,$9\nF,1\nf,2\nA,100\n")
    assert [row.model for row in found.rows] == ["A"]
    causes = [
        "not a number",
        "no price",
        "below zero",
        "no model",
        "in USD",
        "differ",
        "differ",
        "repeats line 2",
    ]
    for line, (row, cause) in enumerate(zip(found.rejected, causes, strict=True), 3):
        assert row.line == line
        assert cause in row.reason


def test_two_price_columns_are_asked():
    text = "Model,Dealer price,Retail price\nA,100,120\n"
    with pytest.raises(Question, match="Which column holds the price"):
        read(text)
    assert prices(text, column="retail price") == {"A": 120}


def test_every_sheet_of_prices_is_read():
    data = as_xlsx([["Model", "Price"], ["A", 1]], after=[["Product", "Unit price"], ["B", 2]])
    assert prices(data) == {"A": 1, "B": 2}


def test_a_table_with_no_prices_names_its_headings():
    with pytest.raises(ReadError, match="“Colour” and “Shape”"):
        read("Colour,Shape\nred,round\n")


def test_a_real_supplier_s_list(shared):
    found = read((shared / "reference/uploads/solar_products.csv").read_bytes())
    assert (len(found.rows), found.rejected) == (38, ())
    assert (found.rows[0].model, found.rows[0].price) == ("Tiger Neo 550W", 185_000)
