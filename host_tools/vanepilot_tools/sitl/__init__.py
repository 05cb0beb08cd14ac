"""The real firmware under MicroPython on this computer, wired to a simulated boat."""
