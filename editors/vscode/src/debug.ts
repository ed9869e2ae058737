// Debugging, by `metaphor dap`.
import * as path from "node:path";
import * as vscode from "vscode";
import { languages, stdScheme } from "./protocol";
import { activeUri } from "./served";
import { Server } from "./server";
import { fileName, withoutLinks } from "./text";
import { Views } from "./views";

const type = "metaphor";

export const debugScheduleCommand = "metaphor.debugSchedule";

const sessions = new Set<vscode.DebugSession>();

export function provideDebugger(context: vscode.ExtensionContext, server: Server, views: Views): void {
  const programs = new Programs(views);
  context.subscriptions.push(
    vscode.window.onDidChangeActiveTextEditor((editor) => programs.notice(editor?.document)),
    vscode.debug.registerDebugAdapterDescriptorFactory(type, {
      // In the workspace's folder, Windows would look for the binary there first.
      createDebugAdapterDescriptor: () => new vscode.DebugAdapterExecutable(server.command(), ["dap"], { cwd: context.extensionPath }),
    }),
    vscode.debug.registerDebugConfigurationProvider(type, {
      resolveDebugConfiguration: async (_folder, given) => {
        // With no launch.json, F5 gives an empty configuration.
        if (given.type && given.program !== "${file}") return given;
        const found = await configurationFor(await programs.current());
        return found && { ...found, ...given, program: found.program };
      },
      resolveDebugConfigurationWithSubstitutedVariables: (folder, given) => ({
        ...consoleOptions(),
        ...given,
        program: inFolder(folder, given.program),
        libraryScheme: stdScheme,
        showsErrors: true,
      }),
    }),
    vscode.debug.registerDebugAdapterTrackerFactory(type, { createDebugAdapterTracker: (session) => new Launch(session) }),
    vscode.debug.onDidStartDebugSession((session) => {
      if (session.type === type) sessions.add(session);
    }),
    vscode.debug.onDidTerminateDebugSession((session) => sessions.delete(session)),
  );
}

/** Runs a source on the schedule of a warning or a failed test, up to its trouble. */
export async function debugSchedule(source: vscode.TextDocument, schedule?: string, entry?: string): Promise<void> {
  const configuration = await configurationFor(source);
  if (!configuration) return;
  // While an older run is paused, VS Code would go on showing that one.
  const older = [...sessions].filter((session) => session.configuration.program === configuration.program);
  await Promise.all(older.map((session) => vscode.debug.stopDebugging(session)));
  await vscode.debug.startDebugging(vscode.workspace.getWorkspaceFolder(source.uri), { ...configuration, schedule, entry });
}

/** Adds a way to debug each schedule that the server offers to show. Only an editor can start a debugger. */
export function withDebugging(action: vscode.Command | vscode.CodeAction): (vscode.Command | vscode.CodeAction)[] {
  if (typeof action.command !== "object" || action.command.command !== "metaphor.showSchedule") return [action];
  const hasSchedule = (action.command.arguments?.length ?? 0) > 1; // or else it only opens the view of steps
  if (!hasSchedule) return [action];
  const debug = new vscode.CodeAction("Debug this schedule", vscode.CodeActionKind.QuickFix);
  debug.command = { ...action.command, title: debug.title, command: debugScheduleCommand };
  debug.diagnostics = (action as vscode.CodeAction).diagnostics;
  return [action, debug];
}

/** Programs knows which one F5 is meant for. */
class Programs {
  private latest?: vscode.Uri;

  constructor(private readonly views: Views) {
    this.notice(vscode.window.activeTextEditor?.document);
  }

  notice(document: vscode.TextDocument | undefined): void {
    if (document?.uri.scheme === "file" && isProgram(document)) this.latest = document.uri;
  }

  /** The active document, or the source of a view. In a module, the library or a diagram, it is the latest program. */
  async current(): Promise<vscode.TextDocument | undefined> {
    const uri = activeUri();
    const active = uri && (this.views.at(uri)?.source ?? (await vscode.workspace.openTextDocument(uri)));
    this.notice(active);
    if (!this.latest || (active && isProgram(active))) return active;
    return vscode.workspace.openTextDocument(this.latest);
  }
}

function isProgram(document: vscode.TextDocument): boolean {
  return languages.includes(document.languageId) && /^\s*(def\s+main|config)\b/m.test(document.getText());
}

type LaunchConfiguration = vscode.DebugConfiguration & { program: string };

/** The debugger reads files, so this saves the source. If there is nothing to debug, it says why. */
async function configurationFor(source: vscode.TextDocument | undefined): Promise<LaunchConfiguration | undefined> {
  if (!source || !languages.includes(source.languageId) || source.uri.scheme === stdScheme) {
    refuse("Open a .lch or .lact program first.");
    return undefined;
  }
  if (source.uri.scheme !== "file" || (source.isDirty && !(await source.save()))) {
    refuse("Save the program to a file to debug it.");
    return undefined;
  }
  return { type, request: "launch", name: fileName(source.uri), program: source.uri.fsPath };
}

/** VS Code's own dialog for a failed start offers a launch.json, which would not help. */
function refuse(reason: string): void {
  void vscode.window.showErrorMessage(withoutLinks(reason));
}

/** By default VS Code opens the console only for a window's first session, which leaves an older result in sight. */
function consoleOptions(): { internalConsoleOptions?: string } {
  const setting = vscode.workspace.getConfiguration("debug").get<string>("internalConsoleOptions");
  return setting === "neverOpen" ? {} : { internalConsoleOptions: "openOnSessionStart" };
}

/** What a Launch reads of the adapter's messages. */
interface Message {
  command?: string;
  event?: string;
  success?: boolean;
  message?: string;
  body?: { source?: { path: string }; line: number; column: number };
}

/** A Launch shows the threads of a session that has started, or leads to the reason why it has not. */
class Launch implements vscode.DebugAdapterTracker {
  private firstError?: vscode.Location;

  constructor(private readonly session: vscode.DebugSession) {}

  onDidSendMessage({ command, event, success, message = "", body }: Message): void {
    if (event === "output" && body?.source) {
      this.firstError ??= new vscode.Location(vscode.Uri.file(body.source.path), new vscode.Position(body.line - 1, body.column - 1));
    } else if (command === "launch") {
      void (success ? this.showThreads() : this.showFailure(message));
    }
  }

  /** VS Code itself does so only for a window's first session, and at breakpoints. */
  private async showThreads(): Promise<void> {
    if (this.session.configuration.noDebug || vscode.workspace.getConfiguration("debug").get("openDebug") === "neverOpen") return;
    await vscode.commands.executeCommand("workbench.view.debug");
    await vscode.commands.executeCommand("workbench.action.focusActiveEditorGroup");
  }

  private async showFailure(reason: string): Promise<void> {
    refuse(reason);
    if (!this.firstError) return;
    const { uri, range } = this.firstError;
    const editor = vscode.window.visibleTextEditors.find(({ document }) => document.uri.toString() === uri.toString());
    await vscode.window.showTextDocument(uri, { selection: range, viewColumn: editor?.viewColumn });
  }
}

/** The debugger does not run in the workspace's folder, from which a relative path is meant. */
function inFolder(folder: vscode.WorkspaceFolder | undefined, program: unknown): unknown {
  return folder && typeof program === "string" && program !== "" ? path.resolve(folder.uri.fsPath, program) : program;
}
