import * as vscode from "vscode";

export function same(a: vscode.Uri, b: vscode.Uri): boolean {
  return a.toString() === b.toString();
}

/** Fires when files are renamed, and when the active one is saved under another name. */
export const onDidMoveFiles: vscode.Event<vscode.FileRenameEvent> = (listener) =>
  vscode.Disposable.from(
    vscode.workspace.onDidRenameFiles(listener),
    vscode.workspace.onDidSaveTextDocument((saved) => {
      // Save As has no event of its own. It saves a copy of the active document, and only then gives that a tab.
      const original = vscode.window.activeTextEditor?.document;
      if (!original || original === saved || tabsShowing(saved.uri).length > 0) return;
      if (original.getText() === saved.getText()) listener({ files: [{ oldUri: original.uri, newUri: saved.uri }] });
    }),
  );

/** Where a file is now, if it was renamed or is in a folder that was. */
export function afterRename(uri: vscode.Uri, { files }: vscode.FileRenameEvent): vscode.Uri | undefined {
  const rename = files.find(({ oldUri }) => isWithin(uri, oldUri));
  return rename && vscode.Uri.joinPath(rename.newUri, uri.path.slice(rename.oldUri.path.length));
}

/** Whether a file is at a place, or in the folder there. */
export function isWithin(uri: vscode.Uri, place: vscode.Uri): boolean {
  return same(uri, place) || uri.toString().startsWith(`${place.toString()}/`);
}

export function tabsShowing(uri: vscode.Uri): vscode.Tab[] {
  return vscode.window.tabGroups.all
    .flatMap((group) => group.tabs)
    .filter(({ input }) => input instanceof vscode.TabInputText && same(input.uri, uri));
}

export async function exists(uri: vscode.Uri): Promise<boolean> {
  return vscode.workspace.fs.stat(uri).then(
    () => true,
    () => false,
  );
}
