"""`multiple_breaks(penalty="mbic")`: false breaks and right counts."""

import numpy as np

import structbreak as sb
from benchmarks.validity import designs as d
from benchmarks.validity.tables import Cell, Table, changed, each

LENGTHS = (100, 1000, 10_000)


def stable() -> Table:
    finds = each(sb.multiple_breaks, changed, penalty="mbic")
    short = each(sb.multiple_breaks, changed, penalty="mbic", min_size=2)
    return Table(
        'Stable series in which `penalty="mbic"` finds a break, in 500 samples. A penalty has no '
        "level. The last column has `min_size=2`, so that an outlier can be a regime of its own.",
        ["Noise", *(f"T = {nobs:,}" for nobs in LENGTHS), "T = 1,000, short regimes"],
        {
            name: [
                *([Cell(d.series(nobs, noise), finds, 500)] for nobs in LENGTHS),
                [Cell(d.series(1000, noise), short, 500)],
            ]
            for name, noise in (d.ORDINARY | d.HARD).items()
        },
    )


def counted() -> Table:
    def cell(noise: d.Noise, size: float, breaks: int, length: int) -> Cell:
        nobs = (breaks + 1) * length
        is_right = each(sb.multiple_breaks, lambda found: found.n_breaks == breaks, penalty="mbic")
        return Cell(d.series(nobs, noise, size * (np.arange(nobs) // length % 2)), is_right, 500)

    shapes = [(1, 50), (9, 50), (9, 200), (49, 200)]
    return Table(
        "How often it finds the right number of breaks, which are alternately up and down by two "
        "long-run standard deviations.",
        ["Noise", *(f"{breaks} in regimes of {length}" for breaks, length in shapes)],
        {
            name: [[cell(noise, size, *shape)] for shape in shapes]
            for name, noise, size in [
                ("White noise", d.WHITE, 2),
                ("AR(1) 0.5", d.AR5, 4),
                ("AR(1) 0.8", d.AR8, 10),
            ]
        },
    )


def tables() -> list[Table]:
    return [stable(), counted()]
