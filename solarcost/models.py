"""What the servers of one site must agree on. Neither table is part of a backup."""

import math
import time

from django.db import models
from django.db.models.functions import Greatest

# So that rounding cannot refuse the last request of a burst.
_ROUNDING_S = 0.001


class Allowance(models.Model):
    """One client's use of one rate limit: a bucket that each request fills a little, and time empties."""

    key = models.CharField(max_length=50, primary_key=True)
    empty_at_s = models.FloatField()  # Unix time

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.key

    @classmethod
    def spend(cls, key: str, limit: int, window_s: float) -> int:
        """Count one request and return 0; or, where there is no room, the seconds until there is."""
        step_s = window_s / limit
        while True:
            now_s = time.time()
            fullest_s = now_s + window_s - step_s + _ROUNDING_S
            # One statement both checks and counts, so workers that race cannot overspend.
            with_room = cls.objects.filter(key=key, empty_at_s__lte=fullest_s)
            if with_room.update(empty_at_s=Greatest("empty_at_s", now_s) + step_s):
                return 0
            held = cls.objects.get_or_create(key=key, defaults={"empty_at_s": 0})[0]
            if held.empty_at_s > fullest_s:
                return math.ceil(held.empty_at_s - fullest_s)


class SharedKey(models.Model):
    """The generated secret key, for servers that share a database but no data folder."""

    secret = models.CharField(max_length=200)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return "secret key"
