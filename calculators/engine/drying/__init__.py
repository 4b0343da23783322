"""Drying load, air collector and life-cycle savings."""
