import * as vscode from "vscode";
import { languages, Origin, targetsRequest, translateRequest, Translation, viewScheme } from "./protocol";
import { serveReadOnly } from "./readOnlyFiles";
import { Server } from "./server";
import { languageOf, pickTarget, targetOf } from "./targets";
import { fileName, messageOf } from "./text";
import { afterRename, exists, isWithin, onDidMoveFiles, same, tabsShowing } from "./uris";
import { emptyTranslation, sourceOfView, viewUri } from "./viewUri";

/** Milliseconds without an edit before a view is translated again. */
const typingPause = 100;

/** A read-only document that shows the translation of a source. */
export interface View {
  readonly uri: vscode.Uri;
  source: vscode.TextDocument;
  /** The last translation that succeeded. */
  translation: Translation;
  /** Why the source as it is now has no translation. */
  stale?: string;
  /** Something other than the source's text has changed since the translation, such as a file that it imports. */
  outdated?: boolean;
  pendingRefresh?: NodeJS.Timeout;
  /** Cancels the translation that is under way. */
  refreshing?: vscode.CancellationTokenSource;
}

/** Views keeps at most one view for each source, and keeps it up to date. */
export class Views {
  private readonly views = new Set<View>();
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  private readonly textChanged = new vscode.EventEmitter<vscode.Uri>();

  /** Fires with a view's URI when its text or its staleness changes, and when it closes. */
  readonly onDidChange = this.changed.event;

