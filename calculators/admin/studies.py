"""Saved studies: a list to open them from. They are frozen, so there is nothing to edit."""

from typing import Any

from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.db.models.fields.json import KT
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect

from calculators.models.study import Study


@admin.register(Study)
class StudyAdmin(admin.ModelAdmin):
    list_display = ("created", "calculator", "place", "system", "last_opened")
    list_filter = ("calculator",)
    search_fields = ("=token", "place_name")
    ordering = ("-created",)
    list_per_page = 50

    def get_queryset(self, request: HttpRequest) -> QuerySet[Study]:
        studies = super().get_queryset(request).defer("request", "inputs", "result")
        return studies.annotate(
            place_name=KT("inputs__location__name"), system_summary=KT("result__recommended__summary")
        )

    @admin.display(description="Place")
    def place(self, study: Any) -> str | None:
        return study.place_name

    @admin.display(description="System")
    def system(self, study: Any) -> str | None:
        return study.system_summary

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        hint = "Search by town, or by the last part of a study's link."
        return super().changelist_view(
            request, {"title": "Saved studies", "hint": hint, **(extra_context or {})}
        )

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **options: Any) -> HttpResponse:
        if not self.has_view_permission(request):
            raise PermissionDenied
        study = self.get_object(request, object_id)
        if study is None:
            raise Http404
        return redirect(study)
