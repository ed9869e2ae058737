// Metaphor's additions to the Language Server Protocol, as described in docs/protocol.md.
import {
  Location,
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

export interface Mapping {
  source: Range;
  output: Range;
}

export interface Translation {
  target: string;
  targets: { name: string; title: string }[];
  languageId: string;
  /** The version of the source that was translated. */
  version: number;
  text: string;
  mappings: Mapping[];
}

export interface Diagram {
  title: string;
  svg: string;
}

export type Mode = "run" | "explore" | "verify" | "step";

interface DocumentParams {
  textDocument: TextDocumentIdentifier;
}

export const translateRequest = new RequestType<DocumentParams & { target?: string }, Translation, void>(
  "metaphor/translate",
);

export const executeRequest = new RequestType<
  DocumentParams & WorkDoneProgressParams & { mode: Mode; schedule?: string },
  { text: string; status: number },
  void
>("metaphor/execute");

export const diagramRequest = new RequestType<
  DocumentParams & { target?: string; schedule?: string },
  { diagrams: Diagram[] },
  void
>("metaphor/diagram");

export type LocationsRequest = RequestType<TextDocumentPositionParams, Location[] | null, void>;

export const handlersRequest: LocationsRequest = new RequestType("metaphor/handlers");

export const sendersRequest: LocationsRequest = new RequestType("metaphor/senders");
