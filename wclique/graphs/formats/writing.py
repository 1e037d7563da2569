from wclique.files.writing import replace_file, replacing

__all__ = ["replace_file", "replacing"]
