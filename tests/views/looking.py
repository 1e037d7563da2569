"""What a reader sees of a picture."""

from itertools import combinations

from matplotlib.figure import Figure
from matplotlib.transforms import Affine2D, Bbox

from wclique.views.toolkit.lettering import Renderer


def drawn_texts(picture):
    """Each text that a reader sees, with the box of its ink, its clipping, and the size of its type in pixels."""
    boxes = []

    class Recorder(Renderer):
        def draw_text(self, gc, x, y, s, prop, angle, ismath=False, mtext=None):
            width, height, descent = self.get_text_width_height_descent(s, prop, ismath)
            place = Affine2D().rotate_deg(angle).translate(x, self.height - y)
            if s.strip():
                boxes.append(
                    (
                        s,
                        place.transform_bbox(Bbox.from_bounds(0, -descent, width, height)),
                        gc.get_clip_rectangle(),
                        self.points_to_pixels(prop.get_size()),
                    )
                )

    picture.draw(Recorder(*picture.canvas.get_width_height(), picture.dpi))
    return boxes


def faults_of(picture):
    drawn = drawn_texts(picture)
    # Half a pixel is lost in rounding.
    texts = [(text, box.padded(-0.5), clip or picture.bbox) for text, box, clip, _ in drawn]
    faults = [
        f"clipped: {text!r}"
        for text, box, clip in texts
        if any(frame.count_contains(box.corners()) < 4 for frame in (clip, picture.bbox))
    ]
    for (first, one, _), (second, other, _) in combinations(texts, 2):
        if one.overlaps(other):
            faults.append(f"overlapping: {first!r} and {second!r}")
    return faults + [f"small: {text!r}" for text, _, _, pixels in drawn if pixels < 16]


def assert_presentable(picture):
    assert isinstance(picture, Figure) and picture.alt and picture.png().startswith(b"\x89PNG")
    faults = faults_of(picture)
    assert not faults, f"{faults} in {picture!r}"


def texts_of(picture):
    return [text for text, *_ in drawn_texts(picture)]


def assert_simple(picture):
    assert_presentable(picture)
    assert 1 <= len(picture.boxes) <= 2 and len(picture.axes) <= len(picture.boxes), picture
    assert all(len(legend.get_texts()) <= 4 for legend in picture.legends), picture
