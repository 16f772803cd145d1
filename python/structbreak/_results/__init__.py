"""The parts that results share."""
