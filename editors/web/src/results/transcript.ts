import { Text } from "@codemirror/state";
import type { ReportLink, TranscriptPart } from "../../../vscode/src/protocol";
import { button, element } from "../dom";
import { spanOf } from "../editor/positions";

/** The browser lays out only the blocks in sight, so a huge output costs little. */
const linesPerBlock = 200;

/** Returns a part of a job's output as blocks of text, with a button for each link. */
export function blocksOf({ text, links = [] }: TranscriptPart, follow: (link: ReportLink) => void): HTMLElement[] {
  const lines = Text.of(text.replace(/\n$/, "").split("\n"));
  const spans = links.map((link) => ({ link, ...spanOf(lines, link.range) })).sort((a, b) => a.from - b.from);
  const blocks: HTMLElement[] = [];
  for (let first = 1; first <= lines.lines; first += linesPerBlock) {
    const block = element("pre", { className: lines.lines > linesPerBlock ? "long" : "" });
    const end = lines.line(Math.min(first + linesPerBlock - 1, lines.lines)).to;
    let offset = lines.line(first).from;
    for (const { link, from, to } of spans) {
      if (from < offset || to > end) continue;
      const control = button(lines.sliceString(from, to), "link", () => follow(link));
      control.title = link.location ? "Show this place" : "Step through this schedule";
      block.append(lines.sliceString(offset, from), control);
      offset = to;
    }
    block.append(`${lines.sliceString(offset, end)}\n`);
    blocks.push(block);
  }
  return blocks;
}
