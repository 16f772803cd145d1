"""Bai and Perron (2003): a sample of the critical values, and the real interest rate."""

from collections.abc import Iterator

import structbreak as sb
from benchmarks.replication import Cell, Table, quantile_error

PAPER_DRAWS = 10_000
DRAWS = 5000
HALF_A_DIGIT = 0.005
# 5% points at trim 0.15, by the law, the number of breaking terms and the number of breaks.
POINTS = {
    ("sup_f", 1, 1): 8.58,
    ("sup_f", 1, 2): 7.22,
    ("sup_f", 1, 5): 3.91,
    ("ud_max", 1, 5): 8.88,
    ("wd_max", 1, 5): 9.91,
    ("sequential_f", 1, 1): 10.13,
    ("sequential_f", 1, 4): 12.25,
    ("sup_f", 2, 1): 11.47,
    ("sup_f", 2, 3): 8.36,
    ("ud_max", 2, 5): 11.70,
    ("sup_f", 5, 1): 18.23,
    ("wd_max", 2, 5): 12.81,
}
STATISTICS = {
    "supF(1)": 57.91,
    "supF(2)": 43.01,
    "supF(3)": 33.22,
    "supF(4)": 24.77,
    "supF(5)": 18.33,
    "supF(2|1)": 33.93,
    "supF(3|2)": 14.72,
    "supF(4|3)": 0.03,
}


def critical_values(quick: bool) -> Iterator[Cell]:
    """Twelve of their 5% points at trim 0.15, for 1, 2 and 5 breaking terms and 1,000 steps. Our
    laws for one break and for one more break are exact, and the others have 5,000 replications
    (theirs: 10,000). Gaps are relative.
    """
    draws = 300 if quick else DRAWS
    for (name, df, breaks), value in POINTS.items():
        exact = name == "sequential_f" or breaks == 1
        options = {} if exact else {"replications": draws}
        law = getattr(sb.distributions, name)(df, breaks, nobs=1000, **options)
        error = quantile_error(law, 0.05, PAPER_DRAWS, *options.values())
        yield Cell(f"`{name}({df}, {breaks})`", value, law.critical_value(0.05), error)


def real_interest_rate(quick: bool) -> Iterator[Cell]:
    """The test statistics for the US real interest rate. Nothing is simulated, so the last column
    counts the figures that do not round to the printed ones, and a third of that margin stands in
    for the standard error. The known gap is supF(3), a [misprint](#misprints-in-the-papers).
    """
    result = sb.multiple_breaks(sb.datasets.load("realint"), select="bic", pvalue="none")
    for name, value in STATISTICS.items():
        label, ours = name.replace("|", "\\|"), result.tests.statistic[name]
        yield Cell(label, value, ours, HALF_A_DIGIT / 3, known_gap=name == "supF(3)")


TABLES = [
    Table(
        "bai-perron-critical-values",
        "Bai and Perron (2003), critical values",
        critical_values,
        relative=True,
    ),
    Table("bai-perron-table-1", "Bai and Perron (2003), Table I", real_interest_rate),
]
