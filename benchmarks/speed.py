"""Time structbreak beside its peers, check the answers, and write docs/benchmarks.md."""

import argparse
import importlib
import os
import pkgutil
import platform
import re
import shutil
import sys
from pathlib import Path

from threadpoolctl import threadpool_limits

from benchmarks import topics
from benchmarks.harness import Row
from benchmarks.pages import with_section

PAGE = Path(__file__).parents[1] / "docs" / "benchmarks.md"
HEADER = "| Case | Ours | Peer | Peer's time | Result | Target |\n|---|---|---|---|---|---|"


def machine() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.+)", cpuinfo.read_text()) if cpuinfo.exists() else None
    processor = model[1] if model else platform.machine()
    return (
        f"{processor}, {os.cpu_count()} cores, {platform.system()}, "
        f"Python {platform.python_version()}"
    )


def table_line(row: Row) -> str:
    whole = row.figure >= 100 or row.figure % 1 == 0
    figure = f"{row.figure:,.0f}" if whole else f"{row.figure:.1f}"
    target = "none" if row.target is None else f"{row.relation} {row.target:,g}"
    target += "" if row.met else ": **missed**"
    peer = (row.peer.name, row.peer) if row.peer else ("", "")
    cells = (row.case, row.ours or "", *peer, f"{figure} {row.unit}", target)
    return "| " + " | ".join(map(str, cells)) + " |"


def run_topic(name: str) -> list[Row]:
    topic = importlib.import_module(f"{topics.__name__}.{name.replace('-', '_')}")
    print(f"\n{topic.TITLE}\n{HEADER}")
    rows = []
    # Idle BLAS threads spin, which would count as a peer's CPU time.
    with threadpool_limits(1):
        for row in topic.rows():
            rows.append(row)
            print(table_line(row), flush=True)
    table = "\n".join([HEADER, *map(table_line, rows)])
    body = f"{topic.__doc__.strip()}\n\n{table}\n\nMeasured on {machine()}."
    PAGE.write_text(with_section(PAGE.read_text("utf-8"), topic.TITLE, body), "utf-8")
    return rows


def main() -> None:
    known = [module.name.replace("_", "-") for module in pkgutil.iter_modules(topics.__path__)]
    parser = argparse.ArgumentParser(prog="python -m benchmarks.speed", description=__doc__)
    parser.add_argument("topic", nargs="*", help=f"any of {', '.join(known)} (default: all)")
    names = parser.parse_args().topic or known
    if unknown := set(names) - set(known):
        parser.error(f"no topic {', '.join(sorted(unknown))}; choose from {', '.join(known)}")
    if not shutil.which("Rscript"):
        parser.error("the peers need R (on Debian: r-cran-strucchange and r-cran-sandwich)")
    os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1")  # For R.
    missed = [row.case for name in names for row in run_topic(name) if not row.met]
    if missed:
        sys.exit("\nTargets missed:\n" + "\n".join(missed))


if __name__ == "__main__":
    main()
