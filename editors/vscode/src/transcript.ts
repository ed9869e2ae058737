import * as vscode from "vscode";
import { debugScheduleCommand } from "./debug";
import { ReportLink, TranscriptPart } from "./protocol";
import { same } from "./uris";

/** The language of the output that has links. */
export const reportLanguage = "metaphor-report";

/** A link, where it is in the whole output, and the program that it is about. */
interface PlacedLink extends Omit<ReportLink, "range"> {
  range: vscode.Range;
  source: vscode.Uri;
}

/** What can be done with a schedule. Each command takes a source's URI and the schedule. */
const scheduleCommands = {
  Run: "metaphor.run",
  Draw: "metaphor.diagram",
  Debug: debugScheduleCommand,
  Steps: "metaphor.showSchedule",
};

/** An output channel in which the places of a report open, and its schedules can be used. */
export class Transcript implements vscode.DocumentLinkProvider, vscode.CodeLensProvider {
  private readonly channel: vscode.OutputChannel;
  private lineCount = 0;
  private links: PlacedLink[] = [];
  /** The latest job writes below a report, in which a click will have stopped VS Code's own scrolling. */
  private isBelowReport = false;

  /** VS Code drops the lenses that it was about to ask for when the focus leaves the output. */
  readonly onDidChangeCodeLenses: vscode.Event<void> = (listener) => vscode.window.onDidChangeActiveTextEditor(() => void listener());

  constructor(context: vscode.ExtensionContext, name: string, language: string) {
    this.channel = vscode.window.createOutputChannel(name, language);
    const selector = { scheme: "output", language };
    context.subscriptions.push(
      this.channel,
      vscode.languages.registerDocumentLinkProvider(selector, this),
      vscode.languages.registerCodeLensProvider(selector, this),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (this.isBelowReport && vscode.languages.match(selector, document)) revealEnd(document);
      }),
    );
  }

  /** Shows a heading in place of all the text, or with `below` after it. */
  begin(heading: string, below: boolean): void {
    this.isBelowReport = below;
    if (below) {
      this.append(`\n${heading}\n`);
    } else {
      this.links = [];
      this.lineCount = 1;
      this.channel.replace(`${heading}\n`);
    }
    this.channel.show(true);
  }

  append(text: string): void {
    this.channel.append(text);
    this.lineCount += text.match(/\r\n?|\n/g)?.length ?? 0;
  }

  appendPart({ text, links = [] }: TranscriptPart, source: vscode.Uri): void {
    for (const link of links) {
      const { start, end } = link.range;
      const range = new vscode.Range(this.lineCount + start.line, start.character, this.lineCount + end.line, end.character);
      this.links.push({ ...link, range, source });
    }
    this.append(text);
  }

  offers(source: vscode.Uri, schedule: string): boolean {
    return this.links.some((link) => link.schedule === schedule && same(link.source, source));
  }

  provideDocumentLinks(document: vscode.TextDocument): vscode.DocumentLink[] {
    return this.linksIn(document).flatMap(({ range, location }) => {
      if (!location) return [];
      const { line, character } = location.range.start;
      return new vscode.DocumentLink(range, vscode.Uri.parse(location.uri).with({ fragment: `L${line + 1},${character + 1}` }));
    });
  }

  provideCodeLenses(document: vscode.TextDocument): vscode.CodeLens[] {
    return this.linksIn(document).flatMap(({ range, schedule, source }) => {
      if (!schedule) return [];
      return Object.entries(scheduleCommands).map(
        ([title, command]) => new vscode.CodeLens(range, { title, command, arguments: [source.toString(), schedule] }),
      );
    });
  }

  /** The document lags behind the channel, and is empty once the user has cleared it. */
  private linksIn(document: vscode.TextDocument): PlacedLink[] {
    return this.links.filter(({ range }) => document.validateRange(range).isEqual(range));
  }
}

function revealEnd(document: vscode.TextDocument): void {
  const editor = vscode.window.visibleTextEditors.find((visible) => visible.document === document);
  editor?.revealRange(document.lineAt(document.lineCount - 1).range);
}
