"""The document against the service it describes. schemathesis calls our WSGI application in this process."""

import hypothesis
import jsonschema_rs
import pytest
import schemathesis
from django.core.signals import request_finished, request_started
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import response_schema_conformance, status_code_conformance

from calculators import examples, registry
from catalog.models import DryerCost

pytestmark = pytest.mark.usefixtures("starter")

DRYER = {"crop": "Maize", "tonnes_per_month": 5, "months": [9], "location": "Kano", "fuel": "Diesel"}
CROP = {"initial_moisture": 0.3, "final_moisture": 0.15, "safe_temp_c": 58}
CASES_AN_OPERATION = 10


@pytest.fixture
def document(client):
    return client.get("/api/v1/openapi.json").json()


def validator(document, name, part):
    operation = document["paths"][f"/api/v1/{name}"]["post"]
    body = operation["requestBody"] if part == "request" else operation["responses"]["200"]
    schema = body["content"]["application/json"]["schema"] | {"components": document["components"]}
    return jsonschema_rs.Draft202012Validator(schema)


def test_every_example_and_a_result_of_each_calculator_fit_their_schemas(client, document):
    schemathesis.openapi.from_dict(document).validate()
    for name in registry.NAMES:
        requests = [examples.load(name, example) for example in examples.ids(name)]
        for request in requests:
            validator(document, name, "request").validate(request)
        response = client.post(f"/api/v1/{name}", requests[-1], content_type="application/json")
        validator(document, name, "result").validate(response.json())


@pytest.mark.parametrize(
    ("changes", "accepted"),
    [
        ({}, True),
        ({"crop": CROP}, True),
        ({"crop": {"catalog": "Maize", "safe_temp_c": 50}}, True),
        ({"crop": {"safe_temp_c": 50}}, False),
        ({"crop": None}, False),
        ({"backup_fuel": None}, True),
        ({"collector": {"cover": {"thickness_mm": 3}}}, True),  # the installer's usual cover, changed
        ({"costs": {"upkeep_share": 0.05}}, True),
        ({"costs": {"upkeep_share": 5}}, False),
        ({"compare_with": ["Jos"] * 6}, False),
        ({"drying": {"load_basis": "magic"}}, False),
        ({"tons": 5}, False),
    ],
)
def test_the_schema_and_the_service_agree(client, document, changes, accepted):
    response = client.post("/api/v1/dryer", DRYER | changes, content_type="application/json")
    assert validator(document, "dryer", "request").is_valid(DRYER | changes) is accepted
    assert response.status_code == (200 if accepted else 422)


def test_what_is_needed_follows_the_installers_defaults(client, document):
    request = document["components"]["schemas"]["DryerRequest"]
    fixed = DryerCost.objects.get(item="fixed")
    assert request["required"] == ["crop", "location", "fuel"]
    assert request["properties"]["costs"]["properties"]["fixed"]["default"] == fixed.price
    DryerCost.objects.filter(pk=fixed.pk).delete()
    request = client.get("/api/v1/openapi.json").json()["components"]["schemas"]["DryerRequest"]
    assert (request["required"][-1], request["properties"]["costs"]["required"]) == ("costs", ["fixed"])


@pytest.fixture
def application(document):
    """The end of a request would close the connection that holds this test's transaction.

    It comes after `document`, because Django's test client connects these signals again.
    """
    signals = request_started, request_finished
    for signal in signals:
        signal.disconnect(close_old_connections)
    yield get_wsgi_application()
    for signal in signals:
        signal.connect(close_old_connections)


def without_long_lists(node):
    """A year of hours is too large for Hypothesis to draw; the calculators' own tests give those."""
    if isinstance(node, dict):
        return (
            {"type": "null"}
            if node.get("minItems", 0) > 100
            else {k: without_long_lists(v) for k, v in node.items()}
        )
    return [without_long_lists(item) for item in node] if isinstance(node, list) else node


def test_schemathesis_finds_no_server_error(application, document):
    schema = schemathesis.openapi.from_dict(without_long_lists(document))
    schema.app = application
    checks = not_a_server_error, status_code_conformance, response_schema_conformance
    statuses = set()
    for operation in (found.ok() for found in schema.get_all_operations()):
        ways = [operation.as_strategy(generation_mode=mode) for mode in schemathesis.GenerationMode]

        @hypothesis.settings(
            max_examples=CASES_AN_OPERATION,
            suppress_health_check=list(hypothesis.HealthCheck),
            phases=[hypothesis.Phase.generate],
        )
        @hypothesis.given(hypothesis.strategies.one_of(ways))
        def call(case):
            statuses.add(
                case.call_and_validate(headers={"Accept-Encoding": "identity"}, checks=checks).status_code
            )

        call()
    assert {200, 422} <= statuses
