"""A weather file as the site of one study."""

from pydantic import ValidationError

from calculators.engine.climate.site import Site
from calculators.messages import explain
from catalog.readers.errors import Dialogue, ReadError
from catalog.readers.weather import read_weather


def read_site(data: bytes, dialogue: Dialogue) -> tuple[Site, str]:
    """The site, and the name of the file's format."""
    found = read_weather(data, dialogue)
    dialogue.remark(found.source)
    try:
        return Site.model_validate(found.values()), found.format
    except ValidationError as failure:
        error = explain(Site, failure, percentages=True)[0]
        field = Site.model_fields.get(error.path.partition(".")[0])
        raise ReadError(f"{field.title}: {error.message}" if field else error.message) from None
