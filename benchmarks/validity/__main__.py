"""Measure the tables, write docs/validity.md, and fail if a target is missed."""

import argparse
import os
import sys
import textwrap
from concurrent.futures import Executor, ThreadPoolExecutor

import numpy as np

from benchmarks.simulation import markdown_table, publish
from benchmarks.validity import (
    counting,
    fluctuations,
    follow_ups,
    large_breaks,
    monitors,
    panel_breaks,
    panels,
    penalties,
    regressions,
    reports,
    roots,
    series,
    trends,
    variances,
)
from benchmarks.validity.tables import Table

TOPICS = {
    "series": ("One series", series.tables),
    "counting": ("Counting breaks", counting.tables),
    "penalties": ("Counting by a penalty", penalties.tables),
    "regressions": ("One break in a regression", regressions.tables),
    "fluctuations": ("Fluctuation tests", fluctuations.tables),
    "panels": ("Slopes in a panel", panels.tables),
    "panel_breaks": ("Breaks in a panel's common slopes", panel_breaks.tables),
    "monitors": ("Monitoring, and the end of a sample", monitors.tables),
    "trends": ("Breaks in trend", trends.tables),
    "variances": ("Breaks in variance", variances.tables),
    "roots": ("Unit roots and cointegration", roots.tables),
    "large_breaks": ("Large breaks", large_breaks.tables),
    "follow_ups": ("Known dates, weights and forecasts", follow_ups.tables),
    "reports": ("The report", reports.tables),
    "panel_reports": ("The report on panels", reports.panel_tables),
}
QUICK_SAMPLES = 200


def measured(table: Table, pool: Executor, missed: list[str]) -> list[str]:
    """The table's paragraphs."""
    jobs = {
        name: [[(c, pool.submit(c.rates, name, c.samples)) for c in cells] for cells in columns]
        for name, columns in table.rows.items()
    }
    rows, firsts = [], []
    for name, columns in jobs.items():
        done = [[(cell, job.result()) for cell, job in cells] for cells in columns]
        rows.append([name, *(", ".join(c.text(rates) for c, rates in cells) for cells in done)])
        firsts += [rates[0] for cells in done for _, rates in cells]
        missed += [name for cells in done for cell, rates in cells if not cell.meets(rates[0])]
    words = table.introduction
    if table.mean_at_least is not None:
        words += f" The table's average is {np.mean(firsts):.1f}."
        missed += [words] * bool(np.mean(firsts) < table.mean_at_least)
    return [textwrap.fill(words, 100, break_on_hyphens=False), markdown_table(table.header, rows)]


def check_quickly(table: Table, pool: Executor, missed: list[str]) -> None:
    jobs = [
        (name, cell, pool.submit(cell.rates, name, QUICK_SAMPLES))
        for name, columns in table.rows.items()
        for cells in columns
        for cell in cells
        if cell.quick
    ]
    for name, cell, job in jobs:
        rate = job.result()[0]
        print(f"  {name}: {rate:.1f}%")
        missed += [name] * (not cell.could_meet(rate, QUICK_SAMPLES))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("topics", nargs="*", help=f"by default all: {', '.join(TOPICS)}")
    parser.add_argument("--quick", action="store_true", help="check a few cells, and write nothing")
    given = parser.parse_args()
    if unknown := set(given.topics) - set(TOPICS):
        parser.error(f"no such topic: {', '.join(sorted(unknown))}")
    missed: list[str] = []
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for title, tables in (TOPICS[topic] for topic in given.topics or TOPICS):
            print(title, flush=True)
            if given.quick:
                for table in tables():
                    check_quickly(table, pool, missed)
            else:
                parts = [part for table in tables() for part in measured(table, pool, missed)]
                publish("validity.md", title, *parts)
    if missed:
        sys.exit("\nTargets missed: " + "; ".join(missed))


if __name__ == "__main__":
    main()
