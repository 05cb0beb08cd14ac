"""The live cockpit page, for a simulated boat or a board."""
