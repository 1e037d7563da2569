"""A search as it grows, in an animated GIF."""

import io

import numpy as np
from PIL import Image

from wclique.errors import InputError
from wclique.search.replay import nodes_of_step, part_of
from wclique.search.result import Result
from wclique.views.search.tree.large import icicle_picture
from wclique.views.toolkit.traces import tree_of

MARK = b"wclique animation"  # in the file's comment, by which `wclique export` knows that it may replace the file
_FRAMES = 40
_FRAME_MILLISECONDS = 150
_LAST_MILLISECONDS = 3000
_COLORS = 128


def animation(result: Result) -> bytes:
    """The icicle of a traced search, or of its window, growing from left to right, as the bytes of a GIF file."""
    trace = tree_of(result)
    if trace.window is not None and (step := nodes_of_step(trace, trace.window)):
        result = part_of(result, step)
    nodes = tree_of(result).shape.nodes
    if not nodes:
        raise InputError("this search has no nodes, so there is nothing to animate")
    stops = np.unique(np.linspace(nodes.start + 1, nodes.stop, _FRAMES).round().astype(int)).tolist()
    frames = [Image.open(io.BytesIO(icicle_picture(result, stop).png())).convert("RGB") for stop in stops]
    colors = frames[-1].quantize(_COLORS, Image.Quantize.FASTOCTREE)  # the same in all frames, or they would flicker
    first, *others = (frame.quantize(palette=colors, dither=Image.Dither.NONE) for frame in frames)
    durations = [_FRAME_MILLISECONDS] * len(others) + [_LAST_MILLISECONDS]
    stream = io.BytesIO()
    first.save(stream, "GIF", save_all=True, append_images=others, duration=durations, loop=0, comment=MARK)
    return stream.getvalue()
