// Lets a test use the repository's files, and the page's TypeScript.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

export const root = fileURLToPath(new URL("../../..", import.meta.url));
export const metaphor = join(root, "metaphor");

/** Imports a module of src. */
export function load(name) {
  const entryPoints = [join(root, "editors/web/src", `${name}.ts`)];
  const [bundle] = buildSync({ entryPoints, bundle: true, format: "esm", write: false }).outputFiles;
  return import(`data:text/javascript,${encodeURIComponent(bundle.text)}`);
}

const { lessonsOf } = await load("tour/lessons");

export const lessons = lessonsOf(readFileSync(join(root, "docs/tutorial.md"), "utf8"));

/** Returns a lesson's exercise with its solution applied. The diff's old lines must be in it exactly once. */
export function solved({ exercise, solution }) {
  const without = (sign) =>
    solution
      .split("\n")
      .filter((line) => !line.startsWith(sign))
      .map((line) => `${line.slice(1)}\n`)
      .join("");
  const around = exercise.text.split(without("+"));
  if (around.length !== 2) throw new Error(`the solution of ${exercise.name} does not fit it`);
  return around.join(without("-"));
}
