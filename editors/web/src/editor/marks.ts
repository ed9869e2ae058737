import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";
import type { Range } from "vscode-languageserver-protocol";
import { spanOf } from "./positions";

const setMarks = StateEffect.define<DecorationSet>();

/** The highlight that links a piece of source to its translation. An edit removes it. */
export const linkMarks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, transaction) {
    const set = transaction.effects.find((effect) => effect.is(setMarks));
    return set?.value ?? (transaction.docChanged ? Decoration.none : marks);
  },
  provide: (field) => EditorView.decorations.from(field),
});

const linked = Decoration.mark({ class: "linked" });

export function markRanges(view: EditorView, ranges: Range[]): void {
  const spans = ranges.map((range) => spanOf(view.state.doc, range)).filter(({ from, to }) => from < to);
  const marks = spans.map(({ from, to }) => linked.range(from, to));
  view.dispatch({ effects: setMarks.of(Decoration.set(marks, true)) });
}

/** Brings a range into an editor's own window. CodeMirror's way would scroll the page too, away from the typing on a phone. */
export function scrollTo(view: EditorView, range: Range): void {
  const line = view.lineBlockAt(spanOf(view.state.doc, range).from);
  const { scrollTop, clientHeight } = view.scrollDOM;
  if (line.top < scrollTop || line.bottom > scrollTop + clientHeight) view.scrollDOM.scrollTop = line.top - clientHeight / 3;
}
