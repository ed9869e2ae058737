import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import { WorkDoneProgress } from "vscode-languageclient/node";
import { executeRequest, Mode } from "./protocol";
import { Server } from "./server";
import { fileName, withoutLinks } from "./text";

const activities: Record<Mode, string> = {
  run: "Running",
  explore: "Exploring",
  verify: "Verifying",
  step: "Stepping through",
};

/** Runs, explores, verifies or steps through a source as it is in the editor, and shows what that printed. */
export async function execute(
  server: Server,
  output: vscode.OutputChannel,
  source: vscode.Uri,
  mode: Mode,
  schedule?: string,
): Promise<void> {
  const client = await server.client();
  const workDoneToken = randomUUID();
  const result = await withProgress(`${activities[mode]} ${fileName(source)}`, async (progress, cancellation) => {
    const reports = client.onProgress(WorkDoneProgress.type, workDoneToken, ({ message }) => progress.report({ message }));
    try {
      const params = { textDocument: { uri: source.toString() }, mode, schedule, workDoneToken };
      return await client.sendRequest(executeRequest, params, cancellation);
    } finally {
      reports.dispose();
    }
  });

  const commandLine = `metaphor ${mode} ${schedule ? `--schedule ${schedule} ` : ""}${fileName(source)}`;
  const ending = !result ? "cancelled" : result.status === 0 ? "done" : `exit status ${result.status}`;
  const remark = mode === "step" ? "// " : ""; // steps are highlighted as code
  output.replace(`${remark}$ ${commandLine}\n${result?.text ?? ""}${remark}[${ending}]\n`);
  output.show(true);
}

/** Shows a notification with a Cancel button while a task runs. Cancelling gives undefined. */
export async function withProgress<T>(
  title: string,
  task: (progress: vscode.Progress<{ message?: string }>, cancellation: vscode.CancellationToken) => Promise<T>,
): Promise<T | undefined> {
  const options = { title: withoutLinks(title), location: vscode.ProgressLocation.Notification, cancellable: true };
  return vscode.window.withProgress(options, (progress, cancellation) =>
    task(progress, cancellation).catch((error: unknown) => {
      if (cancellation.isCancellationRequested) return undefined;
      throw error;
    }),
  );
}
