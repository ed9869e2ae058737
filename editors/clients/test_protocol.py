"""Mistakes that language servers are known for, as a client that we did not write would meet them."""

import asyncio
import re
from urllib.parse import quote
from xml.etree import ElementTree

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.uris import to_fs_path


def starts(diagnostics):
    return [(d.range.start.line, d.range.start.character) for d in diagnostics]


async def error_code(request):
    with pytest.raises(JsonRpcException) as raised:
        await request
    return raised.value.code


async def test_columns_are_in_the_negotiated_encoding(editor):
    general = editor.capabilities.general
    encoding = editor.server.position_encoding or "utf-16"
    assert encoding in ((general and general.position_encodings) or ["utf-16"])
    document = editor.open('def main =\n"😋"')
    document.change("!", (1, {"utf-16": 3, "utf-8": 5}[encoding]))
    assert await document.run() == '"😋!"'


async def test_every_line_ending_counts(editor):
    document = editor.open("def main = (1,\rbbb,\r\nccc)")
    assert starts(await document.diagnostics()) == [(1, 0), (2, 0)]


async def test_a_byte_order_mark_is_no_error(editor):
    assert await editor.open("\ufeffdef main = 1").diagnostics() == []


async def test_positions_are_clamped(editor):
    document = editor.open("def main = 1\n  + 2")
    document.change("0", (0, 999))
    document.change("00", (999, 0))
    assert await document.run() == "210"


async def test_a_change_without_a_range_replaces_everything(editor):
    document = editor.open("def main = 123456")
    document.change("def main = 7")
    assert await document.run() == "7"


async def test_thousands_of_changes_apply_in_order(editor):
    document = editor.open('def main = ""')
    digits = "".join(map(str, range(1500)))
    for index, digit in enumerate(digits):
        document.change(digit, (0, 12 + index))
    assert await document.run() == f'"{digits}"'
    assert await document.diagnostics() == []
    versions = [p.version for p in document.published()]
    assert versions == sorted(versions)


async def test_diagnostics_equal_those_of_a_fresh_open(editor):
    document = editor.open("def f(x) = x + 1\ndef main = f(true)\n")
    before = await document.diagnostics()
    assert [d.code for d in before] == ["type-mismatch"]

    document.change("(", (0, 11))
    broken = await document.diagnostics()
    document.change("", (0, 11), (0, 12))
    assert await document.diagnostics() == before

    document.close()
    fresh = editor.open("def f(x) = (x + 1\ndef main = f(true)\n", "file:///project/fresh.lact")
    summary = lambda diagnostics: [(d.range, d.code, d.message) for d in diagnostics]
    assert summary(await fresh.diagnostics()) == summary(broken)


async def test_fixing_the_last_error_gives_an_empty_list(editor):
    document = editor.open("def main = nobody")
    assert len(await document.diagnostics()) == 1
    document.change("def main = 1")
    assert await document.diagnostics() == []


async def test_closing_clears_the_diagnostics_for_good(editor):
    document = editor.open("def main = nobody")
    assert len(await document.diagnostics()) == 1
    document.change("def main = still_nobody")
    document.close()
    await asyncio.sleep(1)  # longer than any pause that the server makes
    await editor.shutdown_async(None)
    assert [list(p.diagnostics) for p in document.published()[-1:]] in ([[]], [])


@pytest.mark.parametrize("uri", ["untitled:Untitled-1", "file:///project/" + quote("100% (стек) 😋.lact"), "file:///c%3A/a%20b.lact"])
async def test_odd_names_are_checked_and_translated(editor, uri):
    document = editor.open("def main = send 1 nobody", uri)
    assert starts(await document.diagnostics()) == [(0, 18)]
    document.change("def main = send 1 self")
    assert "give 1" in (await document.translate()).read_text()


async def test_translating_twice_leaves_exactly_the_new_text(editor):
    document = editor.open("def main = send 111111 self; send 111111 self")
    await document.translate()
    document.change("def main = send 2 self")
    path = await document.translate()
    assert path.read_text() == (await document.request("metaphor/translate")).text

    window = editor.capabilities.window
    if window and window.show_document and window.show_document.support:
        shown = editor.shown_documents[-1]
        assert (to_fs_path(shown.uri), shown.take_focus) == (str(path), False)
    else:
        assert str(path) in editor.messages[-1].message


