import type { Diagram, Mode, ReportLink } from "../../../vscode/src/protocol";
import { afterPause, byId, element, messageOf } from "../dom";
import type { Editor } from "../editor/editor";
import type { Runner } from "../server/runner";
import type { Program } from "../work/program";
import { figuresOf } from "./diagram";
import { OutputPanel, type Result } from "./output";
import { type PanelName, Panels } from "./panels";
import { blocksOf } from "./transcript";
import { TranslationPanel } from "./translation";

/** How long typing must pause before the panel on show follows it. */
const pause = 200;

/** One run of the program. With neither field, it is the default run of `main`. */
type Run = Pick<Program, "schedule" | "entry">;

/** All that is shown beside the source. */
export class Results {
  readonly output: OutputPanel;
  private readonly panels = new Panels();
  private readonly translation: TranslationPanel;
  /** The run that is stepped through and drawn. A schedule fits only the text that it was found for. */
  private run: Run = {};
  /** Counts the jobs and drawings, of which only the latest matters. */
  private generation = 0;

  constructor(
    private readonly editor: Editor,
    private readonly runner: Runner,
    onTarget: () => void,
  ) {
    this.output = new OutputPanel(editor, runner, (link, file) => this.follow(link, file));
    this.translation = new TranslationPanel(editor, () => {
      this.panels.refresh();
      onTarget();
    });
    this.panels.onShow("translation", () => void this.translation.refresh());
    this.panels.onShow("steps", () => void this.fill("steps", () => this.steps()));
    this.panels.onShow("diagram", () => void this.fill("diagram", () => this.diagrams()));

    const refreshSoon = afterPause(pause, () => this.panels.refresh());
    for (const event of ["edit", "show"] as const) {
      editor.on(event, () => {
        this.run = {};
        refreshSoon();
      });
    }
    for (const mode of ["run", "explore", "test", "verify"] as const) byId(mode).onclick = () => void this.execute(mode);
    byId("stop").onclick = () => runner.discard();
  }

  /** What a link says of these panels. */
  get choices(): Pick<Program, "target" | "schedule" | "entry"> {
    return { target: this.translation.target, ...this.run };
  }

  load({ target, schedule, entry }: Program, first: PanelName): void {
    this.runner.stopJob();
    this.output.clear();
    this.translation.target = target;
    this.run = { schedule, entry };
    this.panels.show(schedule === undefined ? first : "steps");
  }

  execute(mode: Mode): Promise<Result | undefined> {
    this.reveal("output");
    return this.stoppably(() => this.output.execute(mode));
  }

  reveal(panel: PanelName): void {
    this.panels.show(panel);
    // On a phone, the results are below the fold.
    byId("results").scrollIntoView({ block: "nearest" });
  }

  private async stoppably<T>(work: () => Promise<T>): Promise<T> {
    this.generation++;
    const generation = this.generation;
    byId("stop").hidden = false;
    try {
      return await work();
    } finally {
      if (generation === this.generation) byId("stop").hidden = true;
    }
  }

  private follow({ location, schedule, entry }: ReportLink, file: string): void {
    if (location) return void this.editor.reveal(location);
    this.editor.show(file);
    this.run = { schedule, entry };
    this.panels.show("steps");
    byId("steps-tab").focus();
  }

  private async fill(id: string, render: () => Promise<HTMLElement[]>): Promise<void> {
    const rendering = this.stoppably(render);
    const generation = this.generation;
    byId(id).ariaBusy = "true";
    const content = await rendering.catch((error: unknown) => [element("p", { className: "failure" }, messageOf(error))]);
    if (generation !== this.generation) return;
    byId(id).replaceChildren(...content);
    byId(id).ariaBusy = "false";
  }

  private async steps(): Promise<HTMLElement[]> {
    const part = await this.runner.request<{ text: string }>("metaphor/execute", this.editor.current.name, { mode: "step", ...this.run });
    return blocksOf(part, () => undefined);
  }

  private async diagrams(): Promise<HTMLElement[]> {
    const params = { target: this.translation.shown, ...this.run };
    const { diagrams } = await this.runner.request<{ diagrams: Diagram[] }>("metaphor/diagram", this.editor.current.name, params);
    return figuresOf(diagrams);
  }
}
