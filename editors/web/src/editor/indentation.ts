// The server indents the text as it is typed. Its answers take a moment, in which the typing goes on.
import { LSPPlugin } from "@codemirror/lsp-client";
import { type ChangeDesc, ChangeSet, Transaction } from "@codemirror/state";
import { type EditorView, ViewPlugin, type ViewUpdate } from "@codemirror/view";
import type { TextEdit } from "vscode-languageserver-protocol";
import { changesOf, positionAt } from "./positions";

/** A character after which the server may have edits, and the offset just after it. */
interface Trigger {
  character: string;
  offset: number;
}

class Indenter {
  /** They are sent one at a time, since each line's indentation builds on that of the lines above. */
  private readonly waiting: Trigger[] = [];
  /** What has changed since the request that is on its way, if one is. */
  private sinceRequest: ChangeDesc | undefined;

  constructor(private readonly view: EditorView) {}

  update(update: ViewUpdate): void {
    if (!update.docChanged) return;
    this.sinceRequest = this.sinceRequest?.composeDesc(update.changes.desc);
    for (const trigger of this.waiting) trigger.offset = update.changes.mapPos(trigger.offset, -1);
    if (!update.transactions.some((transaction) => transaction.isUserEvent("input.type"))) return;

    const offered = LSPPlugin.get(this.view)?.client.serverCapabilities?.documentOnTypeFormattingProvider;
    const characters = [offered?.firstTriggerCharacter, ...(offered?.moreTriggerCharacter ?? [])];
    update.changes.iterChanges((_from, _to, _newFrom, offset, inserted) => {
      const typed = inserted.toString();
      const character = typed.startsWith("\n") ? "\n" : typed;
      if (characters.includes(character)) this.waiting.push({ character, offset });
    });
    queueMicrotask(() => void this.indentNext());
  }

  private async indentNext(): Promise<void> {
    const plugin = LSPPlugin.get(this.view);
    const trigger = this.sinceRequest ? undefined : this.waiting.shift();
    if (!plugin || !trigger) return;
    const text = this.view.state.doc;
    this.sinceRequest = ChangeSet.empty(text.length).desc;
    plugin.client.sync();
    const params = {
      textDocument: { uri: plugin.uri },
      position: positionAt(text, trigger.offset),
      ch: trigger.character,
      options: { tabSize: 2, insertSpaces: true },
    };
    const edits = await plugin.client.request<object, TextEdit[] | null>("textDocument/onTypeFormatting", params).catch(() => null);
    const changes = ChangeSet.of(changesOf(text, edits ?? []), text.length).map(this.sinceRequest, true);
    this.sinceRequest = undefined;
    if (!changes.empty) {
      const selection = this.view.state.selection.map(changes, 1);
      this.view.dispatch({ changes, selection, annotations: Transaction.userEvent.of("input.indent") });
    }
    await this.indentNext();
  }
}

export const indentation = ViewPlugin.fromClass(Indenter);

/** Starts a line as far in as the last, which is right until the server has answered. */
export function newLine(view: EditorView): boolean {
  if (view.state.readOnly) return false;
  const { from } = view.state.selection.main;
  const before = view.state.sliceDoc(view.state.doc.lineAt(from).from, from);
  const space = /^\s*/.exec(before)?.[0] ?? "";
  view.dispatch(view.state.replaceSelection(`\n${space}`), { scrollIntoView: true, userEvent: "input.type" });
  return true;
}
