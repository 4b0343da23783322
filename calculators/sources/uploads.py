"""Load profiles and weather that users uploaded, named as "upload:TOKEN"."""

from functools import partial

from calculators.engine.climate.site import Site
from calculators.engine.power.loads import LoadProfile
from calculators.engine.schema import Input
from calculators.models.upload import REFERENCE_PREFIX, Upload
from calculators.sources import Source


def _find(kind: str, model: type[Input], name: str) -> Input:
    upload = Upload.objects.filter(kind=kind, token=name.strip().removeprefix(REFERENCE_PREFIX)).first()
    if upload is None:
        raise LookupError("That uploaded file is no longer kept. Upload it again.")
    upload.note_used()
    return model.model_validate_json(upload.content)


def _private(text: str, most: int) -> list[str]:
    """One user's uploads are never offered to another."""
    return []


SOURCES = {
    "profile": Source(partial(_find, Upload.Kind.PROFILE, LoadProfile), _private),
    "weather": Source(partial(_find, Upload.Kind.WEATHER, Site), _private),
}
