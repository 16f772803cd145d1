"""False alarms, power and coverage of the defaults, on designs that they all share."""
