import type { Mode, ReportLink, TranscriptPart } from "../../../vscode/src/protocol";
import { byId, element, messageOf } from "../dom";
import type { Editor } from "../editor/editor";
import type { Runner } from "../server/runner";
import { blocksOf } from "./transcript";

export interface Result {
  status: number;
  tests?: { name: string }[];
}

/** The status of a job that met a limit, such as its budget of memory. */
const limited = 4;

/** Runs a job, and shows what it prints. */
export class OutputPanel {
  private readonly text = byId("output");
  private readonly status = byId("job-status");
  /** Counts the jobs, so that one which was replaced says no more. */
  private generation = 0;

  constructor(
    private readonly editor: Editor,
    private readonly runner: Runner,
    private readonly follow: (link: ReportLink, file: string) => void,
  ) {
    this.clear();
  }

  clear(): void {
    this.generation++;
    this.status.textContent = "";
    this.text.replaceChildren(element("p", { className: "hint" }, "What your program prints will appear here."));
  }

  /** Puts a verdict above the output. */
  announce(verdict: HTMLElement): void {
    this.text.prepend(verdict);
  }

  /** Returns nothing if the job could not be done, or was stopped. */
  async execute(mode: Mode): Promise<Result | undefined> {
    this.generation++;
    const generation = this.generation;
    const file = this.editor.current.name;
    const command = `${mode} ${file}`;
    this.text.replaceChildren();
    this.status.textContent = `${command} …`;
    const listener = {
      output: (part: TranscriptPart) => this.text.append(...blocksOf(part, (link) => this.follow(link, file))),
      progress: (message: string) => (this.status.textContent = `${command}: ${message}`),
    };
    try {
      const result = await this.runner.request<Result>("metaphor/execute", file, { mode }, listener);
      // WebAssembly never gives memory back.
      if (result.status === limited) this.runner.discard();
      if (!this.text.hasChildNodes()) this.text.append(element("p", { className: "hint" }, "It ended, and printed nothing."));
      return result;
    } catch (error) {
      if (generation === this.generation) this.text.append(element("p", { className: "failure" }, messageOf(error)));
      return undefined;
    } finally {
      if (generation === this.generation) this.status.textContent = "";
    }
  }
}
