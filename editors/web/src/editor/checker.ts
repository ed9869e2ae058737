import { LSPClient } from "@codemirror/lsp-client";
import DOMPurify from "dompurify";
import type { Diagnostic, PublishDiagnosticsParams } from "vscode-languageserver-protocol";
import { notify } from "../dom";
import { type Modules, noTimeout, rootUri, Server } from "../server/server";
import { languageCalled } from "./languages";

const clientCapabilities = {
  textDocument: {
    publishDiagnostics: { versionSupport: true, relatedInformation: false },
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ["quickfix"] } } },
  },
  experimental: { metaphor: { std: true } },
};

/** A hover shows comments, which may have come in a link. They get no images, links or styles. */
function sanitizeHTML(html: string): string {
  const tags = "p pre code span br hr em strong ul ol li table thead tbody tr th td".split(" ");
  return DOMPurify.sanitize(html, { ALLOWED_TAGS: tags, ALLOWED_ATTR: ["class"] });
}

/** The server that answers while one types. It runs no program, and is started again if it crashes. */
export class Checker {
  readonly client: LSPClient;
  private crashesSinceEdit = 0;

  constructor(
    private readonly modules: Promise<Modules>,
    onDiagnostics: (uri: string, diagnostics: Diagnostic[]) => void,
  ) {
    const publish = (client: LSPClient, { uri, version, diagnostics }: PublishDiagnosticsParams): boolean => {
      if (version !== undefined && client.workspace.getFile(uri)?.version === version) onDiagnostics(uri, diagnostics);
      return true;
    };
    this.client = new LSPClient({
      rootUri,
      timeout: noTimeout,
      initializationOptions: { deadlockWarnings: false },
      sanitizeHTML,
      highlightLanguage: languageCalled,
      notificationHandlers: { "textDocument/publishDiagnostics": publish },
      extensions: [{ clientCapabilities }],
    });
    this.start();
  }

  /** Sends the server what has been edited. */
  sync(): void {
    this.client.sync();
    if (this.crashesSinceEdit > 1) this.start();
    this.crashesSinceEdit = 0;
  }

  private start(): void {
    this.client.disconnect();
    this.client.connect(new Server(this.modules, () => this.crashed()));
  }

  /** A second crash may be this text's doing, so the next start waits for another text. */
  private crashed(): void {
    this.crashesSinceEdit++;
    if (this.crashesSinceEdit === 1) this.start();
    else notify("The checker has crashed on this program. Your text is safe, and it will be checked again when you change it.");
  }
}
