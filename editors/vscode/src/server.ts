import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import * as os from "node:os";
import * as path from "node:path";
import { promisify } from "node:util";
import * as vscode from "vscode";
import { LanguageClient, Middleware, StaticFeature } from "vscode-languageclient/node";
import { importsChangedNotification, protocolVersion } from "./protocol";
import { served } from "./served";
import { messageOf, withoutLinks } from "./text";

const pathSetting = "metaphor.server.path";
const tidyKey = "tidy";
const install = "run `go install ./cmd/metaphor` in a clone of Metaphor, or unpack a release";

/** Has the server name the library's modules by their scheme, instead of writing temporary files. */
const readsLibrary: StaticFeature = {
  fillClientCapabilities: (capabilities) => {
    capabilities.experimental = { metaphor: { std: true } };
  },
  initialize: () => undefined,
  getState: () => ({ kind: "static" }),
  clear: () => undefined,
};

/** Server finds the `metaphor` binary and keeps one client connected to it. */
export class Server {
  private connection: Promise<LanguageClient | undefined> = Promise.resolve(undefined);
  private readonly log = vscode.window.createOutputChannel("Metaphor Server");
  private readonly importsChanged = new vscode.EventEmitter<vscode.Uri>();

  /** Fires with an open document's URI when a file that it imports, directly or not, has changed. */
  readonly onDidChangeImports = this.importsChanged.event;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly middleware: Middleware,
  ) {
    context.subscriptions.push(
      this.log,
      this.importsChanged,
      vscode.workspace.onDidChangeConfiguration((change) => {
        // The client's own synchronisation would also write to a server that is being stopped, and complain.
        if (change.affectsConfiguration(pathSetting)) void this.restart();
        else if (change.affectsConfiguration("metaphor")) void this.sendSettings();
      }),
    );
  }

  /** The client, once it has started. */
  async client(): Promise<LanguageClient> {
    const client = await this.connection;
    if (!client?.isRunning()) {
      throw new Error(`The server is not running. Check the setting ${pathSetting}, then run "Metaphor: Restart the Server".`);
    }
    return client;
  }

  async restart(): Promise<void> {
    this.connection = this.stop().then(() =>
      this.start().catch((error: unknown) => {
        void reportStartFailure(messageOf(error));
        return undefined;
      }),
    );
    await this.connection;
  }

  async stop(): Promise<void> {
    const client = await this.connection;
    if (client?.isRunning()) await client.stop().catch((error: unknown) => this.log.appendLine(messageOf(error)));
  }

  /** Sets which form the default translation has, in this window and in those that open later. */
  async preferTidy(tidy: boolean): Promise<void> {
    await this.context.globalState.update(tidyKey, tidy);
    await this.sendSettings();
  }

  private settings(): { deadlockWarnings?: boolean; tidy: boolean } {
    return {
      deadlockWarnings: vscode.workspace.getConfiguration("metaphor").get<boolean>("deadlockWarnings"),
      tidy: this.context.globalState.get(tidyKey, false),
    };
  }

  private async sendSettings(): Promise<void> {
    const client = await this.connection;
    if (client?.isRunning()) await client.sendNotification("workspace/didChangeConfiguration", { settings: this.settings() });
  }

  private async start(): Promise<LanguageClient> {
    const command = this.command();
    // The default is the workspace's folder, where Windows would look for the binary first.
    const cwd = this.context.extensionPath;
    await checkRuns(command, cwd);

    const client = new LanguageClient(
      "metaphor",
      "Metaphor",
      { command, args: ["lsp"], options: { cwd } },
      {
        documentSelector: served,
        initializationOptions: () => this.settings(),
        middleware: this.middleware,
        outputChannel: this.log,
      },
    );
    client.registerFeature(readsLibrary);
    client.onNotification(importsChangedNotification, ({ uri }) => this.importsChanged.fire(vscode.Uri.parse(uri)));
    await client.start();

    const experimental = client.initializeResult?.capabilities.experimental as { metaphor?: { protocol?: number } } | undefined;
    const protocol = experimental?.metaphor?.protocol ?? 0;
    if (protocol < protocolVersion) {
      await client.stop();
      throw new Error(`The server ${command} is too old for this extension. To update it, ${install}; or clear the setting ${pathSetting}.`);
    }
    return client;
  }

  /** The setting if there is one, else the binary in the extension, else the one on the PATH. */
  command(): string {
    const setting = vscode.workspace.getConfiguration().get(pathSetting, "").trim();
    if (setting === "") {
      const bundled = this.context.asAbsolutePath(process.platform === "win32" ? "dist/metaphor.exe" : "dist/metaphor");
      return existsSync(bundled) ? bundled : "metaphor";
    }
    return setting.startsWith("~/") ? path.join(os.homedir(), setting.slice(2)) : setting;
  }
}

/** Left to the client, a missing binary would give several notifications, none of which says what to do. */
async function checkRuns(command: string, cwd: string): Promise<void> {
  try {
    await promisify(execFile)(command, ["lsp", "--help"], { cwd, timeout: 30_000 });
  } catch (error) {
    const problem = (error as NodeJS.ErrnoException).code === "ENOENT" ? "was not found" : "does not start";
    throw new Error(
      `The server ${command} ${problem}. To install it, ${install}; then put its absolute path in the setting ${pathSetting}.`,
      { cause: error },
    );
  }
}

async function reportStartFailure(message: string): Promise<void> {
  if (await vscode.window.showErrorMessage(withoutLinks(message), "Open the Setting")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", pathSetting);
  }
}
