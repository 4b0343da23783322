"""The company's logo, redrawn small enough to go in every PDF. Only its pixels are kept."""

import io
from typing import IO, Any

MAX_UPLOAD_BYTES = 10_000_000
_MAX_PIXELS = 40_000_000
_MAX_STORED_BYTES = 40_000
_SIZE = (600, 240)  # 50 mm wide at 300 dots an inch


def prepared(file: IO[bytes]) -> tuple[bytes, str]:
    """The picture and its media type. Raises ValueError with a message for the user."""
    from PIL import Image, ImageFile, ImageOps

    ImageFile.LOAD_TRUNCATED_IMAGES = False  # importing WeasyPrint turns it on for the whole process
    try:
        with Image.open(file, formats=("PNG", "JPEG", "WEBP", "GIF")) as opened:
            if opened.width * opened.height > _MAX_PIXELS:
                raise Image.DecompressionBombError
            picture = ImageOps.exif_transpose(opened).convert("RGBA")
    except Image.DecompressionBombError:
        raise ValueError(f"The picture has over {_MAX_PIXELS // 10**6} million pixels. Shrink it.") from None
    except (OSError, SyntaxError, ValueError):
        raise ValueError("This is not a picture that can be read. Save it as PNG or JPEG.") from None
    picture.thumbnail(_SIZE, Image.Resampling.LANCZOS)
    for candidate in (picture, picture.quantize(256)):
        if len(data := _saved(candidate, format="PNG", optimize=True)) <= _MAX_STORED_BYTES:
            return data, "image/png"
    on_paper = Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture).convert("RGB")
    for quality in (85, 60, 35, 15):
        if len(data := _saved(on_paper, format="JPEG", quality=quality)) <= _MAX_STORED_BYTES:
            break
    return data, "image/jpeg"


def _saved(picture: Any, **options: Any) -> bytes:
    file = io.BytesIO()
    picture.info = {}
    picture.save(file, **options)
    return file.getvalue()
