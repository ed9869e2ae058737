// Colours come from the rules of VS Code's grammar, so that a new keyword needs no list here.
import { type Language, StreamLanguage, type StringStream, syntaxHighlighting } from "@codemirror/language";
import { erlang } from "@codemirror/legacy-modes/mode/erlang";
import { go } from "@codemirror/legacy-modes/mode/go";
import { classHighlighter, highlightCode } from "@lezer/highlight";
import grammar from "../../../vscode/syntaxes/metaphor.tmLanguage.json";
import { element } from "../dom";

/** The name of a CodeMirror tag for each start of a TextMate scope. The first that fits counts. */
const tags: [string, string][] = [
  ["keyword.control.communication", "labelName"],
  ["keyword.operator", "operator"],
  ["keyword", "keyword"],
  ["storage", "keyword"],
  ["constant", "number"],
  ["support.type", "typeName"],
];

interface Rule {
  pattern: RegExp;
  tag: string | null;
}

/** The grammar's rules that colour one token, whatever is around it. */
const grammarRules = grammar.repository.code.patterns.flatMap((rule): Rule[] => {
  if (!("name" in rule) || !rule.name || !rule.match) return [];
  const scope = rule.name;
  return [{ pattern: new RegExp(rule.match, "uy"), tag: tags.find(([start]) => scope.startsWith(start))?.[1] ?? null }];
});

const rules: Rule[] = [
  { pattern: /\/\/.*/y, tag: "comment" },
  { pattern: /"(?:\\.|[^"\\])*"?/y, tag: "string" },
  { pattern: /^import(?=\s+[\p{L}.])/uy, tag: "keyword" },
  { pattern: /(?<=^def\s+)[\p{L}_][\p{L}\p{Nd}_']*/uy, tag: "variableName.definition" },
  { pattern: /\p{Lu}[\p{L}\p{Nd}_']*/uy, tag: "typeName" },
  ...grammarRules,
  { pattern: /[\p{L}_][\p{L}\p{Nd}_']*/uy, tag: null },
];

function token(stream: StringStream): string | null {
  if (stream.eatSpace()) return null;
  for (const { pattern, tag } of rules) {
    pattern.lastIndex = stream.pos;
    if (!pattern.test(stream.string) || pattern.lastIndex === stream.pos) continue;
    stream.pos = pattern.lastIndex;
    return tag;
  }
  stream.next();
  return null;
}

const metaphor = StreamLanguage.define({ name: "metaphor", token, languageData: { commentTokens: { line: "//" } } });

const languages = new Map<string, Language>([
  ["go", StreamLanguage.define(go)],
  ["erlang", StreamLanguage.define(erlang)],
  ["lch", metaphor],
  ["lact", metaphor],
  ["metaphor", metaphor],
]);

export function languageCalled(name: string): Language | null {
  return languages.get(name) ?? null;
}

/** The classes that this gives are coloured in the style sheet. */
export const colours = syntaxHighlighting(classHighlighter);

/** Returns code in colour, for a place that is no editor. */
export function coloured(text: string, language: Language): Node[] {
  const nodes: Node[] = [];
  const addText = (piece: string, className: string): void => void nodes.push(element("span", { className }, piece));
  highlightCode(text, language.parser.parse(text), classHighlighter, addText, () => addText("\n", ""));
  return nodes;
}
