"""Loads, parts, dispatch, wiring and the design search."""
