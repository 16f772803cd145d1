"""Recompute published tables, and write docs/replication.md."""

import argparse
import importlib
import inspect
import pkgutil
import sys
from statistics import mean, median

from benchmarks import replication
from benchmarks.replication import ROOT, Cell, Table
from benchmarks.speed import with_section

PAGE = ROOT / "docs" / "replication.md"
HEADER = (
    "| Part | Cells | Known gaps | {average} gap | Worst gap | Worst cell: published, ours "
    "| Beyond 3 standard errors |\n|---|---|---|---|---|---|---|"
)


def all_tables() -> dict[str, Table]:
    names = [module.name for module in pkgutil.iter_modules(replication.__path__)]
    modules = [
        importlib.import_module(f"{replication.__name__}.{name}")
        for name in names
        if not name.startswith("_")
    ]
    return {table.name: table for module in modules for table in module.TABLES}


def gap(table: Table, cell: Cell) -> float:
    return abs(cell.ours - cell.published) / (abs(cell.published) if table.relative else 1)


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
        met = target is None or typical <= target
        aim = "" if target is None else f" (target {target:{style}}{'' if met else ': **missed**'})"
        columns += [
            f"{typical:{style}}{aim}",
            f"{gap(table, worst):{style}}",
            f"{worst.label}: {worst.published:,.7g}, {worst.ours:,.7g}",
            sum(abs(cell.ours - cell.published) > 3 * cell.standard_error for cell in compared),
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
        body = f"{inspect.getdoc(table.cells)}\n\n{lines}"
        PAGE.write_text(with_section(PAGE.read_text("utf-8"), table.title, body), "utf-8")
    return all(met for _, met in results)


def main() -> None:
    known = all_tables()
    parser = argparse.ArgumentParser(prog="python -m benchmarks.replication", description=__doc__)
    parser.add_argument("table", nargs="*", help=f"any of {', '.join(known)} (default: all)")
    parser.add_argument("--quick", action="store_true", help="a rough run that writes nothing")
    options = parser.parse_args()
    names = options.table or list(known)
    if unknown := set(names) - set(known):
        parser.error(f"no table {', '.join(sorted(unknown))}; choose from {', '.join(known)}")
    if missed := [name for name in names if not run_table(known[name], quick=options.quick)]:
        sys.exit("\nTargets missed: " + ", ".join(missed))


if __name__ == "__main__":
    main()
