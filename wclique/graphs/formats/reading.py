from wclique.files.reading import WEIGHT_RULES, read, reading_of

__all__ = ["WEIGHT_RULES", "read", "reading_of"]
