"""Sailing her better: autotune, the better-or-worse meter, the search and the best angles."""
