"""The flight model on the real world, against what Dolan and Rastelli's program gives there (see expected/)."""

import csv
import io
import re
from pathlib import Path

import pytest

EXPECTED = Path(__file__).parent / "expected"
SHARES = ["fitness", "peak_reduction", "total_reduction", "open_share"]
COUNTS = ["peak_infectious", "total_cases"]


def read_rows(name):
    return list(csv.DictReader(io.StringIO((EXPECTED / name).read_text())))


def check_plans(firebreak, world, tolerance, *options):
    scenarios = {}
    for row in read_rows("plans.csv"):
        scenarios.setdefault((row["preset"], row["origin"], row["close_day"]), []).append(row)
    for (preset, origin, day), rows in scenarios.items():
        (firebreak.folder / "plans.csv").write_text("closed\n" + "".join(f"{r['closed'] or 'none'}\n" for r in rows))
        found = firebreak.json("evaluate", "--world", world, "--preset", preset, "--origin", origin, "--close-day", day,
                               "--plans", "plans.csv", *options)["plans"]
        for row, plan in zip(rows, found, strict=True):
            assert plan["closed"] == row["closed"].split()
            assert [plan[k] for k in SHARES] == pytest.approx([float(row[k]) for k in SHARES], abs=tolerance)
            assert [plan[k] for k in COUNTS] == pytest.approx([float(row[k]) for k in COUNTS], rel=tolerance)


def test_double_precision_is_within_a_billionth(firebreak, real_world):
    check_plans(firebreak, real_world, 1e-9, "--precision", "double")


def test_single_precision_is_within_five_millionths_on_every_instruction_set(firebreak, real_world):
    names = re.search(r"choices are (.*?)\)", firebreak.refusal("bench", "--instruction-set", "?"))[1].split(", ")
    for name in names:
        check_plans(firebreak, real_world, 5e-6, "--instruction-set", name)


def test_daily_curves_match(firebreak, real_world):
    days = list(csv.DictReader(io.StringIO(firebreak.run("simulate", "--world", real_world).stdout)))
    assert len(days) == 200
    for row in read_rows("unmitigated_decay.csv"):
        found = days[int(row["day"]) - 1]
        assert {k: float(v) for k, v in found.items()} == pytest.approx({k: float(v) for k, v in row.items()}, rel=1e-9)


def test_the_default_search_nears_the_best_known_plan(firebreak, real_world):
    best = firebreak.json("optimise", "--world", real_world, "--out", "run.h5", "--max-evaluations", 3000)
    assert best["fitness"] >= 0.0346
    assert not best["synthetic"]
    assert "India" in firebreak.run("show", "run.h5").stdout
