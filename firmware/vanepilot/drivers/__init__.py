"""One device a file. Each is imported only when it is fitted."""
