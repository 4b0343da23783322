"""From monthly means to an hourly year, and on to the plane of an array."""
