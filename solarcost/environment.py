"""Reads settings from the environment. A value that cannot be right stops the start, and is named."""

import os
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import environ
from django.core.exceptions import ImproperlyConfigured

_YES, _NO = ("1", "true", "yes", "on"), ("0", "false", "no", "off")


def text(name: str, default: str = "") -> str:
    return os.environ.get(name, "").strip() or default


def items(name: str) -> list[str]:
    return text(name).replace(",", " ").split()


def switch(name: str, default: bool) -> bool:
    value = text(name, str(default)).lower()
    if value not in _YES + _NO:
        raise ImproperlyConfigured(f"{name}: give true or false, not {value!r}.")
    return value in _YES


def _whole(name: str, value: str) -> int:
    if not (value.isdecimal() and len(value) < 10):
        raise ImproperlyConfigured(f"{name}: give a whole number of at most nine digits, not {value!r}.")
    return int(value)


def whole_number(name: str, default: int) -> int:
    return _whole(name, text(name, str(default)))


def whole_numbers(name: str, defaults: dict[str, int]) -> dict[str, int]:
    """`defaults`, with those changed that are given as `key=number,key=number`."""
    numbers = dict(defaults)
    for item in items(name):
        key, _, value = item.partition("=")
        if key not in defaults:
            raise ImproperlyConfigured(f"{name}: {key!r} is not one of {', '.join(defaults)}.")
        numbers[key] = _whole(f"{name}, {key}", value)
    return numbers


def hosts(name: str) -> list[str]:
    for host in items(name):
        if ":" in host.rpartition("]")[2] or "/" in host:
            raise ImproperlyConfigured(f"{name}: give {host!r} as a bare name, with no https:// or port.")
    return items(name)


def time_zone(name: str, default: str) -> str:
    try:
        return ZoneInfo(text(name, default)).key
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise ImproperlyConfigured(f"{name}: {text(name)!r} is not a time zone like {default}.") from None


def database(name: str) -> dict | None:
    if not text(name):
        return None
    # The value holds a password, so no message repeats it.
    refusal = ImproperlyConfigured(
        f"{name}: give it as postgres://USER:PASSWORD@HOST/NAME, or leave it unset."
    )
    if not text(name).startswith(("postgres://", "postgresql://", "sqlite:///")):
        raise refusal
    try:
        found: dict = environ.Env.db_url_config(text(name))
    except ValueError:
        raise refusal from None
    return found
