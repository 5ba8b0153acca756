"""The pages of `network`, `compare` and `sweep`, in a browser."""

from browser import Browser

MARKUP = "<img src=x onerror=alert(1)>"


def test_every_page_draws_its_figures_and_names_stay_text(firebreak, small_world, tmp_path):
    (tmp_path / "plans.csv").write_text(f"name,closed\n{MARKUP},none\n")
    airport = firebreak.json("network", "--world", small_world, "--report", "network.html")["airports"][0]["code"]
    pages = {"compare": ("compare", "plans.csv", "--presets", "decay,accelerated"),
             "line": ("sweep", "--vary", "threshold=1e-5,1e-3,0.1", "--at", airport),
             "bars": ("sweep", "--vary", "rank-by=degree,population", "--close-top", "5%"),
             "grid": ("sweep", "--vary", "k=0,40,75,s=2,3,days=100,50", "--at", airport, "--close-all")}
    for name, words in pages.items():
        firebreak.run(*words, "--world", small_world, "--report", f"{name}.html")
    with Browser() as browser:
        for name in ("network", *pages):
            browser.open(tmp_path / f"{name}.html")
            assert len(browser.texts("figure")) >= 5
            assert (MARKUP in browser.texts("td, th")) == (name == "compare")
            assert browser.texts("img") == []
