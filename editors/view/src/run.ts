import { Host, Scene, StepsSubject, togglePure } from "./protocol";

/** Where a person has got to in a run. The server works out each scene from the path of choices that leads to it. */
export class Run {
  scene?: Scene;
  /** Why the latest scene could not be had. */
  error?: unknown;
  showsConfigs = false;
  /** The choices that Back has undone, the next one last. */
  private undone: number[] = [];

  constructor(
    private readonly host: Host,
    private subject: StepsSubject,
  ) {}

  private get path(): number[] {
    return this.scene?.path ?? [];
  }

  get canGoBack(): boolean {
    return this.path.length > 0;
  }

  get canGoForward(): boolean {
    return this.error === undefined && this.next !== undefined;
  }

  /** The choice that Forward would make. */
  get next(): number | undefined {
    return this.undone.at(-1) ?? this.scene?.choices.find(({ suggested }) => suggested)?.number;
  }

  /** A schedule is given for where it leads, so at first it is followed to its end. */
  reload(): Promise<void> {
    this.undone = [];
    return this.go(this.path, !this.scene && Boolean(this.subject.schedule));
  }

  pick(choice: number): Promise<void> {
    this.undone = choice === this.undone.at(-1) ? this.undone.slice(0, -1) : [];
    return this.go([...this.path, choice]);
  }

  async forward(): Promise<void> {
    if (this.next !== undefined) await this.pick(this.next);
  }

  back(): Promise<void> {
    return this.backTo(Math.max(this.path.length - 1, 0));
  }

  backTo(length: number): Promise<void> {
    this.undone.push(...this.path.slice(length).reverse());
    return this.go(this.path.slice(0, length));
  }

  finish(): Promise<void> {
    const path = [...this.path, ...this.undone.reverse()];
    this.undone = [];
    return this.go(path, true);
  }

  togglePure(): Promise<void> {
    return this.pick(togglePure);
  }

  toggleConfigs(): Promise<void> {
    this.showsConfigs = !this.showsConfigs;
    return this.go(this.path);
  }

  /** A translation may have to change the source first, and so its steps. The run therefore starts again. */
  translateTo(target: string | undefined): Promise<void> {
    this.subject = { ...this.subject, target };
    this.undone = [];
    return this.go([]);
  }

  private async go(path: number[], finish = false): Promise<void> {
    const { target, entry, schedule } = this.subject;
    try {
      this.scene = (await this.host.request("metaphor/step", { target, entry, schedule, path, finish, configs: this.showsConfigs })) as Scene;
      this.error = undefined;
    } catch (error) {
      this.error = error;
    }
  }
}
