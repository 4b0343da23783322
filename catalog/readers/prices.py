"""A supplier's price list as rows of model and price, with a reason for each row that cannot be used."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from decimal import ROUND_HALF_UP, Decimal

from catalog.names import match_key
from catalog.readers.errors import Dialogue, Question, ReadError, listed, quoted
from catalog.readers.numbers import read_number, split_number
from catalog.readers.table import Table, read_tables
from catalog.readers.table_columns import Column, is_blank, words_of
from catalog.readers.units import CURRENCIES, same_currency

MAX_PRICE_ROWS = 20_000
_MAX_NAME_LENGTH = 120
_MAX_PRICE = 1e13

# A heading, without its currency, must match whole. Within a meaning, the first pattern is the best.
_HEADINGS = {
    "model": (
        r"(product |item |part )?mod[ei]le?s?( name| no| number| #)?",
        r"(product|item|part|equipment|article|produit|urun)s?( name| description| adi)?|name",
        r"(item |product )?(descriptions?|desc|designation|particulars|details)( of goods)?|goods",
        r"sku|(item |product |part )?code|part (no|number)",
    ),
    "price": (
        r"(unit |selling |sale |sales |new )?(prices?|prix|preis|precio|fiyat|fiyati)"
        r"( each| per unit| before tax)?",
        r"(?!.*\b(date|sample|old|previous|total|per k?wh?p?|service|overhaul)\b)"
        r".*\b(prices?|rrp|msrp|prix|fiyat)\b.*",
        r"(unit )?rate|retail|wholesale|dealer",
        r"amount|value",
    ),
    "cost": (r"(unit |our |dealer )?cost( price| each| per unit)?",),
    "maker": (r"manufacturer|maker|make|brand( name)?|marque|marka",),
    "category": (r"(product )?category|(part|product) type", r"type|kind|group"),
    "currency": (r"currency|ccy",),
    "size": (r"capacity|size|rating|power|watts|wattage",),
}
_SCALES = {
    1e3: re.compile(r"(?<![\d,. ])['’]?000s?\b|(?<!\d )\b000s?\b|\bthousands?\b|\((?:[₦$N]|NGN)? ?k\)", re.I),
    1e6: re.compile(r"\bmillions?\b|\((?:[₦$N]|NGN)['’ ]?mn?\)", re.I),
}
_PER_WATT = re.compile(r"(?:/ ?|\bper[ _])(?:k?wh?p?|watts?)\b", re.I)
_PRICES_ARE_IN = re.compile(
    r"\b(?:prices?|amounts?|figures)\b[^.]{0,20}?\bin (.{1,25})|currency:? (.{1,25})", re.I
)
_BULLET = re.compile(r"^(?:\d{1,3}[.)]|[-•*]) ")
_WITH_TAX = re.compile(
    r"\b(inc|incl|including|inclusive|with)\b.*\b(vat|tax)|\b(vat|tax) (inc|included)", re.I
)


@dataclass(frozen=True)
class PriceRow:
    line: int
    sheet: str
    model: str
    price: Decimal | None  # None only where there is a cost
    cost: Decimal | None
    currency: str  # of the price, where the cell, heading or row names one
    cost_currency: str
    maker: str
    category: str
    cells: Mapping[str, str]  # every filled cell, by its heading as written
    _table: Table = field(repr=False, compare=False)

    def number(self, heading: str, unit: str = "") -> float:
        """Another of this row's cells in `unit`. Raises ValueError, or a Question about the whole column."""
        column = next(column for column in self._table.columns if column.heading == heading)
        return read_number(self.cells[heading], unit, decimal=self._table.decimal(column)).value


@dataclass(frozen=True)
class Rejected:
    line: int
    sheet: str
    model: str
    reason: str


@dataclass(frozen=True)
class PriceList:
    rows: tuple[PriceRow, ...]
    rejected: tuple[Rejected, ...]
    columns: Mapping[str, str]  # the heading taken for each meaning


