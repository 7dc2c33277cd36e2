"""One module for each kind of file that a corpus may hold. registry.py lists them."""
