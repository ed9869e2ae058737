// What the extension and the page in its webview say to each other.
import type { Location, Method, Subject } from "../../view/src/protocol";

export type ToPage =
  | { type: "show"; subject: Subject }
  | { type: "refresh" }
  | { type: "answer"; id: number; result?: unknown; error?: string };

export type FromPage =
  | { type: "ready" }
  | { type: "request"; id: number; method: Method; params: object }
  | { type: "highlight"; place?: Location };