def read_prices(source: bytes | str, dialogue: Dialogue) -> PriceList:
    """Reads every sheet that has models and prices, unless the answer "sheet" names one."""
    tables = read_tables(source, dialogue, _meaning)
    if dialogue.given("sheet"):
        sheets = {table.sheet: table.sheet for table in tables}
        sheet = dialogue.choose(Question("sheet", "Which sheet should be read?", sheets))
        tables = [table for table in tables if table.sheet == sheet]
    usable = [(table, columns) for table in tables if (columns := _columns(table, alone=len(tables) == 1))]
    if not usable:
        raise ReadError(
            "A price list needs a column headed Model and one headed Price. "
            f"The headings found were {listed(quoted(column.label) for column in tables[0].columns)}."
        )
    if left := [table.sheet for table in tables if all(table is not used for used, _ in usable)]:
        dialogue.remark(f"No prices were found on {listed(map(quoted, left))}.")
    if sum(len(table) for table, _ in usable) > MAX_PRICE_ROWS:
        raise ReadError(f"A price list may have up to {MAX_PRICE_ROWS:,} rows. Split it in two.")
    found = list(_without_repeats([row for table, columns in usable for row in _rows(table, columns)]))
    return PriceList(
        tuple(row for row in found if isinstance(row, PriceRow)),
        tuple(row for row in found if isinstance(row, Rejected)),
        {meaning: column.label for meaning, column in usable[0][1].items()},
    )


def _match(heading: str) -> tuple[str, int] | None:
    every = words_of(re.sub(r"[(\[].*?[)\]]", " ", heading))
    words = " ".join(word for word in every if word not in CURRENCIES and word not in ("in", "000"))
    if every and not words and every != ("#",) and every != ("n",):
        return "price", 3  # a currency alone
    fits = (
        (meaning, rank)
        for meaning in ("cost", *_HEADINGS)
        for rank, pattern in enumerate(_HEADINGS[meaning])
        if re.fullmatch(pattern, words)
    )
    found = next(fits, None)
    return ("price", 9) if found and found[0] == "price" and _PER_WATT.search(heading) else found


def _meaning(heading: str) -> str | None:
    meaning = (_match(heading) or (None,))[0]
    return None if meaning == "size" else meaning  # it differs from one section of a list to the next


def _columns(table: Table, *, alone: bool) -> dict[str, Column]:
    """The column for each meaning; none at all where the table is no price list."""
    ranked: dict[str, list[tuple[int, Column]]] = defaultdict(list)
    for column in table.columns:
        if (match := _match(column.heading)) and (column.sample or match[0] == "price"):
            ranked[match[0]].append((match[1], column))
    columns = {meaning: min(found, key=lambda pair: pair[0])[1] for meaning, found in ranked.items()}
    figures = [column for column in table.columns if column.is_numeric]
    words = [column for column in table.columns if column.sample and not column.is_numeric]
    if alone and "model" not in columns and len(words) == 1:
        columns["model"] = words[0]
    if "model" not in columns:
        return {}
    if "price" not in columns and "cost" in columns:
        columns["price"] = columns.pop("cost")
        table.dialogue.note(f"{quoted(columns['price'].label)} was read as the price.")
    rivals = [column for rank, column in ranked["price"] if rank <= min(r for r, _ in ranked["price"])]
    if not rivals and "price" in columns:
        rivals = [columns["price"]]
    if not rivals and not (alone and figures):
        return {}
    choices = {column.label: column for column in (*rivals, *figures) if column is not columns["model"]}
    if not choices:
        return {}
    sure = len(rivals) == 1 or (not rivals and len(table.columns) == 2 and not figures[0].heading)
    question = Question("column", "Which column holds the price?", {label: label for label in choices})
    columns["price"] = choices[table.dialogue.choose(question, next(iter(choices)) if sure else "")]
    if _PER_WATT.search(columns["price"].heading):
        raise ReadError(
            f"{quoted(columns['price'].label)} is a price for each watt. Give the price of one part."
        )
    if any(map(_WITH_TAX.search, (columns["price"].heading, *table.titles))):
        table.dialogue.note(f"{quoted(columns['price'].label)} includes tax. Catalog prices are before tax.")
    return columns


