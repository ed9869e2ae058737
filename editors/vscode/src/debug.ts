// Debugging, by `metaphor dap`.
import * as path from "node:path";
import * as vscode from "vscode";
import { languages, stdScheme } from "./protocol";
import { activeUri } from "./served";
import { Server } from "./server";
import { fileName } from "./text";

const type = "metaphor";

export const debugScheduleCommand = "metaphor.debugSchedule";

export function provideDebugger(context: vscode.ExtensionContext, server: Server): void {
  context.subscriptions.push(
    vscode.debug.registerDebugAdapterDescriptorFactory(type, {
      // In the workspace's folder, Windows would look for the binary there first.
      createDebugAdapterDescriptor: () => new vscode.DebugAdapterExecutable(server.command(), ["dap"], { cwd: context.extensionPath }),
    }),
    vscode.debug.registerDebugConfigurationProvider(type, {
      // With no launch.json, F5 gives an empty configuration.
      resolveDebugConfiguration: async (_folder, given) => (given.type ? given : { ...given, ...(await configurationFor(await activeSource())) }),
      resolveDebugConfigurationWithSubstitutedVariables: (folder, given) => ({
        ...given,
        program: inFolder(folder, given.program),
        libraryScheme: stdScheme,
      }),
    }),
  );
}

/** Runs a source on the schedule of one of its warnings, up to what the warning is about. */
export async function debugSchedule(source: vscode.TextDocument, schedule?: string): Promise<void> {
  await vscode.debug.startDebugging(vscode.workspace.getWorkspaceFolder(source.uri), { ...(await configurationFor(source)), schedule });
}

/** Adds a way to debug each schedule that the server offers to show. Only an editor can start a debugger. */
export function withDebugging(action: vscode.Command | vscode.CodeAction): (vscode.Command | vscode.CodeAction)[] {
  if (typeof action.command !== "object" || action.command.command !== "metaphor.showSchedule") return [action];
  const debug = new vscode.CodeAction("Debug this schedule", vscode.CodeActionKind.QuickFix);
  debug.command = { ...action.command, title: debug.title, command: debugScheduleCommand };
  debug.diagnostics = (action as vscode.CodeAction).diagnostics;
  return [action, debug];
}

async function activeSource(): Promise<vscode.TextDocument | undefined> {
  const uri = activeUri();
  return uri && vscode.workspace.openTextDocument(uri);
}

/** The debugger reads files, so this saves the source. */
async function configurationFor(source: vscode.TextDocument | undefined): Promise<vscode.DebugConfiguration> {
  if (!source || !languages.includes(source.languageId)) throw new Error("Open a .lch or .lact file first.");
  if (source.uri.scheme !== "file" || (source.isDirty && !(await source.save()))) throw new Error("Save the program to a file to debug it.");
  return { type, request: "launch", name: fileName(source.uri), program: source.uri.fsPath };
}

/** The debugger does not run in the workspace's folder, from which a relative path is meant. */
function inFolder(folder: vscode.WorkspaceFolder | undefined, program: unknown): unknown {
  return folder && typeof program === "string" && program !== "" ? path.resolve(folder.uri.fsPath, program) : program;
}
