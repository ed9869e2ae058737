// The address's fragment says what the page shows: a shared program, or some of "lesson", "saved", "example" and "new".
import type { Lesson } from "../tour/lessons";
import { blanks, examples, firstExample } from "./examples";
import { isShared, readLink } from "./link";
import { type Program, programOf, type SourceFile } from "./program";
import type { SavedWork } from "./savedWork";

export interface Place {
  program: Program;
  /** Where edits are saved. Without it, the first edit makes a new program, so that nothing replaces the visitor's own. */
  id?: string;
  lesson?: Lesson;
}

export const lessonPrefix = "lesson-";

/** Finds what a fragment stands for, or throws an Error whose message is for the visitor. */
export async function placeAt(fragment: string, work: SavedWork, lessons: Lesson[]): Promise<Place> {
  if (fragment === "") return home(work);
  if (isShared(fragment)) return { program: await readLink(fragment) };

  const fields = new URLSearchParams(fragment);
  const saved = fields.get("saved");
  if (fields.has("lesson")) {
    const lesson = lessons.find(({ slug }) => slug === fields.get("lesson"));
    if (!lesson) throw new Error("The tour has no such lesson.");
    const id = saved ?? lessonPrefix + lesson.slug;
    return { program: work.load(id) ?? programOf(lesson.exercise, ...lesson.examples), id, lesson };
  }
  if (saved !== null) {
    const program = work.load(saved);
    if (!program) throw new Error("That program is not saved in this browser. To send a program to someone, use Share.");
    return { program, id: saved };
  }
  return startingFrom(example(fields.get("example")) ?? blanks.get(fields.get("new") ?? ""));
}

/** The visitor's latest program, or else the first example. */
export function home(work: SavedWork): Place {
  const id = work.list().find((saved) => !saved.id.startsWith(lessonPrefix))?.id;
  const program = id === undefined ? undefined : work.load(id);
  return program ? { program, id } : startingFrom(example(firstExample));
}

/** The fragment that comes back to a place which has been saved. */
export function fragmentOf(id: string, lesson: Lesson | undefined): string {
  const fields = new URLSearchParams();
  if (lesson) fields.set("lesson", lesson.slug);
  if (!lesson || id !== lessonPrefix + lesson.slug) fields.set("saved", id);
  return fields.toString();
}

function example(name: string | null): SourceFile | undefined {
  return examples.find((file) => file.name === name);
}

function startingFrom(file: SourceFile | undefined): Place {
  if (!file) throw new Error("This link is damaged, or leads to nothing that is here.");
  return { program: programOf(file) };
}
