# SPDX-License-Identifier: GPL-2.0-only
"""Pictures in files."""
import os
import warnings
from pathlib import Path
from typing import Iterator

from PIL import Image, ImageOps

from .panel import PanelError
from .pixels import Size

# These tell their size before they are decoded, and need no other program.
FORMATS = ("PNG", "JPEG", "GIF", "BMP", "PPM", "WEBP", "TIFF")
MOST_PIXELS = 32_000_000
# As in browsers, a frame with next to no time of its own gets a tenth of a second.
SHORTEST_MS, USUAL_MS = 20, 100


def _frames(path: Path, size: Size) -> Iterator[tuple[Image.Image, float]]:
    Image.init()
    with Image.open(path, formats=[name for name in FORMATS if name in Image.OPEN]) as image:
        while True:
            if image.width * image.height > MOST_PIXELS:
                raise Image.DecompressionBombError
            image.draft("L", (2 * max(size),) * 2)
            frame, pause = ImageOps.exif_transpose(image), image.info.get("duration", 0)
            yield frame, (pause if pause >= SHORTEST_MS else USUAL_MS) / 1000
            if "duration" not in image.info:
                return
            try:
                image.seek(image.tell() + 1)
            except EOFError:
                return


def frames(path: Path, size: Size) -> Iterator[tuple[Image.Image, float]]:
    """Each with its seconds. The size is a hint that lets a JPEG be decoded small."""
    warnings.simplefilter("error", Image.DecompressionBombWarning)
    try:
        yield from _frames(path, size)
    except (Image.DecompressionBombError, Image.DecompressionBombWarning):
        raise PanelError(f"{path} has more than {MOST_PIXELS:,} pixels: scale it down") from None
    except Image.UnidentifiedImageError:
        raise PanelError(f"{path} is no picture of these kinds: {', '.join(FORMATS)}") from None
    except (OSError, ValueError, SyntaxError, IndexError) as error:
        cause = getattr(error, "strerror", None)
        raise PanelError(f"{path}: {cause}" if cause else f"{path} is damaged ({error})") from None


def save(image: Image.Image, path: Path) -> None:
    """The panel may show a secret, so the file is its owner's alone."""
    with open(os.open(path, os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o600), "wb") as file:
        if path.is_file():
            os.fchmod(file.fileno(), 0o600)
        image.save(file, "PNG")
