"""A real board, over its serial port."""
