import * as vscode from "vscode";
import { Target, Translation } from "./protocol";
import { fileName } from "./text";

/** Languages of our own, since the Go and Erlang extensions would take a view for a file to build. */
const viewLanguages: Record<string, { language: string; extension: string }> = {
  go: { language: "metaphor-go", extension: "go" },
  erlang: { language: "metaphor-erlang", extension: "erl" },
};

/** The language of a translation's view, and the extension on its tab. */
export function languageOf({ languageId }: Translation): { language: string; extension: string } {
  return viewLanguages[languageId] ?? { language: languageId, extension: languageId };
}

/** What the server calls the language of a view with this extension. */
export function languageIdOf(extension: string): string {
  return Object.entries(viewLanguages).find(([, view]) => view.extension === extension)?.[0] ?? extension;
}

/** A translation's own entry in its menu. */
export function targetOf({ target, targets }: Translation): Target {
  return targets.find(({ name }) => name === target) ?? { name: target, title: target };
}

/** Asks for one of the usual targets, or with `more` for one of the rest. */
export async function pickTarget(source: vscode.Uri, targets: Target[], more: boolean, shown?: string): Promise<string | undefined> {
  const items: (vscode.QuickPickItem & { name?: string })[] = targets
    .filter((target) => (target.more ?? false) === more)
    .map(({ name, title }) => ({ name, label: `Translate to ${title}`, description: name === shown ? "shown now" : "" }));
  if (!more && items.length < targets.length) items.push({ label: "More translations…" });
  const choice = await vscode.window.showQuickPick(items, { placeHolder: `Translations of ${fileName(source)}` });
  return choice && (choice.name ?? pickTarget(source, targets, true, shown));
}
