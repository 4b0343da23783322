"""The routes under /api/v1/."""

import json
from importlib.metadata import version
from typing import Any

from django.conf import settings
from django.core.exceptions import RequestDataTooBig
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.urls import path, re_path
from django.views.decorators.csrf import csrf_exempt
from django.views.generic import RedirectView
from ninja import NinjaAPI, Swagger
from ninja.errors import ValidationError

from calculators import registry, service
from calculators.api import lookups
from calculators.api.errors import Refusal, refusal
from calculators.api.openapi import describe_calculator
from calculators.engine.schema import InputError

_ABOUT = """\
Each calculator takes its input as JSON and answers with the result that `solarcost calc` prints. Nothing is
stored. Rates and shares are fractions: 0.1 is 10 %. Where a town, a part or a crop is wanted, give its
name in the catalog, or the whole object, or `{"catalog": NAME}` with the figures to change. Rules that join
several fields are not in the schemas; a request that breaks one gets 422 and the field's name.
"""


class _Docs(Swagger):
    template = "api/docs.html"


class _Api(NinjaAPI):
    def get_openapi_schema(self, **options: Any) -> Any:
        """Drawn up when asked for: calculators load on first use, and the installer's defaults change."""
        document = super().get_openapi_schema(**options)
        for route, operations in document["paths"].items():
            if "post" in operations:
                describe_calculator(document, route, route.rpartition("/")[2])
        return document


api = _Api(
    title="SolarCost API",
    version=version("solarcost"),
    description=_ABOUT,
    urls_namespace="api",
    docs=_Docs({"validatorUrl": None, "defaultModelsExpandDepth": -1}),
)


@api.exception_handler(service.Invalid)
def _invalid(request: HttpRequest, invalid: service.Invalid) -> HttpResponse:
    return refusal(422, invalid.errors)


@api.exception_handler(ValidationError)
def _bad_query(request: HttpRequest, failure: ValidationError) -> HttpResponse:
    return refusal(422, (InputError(str(error["loc"][-1]), f"{error['msg']}.") for error in failure.errors))


def _add_calculator(name: str) -> None:
    def calculate(request: HttpRequest) -> HttpResponse:
        try:
            asked = json.loads(request.body)
        except RequestDataTooBig:
            limit_mb = (settings.DATA_UPLOAD_MAX_MEMORY_SIZE or 0) / 1e6
            return refusal(413, [InputError("", f"The request is larger than {limit_mb:.1f} MB.")])
        except (ValueError, RecursionError) as error:
            return refusal(400, [InputError("", f"The request is not JSON: {error}")])
        return JsonResponse(service.calculate(registry.get(name), asked).result.model_dump(mode="json"))

    api.post(
        f"/{name}",
        response=dict.fromkeys((400, 413, 422, 429), Refusal),
        operation_id=name.replace("-", "_"),
        url_name=name,
        tags=["Calculators"],
    )(calculate)


@csrf_exempt
def _unknown(request: HttpRequest) -> HttpResponse:
    words = f"There is no such address. The calculators are {', '.join(registry.NAMES)}; see /api/v1/docs."
    return refusal(404, [InputError("", words)])


for _name in registry.NAMES:
    _add_calculator(_name)
api.add_router("/catalog", lookups.router)

urlpatterns = [
    re_path(r"^(?:v1/)?$", RedirectView.as_view(pattern_name="api:openapi-view")),
    path("v1/", api.urls),
    re_path("", _unknown),
]
