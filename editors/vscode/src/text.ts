import * as path from "node:path";
import * as vscode from "vscode";

export function fileName(uri: vscode.Uri): string {
  return path.posix.basename(uri.path);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Notifications turn `[text](command:…)` into a link, which a file's name or a message must not become. */
export function withoutLinks(text: string): string {
  return text.replaceAll("](", "] (");
}

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
