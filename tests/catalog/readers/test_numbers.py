import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.readers.numbers import is_number, parse_number, read_number


@pytest.mark.parametrize(
    "text",
    ["₦1,250,000", "N1.25m", "1 250 000", "1.250.000", "NGN 1,250,000.00", "1250k", "#1,250,000", "12,50,000",
     "1,250,000/=", "1.25 million naira", "1'250'000", "1.250.000,00", "１２５００００", "1.25e6"],
)  # fmt: skip
def test_spellings_of_a_price(text):
    assert parse_number(text, "money") == 1_250_000


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("1.5kW", "W", 1500),
        ("1,5 kW", "W", 1500),
        ("1.1 Kilowatts", "W", 1100),
        ("500 W", "kW", 0.5),
        ("1,200", "W", 1200),
        ("2.4 kWh", "Wh", 2400),
        ("15 min", "h", 0.25),
        ("1½", "h", 1.5),
        ("6 hrs/day", "h", 6),
        ("7,5 %", "%", 7.5),
        ("−3.5", "°C", -3.5),
        ("x3", "", 3),
        ("₦209.50/kWh", "money/kWh", 209.5),
        ("₦1,200 per litre", "money/L", 1200),
        (".5", "", 0.5),
        ("1,200E+03", "W", 1200),
    ],
)
def test_units_are_converted(text, unit, value):
    assert parse_number(text, unit) == value


def test_horsepower_is_converted_and_the_assumption_told():
    number = read_number("1.5 HP", "W")
    assert number.value == 1119
    assert "746 W for each HP" in number.assumption


@pytest.mark.parametrize(
    ("text", "unit", "cause"),
    [
        ("", "", "Type a number"),
        ("about 5", "", "not a number"),
        ("nan", "", "not a number"),
        ("1e999", "", "too large"),
        ("1,2,3", "", "not one clear number"),
        ("4-6", "h", "does not fit"),
        ("5 kWh", "W", "does not fit"),
        ("5 kVA", "W", "not kVA"),
        ("5k", "kW", "does not fit"),
        ("₦500", "W", "not an amount of money"),
        ("₦1.250", "money", "could mean 1250 or 1.25"),
        ("₦60/L", "money/kWh", "per kWh"),
    ],
)
def test_refusals_name_the_cause(text, unit, cause):
    with pytest.raises(ValueError, match=cause):
        parse_number(text, unit)


def test_another_currency_is_refused():
    with pytest.raises(ValueError, match="is in USD"):
        read_number("$400", "money", currency="NGN")


@pytest.mark.parametrize(
    "text", ["01/03/2024", "3/1/2024 00:00", "2024/03/01", "2024-03-01", "18:00", "5 fans"]
)
def test_dates_and_words_are_not_numbers(text):
    assert not is_number(text)


@given(
    st.integers(-(10**13), 10**13),
    st.sampled_from([("", "."), ("", ","), (",", "."), (".", ","), (" ", ","), ("\xa0", "."), ("'", ".")]),
)
def test_any_amount_in_any_style_comes_back(cents, marks):
    text = f"{cents / 100:,.2f}".translate(str.maketrans(dict(zip(",.", marks, strict=True))))
    assert parse_number(text) == cents / 100


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_what_python_prints_comes_back(value):
    assert parse_number(repr(value)) == value


@given(
    st.text("0123456789.,' -+e/kmWN₦%½²", max_size=12) | st.text(), st.sampled_from(["", "W", "money", "%"])
)
def test_any_text_is_a_finite_number_or_a_plain_refusal(text, unit):
    try:
        assert math.isfinite(parse_number(text, unit))
    except ValueError as error:
        assert str(error).endswith(".")
