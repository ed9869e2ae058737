import * as vscode from "vscode";
import { viewScheme } from "./protocol";
import { targetOf } from "./targets";
import { fileName } from "./text";
import { View, Views } from "./views";

/** Says what a view shows and whether it is stale: above its first line, on its tab, and by dimming it. */
export function showViewStatus(context: vscode.ExtensionContext, views: Views): void {
  const dimmed = vscode.window.createTextEditorDecorationType({ opacity: "0.55" });
  const dimStaleViews = () => {
    for (const editor of vscode.window.visibleTextEditors) {
      const { uri, lineCount } = editor.document;
      if (uri.scheme !== viewScheme) continue;
      editor.setDecorations(dimmed, views.at(uri)?.stale ? [new vscode.Range(0, 0, lineCount, 0)] : []);
    }
  };

  context.subscriptions.push(
    dimmed,
    views.onDidChange(dimStaleViews),
    vscode.window.onDidChangeVisibleTextEditors(dimStaleViews),
    vscode.languages.registerCodeLensProvider(
      { scheme: viewScheme },
      {
        onDidChangeCodeLenses: (listener) => views.onDidChange(() => void listener()),
        provideCodeLenses: ({ uri }) => {
          const view = views.at(uri);
          return view && header(view).map((command) => new vscode.CodeLens(new vscode.Range(0, 0, 0, 0), command));
        },
      },
    ),
    vscode.window.registerFileDecorationProvider({
      onDidChangeFileDecorations: views.onDidChange,
      provideFileDecoration: (uri) => {
        const stale = views.at(uri)?.stale;
        return stale ? new vscode.FileDecoration("!", `Stale: ${stale}`, new vscode.ThemeColor("list.warningForeground")) : undefined;
      },
    }),
  );
}

/** The links are short, as they neither wrap nor scroll, and a view may have a third of a small screen. */
function header({ source, translation, stale }: View): vscode.Command[] {
  if (stale) {
    const reason = /cannot be translated: it has (.*)/.exec(stale)?.[1] ?? "there is no translation";
    return [{ title: `$(warning) Stale: ${reason}`, tooltip: stale, command: "workbench.actions.view.problems" }];
  }
  const { name, title, tidy, otherForm } = targetOf(translation);
  const links: vscode.Command[] = [
    {
      title: `To ${name} $(chevron-down)`,
      tooltip: `${fileName(source.uri)} translated to ${title}`,
      command: "metaphor.switchTranslation",
    },
  ];
  if (otherForm) {
    links.push({ title: tidy ? "Paper's" : "Tidy", tooltip: "Show the other form", command: "metaphor.switchForm" });
  }
  links.push(
    { title: "Save", tooltip: "Save a copy next to the source", command: "metaphor.saveCopy" },
    { title: "Diagrams", command: "metaphor.showDiagrams" },
  );
  return links.map((link) => ({ ...link, arguments: [source.uri] }));
}