async def test_exit_after_shutdown_gives_0(editor):
    await editor.shutdown_session()
    assert await editor.exit_status() == 0


async def test_exit_without_shutdown_gives_1(editor):
    editor.exit(None)
    assert await editor.exit_status() == 1


async def test_end_of_input_ends_the_server_and_its_temporary_files(editor):
    await editor.open("def main = 1").translate()
    editor.close_input()
    await editor.exit_status()
    assert list(editor.temporary.iterdir()) == []


async def test_a_cancelled_request_is_answered(editor):
    document = editor.open("def count(n) = send n self; count(receive + 1)\ndef main = count(0)")
    params = {"textDocument": {"uri": document.uri}, "mode": "explore"}
    answer = asyncio.wrap_future(editor.protocol.send_request("metaphor/execute", params, msg_id="endless"))
    assert "Int -{Int}->" in await document.hover(0, 4)
    editor.cancel_request(types.CancelParams("endless"))
    assert await error_code(answer) == types.LSPErrorCodes.RequestCancelled


async def test_an_unknown_request_is_not_found(editor):
    assert await error_code(editor.protocol.send_request_async("metaphor/unknown", {})) == types.ErrorCodes.MethodNotFound


async def test_a_request_before_initialize_is_refused(uninitialized):
    symbols = asyncio.wrap_future(uninitialized.protocol.send_request("workspace/symbol", types.WorkspaceSymbolParams("")))
    assert await error_code(symbols) == types.ErrorCodes.ServerNotInitialized


async def test_deleting_any_token_leaves_a_short_diagnostic_or_a_program(editor, example):
    lines = example.text.split("\n")
    for number, line in enumerate(lines):
        for token in re.finditer(r"\w+|->|::|\S", line.partition("//")[0]):
            example.change("\n".join([*lines[:number], line[: token.start()] + line[token.end() :], *lines[number + 1 :]]))
            diagnostics = await example.diagnostics()
            assert all(len(d.message) < 300 for d in diagnostics if d.code == "syntax")
            if token.group() in "(){}[]⟨⟩":
                assert "syntax" in [d.code for d in diagnostics], (number, token)

            if editor.server.semantic_tokens_provider:
                data = (await editor.text_document_semantic_tokens_full_async(types.SemanticTokensParams(example.id))).data
                row = column = 0
                for down, across, length in zip(data[0::5], data[1::5], data[2::5]):
                    row, column = row + down, across + (0 if down else column)
                    assert column + length <= len(lines[row].encode())


async def test_comments_and_strings_stay_text(editor):
    document = editor.open('// <img src=x> [a](command:b)\ndef main = send "<b>&" self; receive')
    outside_code = re.sub(r"```.*?```", "", await document.hover(1, 5), flags=re.DOTALL)
    assert "img src" in outside_code
    assert not re.search(r"(?<!\\)<img|(?<!\\)\[a\]\(", outside_code)
    for diagram in (await document.request("metaphor/diagram")).diagrams:
        assert '"<b>&"' in "".join(ElementTree.fromstring(diagram.svg).itertext())


async def test_every_feature_answers_within_the_client_s_capabilities(editor):
    document = editor.open_case("stack.lact")
    line = document.text.split("\n").index("  | Push(v) -> stack(v :: items)")
    here = (document.id, types.Position(line, 21))
    name = (document.id, types.Position(line, 16))
    completions = await editor.text_document_completion_async(types.CompletionParams(*here))
    assert "v" in [item.label for item in getattr(completions, "items", completions)]
    assert (await editor.text_document_signature_help_async(types.SignatureHelpParams(*here))).signatures
    assert await editor.text_document_definition_async(types.DefinitionParams(*name))
    assert await editor.text_document_rename_async(types.RenameParams(*name, "pile"))
    assert await editor.text_document_document_symbol_async(types.DocumentSymbolParams(document.id))
    assert await editor.text_document_folding_range_async(types.FoldingRangeParams(document.id))
    assert await editor.text_document_code_lens_async(types.CodeLensParams(document.id))
