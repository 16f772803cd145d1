"""Tests and dates for structural breaks that stay honest under serial correlation."""

from . import datasets, designs, distributions
from ._adf_gls import AdfGlsResult, adf_gls
from ._break_result import DateInterval
from ._common_trend_break import common_trend_break
from ._core import __version__
from ._embedding import get_cmake_dir, get_include
from ._errors import InputError
from ._fluctuation import FluctuationResult, fluctuation, recursive_residuals
from ._long_run_variance import LongRunVarianceResult, long_run_variance
from ._mean_shift import MeanShiftResult, mean_shift
from ._multiple_breaks import multiple_breaks
from ._multiple_breaks_result import MultipleBreaksResult
from ._panel_constancy import panel_constancy
from ._panel_constancy_result import PanelConstancyResult
from ._persistence_change import persistence_change
from ._persistence_result import PersistenceChangeResult
from ._reader import read_data
from ._regression_break import RegressionBreakResult, regression_break
from ._rejection_rate import rejection_rate
from ._rejection_result import RejectionRateResult
from ._report import ReportResult, report
from ._screen import screen
from ._trend_break_result import CommonTrendBreakResult, TrendBreakInterval

__all__ = [
    "AdfGlsResult",
    "CommonTrendBreakResult",
    "DateInterval",
    "FluctuationResult",
    "InputError",
    "LongRunVarianceResult",
    "MeanShiftResult",
    "MultipleBreaksResult",
    "PanelConstancyResult",
    "PersistenceChangeResult",
    "RegressionBreakResult",
    "RejectionRateResult",
    "ReportResult",
    "TrendBreakInterval",
    "__version__",
    "adf_gls",
    "common_trend_break",
    "datasets",
    "designs",
    "distributions",
    "fluctuation",
    "get_cmake_dir",
    "get_include",
    "long_run_variance",
    "mean_shift",
    "multiple_breaks",
    "panel_constancy",
    "persistence_change",
    "read_data",
    "recursive_residuals",
    "regression_break",
    "rejection_rate",
    "report",
    "screen",
]
