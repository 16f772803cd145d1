"""Monitors and the end-of-sample test, by their definitions."""

import math

import numpy as np


def with_constant(x, nobs):
    return np.column_stack([np.ones(nobs), *([] if x is None else [x])])


def _errors(y, x, history):
    design = with_constant(x, len(y))
    return design, y - design @ np.linalg.lstsq(design[:history], y[:history], rcond=None)[0]


def page_path(y, x, history, scale):
    sums = np.r_[0, _errors(y, x, history)[1][history:].cumsum()]
    furthest = [np.abs(sums[k] - sums[: k + 1]).max() for k in range(1, len(sums))]
    return np.array(furthest) / (scale * math.sqrt(history))


def page_shape(y, x, history):
    """The boundary over its constant."""
    design, shape = with_constant(x, len(y)), []
    inverse = np.linalg.inv(design[:history].T @ design[:history])
    for k in range(1, len(y) - history + 1):
        t, total = k / history, design[history : history + k].sum(axis=0)
        widening = math.sqrt((k + total @ inverse @ total) / (k + k * t))
        shape.append((1 + t) * (t / (1 + t)) ** 0.25 * widening)
    return np.array(shape)


def break_index(y, x, history, alarm_index):
    errors = _errors(y, x, history)[1][history:alarm_index]
    return history + np.argmax(
        [errors[j:].sum() ** 2 / len(errors[j:]) for j in range(len(errors))]
    )


def end_of_sample(y, x, last):
    """The statistic, and those of the earlier stretches."""
    design, errors = _errors(y, x, len(y))
    earlier = len(y) - last
    runs = np.array([errors[j : j + last] for j in range(earlier + 1)])
    whitening = np.linalg.inv(np.linalg.cholesky(runs.T @ runs / len(runs)))

    def value(start, fitted_rows):
        slopes = np.linalg.lstsq(design[fitted_rows], y[fitted_rows], rcond=None)[0]
        rows = slice(start, start + last)
        misses, terms = whitening @ (y - design @ slopes)[rows], whitening @ design[rows]
        if last > design.shape[1]:
            misses = terms @ np.linalg.lstsq(terms, misses, rcond=None)[0]
        return misses @ misses

    left_out = math.ceil(last / 2)
    others = [value(j, np.r_[:j, j + left_out : earlier]) for j in range(earlier - last + 1)]
    return value(earlier, slice(None)), np.array(others)
