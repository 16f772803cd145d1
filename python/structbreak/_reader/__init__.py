"""Reading data files as people download and save them."""

from .names import find_name
from .read import read_data

__all__ = ["find_name", "read_data"]
