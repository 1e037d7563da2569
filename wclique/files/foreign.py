"""Formats that are known but not read. They are refused by name, so that no other reader makes a graph of them."""

import re

from wclique.errors import InputError
from wclique.files.source import Source

_IN_GEPHI = "open it in Gephi and export it as GraphML"
# For each: its name, its suffixes, how its lines begin, and a way to convert it.
_FOREIGN = [
    ("an HTML page", "", r"(<\?xml[^>]*>\s*)?<(!doctype html|html)", "download the raw file instead"),
    ("a Git LFS pointer", "", "version https://git-lfs", "fetch the file with `git lfs pull`"),
    (
        "Graphviz DOT",
        ".dot .gv",
        r'(//.*\n|/\*[\s\S]*?\*/\s*)*(strict\s+)?(di)?graph\b\s*("[^"]*"|[^\s{]+)?\s*\{(?![\'}])',
        "convert it with gv2gml",
    ),
    ("GDF, the format of GUESS", ".gdf", r'"?(node|edge)def>', _IN_GEPHI),
    (
        "an .lg file of labeled graphs",
        ".lg",
        r"t[\s,;|]+(#[\s,;|]*\S*|[0-9]+[\s,;|]+[0-9]+)[^\n]*\nv[\s,;|]|v\s+0\s+\S+\nv\s+1\s+[a-z]",
        "keep the `e U V` of one graph, without the labels, as a .clq file",
    ),
    ("UCINET DL", ".dl", r"dl[\s,]+(n|nr|nm|format)\s*=", _IN_GEPHI),
    ("Tulip's TLP", ".tlp", r"\(tlp\b", _IN_GEPHI),
    ("Netdraw's VNA", ".vna", r"\*(node|tie) (data|properties)", _IN_GEPHI),
    ("LEDA", "", r"leda\.graph\b", "convert it with networkx's read_leda and write_graphml"),
    ("digraph6", ".d6", r">>digraph6<<|&[?-~]+\n", "make it undirected with nauty's underlyingg"),
    ("RDF", "", r"@prefix\s|<\w+:\S+>\s+<\w+:\S+>\s.*\.\n", "save the subjects and objects as a table"),
    (
        "XML other than GraphML and GEXF",
        "",
        r"(?![\s\S]*<(\w+:)?(graphml|gexf)[\s/>])(<(\?xml|!--|!doctype)|<[\w:]+(\s+[\w:]+=[^>]*)?>\s*<)",
        "export the graph as GraphML",
    ),
]


def refuse_foreign(source: Source) -> None:
    for name, suffixes, opening, advice in _FOREIGN:
        if source.suffix in suffixes.split() or source.opens_with(opening):
            raise _refusal(name, advice)
    if source.suffix == ".tgf" or _is_tgf(source):
        raise _refusal("TGF, the Trivial Graph Format", "keep only the lines below its `#`, as a .txt file")
    if source.suffix == ".lad" or _is_lad(source):
        raise _refusal("LAD", "drop its first line, and write `0:`, `1:`, ... in place of the counts, in a .txt file")


def _refusal(name: str, advice: str) -> InputError:
    return InputError(f"this is {name}, which wclique does not read; {advice}")


def _words(text: str) -> list[list[str]]:
    return [re.split(r"[\s,;|]+", line.strip()) for line in text.split("\n") if line.strip() and line[0] not in "#%"]


def _is_tgf(source: Source) -> bool:
    """Vertices, a line with only #, and edges between those vertices."""
    if b"\n#" not in source.utf8 or not (gap := re.search(rb"\n#[ \t,;|]*\n", source.utf8)):
        return False
    ids = [words[0] for words in _words(source.utf8[: gap.start()].decode())]
    ends = {end for words in _words(source.utf8[gap.end() :].decode()) for end in words[:2]}
    return bool(ends) and len(set(ids)) == len(ids) and ends <= set(ids)


def _is_lad(source: Source) -> bool:
    """The number of vertices, and for each a line with its degree and its neighbors."""
    if not source.opens_with(r"[0-9]{1,9}\n[0-9]"):
        return False
    lists = _words(source.head)[1:]
    return all(words[0] == str(len(words) - 1) for words in lists) and any(len(words) != 2 for words in lists)
