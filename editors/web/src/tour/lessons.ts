// The tour is docs/tutorial.md. Each section that has an exercise is a lesson.
import { marked, type Token, type Tokens } from "marked";
import type { SourceFile } from "../work/program";

export interface Lesson {
  title: string;
  slug: string;
  /** The text before the exercise. */
  text: Token[];
  /** The named programs that this text shows, or that its commands use. */
  examples: SourceFile[];
  /** The exercise's words. */
  task: Token[];
  exercise: SourceFile;
  /** A diff against the exercise. */
  solution: string;
}

export function lessonsOf(markdown: string): Lesson[] {
  const tokens = marked.lexer(markdown);
  const files = tokens.flatMap((token) => fileOf(token) ?? []);
  const sections: Token[][] = [];
  for (const token of tokens) {
    if (isHeading(token, 2)) sections.push([]);
    sections.at(-1)?.push(token);
  }
  return sections.filter((section) => section.some((token) => isHeading(token, 3))).map((section) => lessonOf(section, files));
}

/** Returns the file that a block such as "```lch adder.lch" holds. */
export function fileOf(token: Token): SourceFile | undefined {
  const name = isCode(token) ? token.lang?.split(" ")[1] : undefined;
  return name && isCode(token) ? { name, text: `${token.text}\n` } : undefined;
}

/** Returns the command that a block starts with, such as "$ metaphor run adder.lch", and the name of its file. */
export function commandOf(token: Token): { verb: string; name: string } | undefined {
  const [, verb, name] = /^```console\n\$ metaphor (\w+) (\S+)$/m.exec(token.raw) ?? [];
  return verb && name ? { verb, name } : undefined;
}

export function isCode(token: Token): token is Tokens.Code {
  return token.type === "code";
}

function isHeading(token: Token | undefined, depth: number): token is Tokens.Heading {
  return token?.type === "heading" && token.depth === depth;
}

function lessonOf([heading, ...body]: Token[], files: SourceFile[]): Lesson {
  const title = isHeading(heading, 2) ? heading.text.replaceAll("`", "") : "";
  const start = body.findIndex((token) => isHeading(token, 3));
  const text = body.slice(0, start);
  const rest = body.slice(start + 1);
  const [program, solution] = rest.filter(isCode);
  const exercise = program && fileOf(program);
  if (!program || !exercise || !solution) throw new Error(`the lesson "${title}" needs a named program and then a diff`);
  return {
    title,
    slug: title.toLowerCase().replace(/[^\p{L}\p{N} -]/gu, "").replaceAll(" ", "-"),
    text,
    examples: files.filter(({ name }) => text.some((token) => (fileOf(token) ?? commandOf(token))?.name === name)),
    task: rest.slice(0, rest.indexOf(program)),
    exercise,
    solution: solution.text,
  };
}
