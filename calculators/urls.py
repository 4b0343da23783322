from django.urls import include, path, re_path
from django.views.generic import RedirectView

from calculators import registry
from calculators.views import calculator, site, study

urlpatterns = [
    path("", RedirectView.as_view(url="/system/", http_method_names=["get", "head"]), name="home"),
    path("calculators/", site.index, name="calculators"),
    re_path(rf"^(?P<name>{'|'.join(registry.NAMES)})/$", calculator.page, name="calculator"),
    path("study/<slug:token>/", study.page, name="study"),
    path("study/<slug:token>/<slug:stem>.<slug:extension>", study.file, name="study-file"),
    path("suggest/<slug:kind>/", site.suggestions, name="suggest"),
    path("chart/<token>.svg", site.chart, name="chart"),
    path("decision/", include("calculators.decision.urls")),
    path("upload/", include("calculators.uploads.urls")),
    path("", include("calculators.quotations.urls")),
    path("api/", include("calculators.api.urls")),
]
