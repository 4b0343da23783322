"""Validation failures in plain words, each with the path of its field."""

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from calculators.engine.power.loads import Load
from calculators.engine.schema import Input, InputError
from calculators.fields import Spec, join, spec_at

MISSING = "This is needed."
_ADD_A_LOAD, _ADD_A_ROW = "Add a load.", "Add at least one."

_BOUNDS = {
    "greater_than": ("gt", "more than"),
    "greater_than_equal": ("ge", "at least"),
    "less_than": ("lt", "less than"),
    "less_than_equal": ("le", "at most"),
}
_WORDS = {
    "missing": MISSING,
    "extra_forbidden": "This is not an input here. Check its spelling.",
    "finite_number": "Give an ordinary number.",
    "float_parsing": "Give a number.",
    "float_type": "Give a number.",
    "int_from_float": "Give a whole number.",
    "int_parsing": "Give a whole number.",
    "int_parsing_size": "That number is too large.",
    "int_type": "Give a whole number.",
    "model_type": "Give an object with named fields.",
    "string_pattern_mismatch": "That is not written the way this field needs.",
    "string_too_long": "Use at most {max_length} characters.",
    "string_too_short": "This cannot be empty.",
    "string_type": "Give text.",
    "too_long": "Give at most {max_length}.",
    "too_short": "Give at least {min_length}.",
    "tuple_type": "Give a list.",
}


def explain(model: type[Input], failure: ValidationError, *, percentages: bool) -> list[InputError]:
    """With `percentages`, bounds on fractions are told as a form shows them."""
    details = failure.errors(include_url=False, include_input=False)
    paths = [".".join(map(str, detail["loc"])) for detail in details]
    errors = []
    for path, detail in zip(paths, details, strict=True):
        cause = detail.get("ctx", {}).get("error")
        if isinstance(cause, InputError):
            errors.append(InputError(join(path, cause.path).rstrip("."), cause.message))
        # A list is also called too short when its only fault is a bad row.
        elif detail["type"] != "too_short" or not any(other.startswith(f"{path}.") for other in paths):
            errors.append(InputError(path, _words(detail, spec_at(model, path), percentages)))
    return errors


def _words(detail: ErrorDetails, spec: Spec | None, percentages: bool) -> str:
    context = detail.get("ctx", {})
    if "error" in context and detail["type"] == "value_error":
        return str(context["error"])
    if detail["type"] in _BOUNDS:
        key, relation = _BOUNDS[detail["type"]]
        if spec is not None and spec.is_percent and percentages:
            return f"Must be {relation} {100 * context[key]:g} %."
        if not isinstance(context[key], int | float):
            return f"Must be {relation} {context[key]}."
        hint = ", as a fraction" if spec is not None and spec.is_percent else ""
        return f"Must be {relation} {context[key]:,.15g}{hint}."
    no_rows = detail["type"] in ("missing", "too_short") and spec is not None and spec.shape == "rows"
    if spec is not None and no_rows and spec.min_length <= 1:
        return _ADD_A_LOAD if issubclass(spec.model, Load) else _ADD_A_ROW
    if detail["type"] in _WORDS:
        return _WORDS[detail["type"]].format(**context)
    return f"{detail['msg']}."
