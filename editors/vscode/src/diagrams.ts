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
        /* An image takes its colour scheme from its element, which would otherwise follow the system, not the theme. */
        img { max-height: none; border-radius: 4px; color-scheme: light; }
        .vscode-dark img, .vscode-high-contrast:not(.vscode-high-contrast-light) img { color-scheme: dark; }
      </style>
    </head>
    <body><main>${images.join("")}</main></body>
    </html>`;
}
