import type { SourceFile } from "./program";

/** build.mjs fills this in from the repository's examples. */
declare const EXAMPLES: SourceFile[];

export const examples = EXAMPLES;

/** What the page opens with, for a visitor who has no work of their own. */
export const firstExample = "stack.lact";

/** The programs to start from, by calculus. */
export const blanks = new Map<string, SourceFile>([
  ["lch", { name: "main.lch", text: 'def main =\n  let c = newCh in\n  fork give "Hello" c;\n  take c\n' }],
  ["lact", { name: "main.lact", text: 'def main =\n  let me = self in\n  spawn send "Hello" me;\n  receive\n' }],
]);
