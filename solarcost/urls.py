from django.contrib import admin
from django.http import HttpResponseNotFound
from django.urls import include, path

from solarcost import errors, first_admin

urlpatterns = [
    # Django's "view on site" would give any staff account the private link of any study or quotation.
    path("admin/r/<path:rest>", lambda request, rest: HttpResponseNotFound()),
    path("admin/", admin.site.urls),
    path("setup/<token>/", first_admin.page, name="first-admin"),
    path("", include("calculators.urls")),
]

handler400 = errors.bad_request
handler403 = errors.forbidden
handler404 = errors.not_found
handler500 = errors.server_error
