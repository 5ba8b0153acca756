"""`network`: centrality, percolation and blocks."""

import csv

import pytest


def write_world(folder, countries, routes):
    folder.mkdir()
    with open(folder / "airports.csv", "w", newline="") as file:
        csv.writer(file).writerows([("code", "country", "population"), *((*pair, 1000) for pair in countries.items())])
    with open(folder / "routes.csv", "w", newline="") as file:
        csv.writer(file).writerows([("from", "to"), *routes])
    return folder


def test_a_star_has_the_measures_counted_by_hand(firebreak, tmp_path):
    leaves = ["AAA", "BBB", "CCC", "DDD"]
    routes = [(leaf, "HUB") for leaf in leaves] + [("HUB", leaf) for leaf in leaves[:3]]
    world = write_world(tmp_path / "star", dict.fromkeys([*leaves, "HUB"], "FRA"), routes)
    survey = firebreak.json("network", "--world", world)
    hub = survey["airports"][0]
    assert (hub["code"], hub["in_degree"], hub["out_degree"], hub["coreness"]) == ("HUB", 4, 3, 2)
    assert hub["betweenness"] == 9 / 12
    assert [list(row.values()) for row in survey["degree_distribution"]] == [[0, 1, 0], [1, 3, 4], [3, 0, 1], [4, 1, 0]]
    assert [row["degree"] for row in survey["percolation"]] == [1, 0.2, 0.2, 0.2, 0.2, 0]
    assert survey["percolation"][1]["random"] == pytest.approx(0.8 * 0.8 + 0.2 * 0.2, abs=0.08)


def test_cliques_become_blocks(firebreak, tmp_path):
    countries = {f"{country[0]}{n:02}": country for country in ("FRA", "JPN", "PER") for n in range(12)}
    routes = [(a, b) for a in countries for b in countries if a != b and (a[0] == b[0] or a[1:] == b[1:] == "00")]
    survey = firebreak.json("network", "--world", write_world(tmp_path / "cliques", countries, routes))
    assert sorted(block["main_countries"] for block in survey["blocks"]) == ["FRA", "JPN", "PER"]
    assert survey["block_routes"] == [[132, 1, 1], [1, 132, 1], [1, 1, 132]]


def test_a_seed_fixes_the_answer_whatever_the_threads(firebreak, small_world):
    first, second, other = (firebreak.json("network", "--world", small_world, "--threads", threads, "--seed", seed)
                            for threads, seed in ((1, 4), (3, 4), (1, 5)))
    assert first == second
    assert first["percolation"] != other["percolation"]


def test_the_tables_hold_what_the_json_does_and_simulate_has_the_same_blocks(firebreak, small_world, tmp_path):
    tables = {"csv": "airports", "degrees-csv": "degree_distribution", "percolation-csv": "percolation",
              "blocks-csv": "blocks"}
    survey = firebreak.json("network", "--world", small_world, *(f"--{flag}={key}.csv" for flag, key in tables.items()))
    for key in tables.values():
        with open(tmp_path / f"{key}.csv") as file:
            rows = list(csv.DictReader(file))
        assert len(rows) == len(survey[key])
        assert rows[1].items() >= {name: str(value) for name, value in survey[key][1].items()}.items()
    curves = firebreak.json("simulate", "--world", small_world, "--by", "block", "--days", 1, "--close-day", 0,
                            "--close-all")
    for block in survey["blocks"]:
        assert curves["susceptible"][block["block"]][0] == pytest.approx(block["population"], rel=1e-4)


def test_two_outputs_cannot_share_a_file(firebreak, small_world):
    assert "named twice" in firebreak.refusal("network", "--world", small_world, "--csv", "x", "--report", "./x")


def test_the_real_network_has_the_published_measures(firebreak, real_world):
    survey = firebreak.json("network", "--world", real_world, "--restarts", 1)
    airports = {airport["code"]: airport for airport in survey["airports"]}
    for code, (pagerank, betweenness, *counts) in {"ATL": (0.0047, 0.0294, 60, 216, 217),
                                                   "IST": (0.0044, 0.0412, 62, 230, 227),
                                                   "CDG": (0.0039, 0.0617, 62, 233, 237),
                                                   "SYD": (0.0032, 0.0326, 45, 83, 85)}.items():
        assert airports[code]["pagerank"] == pytest.approx(pagerank, abs=1e-4)
        assert airports[code]["betweenness"] == pytest.approx(betweenness, abs=5e-5)
        assert [airports[code][key] for key in ("coreness", "in_degree", "out_degree")] == counts
    assert 30 <= survey["block_count"] <= 60
