import { byId } from "../dom";

const names = ["translation", "output", "steps", "diagram", "derivation"] as const;

export type PanelName = (typeof names)[number];

/** The tabs beside the source. */
export class Panels {
  shown: PanelName = "translation";
  private readonly listeners = new Map<PanelName, () => void>();

  constructor() {
    for (const name of names) byId(`${name}-tab`).onclick = () => this.show(name);
  }

  /** A panel does its work only while it is on show. */
  onShow(name: PanelName, listener: () => void): void {
    this.listeners.set(name, listener);
  }

  show(shown: PanelName): void {
    this.shown = shown;
    for (const name of names) {
      byId(`${name}-tab`).ariaPressed = String(name === shown);
      byId(`${name}-panel`).hidden = name !== shown;
    }
    this.refresh();
  }

  refresh(): void {
    this.listeners.get(this.shown)?.();
  }
}
