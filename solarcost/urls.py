from django.contrib import admin
from django.urls import include, path

from solarcost import first_admin

urlpatterns = [
    path("admin/", admin.site.urls),
    path("setup/<token>/", first_admin.page, name="first-admin"),
    path("", include("calculators.urls")),
]
