import * as vscode from "vscode";
import { Middleware } from "vscode-languageclient/node";

/** Asks the server for the edits that a key calls for, with the cursor at a position. */
type Ask = (position: vscode.Position) => vscode.ProviderResult<vscode.TextEdit[]>;

/** A key whose edits have not been made yet. Its offsets follow the changes to its document. */
interface Key {
  document: vscode.TextDocument;
  ask: Ask;
  /** Where the key left the cursor. */
  offset: number;
  /** The end of what has been typed there since, which is now next to any bracket that VS Code closed. */
  end: number;
}

/**
 * Makes the server's edits for each key, in order. VS Code would drop them if another key came first,
 * so that the indentation of a quick typist, or on a slow connection, would be a matter of luck.
 */
export function formatOnType(context: vscode.ExtensionContext): Middleware["provideOnTypeFormattingEdits"] {
  const waiting: Key[] = [];
  context.subscriptions.push(vscode.workspace.onDidChangeTextDocument((event) => follow(waiting, event)));

  async function serveAll(): Promise<void> {
    for (let key = waiting[0]; key; key = waiting[0]) {
      await serve(key).catch(() => undefined); // the client has logged it, and the next key may fare better
      waiting.shift();
    }
  }

  return (document, position, character, options, _cancellation, next) => {
    const offset = document.offsetAt(position);
    const ask: Ask = (at) => next(document, at, character, options, new vscode.CancellationTokenSource().token);
    waiting.push({ document, ask, offset, end: offset });
    if (waiting.length === 1) void serveAll();
    return [];
  };
}

async function serve(key: Key): Promise<void> {
  await format(key, "offset");
  if (key.end !== key.offset) await format(key, "end");
}

/** Makes a key's edits at one of its offsets, and asks again for as long as they come too late. */
async function format(key: Key, place: "offset" | "end"): Promise<void> {
  const { document } = key;
  for (;;) {
    const version = document.version;
    const position = document.positionAt(key[place]);
    const overtaken = key[place] < key.end;
    const answer = (await key.ask(position)) ?? [];
    // The server takes a bracket after the position for one that VS Code closed, but here it was typed.
    const edits = overtaken ? answer.filter(({ range }) => range.end.isBeforeOrEqual(position)) : answer;
    const editor = vscode.window.visibleTextEditors.find((visible) => visible.document === document);
    if (!editor || edits.length === 0) return;
    if (document.version === version && (await apply(editor, edits))) return;
    if (document.version === version) return; // refused, and not for being late
  }
}

/** Fails if the document has changed meanwhile. Undo takes the edits back with the typing. */
function apply(editor: vscode.TextEditor, edits: vscode.TextEdit[]): Thenable<boolean> {
  const build = (builder: vscode.TextEditorEdit): void => {
    for (const { range, newText } of edits) {
      // A replacement would leave the new text selected.
      if (!range.isEmpty) builder.delete(range);
      if (newText !== "") builder.insert(range.end, newText);
    }
  };
  return editor.edit(build, { undoStopBefore: false, undoStopAfter: false });
}

function follow(keys: Key[], { document, contentChanges }: vscode.TextDocumentChangeEvent): void {
  // The changes of one event come last first, so each leaves the offsets of the others valid.
  for (const change of contentChanges) {
    for (const key of keys.filter((each) => each.document === document)) {
      key.offset = change.rangeOffset < key.offset ? moved(key.offset, change) : key.offset;
      key.end = change.rangeOffset <= key.end ? moved(key.end, change) : key.end;
    }
  }
}

/** Where an offset is after a change that starts no later. */
function moved(offset: number, { rangeOffset, rangeLength, text }: vscode.TextDocumentContentChangeEvent): number {
  return Math.max(offset - rangeLength, rangeOffset) + text.length;
}
