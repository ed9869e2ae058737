import pytest

ERROR = "●"


def test_see_a_mistake_mend_it_hover_translate_edit_and_translate_again(helix):
    helix.open("stack.lact")
    helix.replace("5) s", "nobody) s")
    helix.shows(ERROR)
    helix.replace("nobody", "5")
    helix.hides(ERROR)
    helix.keys("gg/def stack<Enter> k")
    helix.shows("Mailbox")
    helix.keys("<C-c>")
    helix.code_action("Translate")
    helix.shows("give Push(5) s")
    helix.keys("<C-w>h")
    helix.replace("5) s", "6) s")
    helix.code_action("Translate")
    helix.shows("give Push(6) s")


@pytest.mark.parametrize("title, text", [("Run", "Some(12)"), ("Explore", "1 outcome"), ("Verify", "exactly the outcomes")])
def test_code_actions_take_the_unsaved_text(helix, title, text):
    helix.open("sum.lact", "def main = send 5 self; Some(receive + 1)\n")
    helix.replace("1", "7")
    helix.code_action(title)
    helix.shows(text)


@pytest.mark.parametrize("title, text", [("Go", "package main"), ("Erlang", "-module(one)."), ("the fine-grain core", "<= self")])
def test_the_usual_and_the_rarer_translations_are_code_actions(helix, title, text):
    helix.open("one.lact", "def main = send 1 self\n")
    helix.code_action(f"Translate to {title}")
    helix.shows(text)


def test_a_second_run_shows_the_new_output(helix):
    helix.open("sum.lch", "def main = 100 + 11\n")
    helix.code_action("Run")
    helix.shows("111")
    helix.keys("<C-w>h")
    helix.replace("11", "22")
    helix.code_action("Run")
    helix.shows("122")


def test_a_hidden_buffer_gets_its_errors(helix):
    helix.open("one.lact", "def main = 1\n")
    (helix.folder / "hidden.lact").write_text("def main = nobody\n")
    helix.keys(":open hidden.lact one.lact<Enter>")
    helix.eventually("the error listed", lambda: helix.keys("<C-c> D") or "nobody" in helix.screen())


def test_workspace_symbols_include_closed_files(helix):
    (helix.folder / "closed.lch").write_text("def faraway = 1\n")
    helix.open("one.lact", "def main = 1\n")
    helix.keys(" Sfara")
    helix.shows("closed.lch")


def test_signature_help_marks_the_parameter_in_a_label_that_is_not_ascii(helix):
    helix.open("mix.lact", 'def mix(α: Int, β: String, γ: Bool) = α\n\n\n\ndef main = mix(1, "b", true)\n')
    helix.keys("/true<Enter>i")
    helix.eventually("γ marked", lambda: "γ: Bool" in helix.coloured("ui.selection"))


@pytest.mark.parametrize("name", ["colours.lch", "colours.lact"])
def test_a_program_is_highlighted(helix, name):
    helix.open(name, '\ntype Op = Push(Int) // note\ndef go(n) = if true then print("x") else go(n + 42)\n')
    for scope, text in {
        "constant.numeric": "42",
        "constant.builtin.boolean": "true",
        "keyword": "def",
        "keyword.control": "if",
        "keyword.storage": "type",
        "type": "Op",
        "constructor": "Push",
        "comment": "// note",
        "function": "print",
        "variable.parameter": "n",
        "string": '"x"',
        "operator": "+",
    }.items():
        assert text in helix.coloured(scope), scope
