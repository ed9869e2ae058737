"""The real server behind pytest-lsp's client, which poses as several editors."""

import ast
import asyncio
import os
from pathlib import Path

import pytest
from lsprotocol import types
from pytest_lsp import LanguageClient, client_capabilities
from pytest_lsp.client import DEFAULT_CLIENT_FEATURES, register_lsp_features

CASES = Path(__file__).parents[2] / "internal/testing/cases/testdata/run"
PATIENCE = 60


async def eventually(read):
    """Wait until read() gives something other than None, and return it."""
    async with asyncio.timeout(PATIENCE):
        while (value := read()) is None:
            await asyncio.sleep(0.002)
    return value


class Editor(LanguageClient):
    """A client that keeps every publication of diagnostics, with its version."""

    def __init__(self, profile, temporary):
        super().__init__()
        self.profile, self.temporary, self.published = profile, temporary, []

        def record(client: Editor, params):
            client.published.append(params)

        def decline(params):
            """The profiles claim to apply edits, but pytest-lsp has no handler for that."""
            return types.ApplyWorkspaceEditResult(applied=False)

        def register(params):
            """Likewise for watching files."""

        own = {
            types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS: record,
            types.WORKSPACE_APPLY_EDIT: decline,
            types.CLIENT_REGISTER_CAPABILITY: register,
        }
        register_lsp_features(self, DEFAULT_CLIENT_FEATURES | own)

    async def begin(self):
        params = types.InitializeParams(capabilities=client_capabilities(self.profile))
        self.server = (await self.initialize_session(params)).capabilities

    async def exit_status(self):
        return await eventually(lambda: self._server.returncode)

    def close_input(self):
        self._server.stdin.close()

    def open(self, text, uri="file:///project/test.lact"):
        return Document(self, uri, text)

    def open_case(self, name):
        return self.open((CASES / name).read_text(), f"file:///project/{name}")


class Document:
    def __init__(self, editor, uri, text):
        self.editor, self.uri, self.text, self.version = editor, uri, text, 1
        self.id = types.TextDocumentIdentifier(uri)
        item = types.TextDocumentItem(uri, "lch" if uri.endswith(".lch") else "lact", self.version, text)
        editor.text_document_did_open(types.DidOpenTextDocumentParams(item))

    def change(self, text, start=None, end=None):
        """Put text between two (line, column) pairs, at one, or in place of everything."""
        if start is None:
            change = types.TextDocumentContentChangeWholeDocument(text)
        else:
            span = types.Range(types.Position(*start), types.Position(*(end or start)))
            change = types.TextDocumentContentChangePartial(range=span, text=text)
        self.version += 1
        versioned = types.VersionedTextDocumentIdentifier(uri=self.uri, version=self.version)
        self.editor.text_document_did_change(types.DidChangeTextDocumentParams(versioned, [change]))

    def close(self):
        self.editor.text_document_did_close(types.DidCloseTextDocumentParams(self.id))

    def published(self):
        return [p for p in self.editor.published if p.uri == self.uri]

    async def diagnostics(self):
        """Those of the current version: pulled if both sides can do that, else as published."""
        if self.editor.server.diagnostic_provider and self.editor.capabilities.text_document.diagnostic:
            report = await self.editor.text_document_diagnostic_async(types.DocumentDiagnosticParams(self.id))
            return list(report.items)
        current = lambda: next((p for p in self.published() if p.version == self.version), None)
        return list((await eventually(current)).diagnostics)

    async def hover(self, line, column):
        params = types.HoverParams(self.id, types.Position(line, column))
        return (await self.editor.text_document_hover_async(params)).contents.value

    async def request(self, method, **params):
        return await self.editor.protocol.send_request_async(method, {"textDocument": {"uri": self.uri}, **params})

    async def run(self):
        return (await self.request("metaphor/execute", mode="run")).text.strip()

    async def translate(self):
        """Take the code action, and return the file that the server wrote."""
        start = types.Position(0, 0)
        params = types.CodeActionParams(self.id, types.Range(start, start), types.CodeActionContext([]))
        actions = await self.editor.text_document_code_action_async(params)
        action = next(a for a in actions if a.title.startswith("Translate"))
        # lsprotocol takes any action that has a command for a bare Command, and keeps that command's repr.
        command = types.Command(**ast.literal_eval(action.command))
        await self.editor.workspace_execute_command_async(types.ExecuteCommandParams(command.command, command.arguments))
        (path,) = self.editor.temporary.rglob("*.lch")
        return path


@pytest.fixture(params=["visual-studio-code", "neovim@v0.11", "neovim@v0.7"])
async def uninitialized(request, tmp_path):
    editor = Editor(request.param, tmp_path)
    await editor.start_io("metaphor", "lsp", env=os.environ | {"TMPDIR": str(tmp_path)})
    yield editor
    editor.close_input()
    await editor.stop()
    assert editor.error is None


@pytest.fixture
async def editor(uninitialized):
    await uninitialized.begin()
    return uninitialized


@pytest.fixture(params=sorted(path.name for path in CASES.glob("stack.*")) + ["priority.lact"])
async def example(request, editor):
    return editor.open_case(request.param)
