// The Testing view.
import * as vscode from "vscode";
import { debugSchedule } from "./debug";
import { executeRequest, languages, ListedTest, TestResult, testsRequest } from "./protocol";
import { Server } from "./server";
import { fileName, messageOf } from "./text";

const sources = "**/*.{lch,lact}";

/** Milliseconds after an edit until a file's tests are listed again. */
const typingPause = 300;

/** Tests has an item for each file that has tests, and one below it for each test. */
export class Tests {
  private readonly controller = vscode.tests.createTestController("metaphor", "Metaphor");
  private readonly runProfile: vscode.TestRunProfile;
  private readonly pauses = new Map<string, NodeJS.Timeout>();

  constructor(
    context: vscode.ExtensionContext,
    private readonly server: Server,
  ) {
    const { Run, Debug } = vscode.TestRunProfileKind;
    this.runProfile = this.controller.createRunProfile("Test", Run, (request) => this.run(request).then(() => undefined), true);
    this.controller.createRunProfile("Debug", Debug, (request) => this.debug(request), true);
    this.controller.resolveHandler = () => this.listAll();
    this.controller.refreshHandler = () => this.listAll();
    const watcher = vscode.workspace.createFileSystemWatcher(sources);
    context.subscriptions.push(
      this.controller,
      watcher,
      watcher.onDidCreate((uri) => this.listSoon(uri)),
      watcher.onDidChange((uri) => this.listSoon(uri)),
      watcher.onDidDelete((uri) => this.listSoon(uri)),
      vscode.workspace.onDidOpenTextDocument((document) => this.notice(document)),
      vscode.workspace.onDidCloseTextDocument((document) => this.notice(document)),
      vscode.workspace.onDidChangeTextDocument(({ document }) => this.notice(document)),
      // The button in a failure's message.
      vscode.commands.registerCommand("metaphor.debugFailure", ({ test }: { test: vscode.TestItem }) =>
        this.debug(new vscode.TestRunRequest([test], undefined, this.runProfile)),
      ),
    );
    vscode.workspace.textDocuments.forEach((document) => this.notice(document));
  }

  /** Runs the test with a name, or else all those of a file. */
  async runIn(source: vscode.Uri, name?: string): Promise<void> {
    const file = await this.list(source);
    const item = name ? file?.children.get(name) : file;
    if (!item) throw new Error(`${fileName(source)} has no such test.`);
    await this.run(new vscode.TestRunRequest([item], undefined, this.runProfile));
  }

  private notice({ uri, languageId }: vscode.TextDocument): void {
    if (languages.includes(languageId) && ["file", "untitled"].includes(uri.scheme)) this.listSoon(uri);
  }

  private listSoon(uri: vscode.Uri): void {
    const key = uri.toString();
    clearTimeout(this.pauses.get(key));
    const list = () => {
      this.pauses.delete(key);
      void this.list(uri);
    };
    this.pauses.set(key, setTimeout(list, typingPause));
  }

  private async listAll(): Promise<void> {
    const known = itemsOf(this.controller.items).flatMap((file) => file.uri ?? []);
    for (const uri of [...known, ...(await vscode.workspace.findFiles(sources, "**/node_modules/**"))]) await this.list(uri);
  }

  /** Brings a file's item up to date. A file that is gone, or that no server answers for, has no tests. */
  private async list(uri: vscode.Uri): Promise<vscode.TestItem | undefined> {
    const id = uri.toString();
    const tests: ListedTest[] = await this.server
      .client()
      .then((client) => client.sendRequest(testsRequest, { textDocument: { uri: id } }))
      .then((answer) => answer.tests)
      .catch(() => []);
    if (tests.length === 0) {
      this.controller.items.delete(id);
      return undefined;
    }
    const file = this.controller.items.get(id) ?? this.controller.createTestItem(id, vscode.workspace.asRelativePath(uri), uri);
    const byName = new Map(tests.map(({ name, range }) => [name, range])); // a file with errors may have a name twice
    const children = [...byName].map(([name, { start, end }]) => {
      const item = file.children.get(name) ?? this.controller.createTestItem(name, name, uri);
      item.range = new vscode.Range(start.line, start.character, end.line, end.character);
      return item;
    });
    file.children.replace(children);
    this.controller.items.add(file);
    return file;
  }

  /** Runs the tests of a request in turn, and returns the verdicts of those that could be run. */
  private async run(request: vscode.TestRunRequest): Promise<Map<vscode.TestItem, TestResult>> {
    const testsIn = (item: vscode.TestItem): vscode.TestItem[] => {
      if (request.exclude?.includes(item)) return [];
      return item.parent ? [item] : itemsOf(item.children).flatMap(testsIn);
    };
    const tests = (request.include ?? itemsOf(this.controller.items)).flatMap(testsIn);
    const run = this.controller.createTestRun(request);
    const results = new Map<vscode.TestItem, TestResult>();
    tests.forEach((test) => run.enqueued(test));
    for (const test of tests) {
      if (run.token.isCancellationRequested) break;
      try {
        results.set(test, await this.runOne(run, test));
      } catch (error) {
        if (!run.token.isCancellationRequested) run.errored(test, messageAt(test, messageOf(error)));
      }
    }
    run.end();
    return results;
  }

  private async runOne(run: vscode.TestRun, test: vscode.TestItem): Promise<TestResult> {
    run.started(test);
    const client = await this.server.client();
    const params = { textDocument: { uri: String(test.uri) }, mode: "test" as const, entry: test.id };
    const { text, tests = [] } = await client.sendRequest(executeRequest, params, run.token);
    const [result] = tests;
    if (!result) throw new Error("The server gave no verdict.");
    run.appendOutput(text.replace(/\n/g, "\r\n"));
    const message = messageAt(test, result.message ?? "");
    if (result.location) message.location = client.protocol2CodeConverter.asLocation(result.location);
    if (result.schedule) message.contextValue = "metaphor.schedule";
    if (result.verdict === "pass") run.passed(test);
    else if (result.verdict === "fail") run.failed(test, message);
    else run.errored(test, message);
    return result;
  }

  /** Debugs the first test that fails, on the schedule of its failure, or else the first test. */
  private async debug(request: vscode.TestRunRequest): Promise<void> {
    const results = [...(await this.run(request))];
    const chosen = results.find(([, result]) => result.schedule) ?? results.at(0);
    if (!chosen) return;
    const [test, { schedule }] = chosen;
    if (test.uri) await debugSchedule(await vscode.workspace.openTextDocument(test.uri), schedule, test.id);
  }
}

function itemsOf(collection: vscode.TestItemCollection): vscode.TestItem[] {
  return [...collection].map(([, item]) => item);
}

/** A string, unlike a MarkdownString, is shown as it is. */
function messageAt(test: vscode.TestItem, text: string): vscode.TestMessage {
  const message = new vscode.TestMessage(text);
  if (test.uri && test.range) message.location = new vscode.Location(test.uri, test.range.start);
  return message;
}
