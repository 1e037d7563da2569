"""The compiled loops that several methods share. expand.py is that of OTClique and its ancestors."""
