import { setDiagnostics } from "@codemirror/lint";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, type ViewUpdate } from "@codemirror/view";
import type { Diagnostic, Location, TextEdit, WorkspaceEdit } from "vscode-languageserver-protocol";
import { button, byId } from "../dom";
import { type Modules, uriOf } from "../server/server";
import type { Program, SourceFile } from "../work/program";
import { Checker } from "./checker";
import { editing, viewing } from "./extensions";
import { changesOf, offsetAt, spanOf } from "./positions";

export interface OpenFile {
  name: string;
  uri: string;
  view: EditorView;
  /** What the checker says of the text as it is now, once it has spoken. */
  diagnostics?: Diagnostic[];
  /** What a search has found since the last edit. */
  warnings: Diagnostic[];
}

/** edit: a text or the set of files has changed. show: another file has become the current one. */
export type EditorEvent = "edit" | "show" | "cursor" | "diagnostics";

/** The program's files, each in a tab. A module of the library that was jumped to gets a read-only tab beside them. */
export class Editor {
  private readonly checker: Checker;
  private readonly events = new EventTarget();
  private open: OpenFile[] = [];
  private shown: OpenFile | undefined;
  /** The last of the program's own files to be on show. */
  private own: OpenFile | undefined;

  constructor(modules: Promise<Modules>) {
    this.checker = new Checker(modules, (uri, diagnostics) => this.diagnose(uri, { diagnostics }));
    this.checker.client.workspace.displayFile = (uri) => this.display(uri);
  }

  /** The file that is translated and run. */
  get current(): OpenFile {
    if (!this.own) throw new Error("no program has been loaded");
    return this.own;
  }

  on(event: EditorEvent, listener: () => void): void {
    this.events.addEventListener(event, listener);
  }

  files(): SourceFile[] {
    return this.open.filter(isOwn).map(({ name, view }) => ({ name, text: view.state.doc.toString() }));
  }

  fileAt(uri: string): OpenFile | undefined {
    return this.open.find((file) => file.uri === uri);
  }

  /** Asks the checker about the current file. */
  request<Result>(method: string, params: object): Promise<Result> {
    this.checker.client.sync();
    return this.checker.client.request(method, { textDocument: { uri: this.current.uri }, ...params });
  }

  load(program: Program): void {
    for (const file of this.open) file.view.destroy();
    this.open = program.files.map(({ name, text }) => this.create(name, uriOf(name), text));
    this.checker.sync();
    this.show(program.current);
  }

  show(name: string): void {
    this.shown = this.open.find((file) => file.name === name) ?? this.open[0];
    byId("source").replaceChildren(this.shown?.view.dom ?? "");
    byId("files").replaceChildren(...this.open.map((file) => this.tabFor(file)));
    if (!this.shown || !isOwn(this.shown) || this.shown === this.own) return;
    this.own = this.shown;
    this.emit("show");
  }

  add({ name, text }: SourceFile): void {
    this.open.push(this.create(name, uriOf(name), text));
    this.show(name);
    this.emit("edit");
  }

  /** Removes a file, which must not be the only one. */
  remove(file: OpenFile): void {
    file.view.destroy();
    this.open = this.open.filter((other) => other !== file);
    this.show((file === this.own ? this.open.find(isOwn) : this.own)?.name ?? "");
    this.emit("edit");
  }

  /** Renames a file, and mends the imports of it. */
  async rename(file: OpenFile, name: string): Promise<void> {
    const before = JSON.stringify(this.files());
    const files = [{ oldUri: file.uri, newUri: uriOf(name) }];
    const edit = await this.request<WorkspaceEdit | null>("workspace/willRenameFiles", { files }).catch(() => null);
    if (!this.open.includes(file) || this.fileAt(uriOf(name))) return;
    if (JSON.stringify(this.files()) !== before) return this.rename(file, name); // the edit is for texts that have changed
    this.apply(edit?.changes ?? {});
    this.add({ name, text: file.view.state.doc.toString() });
    this.remove(file);
  }

  /** Makes the server's edits, which are listed by URI. */
  apply(changes: Record<string, TextEdit[]>): void {
    for (const [uri, edits] of Object.entries(changes)) {
      const view = this.fileAt(uri)?.view;
      view?.dispatch({ changes: changesOf(view.state.doc, edits) });
    }
  }

  async reveal({ uri, range }: Location): Promise<void> {
    const view = await this.display(uri);
    view?.dispatch({ selection: { anchor: offsetAt(view.state.doc, range.start) }, scrollIntoView: true });
    view?.focus();
  }

  /** Adds a search's warnings, unless the text that it searched has changed. */
  warn(uri: string, text: string, warnings: Diagnostic[]): void {
    if (this.fileAt(uri)?.view.state.doc.toString() === text) this.diagnose(uri, { warnings });
  }

  private create(name: string, uri: string, text: string, extra: Extension = []): OpenFile {
    const language = name.slice(name.lastIndexOf(".") + 1);
    const extensions = [
      extra,
      editing,
      viewing(language, name),
      this.checker.client.plugin(uri, language),
      EditorView.updateListener.of((update) => this.updated(update)),
    ];
    return { name, uri, view: new EditorView({ doc: text, extensions }), warnings: [] };
  }

  private tabFor(file: OpenFile): HTMLElement {
    const tab = button(file.name, "tab", () => {
      this.show(file.name);
      file.view.focus();
    });
    tab.ariaPressed = String(file === this.shown);
    return tab;
  }

  private async display(uri: string): Promise<EditorView | null> {
    if (!this.fileAt(uri) && uri.startsWith("metaphor-std:")) {
      const { text } = await this.request<{ text: string }>("metaphor/source", { textDocument: { uri } });
      const name = uri.replace(/^metaphor-std:\/+/, "std/");
      if (!this.fileAt(uri)) this.open.push(this.create(name, uri, text, EditorState.readOnly.of(true)));
    }
    const file = this.fileAt(uri);
    if (!file) return null;
    if (file !== this.shown) this.show(file.name);
    file.view.focus();
    return file.view;
  }

  private updated(update: ViewUpdate): void {
    if (update.docChanged) {
      const file = this.open.find(({ view }) => view === update.view);
      if (file) Object.assign(file, { diagnostics: undefined, warnings: [] });
      this.checker.sync();
      this.emit("edit");
    } else if (update.selectionSet) {
      this.emit("cursor");
    }
  }

  private diagnose(uri: string, news: Partial<Pick<OpenFile, "diagnostics" | "warnings">>): void {
    const file = this.fileAt(uri);
    if (!file) return;
    Object.assign(file, news);
    const { state } = file.view;
    const marks = problemsOf(file).map((problem) => ({
      ...spanOf(state.doc, problem.range),
      severity: severityOf(problem),
      message: textOf(problem),
      source: String(problem.code),
    }));
    file.view.dispatch(setDiagnostics(state, marks));
    this.emit("diagnostics");
  }

  private emit(event: EditorEvent): void {
    this.events.dispatchEvent(new Event(event));
  }
}

function isOwn(file: OpenFile): boolean {
  return !file.view.state.readOnly;
}

export function problemsOf(file: OpenFile): Diagnostic[] {
  return [...(file.diagnostics ?? []), ...file.warnings];
}

export function severityOf(problem: Diagnostic): "error" | "warning" {
  return problem.severity === 1 ? "error" : "warning";
}

export function textOf({ message }: Diagnostic): string {
  return typeof message === "string" ? message : message.value;
}
