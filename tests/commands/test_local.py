"""`firebreak local`, as a user runs it."""

import csv

import pytest
from browser import Browser

MODELS = [("lattice", "--runs", 4), ("contacts", "--nodes", 300, "--runs", 4), ("ode", "--graph", "caveman")]


@pytest.mark.parametrize("model", MODELS)
def test_every_model_keeps_its_people_on_any_threads_and_writes_its_files(firebreak, tmp_path, model):
    command = ("local", *model, "--days", 60)
    answer = firebreak.json(*command, "--threads", 1, "--report", "page.html", "--csv", "days.csv")
    assert answer == firebreak.json(*command, "--threads", 3)
    with open(tmp_path / "days.csv", newline="") as stream:
        rows = list(csv.DictReader(stream))
    assert len(rows) == 61
    for day, row in enumerate(rows):
        people = [curve["mean"][day] for curve in answer["daily"].values()]
        assert people == [float(row[state]) for state in answer["daily"]]
        assert sum(people) == pytest.approx(answer["people"])
    assert ("day by day" in (tmp_path / "page.html").read_text()) == (model[0] != "ode")


def test_a_sweep_repeats_the_single_runs_for_every_combination(firebreak):
    command = ("local", "lattice", "--runs", 3, "--days", 80)
    rows = firebreak.json(*command, "--sweep", "beds=0,500", "--sweep", "infection_chance=0.1,0.3")["sweep"]
    assert [(row["beds"], row["infection_chance"]) for row in rows] == [(0, 0.1), (0, 0.3), (500, 0.1), (500, 0.3)]
    single = firebreak.json(*command, "--beds", 500, "--infection-chance", 0.1)
    assert single.items() <= rows[2].items()
    assert rows[3]["peak_infectious"] < rows[1]["peak_infectious"] / 2


def test_every_page_draws_in_a_browser(firebreak, tmp_path):
    with Browser() as browser:
        for model in MODELS:
            firebreak.run("local", *model, "--sweep", "days=30,900", "--report", f"{model[0]}.html")
            browser.open(tmp_path / f"{model[0]}.html")
            assert browser.texts("h1")[0].startswith("The peak ranges from")


def test_each_wider_quarantine_spares_more_people(firebreak):
    rows = firebreak.json("local", "contacts", "--nodes", 1000, "--mean-degree", 6, "--first-cases", 10,
                          "--sweep", "quarantine=none,own,neighbours")["sweep"]
    assert rows[0]["attack_rate_low"] > rows[1]["attack_rate_high"]
    assert rows[1]["attack_rate_low"] > rows[2]["attack_rate_high"]


def test_an_edge_list_spreads_in_both_directions(firebreak, tmp_path):
    (tmp_path / "star.csv").write_text("source,target\n" + "".join(f"p{k},hub\n" for k in range(9)))
    answer = firebreak.json("local", "contacts", "--network", "star.csv", "--infection-chance", 1, "--days", 2)
    assert answer["people"] == answer["peak_infectious"] == 10


def test_the_equations_agree_with_scipy(firebreak):
    integrate = pytest.importorskip("scipy.integrate")

    def slope(day, state):
        s, e, i, e_apart, i_apart, r = state
        infected, recovery = 0.8 * s * i / 10_000, 0.1 * (1 + 0.001 * day)
        change = [1 - infected, infected - 0.35 * e, 0.3 * e - (recovery + 0.05) * i, 0.05 * e - 0.3 * e_apart,
                  0.05 * i + 0.3 * e_apart - recovery * i_apart, recovery * (i + i_apart)]
        return [flow - 1e-4 * people for flow, people in zip(change, state)]

    exact = integrate.solve_ivp(slope, (0, 300), [9999, 1, 0, 0, 0, 0], t_eval=range(301), rtol=1e-10, atol=1e-10).y
    daily = firebreak.json("local", "ode", "--quarantine-rate", 0.05, "--recovery-growth", 0.001)["daily"]
    for curve, right in zip(daily.values(), exact, strict=True):
        assert curve["mean"] == pytest.approx(list(right), abs=0.05)


@pytest.mark.parametrize("words, hint", [
    (("lattice", "--beds", -1), "--beds is -1"),
    (("lattice", "--width", 100000, "--height", 100000), "--width times --height"),
    (("lattice", "--runs", 0), "--runs is 0"),
    (("lattice", "--sweep", "bed=1,2"), "beds"),
    (("lattice", "--sweep", "beds"), "no values"),
    (("lattice", "--beds", 1, "--sweep", "beds=2,3"), "twice"),
    (("contacts", "--graph", "caveman", "--nodes", 12), "multiple"),
    (("contacts", "--graph", "caveman", "--network", "x.csv"), "leave out"),
    (("ode", "--stay-home", 0.5), "add --graph"),
])
def test_bad_input_is_refused_with_a_remedy(firebreak, words, hint):
    assert hint in firebreak.refusal("local", *words)
