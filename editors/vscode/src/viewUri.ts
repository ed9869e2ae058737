// A view's URI says all that is needed to open it again: the path gives the tab its name, and the query is the source.
import * as path from "node:path";
import * as vscode from "vscode";
import { Translation, viewScheme } from "./protocol";
import { languageIdOf, languageOf } from "./targets";

export function viewUri(source: vscode.Uri, translation: Translation): vscode.Uri {
  const name = `${path.posix.parse(source.path).name} (${translation.target}).${languageOf(translation).extension}`;
  return vscode.Uri.from({ scheme: viewScheme, path: `/${name}`, query: source.toString() });
}

export function sourceOfView(uri: vscode.Uri): vscode.Uri {
  return vscode.Uri.parse(uri.query);
}

/** What a view has until its source has been translated. */
export function emptyTranslation(uri: vscode.Uri): Translation {
  const [, target = "", extension = ""] = /\(([^()]+)\)\.(\w+)$/.exec(uri.path) ?? [];
  return { target, targets: [], languageId: languageIdOf(extension), version: 0, text: "", mappings: [] };
}
