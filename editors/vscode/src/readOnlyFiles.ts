import * as vscode from "vscode";

/** Where the documents of one scheme come from. */
export interface Texts {
  /** Fails if there is no such document. */
  read(uri: vscode.Uri): Promise<string>;
  /** Fires with a document whose text is new. */
  onDidChangeText?: vscode.Event<vscode.Uri>;
}

/**
 * Serves read-only documents, with a message for someone who types in one.
 * They are files to VS Code, since after a reload it brings back no tab of a content provider's.
 */
export function serveReadOnly(scheme: string, texts: Texts, whyReadOnly: string): vscode.Disposable {
  const changed = new vscode.EventEmitter<vscode.FileChangeEvent[]>();
  // VS Code reads a file again only if it looks newer.
  let modified = Date.now();
  const listener = texts.onDidChangeText?.((uri) => {
    modified = Math.max(modified + 1, Date.now());
    changed.fire([{ type: vscode.FileChangeType.Changed, uri }]);
  });
  const refuse = (uri: vscode.Uri) => {
    throw vscode.FileSystemError.NoPermissions(uri);
  };

  const files: vscode.FileSystemProvider = {
    onDidChangeFile: changed.event,
    watch: () => vscode.Disposable.from(),
    stat: (uri) => {
      const type = uri.path === "/" ? vscode.FileType.Directory : vscode.FileType.File;
      return { type, ctime: 0, mtime: modified, size: 0 };
    },
    readFile: async (uri) => Buffer.from(await texts.read(uri)),
    readDirectory: () => [],
    createDirectory: refuse,
    writeFile: refuse,
    delete: refuse,
    rename: refuse,
  };
  const options = { isCaseSensitive: true, isReadonly: new vscode.MarkdownString(whyReadOnly) };
  const disposables = [vscode.workspace.registerFileSystemProvider(scheme, files, options), changed];
  if (listener) disposables.push(listener);
  return vscode.Disposable.from(...disposables);
}
