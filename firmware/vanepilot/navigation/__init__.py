"""Where she is going."""
