"""The buttons that change a form's shape. Each takes the typed fields and returns them changed."""

from calculators.engine.power.loads import Load
from calculators.engine.schema import Input
from calculators.fields import Spec, join, trail
from calculators.forms.values import Fields, branch, nest, row_numbers, to_fields
from calculators.sources import company


def spec_named(model: type[Input], path: str) -> Spec | None:
    """The field that a whole path names, with a row number after each list on the way and nowhere else."""
    steps = trail(model, path)
    if len(steps) != len(path.split(".")) or not isinstance(steps[-1], Spec):
        return None
    in_list = [False, *(isinstance(step, Spec) and step.shape == "rows" for step in steps[:-1])]
    return steps[-1] if in_list == [isinstance(step, int) for step in steps] else None


def apply(model: type[Input], fields: Fields, action: str) -> tuple[Fields, str]:
    """Also gives the path of the field or list that changed; "" if the action is none of these."""
    verb, _, target = action.partition(":")
    path, _, argument = target.partition(":")
    owner = path.rpartition(".")[0] if verb == "remove" and path.rpartition(".")[2].isdecimal() else path
    spec = spec_named(model, owner)
    if spec is None:
        return fields, ""
    if verb == "remove":
        return without(fields, path), owner
    if verb == "set" and spec.shape == "choice":
        return fields | {path: argument}, path
    if spec.shape != "rows":
        return fields, ""
    if verb == "preset" and issubclass(spec.model, Load):
        loads = next((preset["loads"] for preset in company.presets() if preset["name"] == argument), None)
        return fields if loads is None else with_rows(without(fields, path), spec, path, loads), path
    if verb == "add":
        wanted = fields.get(f"pick:{path}") if issubclass(spec.model, Load) else None
        listed = [load for load in company.appliances() if load["name"] == wanted] if wanted else []
        return with_rows(fields, spec, path, listed[:1] or [{}]), path
    return fields, ""


def without(fields: Fields, path: str) -> Fields:
    return {name: text for name, text in fields.items() if not f"{name}.".startswith(f"{path}.")}


def with_rows(fields: Fields, spec: Spec, path: str, rows: list[dict]) -> Fields:
    """Rows keep their numbers, so that what is being typed in one stays with it."""
    node = nest(fields)
    for step in path.split("."):
        node = branch(node.get(step))
    first = max(row_numbers(node), default=-1) + 1
    for number, row in enumerate(rows, first):
        fields = fields | to_fields(spec.model, row, join(path, number)) | {join(path, number): ""}
    return fields
