import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import { WorkDoneProgress } from "vscode-languageclient/node";
import { executeRequest, Mode, transcriptProgress } from "./protocol";
import { Server } from "./server";
import { fileName, messageOf, withoutLinks } from "./text";
import { Transcript } from "./transcript";

const activities: Record<Mode, string> = {
  run: "Running",
  explore: "Exploring",
  test: "Testing",
  verify: "Verifying",
};

/** An Executor does one job at a time, and shows its output as it comes. */
export class Executor {
  /** Stops the latest job. No other may write to the transcript. */
  private latest?: vscode.CancellationTokenSource;

  constructor(
    private readonly server: Server,
    private readonly transcript: Transcript,
  ) {}

  /** Runs, explores or verifies a source as it is in the editor, in place of any job that is under way. */
  async execute(source: vscode.Uri, mode: Mode, schedule?: string, entry?: string): Promise<void> {
    const client = await this.server.client();
    this.latest?.cancel();
    const job = new vscode.CancellationTokenSource();
    this.latest = job;

    // A schedule may be that of a leak, which a plain run does not mention.
    const leaks = mode === "run" && schedule !== undefined;
    const flags = `${leaks ? "--leaks " : ""}${entry ? `--entry ${entry} ` : ""}${schedule ? `--schedule ${schedule} ` : ""}`;
    const keepsReport = schedule !== undefined && this.transcript.offers(source, schedule);
    this.transcript.begin(`$ metaphor ${mode} ${flags}${fileName(source)}`, keepsReport);
    const finish = (text: string, ending: string) => {
      if (this.latest === job) this.transcript.append(`${text}[${ending}]\n`);
    };

    const workDoneToken = randomUUID();
    const partialResultToken = randomUUID();
    const params = { textDocument: { uri: source.toString() }, mode, entry, schedule, leaks, workDoneToken, partialResultToken };
    try {
      const result = await withProgress(`${activities[mode]} ${fileName(source)}`, job, async (report) => {
        const listeners = vscode.Disposable.from(
          client.onProgress(WorkDoneProgress.type, workDoneToken, ({ message }) => report(message)),
          client.onProgress(transcriptProgress, partialResultToken, (part) => {
            if (this.latest === job) this.transcript.appendPart(part, source);
          }),
        );
        try {
          return await client.sendRequest(executeRequest, params, job.token);
        } finally {
          listeners.dispose();
        }
      });
      if (result) finish(result.text, result.status === 0 ? "done" : `exit status ${result.status}`);
      else finish("", "cancelled");
    } catch (error) {
      finish(`${messageOf(error)}\n`, "failed");
      throw error;
    }
  }
}

/** Milliseconds that a task may take with no notification, which would cover its output. */
const quickTask = 400;

/** Shows a notification while a task runs, with a button that cancels it. A task that is cancelled gives undefined. */
export async function withProgress<T>(
  title: string,
  cancellation: vscode.CancellationTokenSource,
  task: (report: (message?: string) => void) => Promise<T>,
): Promise<T | undefined> {
  let notification: vscode.Progress<{ message?: string }> | undefined;
  const result = task((message) => notification?.report({ message })).catch((error: unknown) => {
    if (cancellation.token.isCancellationRequested) return undefined;
    throw error;
  });
  const notify = () => {
    const options = { title: withoutLinks(title), location: vscode.ProgressLocation.Notification, cancellable: true };
    void vscode.window.withProgress(options, (progress, button) => {
      notification = progress;
      button.onCancellationRequested(() => cancellation.cancel());
      return Promise.allSettled([result]);
    });
  };
  const timer = setTimeout(notify, quickTask);
  return result.finally(() => clearTimeout(timer));
}
