export interface SourceFile {
  name: string;
  text: string;
}

/** What a link or saved work holds. */
export interface Program {
  files: SourceFile[];
  /** The name of the file on show. */
  current: string;
  /** The translation on show, if it is not the default. */
  target?: string;
  /** The run to step through. */
  schedule?: string;
  /** The test at which that run starts, if not at `main`. */
  entry?: string;
}

/** The most that a link may hold, and so the most that a visitor may make. */
export const maxFiles = 50;

export function isFileName(name: string): boolean {
  return /^[\p{L}\p{Nd}_-]{1,60}\.(lch|lact)$/u.test(name);
}

export function programOf(...files: [SourceFile, ...SourceFile[]]): Program {
  return { files, current: files[0].name };
}

/** Copies the program out of parsed JSON, which may be anything. */
export function readProgram(json: unknown): Program | undefined {
  const given = fieldsOf(json);
  if (!Array.isArray(given.files)) return undefined;
  const files: SourceFile[] = [];
  for (const { name, text } of given.files.map(fieldsOf)) {
    if (typeof name !== "string" || typeof text !== "string" || !isFileName(name)) return undefined;
    files.push({ name, text });
  }
  const names = new Set(files.map(({ name }) => name));
  const { current } = given;
  if (names.size < files.length || typeof current !== "string" || !names.has(current)) return undefined;

  const program: Program = { files, current };
  for (const key of ["target", "schedule", "entry"] as const) {
    const value = given[key];
    if (typeof value === "string") program[key] = value;
    else if (value !== undefined) return undefined;
  }
  return program;
}

export function fieldsOf(json: unknown): Record<string, unknown> {
  return typeof json === "object" && json !== null ? (json as Record<string, unknown>) : {};
}
