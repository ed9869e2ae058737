import * as path from "node:path";
import * as vscode from "vscode";
import { Origin, targetsRequest, translateRequest, Translation, viewScheme } from "./protocol";
import { Server } from "./server";
import { languageOf, pickTarget, targetOf } from "./targets";
import { messageOf } from "./text";

/** Milliseconds without an edit before a view is translated again. */
const typingPause = 100;

/** A read-only document that shows the translation of a source. */
export interface View {
  readonly uri: vscode.Uri;
  readonly source: vscode.TextDocument;
  /** The last translation that succeeded. */
  translation: Translation;
  /** Why the source as it is now has no translation. */
  stale?: string;
  /** An imported file has changed since the translation. */
  importsChanged?: boolean;
  pendingRefresh?: NodeJS.Timeout;
  /** Cancels the translation that is under way. */
  refreshing?: vscode.CancellationTokenSource;
}

/** Views keeps at most one view for each source, and keeps it up to date. */
export class Views implements vscode.TextDocumentContentProvider {
  private readonly views = new Set<View>();
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();

  /** Fires with a view's URI when its text or its staleness changes, and when it closes. */
  readonly onDidChange = this.changed.event;

  constructor(
    context: vscode.ExtensionContext,
    private readonly server: Server,
  ) {
    context.subscriptions.push(
      this.changed,
      vscode.workspace.registerTextDocumentContentProvider(viewScheme, this),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        const view = this.find(document.uri);
        if (view?.source === document && contentChanges.length > 0) this.refreshSoon(view);
      }),
      server.onDidChangeImports((uri) => {
        const view = this.find(uri);
        if (!view) return;
        view.importsChanged = true;
        this.refreshSoon(view);
      }),
      vscode.workspace.onDidCloseTextDocument((document) => {
        const view = this.find(document.uri);
        if (view?.source === document) void this.close(view);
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

  provideTextDocumentContent(uri: vscode.Uri): string | undefined {
    return this.at(uri)?.translation.text;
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
    const previous = this.find(source.uri);
    const uri = viewUri(source.uri, translation);
    const view = this.at(uri) ?? { uri, source, translation };
    this.views.add(view);
    this.update(view, translation);

    // Setting the language outright is proof against `files.associations`.
    const document = await vscode.languages.setTextDocumentLanguage(
      await vscode.workspace.openTextDocument(uri),
      languageOf(translation).language,
    );
    const viewColumn = (previous && tabsShowing(previous.uri)[0]?.group.viewColumn) ?? vscode.ViewColumn.Beside;
    await vscode.window.showTextDocument(document, { viewColumn, preserveFocus: true, preview: false });
    if (previous && previous !== view) await this.close(previous);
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
    if (typeof result === "string") {
      view.stale = result;
    } else {
      view.stale = undefined;
      view.importsChanged = false;
      view.translation = result;
    }
    this.changed.fire(view.uri);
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

/** The path gives the tab its name; the query tells sources with the same name apart. */
function viewUri(source: vscode.Uri, translation: Translation): vscode.Uri {
  const name = `${path.posix.parse(source.path).name} (${translation.target}).${languageOf(translation).extension}`;
  return vscode.Uri.from({ scheme: viewScheme, path: `/${name}`, query: source.toString() });
}

function tabsShowing(uri: vscode.Uri): vscode.Tab[] {
  return vscode.window.tabGroups.all
    .flatMap((group) => group.tabs)
    .filter(({ input }) => input instanceof vscode.TabInputText && same(input.uri, uri));
}

export function same(a: vscode.Uri, b: vscode.Uri): boolean {
  return a.toString() === b.toString();
}

export function isAt(origin: Origin, uri: vscode.Uri): boolean {
  return same(vscode.Uri.parse(origin.uri), uri);
}
