"""A file that staff have uploaded, kept while they answer questions about it or look at its preview."""

from datetime import timedelta
from typing import Any

from django.conf import settings
from django.db import models
from django.utils import timezone

_KEPT_FOR = timedelta(days=1)
_KEPT_FOR_EACH_USER = 5


class FileDraft(models.Model):
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    uploaded_at = models.DateTimeField(default=timezone.now)
    name = models.CharField(max_length=120)
    data = models.BinaryField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.name

    @classmethod
    def keep(cls, user: Any, file: Any) -> "FileDraft":
        """Store an uploaded file, and drop those that were abandoned."""
        draft = cls.objects.create(user=user, name=file.name[-120:], data=file.read())
        surplus = cls.objects.filter(user=user).order_by("-pk").values_list("pk", flat=True)
        cls.objects.filter(
            models.Q(uploaded_at__lt=timezone.now() - _KEPT_FOR)
            | models.Q(pk__in=list(surplus[_KEPT_FOR_EACH_USER:]))
        ).delete()
        return draft
