import * as vscode from "vscode";
import { Link, linkAt, Side } from "./sourceMap";
import { same, View, Views } from "./views";

/** Lights up the node under the cursor together with its counterpart, in a source and its view. */
export function linkHighlights(context: vscode.ExtensionContext, views: Views): void {
  const highlight = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor("metaphor.linkedBackground"),
    overviewRulerColor: new vscode.ThemeColor("metaphor.linkedBackground"),
  });

  const update = () => {
    const active = vscode.window.activeTextEditor;
    const view = active && views.find(active.document.uri);
    const link = view && linkAtCursor(view, active);
    for (const editor of vscode.window.visibleTextEditors) {
      const side = view && sideOf(view, editor);
      const ranges = (link && side ? link[side] : []).map(
        ({ start, end }) => new vscode.Range(start.line, start.character, end.line, end.character),
      );
      editor.setDecorations(highlight, ranges);
      if (editor.document !== active?.document) reveal(editor, ranges);
    }
  };

  context.subscriptions.push(
    highlight,
    views.onDidChange(update),
    vscode.window.onDidChangeTextEditorSelection(update),
    vscode.window.onDidChangeVisibleTextEditors(update),
    vscode.window.onDidChangeActiveTextEditor(update),
    // A view's new text arrives some time after its translation.
    vscode.workspace.onDidChangeTextDocument(({ document }) => views.at(document.uri) && update()),
  );
}

function sideOf(view: View, { document }: vscode.TextEditor): Side | undefined {
  if (document === view.source) return "source";
  return same(document.uri, view.uri) ? "output" : undefined;
}

function linkAtCursor(view: View, editor: vscode.TextEditor): Link | undefined {
  const side = sideOf(view, editor);
  // An edit moves the source away from under the mappings.
  if (!side || view.translation.version !== view.source.version) return undefined;
  const cursor = editor.selection.active;
  // A cursor just after a word is still on it.
  return linkAt(view.translation.mappings, side, editor.document.getWordRangeAtPosition(cursor)?.start ?? cursor);
}

function reveal(editor: vscode.TextEditor, ranges: vscode.Range[]): void {
  const [first] = ranges;
  const inSight = ranges.some((range) => editor.visibleRanges.some((visible) => visible.contains(range.start)));
  if (first && !inSight) editor.revealRange(first.with({ end: first.start }), vscode.TextEditorRevealType.InCenter);
}
