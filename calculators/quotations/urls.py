from django.urls import path

from calculators.quotations import enquiry, views

urlpatterns = [
    path("study/<slug:token>/quote/", enquiry.quote, name="quote"),
    path("quotation/<slug:token>/", views.quotation, name="quotation"),
    path("quotation/<slug:token>/pdf/", views.pdf, name="quotation-pdf"),
    path("quotation/<slug:token>/accept/", views.accept, name="quotation-accept"),
]
