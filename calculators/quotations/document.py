"""What one revision of a quotation says. It is stored as JSON, and the client's page reads nothing else."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from typing import Literal, Self

from calculators.engine.schema import Result
from calculators.models.quotation import reference

Group = Literal["equipment", "materials", "labour", "other", "discount"]
GROUP_WORDS: dict[Group, str] = {
    "equipment": "Equipment",
    "materials": "Materials",
    "labour": "Labour",
    "other": "Other items",
    "discount": "Discount",
}


class Client(Result):
    name: str = ""
    phone: str = ""
    email: str = ""
    address: str = ""


class Seller(Result):
    name: str
    address: str
    phone: str
    whatsapp: str
    email: str
    website: str
    registration_number: str
    tax_name: str
    tax_number: str
    bank_name: str
    account_name: str
    account_number: str
    workmanship_warranty_months: int
    terms: str


class Item(Result):
    """One line of the price. amount = net + tax."""

    group: Group
    role: str
    name: str
    quantity: Decimal
    unit: str = ""
    unit_price: Decimal
    net: Decimal
    tax_rate: float
    tax: Decimal
    amount: Decimal
    warranty_years: float = 0
    price_date: date | None = None
    price_is_sample: bool = False
    ratings_are_typical: bool = False

    @property
    def key(self) -> str:
        """The same from one revision to the next."""
        return f"{self.role}:{self.name}"


class Stage(Result):
    name: str
    share: float
    amount: Decimal


class Highlight(Result):
    label: str
    value: str
    note: str = ""


class Summary(Result):
    """In the words in which it was first told."""

    system: str
    place: str
    promise: str
    runs: tuple[str, ...]
    highlights: tuple[Highlight, ...]
    savings: str
    range: str
    ranges: tuple[str, ...]  # what the range rests on
    plan: str
    cautions: tuple[str, ...]
    departures: tuple[str, ...]  # assumptions that are not the installer's usual ones


def total_of(items: Iterable[Item]) -> Decimal:
    return sum((item.amount for item in items), Decimal(0))


class Document(Result):
    number: str
    revision: int
    issued_on: date
    valid_until: date
    currency: str
    client: Client
    seller: Seller
    summary: Summary
    items: tuple[Item, ...]
    stages: tuple[Stage, ...]
    note: str = ""

    @property
    def reference(self) -> str:
        return reference(self.number, self.revision)

    @property
    def total(self) -> Decimal:
        return total_of(self.items)

    @property
    def is_indicative(self) -> bool:
        return any(item.price_is_sample for item in self.items)

    def without_client(self) -> Self:
        """Less all that could point to a person: who, where, their appliances, and what staff typed."""
        summary = self.summary.model_copy(update={"place": "", "runs": (), "cautions": ()})
        items = tuple(
            item.model_copy(update={"name": "Added item"}) if item.group == "other" else item
            for item in self.items
        )
        return self.model_copy(update={"client": Client(), "note": "", "summary": summary, "items": items})
