"""Graphs: the class, its weights and its file formats."""
