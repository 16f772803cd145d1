"""The least penalised sum of squares, by a programme that tries every regime."""

import numpy as np


def regime_ssr(y, x=None):
    """Entry (i, j) is for the rows i..j-1."""
    design = np.column_stack([np.ones(len(y)), *([] if x is None else [x])])
    table = np.full((len(y) + 1, len(y) + 1), np.inf)
    for i in range(len(y)):
        if x is None:
            gaps = y[i:] - y[i]
            table[i, i + 1 :] = np.cumsum(gaps**2) - np.cumsum(gaps) ** 2 / np.arange(
                1, len(gaps) + 1
            )
            continue
        for j in range(i + 1, len(y) + 1):
            slopes = np.linalg.lstsq(design[i:j], y[i:j], rcond=None)[0]
            table[i, j] = np.sum((y[i:j] - design[i:j] @ slopes) ** 2)
    return table


def least_cost(table, penalty, min_size):
    least = np.r_[-penalty, np.full(len(table) - 1, np.inf)]
    for end in range(min_size, len(table)):
        starts = slice(end - min_size + 1)
        least[end] = np.min(least[starts] + table[starts, end]) + penalty
    return least[-1]


def cost_of(table, breaks, penalty, min_size):
    edges = np.array([0, *breaks, len(table) - 1])
    assert np.diff(edges).min() >= min_size
    return table[edges[:-1], edges[1:]].sum() + penalty * len(breaks)
