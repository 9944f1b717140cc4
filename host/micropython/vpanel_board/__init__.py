"""A board for the Unix port of MicroPython, with the panel on its pins and buses."""
