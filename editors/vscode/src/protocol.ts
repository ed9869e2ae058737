// Metaphor's additions to the Language Server Protocol, as described in docs/lsp.md.
import {
  Location,
  NotificationType,
  PartialResultParams,
  ProgressType,
  Range,
  RequestType,
  TextDocumentIdentifier,
  TextDocumentPositionParams,
  WorkDoneProgressParams,
} from "vscode-languageclient/node";

/** The version of these additions that the extension speaks. */
export const protocolVersion = 1;

export const languages = ["lch", "lact"];

/** The server gives hovers but no diagnostics for documents of this scheme. */
export const viewScheme = "metaphor-view";

/** The scheme of the standard library's modules, which are read-only too. */
export const stdScheme = "metaphor-std";

export interface Mapping {
  source: Range;
  output: Range;
}

/** The part of a translation that came from one file. */
export interface Origin {
  uri: string;
  mappings: Mapping[];
}

/** An entry in the menu of translations. */
export interface Target {
  name: string;
  title: string;
  /** It belongs under "More translations…". */
  more?: boolean;
  tidy?: boolean;
  /** The tidy form of the paper's translation, or the reverse. */
  otherForm?: string;
}

export interface Translation {
  target: string;
  targets: Target[];
  languageId: string;
  /** The version of the source that was translated. */
  version: number;
  text: string;
  mappings: Mapping[];
  /** Missing if the server is older than modules. */
  imported?: Origin[];
}

export interface Diagram {
  title: string;
  svg: string;
}

export type Mode = "run" | "explore" | "test" | "verify";

interface DocumentParams {
  textDocument: TextDocumentIdentifier;
}

export const translateRequest = new RequestType<DocumentParams & { target?: string }, Translation, void>(
  "metaphor/translate",
);

export const targetsRequest = new RequestType<DocumentParams, { targets: Target[] }, void>("metaphor/targets");

export interface ListedTest {
  name: string;
  range: Range;
}

export const testsRequest = new RequestType<DocumentParams, { tests: ListedTest[] }, void>("metaphor/tests");

export interface TestResult {
  verdict: "pass" | "fail" | "undecided";
  message?: string;
  /** That of a run which shows the failure. */
  schedule?: string;
  /** The first place that the message names. */
  location?: Location;
}

export const executeRequest = new RequestType<
  DocumentParams & WorkDoneProgressParams & PartialResultParams & { mode: Mode; entry?: string; schedule?: string; leaks?: boolean },
  { text: string; status: number; tests?: TestResult[] },
  void
>("metaphor/execute");

/** A piece of a report that names either a place or a schedule. */
export interface ReportLink {
  range: Range;
  location?: Location;
  schedule?: string;
  /** The test that the schedule is for. */
  entry?: string;
}

/** Whole lines of a job's output. The ranges of its links count from its own start. */
export interface TranscriptPart {
  text: string;
  links?: ReportLink[];
}

export const transcriptProgress = new ProgressType<TranscriptPart>();

export const diagramRequest = new RequestType<
  DocumentParams & { target?: string; entry?: string; schedule?: string },
  { diagrams: Diagram[] },
  void
>("metaphor/diagram");

export const sourceRequest = new RequestType<DocumentParams, { text: string }, void>("metaphor/source");

export const importsChangedNotification = new NotificationType<{ uri: string }>("metaphor/importsChanged");

export type LocationsRequest = RequestType<TextDocumentPositionParams, Location[] | null, void>;

export const handlersRequest: LocationsRequest = new RequestType("metaphor/handlers");

export const sendersRequest: LocationsRequest = new RequestType("metaphor/senders");
