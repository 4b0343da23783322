"""Forms drawn from the input models."""
