import { acceptCompletion, autocompletion, completionStatus, moveCompletionSelection, selectedCompletion } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintKeymap } from "@codemirror/lint";
import {
  findReferencesKeymap,
  formatKeymap,
  hoverTooltips,
  jumpToDefinitionKeymap,
  renameKeymap,
  serverCompletionSource,
  signatureHelp,
} from "@codemirror/lsp-client";
import { searchKeymap } from "@codemirror/search";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers, tooltips } from "@codemirror/view";
import { indentation, newLine } from "./indentation";
import { colours, languageCalled } from "./languages";
import { linkMarks } from "./marks";

/** What every view of code has. The label is what a screen reader calls it. */
export function viewing(language: string, label: string): Extension {
  return [
    languageCalled(language) ?? [],
    colours,
    lineNumbers(),
    EditorView.lineWrapping,
    highlightSpecialChars(),
    linkMarks,
    EditorState.tabSize.of(4),
    EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
    keymap.of([{ key: "Enter", run: newLine }, ...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"), ...searchKeymap]),
  ];
}

/** Tab takes the first completion. With none on offer it leaves the editor, as a keyboard's user expects. */
function takeCompletion(view: EditorView): boolean {
  if (completionStatus(view.state) === null) return false;
  if (!selectedCompletion(view.state)) moveCompletionSelection(true)(view);
  return acceptCompletion(view);
}

/** What a source file has besides. */
export const editing: Extension = [
  history(),
  bracketMatching(),
  indentation,
  // Nothing is selected at first, so that Enter starts a line whatever the list offers.
  autocompletion({ override: [serverCompletionSource], selectOnOpen: false, icons: false, interactionDelay: 0 }),
  hoverTooltips(),
  signatureHelp(),
  tooltips({ position: "fixed" }),
  keymap.of([
    { key: "Tab", run: takeCompletion },
    ...historyKeymap,
    ...lintKeymap,
    ...formatKeymap,
    ...renameKeymap,
    ...jumpToDefinitionKeymap,
    ...findReferencesKeymap,
  ]),
];
