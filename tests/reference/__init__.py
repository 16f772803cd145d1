"""The methods as their formulas read, in NumPy: slow, literal and independent of the core."""
