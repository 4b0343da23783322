"""Sizing, simulation and economics. No Django and no I/O: inputs in, results out."""
