"""What was read from a user's file, kept so that a study can name it."""

import zlib
from datetime import timedelta
from typing import ClassVar

from django.db import models
from django.utils import timezone

from calculators.models.study import new_token

REFERENCE_PREFIX = "upload:"
# Anyone may upload, so what no study has used is kept only briefly and within a total size.
_KEEP_UNUSED = timedelta(days=1)
_MAX_UNUSED_BYTES = 250_000_000
_MAX_UNUSED_COUNT = 2000


class UploadManager(models.Manager["Upload"]):
    def store(self, kind: str, name: str, content: bytes) -> "Upload":
        packed = zlib.compress(content, 1)
        self._make_room(len(packed))
        return self.create(kind=kind, name=name, packed=packed, packed_bytes=len(packed))

    def _make_room(self, needed_bytes: int) -> None:
        unused = self.filter(last_used=None)
        unused.filter(created__lt=timezone.now() - _KEEP_UNUSED).delete()
        for count, (key, size) in enumerate(unused.order_by("-pk").values_list("pk", "packed_bytes"), 1):
            needed_bytes += size
            if needed_bytes > _MAX_UNUSED_BYTES or count >= _MAX_UNUSED_COUNT:
                unused.filter(pk__lte=key).delete()
                break


class Upload(models.Model):
    class Kind(models.TextChoices):
        FILE = "file", "File that is being read"
        PROFILE = "profile", "Load profile"
        WEATHER = "weather", "Weather"

    token = models.CharField(max_length=32, unique=True, default=new_token, editable=False)
    kind = models.CharField(max_length=10, choices=Kind)
    name = models.CharField(max_length=120)
    packed = models.BinaryField(help_text="The file's bytes, or the input as JSON; compressed.")
    packed_bytes = models.PositiveIntegerField()
    created = models.DateTimeField(default=timezone.now)
    last_used = models.DateField(null=True, blank=True, db_index=True)

    objects: ClassVar[UploadManager] = UploadManager()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.name

    @property
    def content(self) -> bytes:
        return zlib.decompress(self.packed)

    @property
    def reference(self) -> str:
        """What a request gives in place of a catalog name."""
        return f"{REFERENCE_PREFIX}{self.token}"

    def note_used(self) -> None:
        if self.last_used != timezone.localdate():
            Upload.objects.filter(pk=self.pk).update(last_used=timezone.localdate())
