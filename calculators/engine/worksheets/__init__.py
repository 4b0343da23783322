"""The hand methods, with their working."""
