// The worker that holds one language server. Its first message has the compiled modules, and the rest are the protocol's.
import "go-runtime";
import type { Modules } from "./server";

/** The globals that Go's own script, editors/web/server and syntax/internal/cst define or use. */
interface Host {
  Go: new () => { importObject: WebAssembly.Imports; run(instance: WebAssembly.Instance): Promise<void> };
  fs: Record<string, unknown>;
  process: { cwd(): string };
  metaphorParser: WebAssembly.Exports;
  metaphorSend(message: string): void;
  metaphorReceive(message: string): void;
}

const host = globalThis as unknown as Host;

/** Shows the server an empty disk, so that its only files are the open documents. */
function emptyTheDisk(): void {
  const answerMissing = (...parameters: unknown[]): void => {
    const callback = parameters.at(-1) as (error: Error) => void;
    callback(Object.assign(new Error("no such file"), { code: "ENOENT" }));
  };
  for (const call of ["open", "stat", "lstat", "readdir"]) host.fs[call] = answerMissing;
  host.process.cwd = () => "/";
}

/** The parser's C library imports calls of the system, which parsing never makes. */
async function startParser(module: WebAssembly.Module): Promise<WebAssembly.Exports> {
  const refuse = (): never => {
    throw new Error("the parser called the system");
  };
  const system = Object.fromEntries(WebAssembly.Module.imports(module).map(({ name }) => [name, refuse]));
  const { exports } = await WebAssembly.instantiate(module, { wasi_snapshot_preview1: system });
  (exports._initialize as () => void)();
  return exports;
}

async function start(modules: Modules): Promise<void> {
  emptyTheDisk();
  host.metaphorParser = await startParser(modules.parser);
  host.metaphorSend = (message) => postMessage(message);
  const go = new host.Go();
  const instance = await WebAssembly.instantiate(modules.server, go.importObject);
  // Go has run until it is idle by the time this call returns. Nobody asks it to exit.
  go.run(instance).then(() => reportError(new Error("the server exited")), reportError);
}

onmessage = (first: MessageEvent<Modules>) => {
  const started = start(first.data);
  // The page hears of what reportError is given, but not of a rejected promise.
  onmessage = ({ data }: MessageEvent<string>) => void started.then(() => host.metaphorReceive(data)).catch(reportError);
};
