// What the view asks of its host, and the server's answers, as described in docs/lsp.md.

export interface Position {
  line: number;
  character: number;
}

export interface Range {
  start: Position;
  end: Position;
}

export interface Location {
  uri: string;
  range: Range;
}

export type Method = "metaphor/step" | "metaphor/derive";

/** The editor around a view. */
export interface Host {
  /** Adds the `textDocument`, and asks the server. It rejects with an error whose message is for the user. */
  request(method: Method, params: object): Promise<unknown>;
  /** Lights up a place in the source, or nothing. */
  highlight(place: Location | undefined): void;
}

export interface StepsSubject {
  kind: "steps";
  /** The translation to show alongside, or "default" for the first that has a theorem. */
  target?: string;
  entry?: string;
  schedule?: string;
}

export interface DerivationSubject {
  kind: "derivation";
  range: Range;
}

export type Subject = StepsSubject | DerivationSubject;

export type Code = { text: string; kind?: string; next?: boolean }[];

export interface Part {
  id: string;
  kind: "thread" | "actor" | "buffer";
  name: string;
  status?: string;
  term?: Code;
  messages?: Code[];
  /** In a translation, the id of its counterpart in the source. */
  standsFor?: string;
}

export interface State {
  parts: Part[];
  /** Only if the request asked for `configs`. */
  config?: Code;
  printed?: string[];
}

export interface Step {
  rule: string;
  text: Code;
  /** The id of the process that takes it. */
  part: string;
  number: number;
  suggested?: boolean;
  location?: Location;
  /** For a step of the translation, the state after it. */
  state?: State;
}

export interface Translation {
  /** The translation of the source's state. */
  state?: State;
  /** The steps that match the source's last one. Missing if there was none. */
  match?: Match;
}

export interface Match {
  /** The step that is matched. Its state is the one before it. */
  source: Step;
  /** The translation of that state. */
  before?: State;
  steps: Step[];
  /** How many steps by LiftM are left out. */
  pureSteps: number;
  matches: boolean;
}

export interface Scene {
  path: number[];
  skipsPure: boolean;
  caption: string;
  schedule: string;
  /** Missing if it is too large to draw. */
  state?: State;
  choices: Step[];
  notes: string[];
  targets: string[];
  target?: string;
  preface?: string;
  translation?: Translation;
}

/** The entry of a path that switches between skipping pure steps and showing them. */
export const togglePure = -1;

export interface Rule {
  rule: string;
  ours?: boolean;
  fails?: boolean;
  rows?: Figure[][];
  conclusion: Code[];
  location: Location;
}

export type Figure = Rule | { part: string };

export interface Derivation {
  parts: { name: string; figure: Figure; where: Code[]; errors?: string[] }[];
  globals: Code[];
}
