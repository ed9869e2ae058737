import { Compartment, EditorState, type Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import type { Origin, Target, Translation } from "../../../vscode/src/protocol";
import { linkAt, type Side } from "../../../vscode/src/sourceMap";
import { byId, element, messageOf } from "../dom";
import type { Editor } from "../editor/editor";
import { viewing } from "../editor/extensions";
import { markRanges, scrollTo } from "../editor/marks";
import { positionAt } from "../editor/positions";

/** The translation beside the source. The cursor on either side highlights its counterpart. */
export class TranslationPanel {
  /** The target that the visitor chose. It holds for each file that has such a translation. */
  target: string | undefined;
  private readonly menu = byId<HTMLSelectElement>("target");
  private readonly note = byId("translation-note");
  private readonly language = new Compartment();
  private readonly view: EditorView;
  private origins: Origin[] = [];
  /** Counts the reasons to drop an answer that is on its way. */
  private generation = 0;

  constructor(
    private readonly editor: Editor,
    onChoice: () => void,
  ) {
    const followCursor = EditorView.updateListener.of((update) => {
      if (update.selectionSet && !update.docChanged) this.link("output");
    });
    const extensions: Extension = [this.language.of(viewing("", "Translation")), EditorState.readOnly.of(true), followCursor];
    this.view = new EditorView({ extensions, parent: byId("translation") });
    this.menu.onchange = () => {
      this.target = this.menu.value;
      onChoice();
    };
    editor.on("cursor", () => this.link("source"));
    editor.on("edit", () => this.outdate());
    editor.on("show", () => {
      this.outdate();
      this.setText("");
    });
  }

  /** The target of the translation that is on show, if one is. */
  get shown(): string | undefined {
    return this.view.state.doc.length > 0 ? this.menu.value : undefined;
  }

  async refresh(): Promise<void> {
    this.generation++;
    const generation = this.generation;
    const { uri } = this.editor.current;
    try {
      const { targets } = await this.editor.request<{ targets: Target[] }>("metaphor/targets", {});
      if (generation !== this.generation) return;
      const target = targets.find(({ name }) => name === this.target) ?? targets[0];
      this.offer(targets, target);
      const translation = await this.editor.request<Translation>("metaphor/translate", { target: target?.name });
      if (generation === this.generation) this.show(uri, translation);
    } catch (error) {
      if (generation === this.generation) this.showFailure(messageOf(error));
    }
  }

  private outdate(): void {
    this.generation++;
    this.origins = [];
    markRanges(this.view, []);
  }

  private offer(targets: Target[], chosen: Target | undefined): void {
    const options = targets.map(({ name, title }) => element("option", { value: name }, title));
    const isSame = options.length === this.menu.length && options.every((option, i) => option.isEqualNode(this.menu.item(i)));
    // Replacing them would close the menu in the visitor's hand.
    if (!isSame) this.menu.replaceChildren(...options);
    this.menu.value = chosen?.name ?? "";
  }

  private show(uri: string, { text, languageId, mappings, imported }: Translation): void {
    this.origins = [{ uri, mappings }, ...(imported ?? [])];
    this.note.textContent = "";
    this.view.dispatch({ effects: this.language.reconfigure(viewing(languageId, "Translation")) });
    this.setText(text);
    if (this.editor.current.view.hasFocus) this.link("source");
  }

  /** The last good translation stays, since most programs have an error in the middle of an edit. */
  private showFailure(message: string): void {
    const isStale = this.view.state.doc.length > 0;
    this.note.textContent = isStale ? `${message.replace(/\.$/, "")}. This is its last translation.` : message;
  }

  private setText(text: string): void {
    const { scrollTop } = this.view.scrollDOM;
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert: text } });
    this.view.scrollDOM.scrollTop = scrollTop;
  }

  private link(from: Side): void {
    const file = this.editor.current;
    const views = { source: file.view, output: this.view };
    const { doc, selection } = views[from].state;
    const origins = this.origins.filter(({ uri }) => uri === file.uri);
    const link = linkAt(origins, from, positionAt(doc, selection.main.head));
    markRanges(views.source, link?.source ?? []);
    markRanges(views.output, link?.output ?? []);
    const other = from === "source" ? "output" : "source";
    const counterpart = link?.[other][0];
    if (counterpart) scrollTo(views[other], counterpart);
  }
}
