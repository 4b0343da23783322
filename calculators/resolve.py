"""A request becomes a whole input: the installer's defaults are filled in and catalog names looked up."""

from typing import Any

from calculators.engine.schema import MAX_TEXT_LENGTH, Input, InputError
from calculators.fields import Spec, join, specs
from calculators.sources import source

CATALOG_KEY = "catalog"
_MAX_NAME_LENGTH = 400
# Facts about the catalog's price, which say nothing of a price typed over it.
_PRICE_FACTS = ("price_date", "price_is_sample")


def catalog_name(value: Any) -> Any:
    """The entry that a value names, alone or beside overrides; None where it names none."""
    if isinstance(value, dict):
        return value.get(CATALOG_KEY)
    return value if isinstance(value, str) else None


class Resolver:
    """Leaves whatever it does not recognise as it is, for validation to refuse."""

    def __init__(self, *, catalog_money: bool) -> None:
        self.catalog_money = catalog_money  # false where the study is in another currency than the catalog
        self.errors: list[InputError] = []

    def resolve(self, model: type[Input], request: Any, defaults: Any, path: str = "") -> Any:
        if not isinstance(request, dict):
            return request
        defaults = defaults if isinstance(defaults, dict) else {}
        whole = dict(request)
        for name, spec in specs(model).items():
            default = defaults.get(name)
            if name in request:
                whole[name] = self._field(spec, request[name], default, join(path, name))
            elif self._applies(spec, default):
                given = {} if spec.shape == "group" else default
                whole[name] = self._field(spec, given, default, join(path, name))
        return whole

    def _applies(self, spec: Spec, default: Any) -> bool:
        if default is None or (spec.is_money and not self.catalog_money):
            return False
        # Defaults fill an optional group that was asked for; they do not switch it on.
        switched_off = spec.shape == "group" and not spec.required and spec.default is None
        return not switched_off or catalog_name(default) is not None

    def _field(self, spec: Spec, value: Any, default: Any, path: str) -> Any:
        if spec.shape == "group":
            return self._group(spec.model, value, default, path)
        if spec.shape == "rows" and isinstance(value, list | tuple):
            if spec.max_length is not None and len(value) > spec.max_length:
                self.errors.append(InputError(path, f"At most {spec.max_length:,} can be listed."))
                return ()
            return [self._group(spec.model, row, None, join(path, i)) for i, row in enumerate(value)]
        return value

    def _group(self, model: type[Input], value: Any, default: Any, path: str) -> Any:
        if not model.catalog_kind or not isinstance(value, str | dict):
            return self.resolve(model, value, default, path)
        typed = {} if isinstance(value, str) else {k: v for k, v in value.items() if k != CATALOG_KEY}
        name = catalog_name(value)
        stands_alone = typed and all(key in typed for key, spec in specs(model).items() if spec.required)
        if name is None and not stands_alone:
            name = catalog_name(default)
        if name is None:
            return self.resolve(model, typed, None if catalog_name(default) else default, path)
        try:
            if not isinstance(name, str) or not name.isprintable() or len(name) > _MAX_NAME_LENGTH:
                raise LookupError("Give the name of a catalog entry.")
            found = source(model.catalog_kind).find(name)
        except LookupError as error:
            self.errors.append(InputError(path, str(error.args[0])))
            return None
        if type(found) is model and not typed and self.catalog_money:
            return found
        return self._overlay(model, found, self.resolve(model, typed, None, path), path)

    def _overlay(self, model: type[Input], found: Input, typed: dict[str, Any], path: str) -> dict[str, Any]:
        values = {name: getattr(found, name) for name in specs(model) if hasattr(found, name)}
        for name, spec in specs(model).items():
            if spec.is_money and values.get(name) and name not in typed and not self.catalog_money:
                message = "The catalog's figure is in another currency. Type it in this study's currency."
                self.errors.append(InputError(join(path, name), message))
        if any(specs(model)[name].is_money for name in typed if name in specs(model)):
            values = {name: value for name, value in values.items() if name not in _PRICE_FACTS}
        # A changed figure must not pass for the maker's or the catalog's.
        if "name" in values and any(values.get(name) != typed[name] for name in typed):
            values["name"] = f"{values['name'][: MAX_TEXT_LENGTH - 11]} (adjusted)"
        return values | typed
