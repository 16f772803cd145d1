"""Tests and dates for structural breaks that stay honest under serial correlation."""

from . import datasets, distributions
from ._adf_gls import AdfGlsResult, adf_gls
from ._break_result import DateInterval
from ._core import __version__
from ._embedding import get_cmake_dir, get_include
from ._errors import InputError
from ._fluctuation import FluctuationResult, fluctuation, recursive_residuals
from ._long_run_variance import LongRunVarianceResult, long_run_variance
from ._mean_shift import MeanShiftResult, mean_shift
from ._multiple_breaks import multiple_breaks
from ._multiple_breaks_result import MultipleBreaksResult
from ._persistence_change import persistence_change
from ._persistence_result import PersistenceChangeResult
from ._regression_break import RegressionBreakResult, regression_break

__all__ = [
    "AdfGlsResult",
    "DateInterval",
    "FluctuationResult",
    "InputError",
    "LongRunVarianceResult",
    "MeanShiftResult",
    "MultipleBreaksResult",
    "PersistenceChangeResult",
    "RegressionBreakResult",
    "__version__",
    "adf_gls",
    "datasets",
    "distributions",
    "fluctuation",
    "get_cmake_dir",
    "get_include",
    "long_run_variance",
    "mean_shift",
    "multiple_breaks",
    "persistence_change",
    "recursive_residuals",
    "regression_break",
]
