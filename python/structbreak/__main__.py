"""Runs the command line as ``python -m structbreak``."""

import sys

from ._cli import main

sys.exit(main())