  constructor(
    context: vscode.ExtensionContext,
    private readonly server: Server,
  ) {
    context.subscriptions.push(
      this.changed,
      this.textChanged,
      serveReadOnly(
        viewScheme,
        { read: (uri) => this.read(uri), onDidChangeText: this.textChanged.event },
        "A translation is read-only. Edit its source, or save a copy.",
      ),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        const view = this.find(document.uri);
        if (view?.source === document && contentChanges.length > 0) this.refreshSoon(view);
      }),
      server.onDidChangeImports((uri) => {
        const view = this.find(uri);
        if (!view) return;
        view.outdated = true;
        this.refreshSoon(view);
      }),
      vscode.workspace.onDidCloseTextDocument((document) => {
        const view = this.find(document.uri);
        if (view?.source === document) void this.sourceClosed(view);
      }),
      onDidMoveFiles((renames) => {
        for (const view of this.views) {
          const renamed = afterRename(view.source.uri, renames);
          if (renamed) void this.follow(view, renamed);
        }
      }),
      vscode.workspace.onDidDeleteFiles(({ files }) => {
        for (const view of this.views) {
          if (files.some((deleted) => isWithin(view.source.uri, deleted))) void this.close(view);
        }
      }),
      // A document outlives its last tab by minutes, so its closing says too little.
      vscode.window.tabGroups.onDidChangeTabs(({ closed }) => {
        for (const { input } of closed) {
          const view = input instanceof vscode.TabInputText ? this.at(input.uri) : undefined;
          if (view && tabsShowing(view.uri).length === 0) void this.close(view);
        }
      }),
    );
  }

  /** The view that has this URI. */
  at(uri: vscode.Uri): View | undefined {
    return [...this.views].find((view) => same(view.uri, uri));
  }

  /** The view that has this URI, or whose source has it. */
  find(uri: vscode.Uri): View | undefined {
    return this.at(uri) ?? [...this.views].find((view) => same(view.source.uri, uri));
  }

  /** The first view that has code from an imported file. */
  importing(uri: vscode.Uri): View | undefined {
    return [...this.views].find((view) => view.translation.imported?.some((origin) => isAt(origin, uri)));
  }

  /** Shows a translation beside its source: by default the one that is open, else the server's first. */
  async show(source: vscode.TextDocument, target?: string): Promise<void> {
    const translation = await this.translate(source, target ?? this.find(source.uri)?.translation.target);
    const { otherForm, tidy = false } = targetOf(translation);
    if (target && otherForm) await this.server.preferTidy(tidy);
    const view = await this.open(source, translation, this.find(source.uri));
    if (translation.version !== source.version) await this.refresh(view);
  }

  /** Asks which of the translations that apply should be shown. With `more`, it skips the usual ones. */
  async choose(source: vscode.TextDocument, more = false): Promise<void> {
    const client = await this.server.client();
    const { targets } = await client
      .sendRequest(targetsRequest, { textDocument: { uri: source.uri.toString() } })
      .catch(() => this.translate(source)); // an older server lacks the request
    const target = await pickTarget(source.uri, targets, more, this.find(source.uri)?.translation.target);
    if (target) await this.show(source, target);
  }

  /** Shows the tidy form in place of the paper's, or the reverse. */
  async switchForm(source: vscode.TextDocument): Promise<void> {
    const { title, otherForm } = targetOf(this.find(source.uri)?.translation ?? (await this.translate(source)));
    if (!otherForm) throw new Error(`The translation to ${title} has only one form.`);
    await this.show(source, otherForm);
  }

  /** Opens a view where a previous one is, or else beside the source. */
  private async open(source: vscode.TextDocument, translation: Translation, previous?: View): Promise<View> {
    const uri = viewUri(source.uri, translation);
    const view = this.at(uri) ?? { uri, source, translation };
    view.source = source;
    this.views.add(view);
    this.update(view, translation);

    // Setting the language outright is proof against `files.associations`.
    const document = await vscode.languages.setTextDocumentLanguage(
      await vscode.workspace.openTextDocument(uri),
      languageOf(translation).language,
    );
    // A tab that a reload has left behind others has no view yet.
    const isReplaced = (shown: vscode.Uri) => same(sourceOfView(shown), source.uri) || (previous && same(shown, previous.uri));
    const oldTabs = viewTabs().filter(({ shown }) => isReplaced(shown));
    const viewColumn = oldTabs[0]?.tab.group.viewColumn ?? vscode.ViewColumn.Beside;
    await vscode.window.showTextDocument(document, { viewColumn, preserveFocus: true, preview: false });
    if (previous && previous !== view) await this.close(previous);
    await this.closeOthers(view);
    return view;
  }

  /** VS Code asks for a view that is not known when it brings a tab back, as after a reload. */
  private async read(uri: vscode.Uri): Promise<string> {
    return (this.at(uri) ?? (await this.restore(uri))).translation.text;
  }

  private async restore(uri: vscode.Uri): Promise<View> {
    if (tabsShowing(uri).length === 0) throw vscode.FileSystemError.FileNotFound(uri);
    const source = await vscode.workspace.openTextDocument(sourceOfView(uri)).then(undefined, () => {
      throw vscode.FileSystemError.FileNotFound(sourceOfView(uri));
    });
    const view = this.at(uri) ?? { uri, source, translation: emptyTranslation(uri), outdated: true };
    this.views.add(view);
    await this.refresh(view);
    await this.closeOthers(view);
    return view;
  }

  /** Moves a view to its source's new name. */
  private async follow(view: View, renamed: vscode.Uri): Promise<void> {
    const source = await vscode.workspace.openTextDocument(renamed);
    if (source.languageId !== view.source.languageId) return this.close(view);
    await this.refresh(await this.open(source, { ...view.translation, mappings: [] }, view));
  }

  /** A source's document also closes when it is about to be renamed, or has been behind another tab for minutes. */
  private async sourceClosed(view: View): Promise<void> {
    const { uri, isUntitled } = view.source;
    if (!isUntitled && !(await exists(uri))) {
      this.update(view, `${fileName(uri)} is gone`);
    } else if (tabsShowing(uri).length > 0) {
      view.source = await vscode.workspace.openTextDocument(uri);
      await (languages.includes(view.source.languageId) ? this.refresh(view) : this.close(view));
    } else {
      await this.close(view);
    }
  }

  private async translate(
    source: vscode.TextDocument,
    target?: string,
    cancellation?: vscode.CancellationToken,
  ): Promise<Translation> {
    const client = await this.server.client();
    const params = { textDocument: { uri: source.uri.toString() }, target };
    return client.sendRequest(translateRequest, params, cancellation);
  }

  private refreshSoon(view: View): void {
    stopRefreshing(view);
    view.pendingRefresh = setTimeout(() => void this.refresh(view), typingPause);
  }

  private async refresh(view: View): Promise<void> {
    if (!this.views.has(view)) return;
    stopRefreshing(view);
    view.refreshing = new vscode.CancellationTokenSource();
    const { token } = view.refreshing;
    const result = await this.translate(view.source, view.translation.target, token).catch(messageOf);
    if (!token.isCancellationRequested) this.update(view, result);
  }

  private update(view: View, result: Translation | string): void {
    if (!this.views.has(view)) return;
    if (typeof result === "string") {
      view.stale = result;
    } else {
      view.stale = undefined;
      view.outdated = false;
      view.translation = result;
      this.textChanged.fire(view.uri);
    }
    this.changed.fire(view.uri);
  }

  /** Closes the tabs that show other translations of a view's source. */
  private async closeOthers({ uri, source }: View): Promise<void> {
    const others = viewTabs().filter(({ shown }) => !same(shown, uri) && same(sourceOfView(shown), source.uri));
    await vscode.window.tabGroups.close(others.map(({ tab }) => tab), true);
  }

  private async close(view: View): Promise<void> {
    stopRefreshing(view);
    this.views.delete(view);
    await vscode.window.tabGroups.close(tabsShowing(view.uri), true);
    this.changed.fire(view.uri);
  }
}

/** Translations of a large file would otherwise pile up while someone types. */
function stopRefreshing(view: View): void {
  clearTimeout(view.pendingRefresh);
  view.refreshing?.cancel();
}

function viewTabs(): { tab: vscode.Tab; shown: vscode.Uri }[] {
  const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
  return tabs.flatMap((tab) => {
    if (!(tab.input instanceof vscode.TabInputText) || tab.input.uri.scheme !== viewScheme) return [];
    return { tab, shown: tab.input.uri };
  });
}

export function isAt(origin: Origin, uri: vscode.Uri): boolean {
  return same(vscode.Uri.parse(origin.uri), uri);
}
