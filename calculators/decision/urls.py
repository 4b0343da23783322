from django.urls import path

from calculators.decision import views

urlpatterns = [
    path("", views.page, name="decision"),
    path("report.pdf", views.report, name="decision-report"),
    path("<slug:token>/", views.decide, name="decide"),
]
