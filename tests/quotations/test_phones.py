import pytest

from calculators.quotations.phones import international_digits, whatsapp_url


@pytest.mark.parametrize(
    "typed",
    [
        *("08031234567", "0803 123 4567", "803-123-4567", "+234 803 123 4567", "2348031234567"),
        *("+234 (0) 803 123 4567", "+234 0803 123 4567", "00234 803 123 4567", "(+234) 803.123.4567"),
    ],
)
def test_one_number_however_it_is_typed(typed):
    assert international_digits(typed, "234") == "2348031234567"


def test_a_foreign_number_keeps_its_country():
    assert international_digits("+44 7700 900123", "234") == "447700900123"


@pytest.mark.parametrize(
    "typed", ["", "call me", "12345", "0000000000", "0803 123 4567, 0805 123 4567", "8" * 16]
)
def test_what_cannot_be_one_number(typed):
    assert international_digits(typed, "234") == ""


def test_a_message_stays_in_its_parameter():
    assert whatsapp_url("234", "₦5 & more#") == "https://wa.me/234?text=%E2%82%A65%20%26%20more%23"
