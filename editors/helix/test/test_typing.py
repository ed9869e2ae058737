"""Typing key by key, with default settings. Helix supplies all indentation."""

import re

from conftest import ROOT


def test_a_program_comes_out_as_it_was_typed(helix):
    tutorial = (ROOT / "docs/tutorial.md").read_text("utf-8")
    program = re.search(r"```lact counter\.lact\n(.*?)```", tutorial, re.S)[1]
    helix.open("counter.lact", "def placeholder = 1\n")
    helix.keys("%c")
    helix.shows(" INS ")
    for number, line in enumerate(program.splitlines()):
        if number > 0:
            helix.keys("<Enter>")
        for key in line.lstrip():
            helix.keys(r"\;" if key == ";" else key)  # alone, it would end tmux's command
        if line.endswith(" receive"):
            helix.shows("keyword")  # the menu of completions
            helix.keys("<Enter>")
    helix.keys("<Escape>")
    helix.hides(" INS ")
    helix.keys(":write<Enter>")
    helix.shows("written")
    assert (helix.folder / "counter.lact").read_text("utf-8").rstrip("\n") == program.rstrip("\n")
