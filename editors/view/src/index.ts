// The view of a program's steps and of its typing derivations. It needs only a DOM and a Host.
import { DerivationPage } from "./derivation";
import { Host, Subject } from "./protocol";
import { SteppingPage } from "./stepping";

export type { Host, Location, Method, Range, Subject } from "./protocol";

interface Page {
  readonly element: HTMLElement;
  refresh(): void;
  close(): void;
  /** Returns whether the key meant something. */
  press?(key: KeyboardEvent): boolean;
}

export class View {
  private page?: Page;

  constructor(
    private readonly root: HTMLElement,
    private readonly host: Host,
  ) {
    root.classList.add("metaphor-view");
    root.tabIndex = 0;
    root.addEventListener("keydown", (key) => {
      const isForHost = key.ctrlKey || key.metaKey || key.altKey;
      if (!isForHost && this.page?.press?.(key)) key.preventDefault();
    });
  }

  show(subject: Subject): void {
    this.close();
    this.page = subject.kind === "steps" ? new SteppingPage(this.root, this.host, subject) : new DerivationPage(this.host, subject);
    this.root.replaceChildren(this.page.element);
    this.page.refresh();
  }

  /** Asks the server again, since the source has changed. */
  refresh(): void {
    this.page?.refresh();
  }

  /** Stops all that the view is doing. */
  close(): void {
    this.page?.close();
    this.page = undefined;
    this.host.highlight(undefined);
  }
}
