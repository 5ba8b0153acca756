"""`sweep`: grids of parameters, and the waves at chosen airports."""

import pytest


def results(firebreak, world, *words):
    return firebreak.json("sweep", "--world", world, *words)["results"]


def at(rows, place):
    return [row for row in rows if row["place"] == place]


def test_the_measures_are_those_of_the_curve(firebreak, small_world):
    scenario = ("--preset", "covid", "--days", 400)
    curves = firebreak.json("simulate", "--world", small_world, *scenario, "--by", "airport")
    codes = curves["groups"][:20]
    rows = results(firebreak, small_world, *scenario, "--at", ",".join(codes), "--count", 3000)
    assert any(row["day_below_again"] for row in rows)
    for code in codes:
        row, = at(rows, code)
        curve = curves["infectious"][code]
        peak_day = curve.index(max(curve))
        above = [day for day, people in enumerate(curve) if people > 3000]
        below = [day for day in range(peak_day, 400) if above and day not in above]
        assert (row["peak_day"], row["peak_infectious"]) == (peak_day, max(curve))
        assert (row["first_day_above"], row["day_below_again"]) == (min(above, default=None), min(below, default=None))


def test_every_point_of_a_grid_scores_as_evaluate_scores_it(firebreak, small_world):
    rows = at(results(firebreak, small_world, "--vary", "close-day=1,4,k=50,75", "--vary", "close-top=5%,0.2",
                      "--vary", "gamma=0.05", "--rank-by", "degree"), "world")
    assert [(row["close_day"], row["k"], row["close_top"]) for row in rows] == [
        (day, k, top) for day in (1, 4) for k in (50, 75) for top in (0.05, 0.2)]
    for row in rows:
        alone = firebreak.json("evaluate", "--world", small_world, "--close-day", row["close_day"], "--gamma", 0.05,
                               "--beta", row["k"] * 0.05, "--close-top", row["close_top"], "--rank-by", "degree",
                               "--precision", "double")
        for key in ("fitness", "peak_reduction", "total_reduction", "open_share", "peak_infectious"):
            assert row[key] == pytest.approx(alone[key], rel=1e-8)


def test_the_benchmark_without_a_network_obeys_the_final_size_relation(firebreak, small_world):
    rows = results(firebreak, small_world, "--preset", "baseline", "--waning-rate", 0, "--days", 1500,
                   "--vary", "k=2,3")
    # The roots of z = 1 - exp(-k z).
    assert [row["total_share"] for row in at(rows, "no network")] == pytest.approx([0.796812, 0.940480], abs=1e-5)


def test_a_range_holds_its_ends_and_round_numbers(firebreak, small_world):
    rows = results(firebreak, small_world, "--days", 5, "--vary", "beta=0.1:0.4:0.1,3:2:-1")
    assert [row["beta"] for row in at(rows, "world")] == [0.1, 0.2, 0.3, 0.4, 3, 2]


def test_a_point_at_which_nothing_spreads_has_no_reduction_and_the_rest_go_on(firebreak, small_world):
    none, some = at(results(firebreak, small_world, "--close-all", "--vary", "exposed-share=0,1e-5"), "world")
    assert (none["peak_infectious"], none["peak_day"], none["peak_reduction"]) == (0, None, None)
    assert some["peak_reduction"] > 0


@pytest.mark.parametrize("axes, complaint", [
    ("betta=1", "did you mean beta"),
    ("beta", "beta=2,3"),
    ("beta=", "has no values"),
    ("beta=1,beta=2", "varied twice"),
    ("beta=1,k=2", "k sets beta"),
    ("beta=3:1", "not a range"),
    ("beta=1:2:0", "not a range"),
    ("beta=1,-1", "beta is -1"),
    ("days=1.5", "whole number"),
    ("close-day=1:5", "would change nothing"),
    ("close-top=5", "5%"),
    ("origin=NOWHERE", "NOWHERE"),
    ("beta=1:999,decay=1:999", "998001 points"),
])
def test_a_bad_grid_is_refused_before_any_work(firebreak, small_world, axes, complaint):
    assert complaint in firebreak.refusal("sweep", "--world", small_world, "--vary", axes)


def test_the_waves_at_the_papers_airports_come_within_three_days_of_the_published(firebreak, real_world):
    published = {"DXB": (136, 220), "ATL": (154, 235), "LHR": (139, 217), "JFK": (145, 220), "HKG": (96, 182)}
    rows = results(firebreak, real_world, "--preset", "baseline", "--at", ",".join(published))
    for code, days in published.items():
        row, = at(rows, code)
        assert (row["first_day_above"], row["peak_day"]) == pytest.approx(days, abs=3)
