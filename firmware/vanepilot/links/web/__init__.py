"""The cockpit, served by the board itself."""
