"""Recompute published tables, draw the power figures, and write docs/replication.md."""

import argparse
import importlib
import inspect
import pkgutil
import sys
import time
from collections.abc import Callable
from functools import partial
from statistics import mean, median
from types import ModuleType

from benchmarks import replication
from benchmarks.replication import Cell, Table
from benchmarks.replication._page import HEADER, PAGE, write_section

GROSS_ERRORS = 4  # Chance does not put half of a group's cells this many standard errors off.


def all_jobs() -> dict[str, Callable[..., bool]]:
    """Every table and every module's figures, by their names on the command line."""
    jobs: dict[str, Callable[..., bool]] = {}
    for found in pkgutil.iter_modules(replication.__path__):
        if found.name.startswith("_"):
            continue
        module = importlib.import_module(f"{replication.__name__}.{found.name}")
        jobs |= {table.name: partial(run_table, table) for table in module.TABLES}
        if hasattr(module, "figures"):
            jobs[f"{found.name.replace('_', '-')}-figures"] = partial(run_figures, module)
    return jobs


def gap(table: Table, cell: Cell) -> float:
    return abs(cell.ours - cell.published) / (abs(cell.published) if table.relative else 1)


def gap_in_errors(cell: Cell) -> float:
    difference = abs(cell.ours - cell.published)
    return difference / cell.standard_error if difference else 0.0


def summary(table: Table, group: str, cells: list[Cell], *, quick: bool) -> tuple[str, bool]:
    """A group's line, and whether it meets its target. Known gaps are only counted."""
    compared = [cell for cell in cells if not cell.known_gap]
    columns: list[object] = [group, len(cells), len(cells) - len(compared)]
    met = True
    if compared:
        style = ".1%" if table.relative else ".3f"
        average = mean if table.mean_gap_at_most else median
        typical = average(gap(table, cell) for cell in compared)
        worst = max(compared, key=lambda cell: gap(table, cell))
        targets = table.mean_gap_at_most or table.median_gap_at_most or {}
        target = None if quick else targets.get(group)
        errors = [gap_in_errors(cell) for cell in compared]
        met = (target is None or typical <= target) and median(errors) <= GROSS_ERRORS
        aim = "" if target is None else f" (target {target:{style}}{'' if met else ': **missed**'})"
        columns += [
            f"{typical:{style}}{aim}",
            f"{gap(table, worst):{style}}",
            f"{worst.label}: {worst.published:,.7g}, {worst.ours:,.7g}",
            f"{median(errors):.1f}",
            f"{max(errors):.1f}",
            sum(not error <= 3 for error in errors),
        ]
    return "| " + " | ".join(map(str, columns)) + " |", met


def run_table(table: Table, *, quick: bool) -> bool:
    print(f"\n{table.title}\nCell: published, ours (standard error of the gap)")
    groups: dict[str, list[Cell]] = {}
    for cell in table.cells(quick):
        groups.setdefault(cell.group, []).append(cell)
        figures = f"{cell.published:.7g}, {cell.ours:.7g} ({cell.standard_error:.2g})"
        mark = ", known gap" if cell.known_gap else ""
        print(f"{cell.group}, {cell.label}: {figures}{mark}", flush=True)
    results = [summary(table, group, cells, quick=quick) for group, cells in groups.items()]
    header = HEADER.format(average="Mean" if table.mean_gap_at_most else "Median")
    lines = "\n".join([header, *(line for line, _ in results)])
    print(f"\n{lines}")
    if not quick:
        write_section(table.title, f"{inspect.getdoc(table.cells)}\n\n{lines}")
    return all(met for _, met in results)


def run_figures(module: ModuleType, *, quick: bool) -> bool:
    figures = dict(module.figures(quick))
    print(f"\nDrew {', '.join(figures)}")
    if not quick:
        (PAGE.parent / "figures").mkdir(exist_ok=True)
        for name, figure in figures.items():
            figure.savefig(PAGE.parent / "figures" / f"{name}.png", dpi=110)
        links = [f"![{name.replace('-', ' ')}](figures/{name}.png)" for name in figures]
        title = getattr(module, "FIGURES_TITLE", None) or f"{module.TABLES[-1].title}: figures"
        write_section(title, "\n\n".join([*links, inspect.getdoc(module.figures) or ""]))
    return True


def main() -> None:
    known = all_jobs()
    parser = argparse.ArgumentParser(prog="python -m benchmarks.replication", description=__doc__)
    parser.add_argument("table", nargs="*", help=f"any of {', '.join(known)} (default: all)")
    parser.add_argument("--quick", action="store_true", help="a rough run that writes nothing")
    options = parser.parse_args()
    names = options.table or list(known)
    if unknown := set(names) - set(known):
        parser.error(f"no table {', '.join(sorted(unknown))}; choose from {', '.join(known)}")
    missed = []
    for name in names:
        start = time.process_time()
        if not known[name](quick=options.quick):
            missed.append(name)
        print(f"{name} took {time.process_time() - start:.1f} CPU seconds.", flush=True)
    if missed:
        sys.exit("\nTargets missed, or far from the paper: " + ", ".join(missed))


if __name__ == "__main__":
    main()
