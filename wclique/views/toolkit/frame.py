"""A picture as a browser gets it, and the script that makes it answer the pointer."""

import json
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from wclique.views.toolkit.picture import Picture

POINTING_SCRIPT = Path(__file__).with_name("pointing.js").read_text(encoding="utf-8")
POINTING_STYLE = Path(__file__).with_name("pointing.css").read_text(encoding="utf-8")


class Frame(NamedTuple):
    png: bytes
    alt: str
    regions: str  # as JSON
    scale: float  # the PNG's pixels for each of the picture's


def frame_of(picture: Picture, scale: float = 1) -> Frame:
    regions = json.dumps(_for_browser(picture), ensure_ascii=False, separators=(",", ":"))
    return Frame(picture.png(scale), picture.alt, regions, scale)


def _for_browser(picture: Picture) -> list[dict[str, Any]]:
    """A box is left, top, width and height, as shares of the picture, so that any size of it fits."""
    regions = picture.regions
    boxes = np.array([region.box for region in regions], float).reshape(-1, 2, 2)
    for axes in picture.axes:
        own = np.array([region.axes is axes for region in regions], np.bool_)
        pixels = axes.transData.transform(boxes[own].reshape(-1, 2))
        boxes[own] = pixels.clip(axes.bbox.min, axes.bbox.max).reshape(-1, 2, 2)
    low = boxes.min(axis=1) / picture.bbox.size
    high = boxes.max(axis=1) / picture.bbox.size
    shares = np.column_stack((low[:, 0], 1 - high[:, 1], high - low)).round(4).tolist()
    return [
        {
            "box": box,
            "round": region.round,
            "text": region.text,
            "standsFor": region.stands_for,
            "lights": list(region.lights),
            "action": list(region.action),
        }
        for region, box in zip(regions, shares, strict=True)
    ]
