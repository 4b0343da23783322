"""The one-time page that creates the first administrator. There is never a default password."""

from datetime import timedelta

from django.conf import settings
from django.contrib.auth import login
from django.contrib.auth.forms import BaseUserCreationForm
from django.contrib.auth.models import User
from django.core import signing
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

_SALT = "first administrator"
_LINK_LIFE = timedelta(days=1)


def is_needed() -> bool:
    return not User.objects.filter(is_superuser=True).exists()


def link() -> str:
    return reverse("first-admin", args=[signing.TimestampSigner(salt=_SALT).sign("admin")])


@never_cache
@require_http_methods(["GET", "POST"])
@transaction.atomic
def page(request: HttpRequest, token: str) -> HttpResponse:
    try:
        signing.TimestampSigner(salt=_SALT).unsign(token, max_age=_LINK_LIFE)
    except signing.BadSignature:
        raise Http404 from None
    if not is_needed():
        raise Http404
    form: BaseUserCreationForm[User] = BaseUserCreationForm(request.POST or None)
    if form.is_valid():
        form.instance.is_staff = form.instance.is_superuser = True
        login(request, form.save(), backend=settings.AUTHENTICATION_BACKENDS[-1])
        return redirect("admin:index")
    return render(request, "first_admin.html", {"form": form})
