"""Files as people save them, up to their text or their cells. `reading.py` is the way in."""
