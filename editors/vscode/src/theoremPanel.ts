import * as vscode from "vscode";
import type { Location, Range, Subject } from "../../view/src/protocol";
import type { FromPage, ToPage } from "../webview/messages";
import { Server } from "./server";
import { fileName, messageOf } from "./text";
import { afterRename, onDidMoveFiles, same } from "./uris";

const panelType = "metaphor.theorems";

/** What the tab shows, as it is kept for after a reload. */
interface Kept {
  uri: string;
  subject: Subject;
}

/** Milliseconds without an edit before the view asks again. */
const typingPause = 300;

/** A tab beside the source with the view of editors/view, which shows a run's steps or a typing derivation. */
export class TheoremPanel {
  private panel?: vscode.WebviewPanel;
  private shown?: { source: vscode.Uri; subject: Subject };
  private pendingRefresh?: NodeJS.Timeout;
  /** Cancels the requests about what is shown. */
  private requests = new vscode.CancellationTokenSource();
  private place?: Location;
  private readonly highlight = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor("metaphor.linkedBackground"),
  });
  private readonly lineHighlight = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor("editor.stackFrameHighlightBackground"),
    isWholeLine: true,
  });

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly server: Server,
  ) {
    context.subscriptions.push(
      this.highlight,
      this.lineHighlight,
      vscode.workspace.onDidChangeTextDocument((change) => this.edited(change)),
      server.onDidChangeImports(() => this.refreshSoon()),
      vscode.window.onDidChangeVisibleTextEditors(() => this.lightUp(this.place)),
      onDidMoveFiles((renames) => {
        const renamed = this.shown && afterRename(this.shown.source, renames);
        if (this.shown && renamed) this.setShown(renamed, this.shown.subject);
        this.refreshSoon();
      }),
      vscode.window.registerWebviewPanelSerializer(panelType, {
        deserializeWebviewPanel: (panel) => Promise.resolve(this.restore(panel)),
      }),
    );
  }

  /** The source of what the tab shows, while the tab is the active one. */
  get activeSource(): vscode.Uri | undefined {
    return this.panel?.active ? this.shown?.source : undefined;
  }

  async show(source: vscode.TextDocument, subject: Subject): Promise<void> {
    await this.server.client(); // says so if there is no server
    this.cancelRequests();
    if (this.panel) this.post({ type: "show", subject });
    else this.adopt(vscode.window.createWebviewPanel(panelType, "", vscode.ViewColumn.Beside, { retainContextWhenHidden: true }));
    this.setShown(source.uri, subject);
    this.panel?.reveal();
  }

  private setShown(source: vscode.Uri, subject: Subject): void {
    this.shown = { source, subject };
    if (this.panel) this.panel.title = `${subject.kind === "steps" ? "Steps of" : "Derivation in"} ${fileName(source)}`;
    void this.context.workspaceState.update(panelType, { uri: source.toString(), subject } satisfies Kept);
  }

  /** Takes up a tab that VS Code has brought back after a reload. */
  private restore(panel: vscode.WebviewPanel): void {
    const kept = this.context.workspaceState.get<Kept>(panelType);
    if (!kept || this.panel) return void panel.dispose();
    this.adopt(panel);
    this.setShown(vscode.Uri.parse(kept.uri), kept.subject);
  }

  private adopt(panel: vscode.WebviewPanel): void {
    this.panel = panel;
    const folder = vscode.Uri.joinPath(this.context.extensionUri, "dist");
    panel.webview.options = { enableScripts: true, localResourceRoots: [folder] };
    panel.webview.html = page(panel.webview, folder);
    panel.webview.onDidReceiveMessage((message: FromPage) => this.receive(message));
    panel.onDidDispose(() => {
      this.panel = undefined;
      this.shown = undefined;
      this.cancelRequests();
      this.lightUp(undefined);
    });
  }

  private post(message: ToPage): void {
    void this.panel?.webview.postMessage(message);
  }

  private async receive(message: FromPage): Promise<void> {
    if (!this.shown) return;
    switch (message.type) {
      case "ready":
        return this.post({ type: "show", subject: this.shown.subject });
      case "highlight":
        return this.lightUp(message.place);
      case "request":
        try {
          const params = { ...message.params, textDocument: { uri: this.shown.source.toString() } };
          const { token } = this.requests;
          const client = await this.server.client();
          this.post({ type: "answer", id: message.id, result: await client.sendRequest(message.method, params, token) });
        } catch (error) {
          this.post({ type: "answer", id: message.id, error: messageOf(error) });
        }
    }
  }

  private cancelRequests(): void {
    clearTimeout(this.pendingRefresh);
    this.requests.cancel();
    this.requests = new vscode.CancellationTokenSource();
  }

  private edited({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    if (!this.shown || !same(document.uri, this.shown.source) || contentChanges.length === 0) return;
    const { subject } = this.shown;
    if (subject.kind === "derivation") {
      this.setShown(document.uri, { ...subject, range: contentChanges.reduce(afterChange, subject.range) });
    }
    this.lightUp(undefined);
    this.refreshSoon();
  }

  private refreshSoon(): void {
    clearTimeout(this.pendingRefresh);
    this.pendingRefresh = setTimeout(() => {
      this.cancelRequests();
      const subject = this.shown?.subject;
      this.post(subject?.kind === "derivation" ? { type: "show", subject } : { type: "refresh" });
    }, typingPause);
  }

  private lightUp(place: Location | undefined): void {
    this.place = place;
    for (const editor of vscode.window.visibleTextEditors) {
      const range = place && same(editor.document.uri, vscode.Uri.parse(place.uri)) ? rangeOf(place.range) : undefined;
      editor.setDecorations(this.highlight, range ? [range] : []);
      editor.setDecorations(this.lineHighlight, range && this.shown?.subject.kind === "steps" ? [range] : []);
      // Someone who is typing in the source must not have it scroll away.
      if (range && editor !== vscode.window.activeTextEditor) {
        editor.revealRange(range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
      }
    }
  }
}

function rangeOf({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

/** Keeps a range on its term while the text before it, or in it, changes. */
function afterChange(range: Range, { range: replaced, text }: vscode.TextDocumentContentChangeEvent): Range {
  const lines = text.split("\n");
  const newEnd = {
    line: replaced.start.line + lines.length - 1,
    character: (lines.length === 1 ? replaced.start.character : 0) + (lines.at(-1)?.length ?? 0),
  };
  const moved = (position: vscode.Position) => {
    const { line, character } = position;
    if (position.isBefore(replaced.start)) return { line, character };
    if (position.isBefore(replaced.end)) return newEnd;
    if (line > replaced.end.line) return { line: line + newEnd.line - replaced.end.line, character };
    return { line: newEnd.line, character: character + newEnd.character - replaced.end.character };
  };
  const { start, end } = rangeOf(range);
  return { start: moved(start), end: moved(end) };
}

/** The page may load the extension's own script and styles, and nothing else. */
function page(webview: vscode.Webview, folder: vscode.Uri): string {
  const address = (name: string) => webview.asWebviewUri(vscode.Uri.joinPath(folder, name)).toString();
  return `<!DOCTYPE html>
    <html lang="en">
    <head>
      <meta charset="utf-8">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src ${webview.cspSource}; style-src ${webview.cspSource}">
      <link rel="stylesheet" href="${address("page.css")}">
    </head>
    <body><script src="${address("page.js")}"></script></body>
    </html>`;
}
