import * as vscode from "vscode";
import { withProgress } from "./execute";
import { Diagram, diagramRequest, languages } from "./protocol";
import { Server } from "./server";
import { escapeHtml, fileName, messageOf } from "./text";
import { afterRename, onDidMoveFiles } from "./uris";

const panelType = "metaphor.diagrams";
const panelOptions = { enableScripts: false, localResourceRoots: [] };

/** Milliseconds without an edit before the diagrams are drawn again. */
const typingPause = 300;

/** What is drawn. It is kept for after a reload. */
interface Subject {
  uri: string;
  target?: string;
  schedule?: string;
  entry?: string;
}

/** Diagrams shows the sequence diagram of a program next to that of its translation, in one tab that follows the source. */
export class Diagrams {
  private panel?: vscode.WebviewPanel;
  private subject?: Subject;
  /** The last that could be drawn. */
  private drawn: Diagram[] = [];
  /** Cancels the drawing that someone has asked for. */
  private asked?: vscode.CancellationTokenSource;
  private pendingRedraw?: NodeJS.Timeout;
  private redrawing?: vscode.CancellationTokenSource;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly server: Server,
  ) {
    context.subscriptions.push(
      vscode.window.registerWebviewPanelSerializer(panelType, {
        deserializeWebviewPanel: async (panel) => {
          this.subject = context.workspaceState.get<Subject>(panelType);
          if (!this.subject || this.panel) return void panel.dispose();
          this.adopt(panel);
          await this.redraw();
        },
      }),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        // The server says nothing of the imports of a source that is closed, so any program's edit counts.
        const isSource = languages.includes(document.languageId) && document.uri.scheme !== "output";
        if (isSource && contentChanges.length > 0) this.redrawSoon();
      }),
      server.onDidChangeImports(() => this.redrawSoon()),
      onDidMoveFiles((renames) => {
        const renamed = this.subject && afterRename(vscode.Uri.parse(this.subject.uri), renames);
        if (renamed) this.setSubject({ ...this.subject, uri: renamed.toString() });
        this.redrawSoon();
      }),
    );
  }

  async show(subject: Subject): Promise<void> {
    this.asked?.cancel();
    const asked = new vscode.CancellationTokenSource();
    this.asked = asked;
    const drawn = await withProgress(`Drawing ${nameOf(subject)}`, asked, () => this.draw(subject, asked.token));
    if (!drawn || asked.token.isCancellationRequested) return;

    this.stopRedrawing();
    this.setSubject(subject);
    this.drawn = drawn;
    // Two diagrams need more width than a side column has.
    if (!this.panel) this.adopt(vscode.window.createWebviewPanel(panelType, "", vscode.ViewColumn.Active, panelOptions));
    this.display();
    this.panel?.reveal();
  }

  private adopt(panel: vscode.WebviewPanel): void {
    this.panel = panel;
    panel.onDidChangeViewState(() => this.redrawSoon());
    panel.onDidDispose(() => {
      this.panel = undefined;
      this.stopRedrawing();
    });
  }

  private setSubject(subject: Subject): void {
    this.subject = subject;
    void this.context.workspaceState.update(panelType, subject);
  }

  private async draw({ uri, target, schedule, entry }: Subject, cancellation: vscode.CancellationToken): Promise<Diagram[]> {
    const client = await this.server.client();
    return (await client.sendRequest(diagramRequest, { textDocument: { uri }, target, schedule, entry }, cancellation)).diagrams;
  }

  /** A tab that is out of sight waits until it is shown again. */
  private redrawSoon(): void {
    this.stopRedrawing();
    if (this.panel?.visible) this.pendingRedraw = setTimeout(() => void this.redraw(), typingPause);
  }

  private async redraw(): Promise<void> {
    if (!this.subject) return;
    this.redrawing = new vscode.CancellationTokenSource();
    const { token } = this.redrawing;
    const result = await this.draw(this.subject, token).catch(messageOf);
    if (token.isCancellationRequested) return;
    if (typeof result === "string") {
      this.display(result);
    } else {
      this.drawn = result;
      this.display();
    }
  }

  private stopRedrawing(): void {
    clearTimeout(this.pendingRedraw);
    this.redrawing?.cancel();
  }

  private display(stale?: string): void {
    if (!this.panel || !this.subject) return;
    this.panel.title = `Diagrams of ${nameOf(this.subject)}${stale ? " (stale)" : ""}`;
    this.panel.webview.html = page(this.drawn, stale);
  }
}

function nameOf({ uri }: Subject): string {
  return fileName(vscode.Uri.parse(uri));
}

/** Each diagram is an image, so nothing in it can run or load anything, whatever the program printed. */
function page(diagrams: Diagram[], stale?: string): string {
  const images = diagrams.map(({ title, svg }) => {
    // Both shrink alike to stand side by side, but only while their text stays legible.
    const width = Number(/ width="(\d+)"/.exec(svg)?.[1]);
    return `<img alt="Sequence diagram: ${escapeHtml(title)}"
      style="flex: ${width} 0 ${width * 0.75}px; min-width: 0; max-width: ${width}px"
      src="data:image/svg+xml;base64,${Buffer.from(svg).toString("base64")}">`;
  });
  return `<!DOCTYPE html>
    <html lang="en">
    <head>
      <meta charset="utf-8">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
      <style>
        main { display: flex; flex-wrap: wrap; align-items: flex-start; gap: 16px; padding: 16px 0; }
        p { position: sticky; top: 0; z-index: 1; padding: 8px 0; color: var(--vscode-editorWarning-foreground); background: var(--vscode-editor-background); }
        p + main { opacity: 0.45; }
        /* An image takes its colour scheme from its element, which would otherwise follow the system, not the theme. */
        img { max-height: none; border-radius: 4px; color-scheme: light; }
        .vscode-dark img, .vscode-high-contrast:not(.vscode-high-contrast-light) img { color-scheme: dark; }
      </style>
    </head>
    <body>${stale ? `<p role="alert">Stale: ${escapeHtml(stale)}</p>` : ""}<main>${images.join("")}</main></body>
    </html>`;
}
