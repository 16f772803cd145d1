"""Tests and dates for structural breaks that stay honest under serial correlation."""

from . import datasets, designs, distributions
from ._base import moved as _moved
from ._base.errors import InputError
from ._batch.rejection_rate import rejection_rate
from ._batch.rejection_result import RejectionRateResult
from ._batch.screen import screen
from ._core import __version__
from ._embedding import get_cmake_dir, get_include
from ._methods.adf_gls import AdfGlsResult, adf_gls
from ._methods.cointegration_break import CointegrationBreakResult, cointegration_break
from ._methods.common_trend_break import (
    CommonTrendBreakResult,
    CommonTrendTestResult,
    common_trend_break,
)
from ._methods.end_of_sample import EndOfSampleResult, end_of_sample
from ._methods.find_changes import FindChangesResult, find_changes
from ._methods.fluctuation import FluctuationResult, fluctuation, recursive_residuals
from ._methods.long_run_variance import LongRunVarianceResult, long_run_variance
from ._methods.mean_shift import MeanShiftResult, mean_shift
from ._methods.monitor import load_monitor, monitor
from ._methods.multiple_breaks import MultipleBreaksResult, multiple_breaks
from ._methods.panel_breaks import PanelBreaksResult, panel_breaks
from ._methods.panel_constancy import PanelConstancyResult, panel_constancy
from ._methods.persistence_change import PersistenceChangeResult, persistence_change
from ._methods.regression_break import KnownDatesResult, RegressionBreakResult, regression_break
from ._methods.trend_break import TrendBreakResult, trend_break
from ._methods.unit_root import UnitRootResult, unit_root
from ._methods.variance_break import VarianceBreakResult, variance_break
from ._reader import read_data
from ._report import ReportResult, report
from ._results.breaks import DateInterval
from ._results.monitor_state import MonitorResult
from ._results.unit_dates import TrendBreakInterval, UnitDatesResult

__all__ = [
    "AdfGlsResult",
    "CointegrationBreakResult",
    "CommonTrendBreakResult",
    "CommonTrendTestResult",
    "DateInterval",
    "EndOfSampleResult",
    "FindChangesResult",
    "FluctuationResult",
    "InputError",
    "KnownDatesResult",
    "LongRunVarianceResult",
    "MeanShiftResult",
    "MonitorResult",
    "MultipleBreaksResult",
    "PanelBreaksResult",
    "PanelConstancyResult",
    "PersistenceChangeResult",
    "RegressionBreakResult",
    "RejectionRateResult",
    "ReportResult",
    "TrendBreakInterval",
    "TrendBreakResult",
    "UnitDatesResult",
    "UnitRootResult",
    "VarianceBreakResult",
    "__version__",
    "adf_gls",
    "cointegration_break",
    "common_trend_break",
    "datasets",
    "designs",
    "distributions",
    "end_of_sample",
    "find_changes",
    "fluctuation",
    "get_cmake_dir",
    "get_include",
    "load_monitor",
    "long_run_variance",
    "mean_shift",
    "monitor",
    "multiple_breaks",
    "panel_breaks",
    "panel_constancy",
    "persistence_change",
    "read_data",
    "recursive_residuals",
    "regression_break",
    "rejection_rate",
    "report",
    "screen",
    "trend_break",
    "unit_root",
    "variance_break",
]

_moved.publish(__name__)
_moved.enter_old_names()
