"""Between a request and a form's fields, which are flat text named by dotted path."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from django.http import QueryDict

from calculators.engine.schema import Input, InputError
from calculators.fields import Spec, choice_key, join, specs
from calculators.resolve import CATALOG_KEY
from catalog.readers.numbers import read_number

Fields = dict[str, str]
Tree = dict[str, Any]

_MAX_PATH_DEPTH = 12


def posted(data: QueryDict) -> Fields:
    return {name: str(data[name]) for name in data if name not in ("action", "csrfmiddlewaretoken")}


def nest(fields: Mapping[str, str]) -> Tree:
    """{"a.0.b": "x"} as {"a": {"0": {"b": "x"}}}."""
    tree: Tree = {}
    for path, text in fields.items():
        *parents, leaf = path.split(".", _MAX_PATH_DEPTH)
        node = tree
        for name in parents:
            if not isinstance(node.get(name), dict):
                node[name] = {}
            node = node[name]
        node.setdefault(leaf, text)
    return tree


def branch(node: Any) -> Tree:
    return node if isinstance(node, dict) else {}


def leaf(node: Any) -> str:
    return node if isinstance(node, str) else ""


def row_numbers(node: Any) -> list[int]:
    return sorted(int(key) for key in branch(node) if key.isascii() and key.isdecimal() and len(key) < 7)


def as_text(spec: Spec, value: Any) -> str:
    """One value as it is typed."""
    if isinstance(value, list | tuple):
        return "; ".join(as_text(spec, item) for item in value)
    if spec.choices or isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else choice_key(value)
    # Decimal moves the point without float noise: 0.07 is 7, not 7.000000000000001.
    exact = Decimal(repr(value)).scaleb(2 if spec.is_percent else 0).normalize()
    return f"{exact:,f}" if spec.is_money and abs(exact) >= 10_000 else f"{exact:f}"


def to_fields(model: type[Input], request: Any, path: str = "") -> Fields:
    if isinstance(request, str):
        return {join(path, CATALOG_KEY): request}
    fields: Fields = {}
    for name, value in branch(request).items():
        here, spec = join(path, name), specs(model).get(name)
        if name == CATALOG_KEY and spec is None:
            fields[here] = str(value)
        elif spec is None or value is None:
            continue
        elif spec.widget == "none":
            fields[here] = json.dumps(value, separators=(",", ":"))
        elif spec.shape == "group":
            fields |= to_fields(spec.model, value, here)
        elif not isinstance(value, list | tuple):
            fields[here] = as_text(spec, value)
        elif spec.shape == "rows":
            for index, row in enumerate(value):
                fields |= to_fields(spec.model, row, join(here, index)) or {join(here, index): ""}
        elif spec.widget == "months":
            fields |= {join(here, month): "on" for month in value}
        elif spec.is_monthly:
            fields |= {join(here, index): as_text(spec, item) for index, item in enumerate(value)}
        else:
            fields[here] = as_text(spec, value)
    return fields


@dataclass
class Reading:
    """What a posted form asks for. A blank field or row asks for nothing."""

    currency: str = ""
    request: dict[str, Any] = field(default_factory=dict)
    errors: list[InputError] = field(default_factory=list)
    assumptions: dict[str, str] = field(default_factory=dict)  # by path, such as how HP became watts
    _rows_on_form: dict[str, str] = field(default_factory=dict)

    def form_path(self, request_path: str) -> str:
        """Blank rows are left out of the request, so its row numbers can differ from the form's."""
        parts = request_path.split(".")
        for length in range(len(parts), 0, -1):
            if row := self._rows_on_form.get(".".join(parts[:length])):
                return ".".join([row, *parts[length:]])
        return request_path

    def _group(self, model: type[Input], tree: Tree, path: str, request_path: str) -> Any:
        values = {}
        for name, spec in specs(model).items():
            if name in tree:
                value = self._field(spec, tree[name], join(path, name), join(request_path, name))
                if value not in (None, [], {}):
                    values[name] = value
        picked = leaf(tree.get(CATALOG_KEY)).strip() if model.catalog_kind else ""
        if picked:
            return {CATALOG_KEY: picked, **values} if values else picked
        return values

    def _field(self, spec: Spec, node: Any, path: str, request_path: str) -> Any:
        if spec.widget == "none":
            return self._json(leaf(node), path)
        if spec.shape == "group":
            return self._group(spec.model, branch(node), path, request_path)
        if spec.shape == "rows":
            rows: list[Any] = []
            for number in row_numbers(node):
                on_form, in_request = join(path, number), join(request_path, len(rows))
                if row := self._group(spec.model, branch(node.get(str(number))), on_form, in_request):
                    self._rows_on_form[in_request] = on_form
                    rows.append(row)
            return rows
        if spec.widget == "months":
            if spec.default and not row_numbers(node):
                self.errors.append(InputError(path, "Tick at least one month."))
            return row_numbers(node)
        if spec.is_monthly:
            return self._monthly(spec, branch(node), path)
        if spec.shape == "list":
            text = leaf(node)
            items = text.split(";" if ";" in text else ",")
            return [self._one(spec, item, path) for item in items if item.strip()]
        return self._one(spec, leaf(node), path)

    def _monthly(self, spec: Spec, tree: Tree, path: str) -> list[Any]:
        texts = [leaf(tree.get(str(month))).strip() for month in range(12)]
        if not any(texts):
            return []
        if not all(texts):
            self.errors.append(InputError(path, "Fill in all twelve months, or none."))
        return [self._one(spec, text, join(path, month)) for month, text in enumerate(texts)]

    def _one(self, spec: Spec, text: str, path: str) -> Any:
        text = text.strip()
        if not text:
            return None
        if spec.choices:
            return spec.choices[text][0] if text in spec.choices else text
        if spec.shape != "number" and spec.holds_text:
            return text
        try:
            number = read_number(text, spec.unit, currency=self.currency)
        except ValueError as error:
            self.errors.append(InputError(path, str(error)))
            return None
        if number.assumption:
            self.assumptions[path] = number.assumption
        value = float(Decimal(repr(number.value)).scaleb(-2)) if spec.is_percent else number.value
        return int(value) if value.is_integer() and abs(value) < 1e15 else value

    def _json(self, text: str, path: str) -> Any:
        try:
            return json.loads(text) if text else None
        except (ValueError, RecursionError):
            self.errors.append(InputError(path, "This part of the page was damaged. Load the page again."))
            return None


def read(model: type[Input], fields: Mapping[str, str], currency: str = "") -> Reading:
    """With `currency`, an amount typed in another one is refused."""
    reading = Reading(currency)
    reading.request = reading._group(model, nest(fields), "", "")
    return reading
