"""JSON Schema for a request, which is less than a whole input.

A catalog name may stand for an object, and what the installer has a default for may be left out. This
mirrors `calculators.resolve`.
"""

from functools import cache
from typing import Any

from calculators.api.lookups import KINDS
from calculators.engine.schema import Input
from calculators.fields import Spec, specs
from calculators.registry import Json
from calculators.resolve import CATALOG_KEY, catalog_name

_FORM_HINTS = ("x-choices", "x-widget", "x-folded")


def _inlined(node: Any, definitions: Json) -> Any:
    if isinstance(node, list):
        return [_inlined(item, definitions) for item in node]
    if not isinstance(node, dict):
        return node
    target = definitions[node["$ref"].rpartition("/")[2]] if "$ref" in node else {}
    return {key: _inlined(value, definitions) for key, value in (target | node).items() if key != "$ref"}


@cache
def _declared(model: type[Input]) -> Json:
    """pydantic's schema for each field."""
    schema = model.model_json_schema()
    return dict(_inlined(schema["properties"], schema.get("$defs", {})))


def object_schema(model: type[Input], defaults: Any = None) -> Json:
    """`defaults` are the installer's, in the shape of the input."""
    if catalog_name(defaults) or not isinstance(defaults, dict):
        named, defaults = catalog_name(defaults), {}
    else:
        named = None
    properties, required = {}, []
    for name, spec in specs(model).items():
        default = defaults.get(name)
        properties[name] = _field(spec, _declared(model)[name], default)
        # A group that has defaults is started empty, so it is needed only if something in it is.
        filled = default is not None and not (spec.shape == "group" and _is_needed(properties[name], default))
        if spec.required and not filled:
            required.append(name)
    schema: Json = {"type": "object", "properties": properties, "additionalProperties": False}
    if not model.catalog_kind:
        return schema | ({"required": required} if required else {})
    where = f"A name from `/api/v1/catalog/{model.catalog_kind}`."
    name_schema = {"type": "string"} | ({"description": where} if model.catalog_kind in KINDS else {})
    properties = {CATALOG_KEY: name_schema | {"title": "Catalog entry to start from"}, **properties}
    schema |= {"title": "Typed in, or a catalog entry with changes", "properties": properties}
    if required and not named:
        schema["anyOf"] = [{"required": [CATALOG_KEY]}, {"required": required}]
    return {"anyOf": [name_schema | {"title": "Catalog name"}, schema]}


def _is_needed(group: Json, default: Any) -> bool:
    return not catalog_name(default) and any("required" in way for way in group.get("anyOf", [group]))


def _field(spec: Spec, declared: Json, default: Any) -> Json:
    schema = {key: value for key, value in declared.items() if key not in _FORM_HINTS}
    if spec.nested:
        shape = object_schema(spec.model, default if spec.shape == "group" else None)
        if spec.shape == "rows":
            limits = {"minItems": spec.min_length, "maxItems": spec.max_length}
            shape = {"type": "array", "items": shape, **{key: n for key, n in limits.items() if n}}
        if {"type": "null"} in declared.get("anyOf", ()):
            shape = {"anyOf": [*shape.get("anyOf", [shape]), {"type": "null"}]}
        schema = shape | {"title": spec.label}
    words = [spec.help, _unit_words(spec)]
    if default is not None and not isinstance(default, dict):
        words.append("Left out, it is the installer's.")
        schema.pop("default", None)
        if isinstance(default, str | int | float):
            schema["default"] = default
        if spec.is_money:
            words.append("That holds only in the installer's currency.")
    schema.pop("description", None)
    return schema | ({"description": " ".join(filter(None, words))} if any(words) else {})


def _unit_words(spec: Spec) -> str:
    if spec.is_percent:
        return "A fraction: 0.1 is 10 %."
    return f"Unit: {spec.unit}." if spec.unit else ""
