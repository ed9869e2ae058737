import type { Transport } from "@codemirror/lsp-client";

export interface Modules {
  server: WebAssembly.Module;
  parser: WebAssembly.Module;
}

/** The longest that a timer can wait. A request needs no limit, since a [Server] that ends answers them all. */
export const noTimeout = 2 ** 31 - 1;

const tooDeep = "This program is nested too deeply for a browser. The metaphor command has more room.";
const crashed = "That stopped short, most likely because it took more memory than the browser allows. Your program is as you left it.";

export const rootUri = "file:///playground";

export function uriOf(name: string): string {
  return `${rootUri}/${encodeURIComponent(name)}`;
}

/** Fetches and compiles the modules, once for all workers. */
export async function loadModules(): Promise<Modules> {
  const [server, parser] = await Promise.all([compile("server.wasm.gzip"), compile("parser.wasm.gzip")]);
  return { server, parser };
}

/** The files are compressed already, since many hosts would not compress them. */
async function compile(path: string): Promise<WebAssembly.Module> {
  const response = await fetch(path);
  if (!response.ok || !response.body) throw new Error(`${path} gave status ${response.status}`);
  const unpacked = response.body.pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compileStreaming(new Response(unpacked, { headers: { "Content-Type": "application/wasm" } }));
}

interface Envelope {
  id?: number | string;
  method?: string;
}

/** A language server in a worker of its own. Every request gets an answer, even if the worker ends. */
export class Server implements Transport {
  private readonly worker = new Worker("worker.js");
  private readonly started: Promise<void>;
  private readonly subscribers = new Set<(message: string) => void>();
  /** The methods of the requests on their way, by id. */
  private readonly unanswered = new Map<number | string, string>();
  /** Why the worker has ended, if it has. */
  private ending: string | undefined;

  constructor(modules: Promise<Modules>, onCrash: () => void) {
    this.started = modules.then(
      (loaded) => this.worker.postMessage(loaded),
      () => this.end("Metaphor could not be loaded."),
    );
    this.worker.onmessage = ({ data }: MessageEvent<string>) => this.receive(data);
    this.worker.onerror = (event) => {
      event.preventDefault();
      if (this.ending !== undefined) return;
      this.end(/call stack|recursion/.test(event.message) ? tooDeep : crashed);
      onCrash();
    };
  }

  send(message: string): void {
    const { id, method } = JSON.parse(message) as Envelope;
    if (id !== undefined && method !== undefined) this.unanswered.set(id, method);
    if (this.ending === undefined) void this.started.then(() => this.worker.postMessage(message));
    else this.failRequests();
  }

  subscribe(subscriber: (message: string) => void): void {
    this.subscribers.add(subscriber);
  }

  unsubscribe(subscriber: (message: string) => void): void {
    this.subscribers.delete(subscriber);
  }

  /** Ends the worker. Busy Go code hears no message in WebAssembly, so this is the only sure way to stop its work. */
  end(reason: string): void {
    this.ending ??= reason;
    this.worker.onmessage = null;
    this.worker.terminate();
    this.failRequests();
  }

  private receive(message: string): void {
    const { id, method } = JSON.parse(message) as Envelope;
    if (id !== undefined && method === undefined) this.unanswered.delete(id);
    for (const subscriber of this.subscribers) subscriber(message);
  }

  private failRequests(): void {
    const error = { code: -32800, message: this.ending }; // RequestCancelled
    for (const [id, method] of this.unanswered) {
      // The client queues every notification behind this answer, and has no handler for its failure.
      const answer = method === "initialize" ? { result: { capabilities: {} } } : { error };
      this.receive(JSON.stringify({ jsonrpc: "2.0", id, ...answer }));
    }
  }
}
