"""Choosing real parts: what fits, how it is wired, what it costs, and the search for the best."""
