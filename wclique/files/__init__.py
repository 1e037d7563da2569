"""Reading and writing graph files. `reading.py` picks a reader from the table in `formats.py`."""
