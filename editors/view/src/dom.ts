// Everything is built from elements and text nodes, never from markup, so a program's text stays text.
import { Code } from "./protocol";

export type Child = Node | string | undefined;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  classes: string,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  made.className = classes;
  made.append(...children.filter((child) => child !== undefined));
  return made;
}

export function button(classes: string, tooltip: string, onClick: () => void, ...children: Child[]): HTMLButtonElement {
  const made = element("button", classes, ...children);
  made.title = tooltip;
  made.addEventListener("click", onClick);
  return made;
}

/** A button that is either on or off. */
export function toggle(isOn: boolean, tooltip: string, onClick: () => void, ...children: Child[]): HTMLButtonElement {
  const made = button("", tooltip, onClick, ...children);
  made.setAttribute("aria-pressed", String(isOn));
  return made;
}

export function code(pieces: Code): HTMLElement {
  const whole = element("code", "");
  let redex: HTMLElement | undefined;
  for (const { text, kind, next } of pieces) {
    if (next) redex ??= whole.appendChild(element("mark", ""));
    (next && redex ? redex : whole).append(kind ? element("span", kind, text) : text);
  }
  return whole;
}

/** A sentence of the server's, which has code between backquotes. */
export function sentence(classes: string, text: string): HTMLElement {
  const pieces = text.split("`").map((piece, i) => (i % 2 === 1 ? element("code", "", piece) : piece));
  return element("p", classes, ...pieces);
}

export function problem(error: unknown): HTMLElement {
  const shown = sentence("problem", error instanceof Error ? error.message : String(error));
  shown.setAttribute("role", "alert");
  return shown;
}

/** Calls `enter` while the mouse or the focus is on an element, and `leave` afterwards. */
export function onAttention(target: HTMLElement, enter: () => void, leave: () => void): void {
  target.addEventListener("mouseenter", enter);
  target.addEventListener("focus", enter);
  target.addEventListener("mouseleave", leave);
  target.addEventListener("blur", leave);
}
