import { LSPClient } from "@codemirror/lsp-client";
import type { Diagnostic, PublishDiagnosticsParams } from "vscode-languageserver-protocol";
import type { TranscriptPart } from "../../../vscode/src/protocol";
import type { SourceFile } from "../work/program";
import { type Modules, noTimeout, rootUri, Server, uriOf } from "./server";

/** The warnings that come from a search, and not from checking. */
const searchCodes = ["deadlock", "livelock", "fault", "leak"];

/** How many milliseconds a job gets to say what it has found, once it is told to stop. */
const stoppingTime = 3000;

const stopped = "Stopped.";

export interface Listener {
  output(part: TranscriptPart): void;
  progress(message: string): void;
}

interface Connection {
  server: Server;
  client: LSPClient;
  /** What the server has been sent, by URI. */
  documents: Map<string, { text?: string; version: number }>;
  /** Who hears of the job that is running, if one is. */
  job?: Listener;
  /** Whether the job has been told to stop. */
  isStopping?: boolean;
}

/** The second server, which does all that runs a program, so that typing never waits for it. */
export class Runner {
  private connection: Connection | undefined;
  private version = 0;

  constructor(
    private readonly modules: Promise<Modules>,
    private readonly files: () => SourceFile[],
    private readonly onWarnings: (uri: string, text: string, warnings: Diagnostic[]) => void,
  ) {}

  /** Sends the server the files as they are now. It then searches them for deadlocks by itself. */
  sync(): Connection {
    this.connection ??= this.connect();
    const { client, documents } = this.connection;
    const texts = new Map(this.files().map(({ name, text }) => [uriOf(name), text]));
    for (const [uri, { text }] of documents) {
      if (text !== undefined && texts.get(uri) === text) continue;
      documents.delete(uri);
      client.didClose(uri);
    }
    for (const [uri, text] of texts) {
      if (documents.has(uri)) continue;
      this.version++;
      documents.set(uri, { text, version: this.version });
      client.notification("textDocument/didOpen", { textDocument: { uri, languageId: "", version: this.version, text } });
    }
    return this.connection;
  }

  /** Has the files searched again at the next sync, even if they have come back to the same text. */
  outdate(): void {
    for (const sent of this.connection?.documents.values() ?? []) sent.text = undefined;
  }

  /** Asks about a file. A job has a listener and may never end, so the next request stops it. Others take their turn. */
  async request<Result>(method: string, name: string, params: object, listener?: Listener): Promise<Result> {
    this.dropJob();
    const connection = this.sync();
    const tokens = listener && { workDoneToken: "progress", partialResultToken: "output" };
    connection.job = listener;
    try {
      return await connection.client.request<object, Result>(method, { textDocument: { uri: uriOf(name) }, ...params, ...tokens });
    } catch (cause) {
      throw connection.isStopping ? new Error(stopped, { cause }) : cause;
    } finally {
      if (listener) connection.job = undefined;
      this.discardIfStopping(connection);
    }
  }

  /** Stops all work. A job may first report what it has found, unless it takes too long or is told twice. */
  stop(): void {
    const { connection } = this;
    if (!connection?.job || connection.isStopping) return this.discard();
    connection.isStopping = true;
    connection.client.notification("window/workDoneProgress/cancel", { token: "progress" });
    window.setTimeout(() => this.discardIfStopping(connection), stoppingTime);
  }

  /** Ends a job at once, with no report. */
  dropJob(): void {
    if (this.connection?.job) this.discard();
  }

  /** Ends the worker, which also frees its memory. The next use starts another. */
  discard(): void {
    this.connection?.server.end(stopped);
    this.connection = undefined;
  }

  private discardIfStopping(connection: Connection): void {
    if (connection.isStopping && connection === this.connection) this.discard();
  }

  private connect(): Connection {
    const server = new Server(this.modules, () => this.discard());
    const client = new LSPClient({
      rootUri,
      timeout: noTimeout,
      extensions: [{ clientCapabilities: { textDocument: { publishDiagnostics: { relatedInformation: false } } } }],
      unhandledNotification: (_, method, params) => this.hear(method, params),
    });
    return { server, client: client.connect(server), documents: new Map() };
  }

  private hear(method: string, params: unknown): void {
    if (method === "textDocument/publishDiagnostics") {
      const { uri, version, diagnostics } = params as PublishDiagnosticsParams;
      const sent = this.connection?.documents.get(uri);
      const warnings = diagnostics.filter(({ code }) => searchCodes.includes(String(code)));
      if (sent?.text !== undefined && sent.version === version) this.onWarnings(uri, sent.text, warnings);
    } else if (method === "$/progress") {
      const { token, value } = params as { token: string; value: TranscriptPart & { message?: string } };
      if (token === "output") this.connection?.job?.output(value);
      else if (value.message) this.connection?.job?.progress(value.message);
    }
  }
}
