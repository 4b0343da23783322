"""What the OpenAPI document says of each calculator."""

from functools import cache

from calculators import examples, registry, service
from calculators.api.request_schemas import object_schema
from calculators.registry import Json

_REFERENCE = "#/components/schemas/"


def _type_name(calculator_name: str) -> str:
    return calculator_name.title().replace("-", "")


@cache
def _result_schemas(name: str) -> Json:
    """Named after their calculator, since two may each have a model of one name."""
    prefix = _type_name(name)
    template = f"{_REFERENCE}{prefix}.{{model}}"
    schema = registry.get(name).result_model.model_json_schema(mode="serialization", ref_template=template)
    parts = {f"{prefix}.{model}": part for model, part in schema.pop("$defs", {}).items()}
    return {f"{prefix}Result": schema, **parts}


def describe_calculator(document: Json, path: str, name: str) -> None:
    calculator, prefix = registry.get(name), _type_name(name)
    request = object_schema(calculator.input_model, service.defaults(calculator, {}))
    document["components"]["schemas"] |= {f"{prefix}Request": request, **_result_schemas(name)}
    shipped = {example: {"value": examples.load(name, example)} for example in examples.ids(name)}
    body = {"schema": {"$ref": f"{_REFERENCE}{prefix}Request"}, "examples": shipped}
    operation = document["paths"][path]["post"]
    operation |= {
        "summary": calculator.title,
        "description": calculator.question,
        "requestBody": {"required": True, "content": {"application/json": body}},
    }
    result = {"application/json": {"schema": {"$ref": f"{_REFERENCE}{prefix}Result"}}}
    operation["responses"][200] = {"description": "The result", "content": result}
