"""Turns the user's data into arrays and labels."""
