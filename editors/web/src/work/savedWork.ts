// Each program is one entry of localStorage: "metaphor/program/ID" holds {"version": 1, "savedAt": …, "program": …}.
// "metaphor/finished/LESSON" holds {"version": 1} once that lesson's exercise has passed.
import { fieldsOf, type Program, readProgram } from "./program";

const version = 1;
const programPrefix = "metaphor/program/";
const finishedPrefix = "metaphor/finished/";

export interface Saved {
  id: string;
  /** Milliseconds since 1970. */
  savedAt: number;
  program: Program;
}

/** The visitor's programs. It never overwrites an entry that it has not read, so neither another tab's work nor a newer format's is lost. */
export class SavedWork {
  /** Each entry of storage as this tab last read or wrote it, by id. */
  private readonly seen = new Map<string, string>();
  /** The entries that storage refused. They last as long as the page. */
  private readonly refused = new Map<string, string>();

  /** Whether closing the page would lose a program. */
  get atRisk(): boolean {
    return [...this.refused.keys()].some((key) => key.startsWith(programPrefix));
  }

  /** Returns the programs that can be read, the latest first. */
  list(): Saved[] {
    const ids = this.keys()
      .filter((key) => key.startsWith(programPrefix))
      .map((key) => key.slice(programPrefix.length));
    return ids.flatMap((id) => parse(id, this.read(programPrefix + id)) ?? []).sort((a, b) => b.savedAt - a.savedAt);
  }

  load(id: string): Program | undefined {
    const entry = this.read(programPrefix + id);
    const saved = parse(id, entry);
    if (saved && entry && !this.refused.has(programPrefix + id)) this.seen.set(id, entry);
    return saved?.program;
  }

  /** Saves a program, and returns its id. That is a new one if none is given, or if someone else has written there. */
  save(given: string | undefined, program: Program): string {
    const id = given !== undefined && this.mayWrite(given) ? given : newId();
    const entry = JSON.stringify({ version, savedAt: Date.now(), program });
    if (given !== undefined) this.refused.delete(programPrefix + given);
    this.write(programPrefix + id, entry);
    if (!this.refused.has(programPrefix + id)) this.seen.set(id, entry);
    return id;
  }

  remove(id: string): void {
    this.refused.delete(programPrefix + id);
    attempt(() => localStorage.removeItem(programPrefix + id));
  }

  finish(lesson: string): void {
    this.write(finishedPrefix + lesson, JSON.stringify({ version }));
  }

  hasFinished(lesson: string): boolean {
    return this.read(finishedPrefix + lesson) !== undefined;
  }

  private mayWrite(id: string): boolean {
    const entry = attempt(() => localStorage.getItem(programPrefix + id));
    return !entry || entry === this.seen.get(id);
  }

  private keys(): string[] {
    return [...new Set([...this.refused.keys(), ...(attempt(() => Object.keys(localStorage)) ?? [])])];
  }

  private read(key: string): string | undefined {
    return this.refused.get(key) ?? attempt(() => localStorage.getItem(key)) ?? undefined;
  }

  private write(key: string, entry: string): void {
    try {
      localStorage.setItem(key, entry);
      this.refused.delete(key);
    } catch {
      this.refused.set(key, entry);
    }
  }
}

function parse(id: string, entry: string | undefined): Saved | undefined {
  const fields = fieldsOf(attempt((): unknown => JSON.parse(entry ?? "")));
  const program = readProgram(fields.program);
  if (fields.version !== version || typeof fields.savedAt !== "number" || !program) return undefined;
  return { id, savedAt: fields.savedAt, program };
}

function newId(): string {
  return crypto.getRandomValues(new BigUint64Array(1)).join("");
}

/** Even naming localStorage throws where it is switched off. */
function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
