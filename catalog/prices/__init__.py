"""Keeping prices current: lists in and out, changes in bulk, and undoing them."""
