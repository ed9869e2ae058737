import type { Diagram } from "../../../vscode/src/protocol";
import { element } from "../dom";

/** Each picture is an image, in which nothing can run or be fetched. */
export function figuresOf(diagrams: Diagram[]): HTMLElement[] {
  return diagrams.map(({ title, svg }) => {
    const src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
    return element("figure", {}, element("img", { src, alt: `Sequence diagram of ${title}` }));
  });
}
