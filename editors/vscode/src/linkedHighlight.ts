import * as vscode from "vscode";
import { Link, linkAt, Side } from "./sourceMap";
import { same } from "./uris";
import { isAt, View, Views } from "./views";

/** Lights up the node under the cursor together with its counterpart, in a view and the files that it came from. */
export function linkHighlights(context: vscode.ExtensionContext, views: Views): void {
  const highlight = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor("metaphor.linkedBackground"),
    overviewRulerColor: new vscode.ThemeColor("metaphor.linkedBackground"),
  });

  const update = () => {
    const active = vscode.window.activeTextEditor;
    const view = active && (views.find(active.document.uri) ?? views.importing(active.document.uri));
    const link = view && linkAtCursor(view, active);
    for (const editor of vscode.window.visibleTextEditors) {
      const side = link && sideOf(view, link, editor.document.uri);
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

function sideOf(view: View, link: Link, uri: vscode.Uri): Side | undefined {
  if (isAt(link.origin, uri)) return "source";
  return same(uri, view.uri) ? "output" : undefined;
}

function linkAtCursor(view: View, { document, selection }: vscode.TextEditor): Link | undefined {
  const { version, mappings, imported = [] } = view.translation;
  // An edit moves a source away from under the mappings.
  if (version !== view.source.version || view.outdated) return undefined;
  const origins = [{ uri: view.source.uri.toString(), mappings }, ...imported];
  // A cursor just after a word is still on it.
  const position = document.getWordRangeAtPosition(selection.active)?.start ?? selection.active;
  if (same(document.uri, view.uri)) return linkAt(origins, "output", position);
  return linkAt(origins.filter((origin) => isAt(origin, document.uri)), "source", position);
}

function reveal(editor: vscode.TextEditor, ranges: vscode.Range[]): void {
  const [first] = ranges;
  const inSight = ranges.some((range) => editor.visibleRanges.some((visible) => visible.contains(range.start)));
  if (first && !inSight) editor.revealRange(first.with({ end: first.start }), vscode.TextEditorRevealType.InCenter);
}
