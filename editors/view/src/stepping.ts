import { button, Child, code, element, onAttention, problem, sentence, toggle } from "./dom";
import { Host, Match, Scene, Step, StepsSubject } from "./protocol";
import { Run } from "./run";
import { drawConfigs, drawStates, Side } from "./state";

/** Milliseconds between steps while playing. */
const playPause = 900;

/** A run that a person steers, with its translation alongside if they ask. */
export class SteppingPage {
  readonly element = element("div", "stepping");
  private readonly run: Run;
  /** Commands wait for each other, so that keys pressed in a burst each make a step. */
  private pending = Promise.resolve();
  private isClosed = false;
  private playing?: number;
  /** How many of the matching steps have been followed, while they are open. */
  private followed?: number;

  constructor(
    private readonly root: HTMLElement,
    private readonly host: Host,
    subject: StepsSubject,
  ) {
    this.run = new Run(host, subject);
  }

  refresh(): void {
    this.steer(() => this.run.reload());
  }

  close(): void {
    this.isClosed = true;
    this.pause();
  }

  press({ key, shiftKey, target }: KeyboardEvent): boolean {
    if (key === " " && target instanceof HTMLButtonElement) return false;
    const choice = /^[1-9]$/.test(key) ? this.run.scene?.choices[Number(key) - 1] : undefined;
    const commands: Record<string, () => void> = {
      ArrowRight: () => (shiftKey ? this.followBy(1) : this.steer(() => this.run.forward())),
      ArrowLeft: () => (shiftKey ? this.followBy(-1) : this.steer(() => this.run.back())),
      Home: () => this.steer(() => this.run.backTo(0)),
      End: () => this.steer(() => this.run.finish()),
      " ": () => this.togglePlay(),
      p: () => this.steer(() => this.run.togglePure()),
      c: () => this.toggleConfig(),
    };
    const command = choice ? () => this.steer(() => this.run.pick(choice.number)) : commands[key];
    command?.();
    return command !== undefined;
  }

  /** Does something after all that was asked before it, and shows the result. */
  private enqueue(command: () => Promise<void> | void): void {
    this.pending = this.pending.then(async () => {
      if (!this.isClosed) await command();
      if (!this.isClosed) this.draw();
    });
  }

  /** Moves the run as a person asks, which ends any playing. */
  private steer(move: () => Promise<void>): void {
    this.enqueue(async () => {
      this.pause();
      await move();
      this.followed = undefined;
    });
  }

  private togglePlay(): void {
    this.enqueue(() => (this.playing === undefined ? this.playOn() : this.pause()));
  }

  private async playOn(): Promise<void> {
    const before = this.run.scene?.path.length;
    await this.run.forward();
    this.followed = undefined;
    const goesOn = this.run.canGoForward && this.run.scene?.path.length !== before;
    const tick = () => this.enqueue(() => (this.playing === undefined ? undefined : this.playOn()));
    this.playing = goesOn ? window.setTimeout(tick, playPause) : undefined;
  }

  private pause(): void {
    window.clearTimeout(this.playing);
    this.playing = undefined;
  }

  private toggleConfig(): void {
    this.enqueue(() => this.run.toggleConfigs());
  }

  private follow(count: number | undefined): void {
    this.enqueue(() => {
      this.pause();
      this.followed = count;
    });
  }

  /** The places go round: the state before the matching steps, that after each, and the translation of the new state. */
  private followBy(change: number): void {
    this.enqueue(() => {
      this.pause();
      const closed = (this.run.scene?.translation?.match?.steps.length ?? -1) + 1;
      const place = ((this.followed ?? closed) + change + closed + 1) % (closed + 1);
      this.followed = place === closed ? undefined : place;
    });
  }

  private draw(): void {
    const { scene, error } = this.run;
    const focused = this.element.contains(document.activeElement) ? document.activeElement : null;
    const controls = element("div", "controls", this.toolbar(scene), error === undefined ? undefined : problem(error));
    const stage = element("div", "stage");
    if (scene) {
      controls.append(element("div", "", scene.preface && sentence("remark", scene.preface), this.lastStep(scene), this.choices(scene)));
      stage.append(...this.states(scene).filter((child) => child !== undefined));
    }
    // What is on show is out of date, and is kept only so that the page does not jump while someone types.
    for (const outdated of [stage, controls.lastElementChild]) {
      if (scene && error !== undefined) outdated?.setAttribute("inert", "");
    }
    this.element.replaceChildren(controls, stage);
    if (focused) this.root.focus({ preventScroll: true });
    this.highlightNext();
  }

  private nextChoice(): Step | undefined {
    return this.run.scene?.choices.find(({ number }) => number === this.run.next);
  }

  private highlightNext(): void {
    const step = this.followedMatch()?.source ?? this.nextChoice();
    this.host.highlight(this.run.error === undefined ? step?.location : undefined);
  }

