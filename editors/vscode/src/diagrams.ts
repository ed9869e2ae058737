import * as vscode from "vscode";
import { withProgress } from "./execute";
import { Diagram, diagramRequest } from "./protocol";
import { Server } from "./server";
import { escapeHtml, fileName } from "./text";

/** Diagrams shows the sequence diagram of a program next to that of its translation, in one reused tab. */
export class Diagrams {
  private panel?: vscode.WebviewPanel;

  constructor(private readonly server: Server) {}

  async show(source: vscode.Uri, target?: string, schedule?: string): Promise<void> {
    const client = await this.server.client();
    const result = await withProgress(`Drawing ${fileName(source)}`, (_, cancellation) =>
      client.sendRequest(diagramRequest, { textDocument: { uri: source.toString() }, target, schedule }, cancellation),
    );
    if (!result) return;

    if (!this.panel) {
      // Two diagrams need more width than a side column has.
      this.panel = vscode.window.createWebviewPanel("metaphor.diagrams", "", vscode.ViewColumn.Active, {
        enableScripts: false,
        localResourceRoots: [],
      });
      this.panel.onDidDispose(() => (this.panel = undefined));
    }
    this.panel.title = `Diagrams of ${fileName(source)}`;
    this.panel.webview.html = page(result.diagrams);
    this.panel.reveal();
  }
}

/** Each diagram is an image, so nothing in it can run or load anything, whatever the program printed. */
function page(diagrams: Diagram[]): string {
  const figures = diagrams.map(
    ({ title, svg }) => `<figure>
      <figcaption>${escapeHtml(title)}</figcaption>
      <img alt="Sequence diagram: ${escapeHtml(title)}" src="data:image/svg+xml;base64,${Buffer.from(svg).toString("base64")}">
    </figure>`,
  );
  return `<!DOCTYPE html>
    <html lang="en">
    <head>
      <meta charset="utf-8">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
      <style>
        main { display: flex; align-items: flex-start; gap: 24px; padding: 16px 0; }
        figure { flex: none; margin: 0; }
        figcaption { margin-bottom: 8px; font-size: 1.15em; font-weight: 600; }
        img { max-width: none; max-height: none; background: white; border-radius: 4px; }
      </style>
    </head>
    <body><main>${figures.join("")}</main></body>
    </html>`;
}
