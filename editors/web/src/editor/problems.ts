import type { CodeAction, Diagnostic, TextEdit } from "vscode-languageserver-protocol";
import { afterPause, button, byId, element } from "../dom";
import { type Editor, problemsOf, severityOf, textOf } from "./editor";

const maxListed = 20;

/** Long enough that the list keeps still while a word is typed. */
const pause = 300;

/** The list under the editor. It has what a hover shows, and the fixes, for those who have no pointer too. */
export class Problems {
  private readonly list = byId("problems");

  constructor(private readonly editor: Editor) {
    const renderSoon = afterPause(pause, () => this.render());
    editor.on("diagnostics", renderSoon);
    editor.on("show", () => this.render());
    editor.on("edit", () => {
      // Their edits are for the text as it was.
      for (const fix of this.list.querySelectorAll<HTMLButtonElement>(".fix")) fix.disabled = true;
      renderSoon();
    });
  }

  private render(): void {
    const file = this.editor.current;
    const problems = problemsOf(file);
    const items = problems.slice(0, maxListed).map((problem) => this.itemFor(problem));
    if (problems.length > maxListed) items.push(element("li", {}, `and ${problems.length - maxListed} more`));
    this.list.replaceChildren(...items);
    byId("summary").textContent = file.diagnostics ? summaryOf(problems) : "Checking…";
  }

  private itemFor(problem: Diagnostic): HTMLElement {
    const file = this.editor.current;
    const { range } = problem;
    const place = button(`Line ${range.start.line + 1}`, "link", () => void this.editor.reveal({ uri: file.uri, range }));
    const words = element("div", {}, folded(textOf(problem)));
    void this.fixesFor(problem).then((fixes) => words.append(...fixes));
    return element("li", { className: severityOf(problem) }, place, words);
  }

  private async fixesFor(problem: Diagnostic): Promise<HTMLElement[]> {
    const { view } = this.editor.current;
    const text = view.state.doc;
    const params = { range: problem.range, context: { diagnostics: [problem], only: ["quickfix"] } };
    const actions = await this.editor.request<CodeAction[] | null>("textDocument/codeAction", params).catch(() => null);
    if (view.state.doc !== text) return [];
    return (actions ?? []).flatMap(({ title, edit, diagnostics }) => {
      const changes = edit?.changes;
      const isForAnother = diagnostics?.every((other) => other.code !== problem.code);
      return changes && !isForAnother ? [button(title.replaceAll("`", ""), "fix", () => this.apply(changes))] : [];
    });
  }

  private apply(changes: Record<string, TextEdit[]>): void {
    this.editor.apply(changes);
    this.editor.current.view.focus();
  }
}

/** A message's first line says what is wrong. The rest is folded away, to leave room for the program. */
function folded(message: string): HTMLElement {
  const [first = "", ...rest] = message.split("\n");
  if (rest.length === 0) return element("p", {}, ...withCode(first));
  return element("details", {}, element("summary", {}, ...withCode(first)), element("p", {}, ...withCode(rest.join("\n"))));
}

/** The server's messages have code between backquotes. */
function withCode(message: string): (Node | string)[] {
  return message.split(/`([^`]*)`/).map((piece, index) => (index % 2 === 0 ? piece : element("code", {}, piece)));
}

function summaryOf(problems: Diagnostic[]): string {
  const counts = ["error", "warning"].flatMap((severity) => {
    const count = problems.filter((problem) => severityOf(problem) === severity).length;
    return count === 0 ? [] : [`${count} ${severity}${count === 1 ? "" : "s"}`];
  });
  return counts.join(", ") || "No problems";
}
