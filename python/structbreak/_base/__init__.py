"""Errors, labels and the way into the core."""
