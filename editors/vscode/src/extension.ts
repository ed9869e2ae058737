import * as vscode from "vscode";
import type { Range } from "../../view/src/protocol";
import { debugSchedule, debugScheduleCommand, provideDebugger, withDebugging } from "./debug";
import { Diagrams } from "./diagrams";
import { Executor } from "./execute";
import { showLibrary } from "./library";
import { linkHighlights } from "./linkedHighlight";
import { handlersRequest, LocationsRequest, sendersRequest } from "./protocol";
import { activeUri, limitMenus, requireServed } from "./served";
import { Server } from "./server";
import { Tests } from "./tests";
import { messageOf, withoutLinks } from "./text";
import { TheoremPanel } from "./theoremPanel";
import { reportLanguage, Transcript } from "./transcript";
import { formatOnType } from "./typing";
import { Views } from "./views";
import { showViewStatus } from "./viewStatus";

/** Something to do with a source. The argument is a translation's name, a test's, or a schedule, which may be for an entry. */
type Action = (source: vscode.TextDocument, argument?: string, entry?: string) => Promise<unknown>;

let running: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const server = new Server(context, {
    executeCommand: (command, args, next): unknown => {
      const action = serverCommands[command];
      const [uri, argument, entry] = args as [string, string?, string?];
      return action ? perform(action, vscode.Uri.parse(uri), argument, entry) : next(command, args);
    },
    provideOnTypeFormattingEdits: formatOnType(context),
    provideCodeActions: async (document, range, request, cancellation, next) => {
      const actions = (await next(document, range, request, cancellation))?.flatMap(withDebugging);
      return request.triggerKind === vscode.CodeActionTriggerKind.Automatic ? actions?.filter(deservesLightBulb) : actions;
    },
  });
  const views = new Views(context, server);
  const diagrams = new Diagrams(context, server);
  const output = new Executor(server, new Transcript(context, "Metaphor", reportLanguage));
  const theorems = new TheoremPanel(context, server);
  const tests = new Tests(context, server);
  showViewStatus(context, views);
  linkHighlights(context, views);
  showLibrary(context, server);
  provideDebugger(context, server, views);
  limitMenus();

  const shownTarget = (source: vscode.TextDocument) => views.find(source.uri)?.translation.target;
  const translate: Action = (source, target) => views.show(source, target);
  const save: Action = (source, target) => saveCopy(server, source.uri, target ?? shownTarget(source));
  const run: Action = ({ uri }, schedule, entry) => output.execute(uri, "run", schedule, entry);
  const explore: Action = ({ uri }) => output.execute(uri, "explore");
  const verify: Action = ({ uri }) => output.execute(uri, "verify");
  const step: Action = (source, schedule, entry) => theorems.show(source, { kind: "steps", schedule, entry });
  const derive = (source: vscode.TextDocument, range: Range) => theorems.show(source, { kind: "derivation", range });
  const draw: Action = (source, schedule, entry) =>
    diagrams.show({ uri: source.uri.toString(), target: shownTarget(source), schedule, entry });

  // The commands in the server's code actions and lenses, which would otherwise go through temporary files.
  const serverCommands: Record<string, Action> = {
    "metaphor.translate": translate,
    "metaphor.moreTranslations": (source) => views.choose(source, true),
    "metaphor.saveTranslation": save,
    "metaphor.run": run,
    "metaphor.explore": explore,
    "metaphor.test": ({ uri }, name) => tests.runIn(uri, name),
    "metaphor.verify": verify,
    "metaphor.showSchedule": step,
    "metaphor.derive": (source, range = "") => derive(source, JSON.parse(range) as Range),
    "metaphor.diagram": draw,
  };
  // The client registers those names with VS Code, so the palette and the menus need names of their own.
  const paletteCommands: Record<string, Action> = {
    "metaphor.showTranslation": translate,
    "metaphor.switchTranslation": (source) => views.choose(source),
    "metaphor.switchForm": (source) => views.switchForm(source),
    "metaphor.saveCopy": save,
    "metaphor.runFile": run,
    "metaphor.exploreFile": explore,
    "metaphor.verifyFile": verify,
    "metaphor.stepFile": step,
    "metaphor.stepBesideTranslation": (source) => theorems.show(source, { kind: "steps", target: "default" }),
    "metaphor.showDerivation": (source) => derive(source, selectionIn(source)),
    "metaphor.showDiagrams": draw,
    "metaphor.goToHandlers": () => goTo(server, handlersRequest, "No arm handles a message sent here."),
    "metaphor.goToSenders": () => goTo(server, sendersRequest, "Nothing sends a message to an arm here."),
  };

  /** A command given in a view is meant for the view's source. */
  async function perform(action: Action, uri: vscode.Uri | undefined, argument?: string, entry?: string): Promise<void> {
    try {
      const source = uri && (views.at(uri)?.source ?? (await vscode.workspace.openTextDocument(uri)));
      await action(requireServed(source), argument, entry);
    } catch (error) {
      void vscode.window.showErrorMessage(withoutLinks(messageOf(error)));
    }
  }

  context.subscriptions.push(
    vscode.commands.registerCommand("metaphor.restartServer", () => server.restart()),
    vscode.commands.registerCommand(debugScheduleCommand, (uri: string, schedule?: string, entry?: string) =>
      perform(debugSchedule, vscode.Uri.parse(uri), schedule, entry),
    ),
    ...Object.entries(paletteCommands).map(([name, action]) =>
      vscode.commands.registerCommand(name, (uri: unknown) =>
        perform(action, uri instanceof vscode.Uri ? uri : (theorems.activeSource ?? activeUri())),
      ),
    ),
  );
  running = server;
  await server.restart();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}

function selectionIn(source: vscode.TextDocument): Range {
  const editor = vscode.window.visibleTextEditors.find(({ document }) => document === source);
  if (!editor) throw new Error("Put the cursor on an expression of the source first.");
  const { start, end } = editor.selection;
  return { start: { line: start.line, character: start.character }, end: { line: end.line, character: end.character } };
}

/** Translations and derivations are on offer everywhere, so they would keep the bulb lit. They are still listed for someone who asks. */
function deservesLightBulb(action: vscode.Command | vscode.CodeAction): boolean {
  return !("kind" in action && ["refactor.translate", "refactor.derive"].includes(action.kind?.value ?? ""));
}

async function saveCopy(server: Server, source: vscode.Uri, target?: string): Promise<void> {
  const client = await server.client();
  await client.sendRequest("workspace/executeCommand", {
    command: "metaphor.saveTranslation",
    arguments: target ? [source.toString(), target] : [source.toString()],
  });
}

async function goTo(server: Server, request: LocationsRequest, whenNone: string): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  if (!editor) return;
  const { document, selection } = editor;
  requireServed(document);
  const client = await server.client();
  const params = client.code2ProtocolConverter.asTextDocumentPositionParams(document, selection.active);
  const locations = await client.protocol2CodeConverter.asReferences((await client.sendRequest(request, params)) ?? []);
  await vscode.commands.executeCommand("editor.action.goToLocations", document.uri, selection.active, locations, "peek", whenNone);
}
