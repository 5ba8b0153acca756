#!/usr/bin/env python3
"""Repeats Dolan and Rastelli's study with firebreak, and prints our figures beside theirs as Markdown.

It needs the real world and the public data (`firebreak data fetch`). docs/validation.md discusses the output.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

Row = dict[str, Any]
DAYS = range(1, 6)
BASELINE = ("--preset", "baseline")


class Firebreak:
    def __init__(self, program: str, common: Sequence[str]) -> None:
        self.program = program
        self.common = common

    def __call__(self, *words: object) -> Row:
        done = subprocess.run([self.program, *map(str, words), *self.common, "--json"], stdout=subprocess.PIPE)
        if done.returncode != 0:
            sys.exit(done.returncode)
        answer: Row = json.loads(done.stdout)
        if answer.get("synthetic"):
            sys.exit("This world is synthetic; get the real one with `firebreak data fetch`, or name it with --world.")
        return answer

    def sweep(self, *words: object, place: str = "world") -> list[Row]:
        return [row for row in self("sweep", *words)["results"] if row["place"] == place]

    def standings(self, *words: object) -> list[Row]:
        rows: list[Row] = self("compare", *words, "--close-top", "none", "--threshold", "none")["strategies"]
        return rows


def table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"## {title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |")
    print(flush=True)


def percents(rows: Iterable[Row], key: str) -> str:
    return ", ".join(f"{100 * row[key]:.2f}" for row in rows)


def network(firebreak: Firebreak) -> None:
    survey = firebreak("network")
    airports = {airport["code"]: airport for airport in survey["airports"]}
    measures = "{pagerank:.4f}, {betweenness:.4f}, {coreness}, {in_degree}, {out_degree}"
    published = {"ATL": "0.0047, 0.0294, 60, 216, 217", "IST": "0.0044, 0.0412, 62, 230, 227",
                 "CDG": "0.0039, 0.0617, 62, 233, 237", "SYD": "0.0032, 0.0326, 45, 83, 85"}
    people = ", ".join(f"{airports[code]['population'] / 1e6:.2f}" for code in ("LHR", "DXB", "HKG", "JFK"))
    table("The network", ("Figure", "Published", "Ours"), [
        *((f"{code}: PageRank, betweenness, coreness, in, out", theirs, measures.format(**airports[code]))
          for code, theirs in published.items()),
        ("Blocks", 48, survey["block_count"]),
        ("People at LHR, DXB, HKG, JFK, millions", "8.34, 3.97, 28.39, 8.08", people)])


def nothing_closed(firebreak: Firebreak) -> None:
    billions = "{:.3f}, {:.3f}".format
    decay = firebreak.sweep("--preset", "decay")[0]
    short, long = firebreak.sweep("--preset", "accelerated", "--vary", "days=100,200")
    baseline = firebreak("sweep", *BASELINE, "--vary", "k=5,3", "--at", "DXB,ATL,LHR,JFK,HKG")["results"]
    at = {(row["k"], row["place"]): row for row in baseline}
    waves = {"DXB": "136, 220, 14.57", "ATL": "154, 235, 9.13", "LHR": "139, 217, 7.99", "JFK": "145, 220, 5.41",
             "HKG": "96, 182, 16.47"}
    table("Nothing closed", ("Figure", "Published", "Ours"), [
        *((f"{name}: peak, cases, billions", theirs, billions(row["peak_infectious"] / 1e9, row["total_cases"] / 1e9))
          for name, theirs, row in (("`decay`", "2.885, 7.139", decay), ("`accelerated`", "3.650, 7.214", short),
                                    ("`accelerated` over 200 days", "", long))),
        *((f"`baseline`, k = {k}: peak, cases, % of people", theirs,
           f"{percents([at[k, 'world']], 'peak_share')}, {percents([at[k, 'world']], 'total_share')}")
          for k, theirs in ((5, "15.33, 88.40"), (3, "9.94, 79.87"))),
        *((f"`baseline` at {code}: first day above 10,000, peak day, peak in millions", theirs,
           "{first_day_above}, {peak_day}, {:.2f}".format(at[5, code]["peak_infectious"] / 1e6, **at[5, code]))
          for code, theirs in waves.items())])


def fixed_rules(firebreak: Firebreak) -> None:
    everything = (*BASELINE, "--close-all", "--vary", "close-day=1:5")
    fast = firebreak.sweep(*everything)
    slow = firebreak.sweep(*everything, "--vary", "k=3", "--days", 1000)
    top = firebreak.sweep(*BASELINE, "--vary", "rank-by=population,pagerank,betweenness",
                          "--vary", "close-top=1%,5%,10%,25%")
    thresholds = firebreak.sweep(*BASELINE, "--vary", "threshold=1e-7,1e-6,1e-5,1e-3,1e-2")
    by_rank = {"population": "29.30, 25.49, 24.72, 33.36", "PageRank": "21.64, 30.36, 34.85, 34.35",
               "betweenness": "20.93, 34.01, 38.91, 36.10"}
    table("Fixed rules under `baseline`", ("Reduction, %", "Published", "Ours"), [
        ("All closed on days 1 to 5: peak", "75.69, 34.86, 34.55, 34.26, 33.99", percents(fast, "peak_reduction")),
        ("… cases", "86.44, 42.76, 9.30, 8.40, 7.92", percents(fast, "total_reduction")),
        ("The same at k = 3, over 1,000 days: peak", "75.91, 39.01, 38.76, 38.53, 38.31",
         percents(slow, "peak_reduction")),
        ("… cases", "86.12, 42.89, 14.00, 13.09, 12.56", percents(slow, "total_reduction")),
        *((f"Top 1, 5, 10, 25 % by {name}, day 3: peak", theirs,
           percents((row for row in top if row["rank_by"] == name.lower()), "peak_reduction"))
          for name, theirs in by_rank.items()),
        ("Threshold 1e-5, 1e-3, 1e-2: peak", "6.19, 4.20, 2.87", percents(thresholds[2:], "peak_reduction")),
        ("Threshold 1e-7, 1e-6: peak", "8.07, 6.07", percents(thresholds[:2], "peak_reduction"))])


def published_plans(firebreak: Firebreak) -> list[Row]:
    plans = [row for row in firebreak.standings("--published", "--rank-by", "none") if row["kind"] == "plan"]
    table("Their plans under `decay`", ("Reduction on days 1 to 5, %", "Published", "Ours"), [
        ("Peak", "79.8, 36.9, 29.0, 29.8, 31.1", percents(plans, "peak_reduction")),
        ("Cases", "86.8, 34.1, 8.9, 7.2, 5.6", percents(plans, "total_reduction"))])
    return plans


def search(firebreak: Firebreak, theirs: Sequence[Row], evaluations: int, seed: int, folder: Path) -> None:
    rows = []
    for day, published in zip(DAYS, theirs):
        ours = firebreak("optimise", "--close-day", day, "--max-evaluations", evaluations, "--seed", seed,
                         "--out", folder / f"day{day}.h5", "--resume", "--quiet")
        rows.append((day, *(f"{plan['fitness']:.6f}" for plan in (published, ours)),
                     *(percents([ours], key) for key in ("peak_reduction", "total_reduction", "open_share")),
                     percents([published], "open_share")))
    table(f"The five-day search, {evaluations:,} evaluations a day",
          ("Day", "Their fitness", "Our fitness", "Lower peak, %", "Fewer cases, %", "Open, %", "Theirs open, %"), rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", default="firebreak", help="the program to run (default: from the path)")
    parser.add_argument("--world", metavar="DIR", help="the real world, if it is not the default one")
    parser.add_argument("--threads", metavar="N")
    parser.add_argument("--evaluations", metavar="N", type=int, default=5000, help="for each day (default: 5000)")
    parser.add_argument("--seed", metavar="S", type=int, default=1, help="of the search (default: 1)")
    parser.add_argument("--out", metavar="DIR", type=Path, help="keep the five runs here, and resume those there")
    asked = parser.parse_args()
    common = [f"--{name}={value}" for name in ("world", "threads") if (value := getattr(asked, name))]
    firebreak = Firebreak(asked.program, common)
    try:
        with tempfile.TemporaryDirectory() as scratch:
            folder = asked.out or Path(scratch)
            folder.mkdir(parents=True, exist_ok=True)
            network(firebreak)
            nothing_closed(firebreak)
            fixed_rules(firebreak)
            search(firebreak, published_plans(firebreak), asked.evaluations, asked.seed, folder)
    except OSError as error:
        sys.exit(f"{parser.prog}: {error}")


if __name__ == "__main__":
    main()
