"""A file for each method of the papers. Start with otclique.py."""
