"""Appliance lists, load profiles and weather files that users bring."""
