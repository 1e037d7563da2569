"""`wclique export`."""

from argparse import Namespace
from pathlib import Path

from wclique._base.outputs import require_ours
from wclique._base.resources import format_bytes
from wclique.commands.arguments import chosen_settings, read_graph
from wclique.errors import InputError
from wclique.files.writing import replace_file, replacing
from wclique.search.result import Result
from wclique.search.solve import solve
from wclique.views.search import page, search_tree


def export_page(arguments: Namespace) -> None:
    out = Path(arguments.out).expanduser()
    animated = out.suffix.lower() == ".gif"
    window = arguments.window
    try:
        require_ours(out, search_tree.MARK if animated else page.MARK.encode(), "a page or an animation")
        if out.suffix.lower() not in (".html", ".htm", ".gif"):
            raise InputError(f"the name must end in .html for a page, or in .gif for an animation, not {out.name}")
        if window and window.isdecimal():
            window = int(window)
        settings = chosen_settings(arguments, {"trace": True, "window": window, "time_limit": arguments.time_limit})
        result = solve(read_graph(arguments, arguments.file), **settings)
        contents = _write_animation(out, result) if animated else _write_page(out, result)
    except OSError as error:
        raise InputError(f"cannot write {out}: {error.strerror or error}") from None
    print(f"{out}: {contents}")


def _write_page(out: Path, result: Result) -> str:
    text = page.page(result)
    replace_file(out, iter([text]))
    steps = text.count('{"image": ')
    return f"{steps} events (a page holds at most {page.MAX_STEPS}), {format_bytes(len(text.encode()))}"


def _write_animation(out: Path, result: Result) -> str:
    gif = search_tree.animation(result)
    with replacing(out) as stream:
        stream.write(gif)
    ending = "" if result.stopped == "finished" else f", up to the {result.stopped}"
    return f"an animation of the search{ending}, {format_bytes(len(gif))}"
