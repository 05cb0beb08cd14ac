"""The control laws. They touch no hardware, no clock and no file."""
