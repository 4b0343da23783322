"""One module per calculator: its registry entry, its form and how its result is told."""
