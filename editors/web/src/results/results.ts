import type { Mode, ReportLink } from "../../../vscode/src/protocol";
import { afterPause, byId } from "../dom";
import type { Editor } from "../editor/editor";
import type { Runner } from "../server/runner";
import type { Program } from "../work/program";
import { DiagramPanel } from "./diagram";
import { OutputPanel, type Result } from "./output";
import { type PanelName, Panels } from "./panels";
import { TranslationPanel } from "./translation";
import { DerivationPanel, StepsPanel } from "./views";

/** How long typing must pause before the panel on show follows it. */
const pause = 200;

/** All that is shown beside the source. */
export class Results {
  readonly output: OutputPanel;
  private readonly panels = new Panels();
  private readonly translation: TranslationPanel;
  private readonly steps: StepsPanel;
  /** How many requests the runner has yet to answer. */
  private running = 0;

  constructor(
    private readonly editor: Editor,
    private readonly runner: Runner,
    onTarget: () => void,
  ) {
    this.output = new OutputPanel(editor, runner, (link, file) => this.follow(link, file));
    this.steps = new StepsPanel(editor, (method, params) => this.ask(method, params));
    this.translation = new TranslationPanel(editor, () => {
      this.panels.refresh();
      onTarget();
    });
    const diagram = new DiagramPanel();
    const derivation = new DerivationPanel(editor);
    this.panels.onShow("translation", () => void this.translation.refresh());
    this.panels.onShow("steps", () => this.steps.refresh());
    this.panels.onShow("derivation", () => derivation.refresh());
    this.panels.onShow("diagram", () => {
      void diagram.show(this.ask("metaphor/diagram", { target: this.translation.shown, ...this.steps.run }));
    });

    const refreshSoon = afterPause(pause, () => this.panels.refresh());
    editor.on("show", () => {
      this.steps.choose({});
      refreshSoon();
    });
    editor.on("edit", () => {
      this.steps.outdate();
      refreshSoon();
    });
    editor.on("cursor", () => {
      if (this.panels.shown === "derivation") refreshSoon();
    });
    for (const mode of ["run", "explore", "test", "verify"] as const) byId(mode).onclick = () => void this.execute(mode);
    byId("stop").onclick = () => runner.stop();
  }

  /** What a link says of these panels. */
  get choices(): Pick<Program, "target" | "schedule" | "entry"> {
    return { target: this.translation.target, ...this.steps.run };
  }

  load({ target, schedule, entry }: Program, first: PanelName): void {
    this.runner.dropJob();
    this.output.clear();
    this.translation.target = target;
    this.steps.choose({ schedule, entry });
    this.panels.show(schedule === undefined ? first : "steps");
  }

  execute(mode: Mode): Promise<Result | undefined> {
    this.steps.choose({});
    this.reveal("output");
    return this.stoppably(this.output.execute(mode));
  }

  reveal(panel: PanelName): void {
    this.panels.show(panel);
    // On a phone, the results are below the fold.
    byId("results").scrollIntoView({ block: "nearest" });
  }

  private ask<Answer>(method: string, params: object): Promise<Answer> {
    return this.stoppably(this.runner.request<Answer>(method, this.editor.current.name, params));
  }

  private async stoppably<T>(work: Promise<T>): Promise<T> {
    this.running++;
    byId("stop").hidden = false;
    try {
      return await work;
    } finally {
      this.running--;
      byId("stop").hidden = this.running === 0;
    }
  }

  private follow({ location, schedule, entry }: ReportLink, file: string): void {
    if (location) return void this.editor.reveal(location);
    this.editor.show(file);
    this.steps.choose({ schedule, entry });
    this.panels.show("steps");
    byId("steps").focus();
  }
}
