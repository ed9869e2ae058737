// Draws a state as the paper's first figure does: processes, and buffers or mailboxes with their messages.
import { code, element, onAttention } from "./dom";
import { Part, State } from "./protocol";

/** A state, and the id of the process whose step is in view. */
export interface Side {
  title: string;
  state: State;
  moving?: string;
}

const colours = 6;

/** With a translation, each part of the source has a row, which it shares with the parts that stand for it. */
export function drawStates(source: Side, target?: Side): HTMLElement {
  const rows = source.state.parts.map((part, index) => {
    const counterparts = target?.state.parts.filter(({ standsFor }) => standsFor === part.id) ?? [];
    return row(`colour-${index % colours}`, cell(source, [part]), target && cell(target, counterparts));
  });
  if (!target) return element("div", "states", ...rows);

  const isLeftOver = ({ standsFor }: Part) => !source.state.parts.some(({ id }) => id === standsFor);
  const leftOver = target.state.parts.filter(isLeftOver);
  if (leftOver.length > 0) rows.push(row("", cell(source, []), cell(target, leftOver)));
  return element("div", "states paired", headings(source, target), ...rows);
}

export function drawConfigs(source: Side, target?: Side): HTMLElement {
  const config = ({ state }: Side) => element("pre", "config", code(state.config ?? []));
  if (!target) return config(source);
  return element("div", "states paired", headings(source, target), element("div", "counterparts", config(source), config(target)));
}

function headings(...sides: Side[]): HTMLElement {
  return element("div", "headings", ...sides.map(({ title }) => element("h2", "", title)));
}

function row(colour: string, ...cells: (HTMLElement | undefined)[]): HTMLElement {
  const made = element("div", `counterparts ${colour}`, ...cells);
  made.tabIndex = 0;
  onAttention(
    made,
    () => made.classList.add("lit"),
    () => made.classList.remove("lit"),
  );
  return made;
}

function cell({ moving }: Side, parts: Part[]): HTMLElement {
  return element("div", "cell", ...parts.map((part) => drawPart(part, part.id === moving)));
}

function drawPart({ kind, name, status, term, messages = [] }: Part, isMoving: boolean): HTMLElement {
  const queue = element("ol", "queue", ...messages.map((message) => element("li", "", code(message))));
  queue.title = `${kind === "actor" ? "Mailbox" : "Buffer"}, oldest message first`;
  return element(
    "div",
    `part ${kind}${isMoving ? " moving" : ""}`,
    element(
      "header",
      "",
      element("h3", "", name),
      kind === "actor" ? element("span", "lead", "mailbox") : undefined,
      kind === "thread" ? undefined : queue,
      status ? element("span", `status ${status}`, status) : undefined,
    ),
    term && element("pre", "", code(term)),
  );
}
