// The panels of steps and of derivations. Both hold the view that VS Code uses.
import { type Location, View } from "../../../view/src/index";
import type { Scene } from "../../../view/src/protocol";
import { byId, messageOf } from "../dom";
import type { Editor } from "../editor/editor";
import { markRanges, scrollTo } from "../editor/marks";
import { positionAt } from "../editor/positions";
import type { Program } from "../work/program";

/** One run of the program. With neither field, it is the default run of `main`. */
export type Run = Pick<Program, "schedule" | "entry">;

export class StepsPanel {
  /** The run as far as it has been stepped, which is also what is drawn and shared. */
  run: Run = {};
  private readonly view: View;
  private isOpen = false;
  private followsSchedule = false;
  /** Counts the runs, so that a late answer about an old one is not taken for the present one's. */
  private generation = 0;

  constructor(editor: Editor, ask: (method: string, params: object) => Promise<Scene>) {
    const request = async (method: string, params: object): Promise<Scene> => {
      const generation = this.generation;
      const scene = await ask(method, params).catch(rethrow);
      // After a preface, the steps are those of a changed source.
      if (generation === this.generation && !scene.preface) this.run = { ...this.run, schedule: scene.schedule || undefined };
      return scene;
    };
    this.view = new View(byId("steps"), { request, highlight: (place) => highlight(editor, place) });
  }

  /** Starts on another run when the panel is next refreshed. */
  choose(run: Run): void {
    this.generation++;
    this.run = run;
    this.followsSchedule = run.schedule !== undefined;
    if (this.isOpen) this.view.close();
    this.isOpen = false;
  }

  /** A schedule fits only the text that it was found for. A run that began with none keeps its place as far as it can. */
  outdate(): void {
    this.generation++;
    this.run = { entry: this.run.entry };
    if (this.followsSchedule) this.choose(this.run);
  }

  refresh(): void {
    if (this.isOpen) this.view.refresh();
    else this.view.show({ kind: "steps", ...this.run });
    this.isOpen = true;
  }
}

/** The typing derivation of what is selected, or of the definition at the cursor. */
export class DerivationPanel {
  private readonly view: View;

  constructor(private readonly editor: Editor) {
    this.view = new View(byId("derivation"), {
      request: (method, params) => editor.request(method, params).catch(rethrow),
      highlight: (place) => highlight(editor, place),
    });
  }

  refresh(): void {
    const { doc, selection } = this.editor.current.view.state;
    const range = { start: positionAt(doc, selection.main.from), end: positionAt(doc, selection.main.to) };
    this.view.show({ kind: "derivation", range });
  }
}

function highlight(editor: Editor, place: Location | undefined): void {
  const { uri, view } = editor.current;
  const range = place?.uri === uri ? place.range : undefined;
  markRanges(view, range ? [range] : []);
  if (range && !view.hasFocus) scrollTo(view, range);
}

/** The protocol's errors are plain objects. */
function rethrow(cause: unknown): never {
  throw new Error(messageOf(cause), { cause });
}
