"""What runs a method many times."""
