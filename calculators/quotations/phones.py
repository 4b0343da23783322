"""Phone numbers as people type them, and WhatsApp's links."""

import re
from urllib.parse import quote

_TYPED = re.compile(r"\(?\+?[0-9 ().\-]+")
_SHORTEST_DIGITS = 7
_LONGEST_DIGITS = 15  # ITU-T E.164
_LONGEST_NATIONAL_DIGITS = 10


def international_digits(phone: str, calling_code: str) -> str:
    """ "0803 123 4567" becomes "2348031234567". Empty where it cannot be a phone number."""
    phone = " ".join(phone.split())
    if not _TYPED.fullmatch(phone):
        return ""
    code = calling_code.lstrip("+")
    digits = re.sub(r"\D", "", phone)
    if len(digits.lstrip("0")) < _SHORTEST_DIGITS:
        return ""
    if "+" in phone or digits.startswith("00"):
        digits = re.sub(r"\D", "", phone.replace("(0)", "")).lstrip("0")
    elif digits.startswith("0") or len(digits) <= _LONGEST_NATIONAL_DIGITS:
        digits = code + digits.removeprefix("0")
    if code and digits.startswith(code + "0"):  # as in +234 0803...
        digits = code + digits[len(code) + 1 :]
    return digits if len(digits) <= _LONGEST_DIGITS else ""


def whatsapp_url(digits: str, text: str) -> str:
    """Opens a chat with the text ready. Without digits, WhatsApp asks whom to send it to."""
    return f"https://wa.me/{digits}?text={quote(text, safe='')}"
