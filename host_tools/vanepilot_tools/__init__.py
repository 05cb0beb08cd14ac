"""Tools that run on a computer: the simulator, reports and the command line."""
