import re
import shutil
import subprocess

import pytest

from conftest import ROOT


def command_names(firebreak):
    listed = firebreak.run("--help").stdout.split("Commands:\n")[1].split("\n\n")[0]
    return re.findall(r"^  ([a-z]+(?: [a-z]+)?) ", listed, re.MULTILINE)


def complete(firebreak, *words):
    """What bash offers for the last of `words`."""
    script = firebreak.run("manual", "bash").stdout + """
        COMP_WORDS=(firebreak "$@") COMP_CWORD=$#
        _firebreak firebreak "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
        printf '%s\\n' "${COMPREPLY[@]}"
    """
    done = subprocess.run(["bash", "-uc", script, "bash", *words], cwd=firebreak.folder, capture_output=True, text=True)
    assert done.stderr == ""
    return set(filter(None, done.stdout.split("\n")))


def test_the_commands_page_is_current(firebreak):
    assert firebreak.run("manual", "markdown").stdout == (ROOT / "docs/commands.md").read_text(), \
        "run: firebreak manual markdown > docs/commands.md"


def test_every_link_of_the_commands_page_has_one_heading(firebreak):
    page = firebreak.run("manual", "markdown").stdout
    anchors = [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in re.findall(r"\n## (.*)", page)]
    assert len(anchors) == len(set(anchors))
    assert {"resume", "world-build"} <= set(re.findall(r"\]\(#(.*?)\)", page)) <= set(anchors)


@pytest.mark.skipif(not shutil.which("groff"), reason="groff is not installed")
def test_the_man_page_renders_cleanly_with_every_command(firebreak):
    done = subprocess.run(["groff", "-k", "-man", "-Tutf8", "-ww", "-P-cbou"], capture_output=True, text=True,
                          input=firebreak.run("manual", "man").stdout)
    assert done.stderr == ""
    for name in command_names(firebreak):
        assert f"firebreak {name}" in done.stdout
    assert "--threads N" in done.stdout


def test_completion_offers_exactly_the_options_of_each_commands_help(firebreak):
    names = command_names(firebreak)
    assert complete(firebreak, "") == {name.split()[0] for name in names} | {"--help", "--version"}
    for name in names:
        options = re.findall(r"^  (--[a-z0-9-]+)", firebreak.run(*name.split(), "--help").stdout, re.MULTILINE)
        assert complete(firebreak, *name.split(), "--") == {*options, "--help"}


def test_completion_knows_second_words_choices_files_and_folders(firebreak):
    (firebreak.folder / "my run.h5").touch()
    (firebreak.folder / "my world").mkdir()
    assert complete(firebreak, "world", "b") == {"build"}
    assert complete(firebreak, "manual", "ma") == {"man", "markdown"}
    assert complete(firebreak, "show", "my") == {"my run.h5", "my world"}
    assert complete(firebreak, "optimize", "--json", "--world", "my") == {"my world"}
    assert complete(firebreak, "optimise", "--world", "=", "my") == {"my world"}
    assert complete(firebreak, "optimise", "--seed", "") == set()
    assert complete(firebreak, "show", "$(touch@x)]", "--js") == {"--json"}
    assert complete(firebreak, "nonsense", "") == set()


def test_an_unknown_format_is_refused(firebreak):
    assert "markdown" in firebreak.refusal("manual", "html")
