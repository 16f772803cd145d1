"""Run `report` on public series from R and statsmodels, and write docs/validity.md."""

import json
import subprocess

import pandas as pd
from statsmodels.datasets import co2, elec_equip, macrodata

import structbreak as sb
from benchmarks.simulation import markdown_table, publish

FROM_R = (
    *("AirPassengers", "airmiles", "austres", "BJsales", "co2", "discoveries", "JohnsonJohnson"),
    *("LakeHuron", "ldeaths", "lh", "lynx", "nhtemp", "Nile", "nottem", "sunspot.year"),
    *("UKDriverDeaths", "UKgas", "USAccDeaths", "uspop", "WWWusage"),
)
MACRO = ("realgdp", "realinv", "cpi", "m1", "tbilrate", "unemp", "pop", "realint")


def r_series(name: str) -> pd.Series:
    code = f"cat(jsonlite::toJSON(list(c({name}), tsp({name})), digits = NA))"
    printed = subprocess.run(["Rscript", "-e", code], capture_output=True, check=True).stdout
    values, (start, _, frequency) = json.loads(printed)
    if frequency <= 1:
        return pd.Series(values, [round(start + i / frequency) for i in range(len(values))])
    first = f"{int(start)}-{round(start % 1 * 12) + 1:02}"
    dates = pd.period_range(first, periods=len(values), freq="Q" if frequency == 4 else "M")
    return pd.Series(values, dates)


def all_series() -> dict[str, pd.Series]:
    macro = macrodata.load_pandas().data
    macro.index = pd.period_range("1959Q1", periods=len(macro), freq="Q")
    return {
        **{name: r_series(name) for name in FROM_R},
        **{f"macrodata: {name}": macro[name] for name in MACRO},
        "co2, weekly": co2.load_pandas().data["co2"].dropna(),
        "elec_equip": elec_equip.load().data.iloc[:, 0],
    }


def main() -> None:
    rows = []
    for name, series in all_series().items():
        answer = sb.report(series).to_dict()
        dates = ", ".join(map(str, answer["break_dates"]))
        rows.append(
            [f"`{name}`", answer["form"], f"after {dates}" if dates else answer["conclusion"]]
        )
    publish(
        "validity.md",
        "The report on real series",
        "Series from R's `datasets` and from statsmodels, as they come. They were among those on\n"
        "which the rules were chosen. `python -m benchmarks.real_series` writes this table.",
        markdown_table(["Series", "Form", "Answer"], rows),
    )


if __name__ == "__main__":
    main()
