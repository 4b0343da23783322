from django.urls import path, re_path

from calculators.uploads import views

urlpatterns = [
    re_path(r"^appliances\.(?P<extension>csv|xlsx)$", views.blank_list, name="upload-template"),
    path("<slug:name>/<path>/", views.page, name="upload"),
]
