// Which documents the server is told about. Commands and menus are offered on those alone.
import * as vscode from "vscode";
import { languages, stdScheme, viewScheme } from "./protocol";

/** VS Code opens others, such as `git:` versions, behind the scenes. Their errors would be listed beside the file's own. */
const schemes = ["file", "untitled", viewScheme];

export const served = languages.flatMap((language) => [...schemes, stdScheme].map((scheme) => ({ language, scheme })));

/** Sets the context key that the menus in package.json test. */
export function limitMenus(): void {
  // What an extension on a remote machine calls `file`, the window calls `vscode-remote`.
  const inWindow = schemes.map((scheme) => (scheme === "file" && vscode.env.remoteName ? "vscode-remote" : scheme));
  void vscode.commands.executeCommand("setContext", "metaphor.servedSchemes", inWindow);
}

/** What the menus speak of: the active tab, even if the focus is in an output or in the old side of a comparison. */
export function activeUri(): vscode.Uri | undefined {
  const input = vscode.window.tabGroups.activeTabGroup.activeTab?.input;
  if (input instanceof vscode.TabInputText) return input.uri;
  if (input instanceof vscode.TabInputTextDiff) return input.modified;
  return vscode.window.activeTextEditor?.document.uri;
}

/** A key binding can give a command where no menu offers it. */
export function requireServed(document: vscode.TextDocument | undefined): vscode.TextDocument {
  if (!document || !languages.includes(document.languageId)) throw new Error("Open a .lch or .lact file first.");
  if (!vscode.languages.match(served, document)) {
    throw new Error(`Metaphor does not work on "${document.uri.scheme}:" documents. Open the file itself, or copy this text into a new one.`);
  }
  return document;
}