def _rows(table: Table, columns: Mapping[str, Column]) -> Iterator[PriceRow | Rejected]:
    decimals = {
        name: table.decimal(columns[name], whole=not _SCALES[1e6].search(columns[name].heading))
        for name in ("price", "cost")
        if name in columns
    }
    said = " ".join("".join(found) for title in table.titles for found in _PRICES_ARE_IN.findall(title))
    scales = {name: _scale(columns[name], said, table.dialogue) for name in decimals}
    titled_currency = next((CURRENCIES[word] for word in words_of(said) if word in CURRENCIES), "")
    named = Counter(columns["model"].cells.tolist())
    cells_of = {column: column.cells.tolist() for column in table.columns}
    for at, line in enumerate(table.lines.tolist()):
        text = defaultdict(str, {name: " ".join(cells_of[c][at].split()) for name, c in columns.items()})
        if named[text["model"]] > 1 and text["size"]:  # as "Mono panel", once for each size
            text["model"] += f" {text['size']}"
        text["model"] = _BULLET.sub("", text["model"])
        cells = {c.heading: cells[at] for c, cells in reversed(cells_of.items()) if c.heading and cells[at]}
        try:
            if is_blank(text["model"]) or not match_key(text["model"]):
                raise ValueError("There is no model name.")
            if len(text["model"]) > _MAX_NAME_LENGTH:
                raise ValueError(f"The name is longer than {_MAX_NAME_LENGTH} letters.")
            money = {
                name: _money(text[name], columns[name], decimals[name], scales[name]) for name in decimals
            }
            (price, currency), (cost, cost_currency) = money["price"], money.get("cost", (None, ""))
            if price is None and cost is None:
                raise ValueError("There is no price.")
        except ValueError as error:
            yield Rejected(line, table.sheet, text["model"][:_MAX_NAME_LENGTH], str(error))
            continue
        currency = currency or CURRENCIES.get(text["currency"].lower(), text["currency"].upper()[:10])
        currency = currency or titled_currency
        yield PriceRow(
            line, table.sheet, text["model"], price, cost, currency, cost_currency,
            text["maker"], text["category"], dict(reversed(cells.items())), table,
        )  # fmt: skip


def _scale(column: Column, titles: str, dialogue: Dialogue) -> float:
    """1,000 under a heading or title such as "Price (₦'000)"."""
    for scale, pattern in _SCALES.items():
        if pattern.search(column.heading) or pattern.search(titles):
            dialogue.note(
                f"The figures in {quoted(column.label)} were multiplied by {scale:,.0f}, as it says."
            )
            return scale
    return 1


def _money(text: str, column: Column, decimal: str, scale: float) -> tuple[Decimal | None, str]:
    if is_blank(text):
        return None, ""
    text = re.sub(r"(?<=\d{3}):00$", "", text)  # naira and kobo
    number = read_number(text, "money", decimal=decimal)
    if number.currency and column.currency and not same_currency(number.currency, column.currency):
        raise ValueError(f"{quoted(text)} is in {number.currency}, but the column is in {column.currency}.")
    written = split_number(text)
    value = number.value * (1 if written and re.match("[kmb]|thousand", written.unit, re.I) else scale)
    if not 0 <= value < _MAX_PRICE:
        raise ValueError(f"{quoted(text)} is {'below zero' if value < 0 else 'too large'}.")
    return Decimal(f"{value:.15g}").quantize(
        Decimal("0.01"), ROUND_HALF_UP
    ), column.currency or number.currency


def _without_repeats(rows: list[PriceRow | Rejected]) -> Iterator[PriceRow | Rejected]:
    """A model listed twice counts once; at two prices, neither can be trusted."""
    same: dict[tuple[str, str], list[PriceRow]] = defaultdict(list)
    for row in rows:
        if isinstance(row, PriceRow):
            same[match_key(row.maker), match_key(row.model)].append(row)
    differ = {key for key, twins in same.items() if len({(row.price, row.cost) for row in twins}) > 1}
    for row in rows:
        if isinstance(row, Rejected):
            yield row
            continue
        key = match_key(row.maker), match_key(row.model)
        first = same[key][0]
        if key in differ:
            other = same[key][1] if row is first else first
            reason = f"The model is also on line {other.line}, and the prices differ."
            yield Rejected(row.line, row.sheet, row.model, reason)
        elif row is first:
            yield row
        else:
            yield Rejected(row.line, row.sheet, row.model, f"It repeats line {first.line}.")
