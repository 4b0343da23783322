"""The JSON API: every calculator of the registry, and read-only look-ups in the catalog."""
