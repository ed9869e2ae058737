import { marked, type Token, type Tokens } from "marked";
import { button, element } from "../dom";
import { coloured, languageCalled } from "../editor/languages";
import { commandOf, fileOf, isCode } from "./lessons";

/** Shows the file of this name, and does to it what the command of this verb would. */
export type Opener = (name: string, verb?: string) => void;

/** Renders a part of the tutorial, which is our own text. Named programs and commands get buttons. */
export function proseOf(tokens: Token[], open: Opener): Node[] {
  return tokens.map((token) => {
    if (isCode(token)) return figureOf(token, open);
    const { content } = element("template", { innerHTML: marked.parser([token]) });
    for (const link of content.querySelectorAll("a")) redirect(link);
    return content;
  });
}

export function diffOf(diff: string): HTMLElement {
  const lines = diff.split("\n").map((line) => {
    if (line.startsWith("+")) return element("ins", {}, line);
    return line.startsWith("-") ? element("del", {}, line) : element("span", {}, line);
  });
  return element("pre", { className: "diff", tabIndex: 0 }, ...lines);
}

function figureOf(block: Tokens.Code, open: Opener): HTMLElement {
  const language = languageCalled(block.lang?.split(" ")[0] ?? "");
  const code = element("pre", { tabIndex: 0 }, ...(language ? coloured(block.text, language) : [block.text]));
  const file = fileOf(block);
  const command = commandOf(block);
  const figure = element("figure", { className: language ? "" : "console" }, code);
  if (file) figure.prepend(element("figcaption", {}, file.name, button("Edit", "link", () => open(file.name))));
  if (command) figure.prepend(button("Try it", "link", () => open(command.name, command.verb)));
  return figure;
}

/** The site has the examples but not the manual, so a link to that becomes the page's name. */
function redirect(link: HTMLAnchorElement): void {
  const path = link.getAttribute("href") ?? "";
  if (path.startsWith("../examples/")) link.href = path.replace("../examples/", "#example=");
  else link.replaceWith(...link.childNodes, ` (docs/${path.replace(/#.*/, "")})`);
}
