import type { Diagram } from "../../../vscode/src/protocol";
import { byId, element, messageOf } from "../dom";

/** Sequence diagrams of a run, and of its translation's. */
export class DiagramPanel {
  /** Counts the requests, of which only the latest is shown. */
  private generation = 0;

  async show(answer: Promise<{ diagrams: Diagram[] }>): Promise<void> {
    this.generation++;
    const generation = this.generation;
    const content = await answer.then(
      ({ diagrams }) => diagrams.map(figureOf),
      (error: unknown) => [element("p", { className: "failure" }, messageOf(error))],
    );
    if (generation === this.generation) byId("diagram").replaceChildren(...content);
  }
}

/** The picture is an image, in which nothing can run or be fetched. */
function figureOf({ title, svg }: Diagram): HTMLElement {
  const src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  return element("figure", {}, element("img", { src, alt: `Sequence diagram of ${title}` }));
}
