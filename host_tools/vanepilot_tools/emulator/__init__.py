"""The firmware on an emulated RP2040, and register-level models of what is wired to it."""