  private toolbar(scene: Scene | undefined): HTMLElement {
    const back = button("", "Back (←). Home goes to the start.", () => this.steer(() => this.run.back()), "← Back");
    const forward = button("", "Forward (→). End goes to the end.", () => this.steer(() => this.run.forward()), "Forward →");
    const play = button("", "Play or pause (Space)", () => this.togglePlay(), this.playing === undefined ? "Play" : "Pause");
    back.disabled = !this.run.canGoBack;
    forward.disabled = !this.run.canGoForward;
    play.disabled = !this.run.canGoForward;

    const beside = (title: string, target?: string) =>
      toggle(scene?.target === target, "Start again in this way", () => this.steer(() => this.run.translateTo(target)), title);
    const targets = scene?.targets.map((target) => beside(`Beside ${target}`, target)) ?? [];
    return element(
      "nav",
      "",
      element("div", "group", back, forward, play),
      element("div", "group", beside("Alone"), ...targets),
      element(
        "div",
        "group",
        toggle(scene?.skipsPure === false, "Show the steps by LiftM too (p)", () => this.steer(() => this.run.togglePure()), "Pure steps"),
        toggle(this.run.showsConfigs, "Show each state as a config (c)", () => this.toggleConfig(), "config"),
      ),
    );
  }

  private lastStep(scene: Scene): HTMLElement {
    const last = element("div", "last", element("p", "caption", scene.caption), this.matchingSteps(scene));
    last.setAttribute("aria-live", "polite");
    return last;
  }

  private matchingSteps({ translation }: Scene): Child {
    if (!translation?.match) return undefined;
    const { steps, matches, pureSteps } = translation.match;
    const stops = steps.map(({ rule }, index) =>
      toggle(this.followed === index + 1, "Show the translation after this step (Shift+→)", () => this.follow(index + 1), ruleName(rule)),
    );
    const verdict = element("span", matches ? "matches" : "differs", matches ? "≡ new state ✓" : "≢ new state ✗");
    return element(
      "div",
      "match",
      element("span", "lead", "Matched by"),
      toggle(this.followed === 0, "Show the translation before these steps (Shift+→)", () => this.follow(0), "old state"),
      ...stops,
      toggle(this.followed === undefined, "Show the translation of the new state", () => this.follow(undefined), verdict),
      pureSteps > 0 ? element("span", "lead", `and ${pureSteps} by LiftM`) : undefined,
    );
  }

  private choices({ choices, notes }: Scene): HTMLElement {
    const buttons = choices.map((choice, index) => {
      const made = button(
        choice === this.nextChoice() ? "choice next" : "choice",
        "Take this step",
        () => this.steer(() => this.run.pick(choice.number)),
        index < 9 ? element("kbd", "", String(index + 1)) : undefined,
        ruleName(choice.rule),
        code(choice.text),
      );
      onAttention(
        made,
        () => this.host.highlight(choice.location),
        () => this.highlightNext(),
      );
      return made;
    });
    const lead = buttons.length > 0 ? element("span", "lead", "Next") : undefined;
    return element("div", "choices", lead, ...buttons, ...notes.map((note) => sentence("note", note)));
  }

  private states(scene: Scene): Child[] {
    const match = this.followedMatch();
    const [source, target] = match ? sidesWithin(match, this.followed ?? 0) : sidesOf(scene);
    if (!source) return [];
    const printed = source.state.printed?.join("\n");
    return [
      (this.run.showsConfigs ? drawConfigs : drawStates)(source, target),
      printed === undefined ? undefined : element("div", "printed", element("h2", "", "Printed"), element("pre", "", printed)),
      scene.schedule ? element("p", "remark", "Schedule: ", element("code", "", scene.schedule)) : undefined,
    ];
  }

  private followedMatch(): Match | undefined {
    return this.followed === undefined ? undefined : this.run.scene?.translation?.match;
  }
}

/** While the matching steps are followed, the source waits before its own step. */
function sidesWithin({ source, before, steps }: Match, followed: number): [Side | undefined, Side | undefined] {
  const waiting = source.state && { title: `Source, before its ${source.rule}`, state: source.state, moving: source.part };
  const step = steps[followed - 1];
  if (!step) return [waiting, before && { title: "Its translation", state: before }];
  const title = `${followed} of ${steps.length}. ${step.text.map(({ text }) => text).join("")}`;
  return [waiting, step.state && { title, state: step.state, moving: step.part }];
}

function sidesOf({ state, translation }: Scene): [Side | undefined, Side | undefined] {
  return [state && { title: "Source", state }, translation?.state && { title: "Its translation", state: translation.state }];
}

function ruleName(rule: string): HTMLElement {
  return element("span", "name", rule);
}
