"""Readers for what people type and the files they bring."""
