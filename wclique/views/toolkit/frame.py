"""A picture as a browser gets it, and the script that makes it answer the pointer."""

import json
from pathlib import Path
from typing import NamedTuple

from wclique.views.toolkit.picture import Picture
from wclique.views.toolkit.regions import for_browser

POINTING_SCRIPT = Path(__file__).with_name("pointing.js").read_text(encoding="utf-8")
POINTING_STYLE = Path(__file__).with_name("pointing.css").read_text(encoding="utf-8")


class Frame(NamedTuple):
    png: bytes
    alt: str
    regions: str  # as JSON
    scale: float  # the PNG's pixels for each of the picture's


def frame_of(picture: Picture, scale: float = 1) -> Frame:
    png = picture.png(scale)  # first, since drawing settles the limits of the axes
    regions = json.dumps(for_browser(picture, picture.parts.regions), ensure_ascii=False, separators=(",", ":"))
    return Frame(png, picture.alt, regions, scale)
