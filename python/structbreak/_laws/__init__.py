"""Null laws and local power."""
