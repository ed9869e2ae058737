"""Helix in tmux, set up as docs/editors.md says, and driven by its keys."""

import os
import re
import shutil
import subprocess
import tempfile
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[3]

# A theme in which a text's colour tells how Helix classed it.
SCOPES = [
    "comment", "constant.builtin.boolean", "constant.numeric", "constructor", "function", "function.builtin",
    "keyword", "keyword.control", "keyword.storage", "operator", "string", "type", "variable", "variable.parameter",
    "ui.menu.selected", "ui.selection",
]  # fmt: skip
THEME = "".join(f'"{scope}" = "#0101{i:02x}"\n' for i, scope in enumerate(SCOPES))


class Helix:
    def __init__(self, folder, home):
        self.folder = folder
        self.asked = False
        self.tmux_command = ["tmux", "-u", "-f", os.devnull, "-S", str(folder / ".tmux")]
        self.env = environment(home) | {"TMPDIR": str(folder / ".tmp"), "COLORTERM": "truecolor"}
        (folder / ".tmp").mkdir()

    def tmux(self, *words, check=True):
        return subprocess.run([*self.tmux_command, *words], env=self.env, cwd=self.folder, check=check,
                              capture_output=True, encoding="utf-8", timeout=60).stdout  # fmt: skip

    def open(self, name, text=None):
        """Starts Helix on a file, by default a copy of the test program of that name."""
        text = text or (ROOT / "internal/testing/cases/testdata/run" / name).read_text("utf-8")
        (self.folder / name).write_text(text, "utf-8")
        self.tmux("new-session", "-d", "-x", "240", "-y", "50", "hx", name)
        self.shows(name)
        # Nothing on the screen says that the server is ready, so ask until it answers.
        self.eventually("an answer from the server", self.lists_symbols)
        self.keys("<C-c>")
        self.hides("┌")

    def lists_symbols(self):
        if "┌" in self.screen():
            return True
        if not self.asked or "No configured language server" in self.screen():
            self.asked = True
            self.keys(" s")
        return False

    def keys(self, keys):
        """Types text, in which <Enter> and the like are tmux's names of keys."""
        for i, piece in enumerate(re.split(r"<([A-Z][\w-]+)>", keys)):
            if piece:
                self.tmux("send-keys", *([piece] if i % 2 else ["-l", "--", piece]))

    def replace(self, old, new):
        self.keys(f"gg/{re.escape(old)}<Enter>c")
        self.shows(" INS ")
        self.keys(f"{new}<Escape>")
        self.hides(" INS ")

    def code_action(self, title):
        """Picks the first code action whose title starts so."""
        self.keys(" a")
        self.shows("Translate to")  # the menu shows ten, so the one that is wanted may be further down
        self.eventually(f"{title} chosen", lambda: self.step_to(title))
        self.keys("<Enter>")

    def step_to(self, title):
        chosen = self.coloured("ui.menu.selected")
        if chosen[0].startswith(title):
            return True
        self.keys("<Down>")
        self.eventually("the next action", lambda: self.coloured("ui.menu.selected") != chosen)
        return False

    def screen(self, *flags):
        return self.tmux("capture-pane", "-p", *flags)

    def coloured(self, scope):
        """The runs of text on the screen that have a scope's colour."""
        runs = re.findall(rf"\x1b\[38;2;1;1;{SCOPES.index(scope)}m(.*?)(?=\x1b\[(?:3[89]|0)|$)", self.screen("-e"), re.M)
        return [re.sub(r"\x1b\[[\d;:]*m", "", run).strip() for run in runs]

    def eventually(self, what, read):
        deadline = time.monotonic() + 60
        while not read():
            assert time.monotonic() < deadline, f"never saw {what}:\n{self.screen()}"
            time.sleep(0.05)

    def shows(self, text):
        self.eventually(text, lambda: text in self.screen())

    def hides(self, text):
        self.eventually(f"{text} go", lambda: text not in self.screen())


def environment(home):
    ours = {name: value for name, value in os.environ.items() if not name.startswith(("XDG_", "HELIX_", "TMUX"))}
    return ours | {"HOME": str(home), "LC_ALL": "C.UTF-8"}


@pytest.fixture(scope="session")
def home(tmp_path_factory):
    home = tmp_path_factory.mktemp("home")
    docs = (ROOT / "docs/editors.md").read_text("utf-8")
    steps = re.search(r"^### Helix\n.*?```sh\n(.*?)```", docs, re.S | re.M)[1]
    subprocess.run(["sh", "-ec", steps], cwd=ROOT, env=environment(home), check=True)
    config = home / ".config/helix"
    (config / "themes").mkdir()
    (config / "themes/scopes.toml").write_text(THEME)
    (config / "config.toml").write_text('theme = "scopes"\n')
    return home


@pytest.fixture
def helix(home):
    # The path of a socket must be short, and pytest's folders are not.
    folder = Path(tempfile.mkdtemp(prefix="helix-"))
    editor = Helix(folder, home)
    yield editor
    editor.tmux("kill-server", check=False)
    shutil.rmtree(folder, ignore_errors=True)
