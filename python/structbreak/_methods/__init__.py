"""A module for each public method, with its result. None imports another."""
