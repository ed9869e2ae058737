import type { Position, Range } from "vscode-languageclient/node";
import type { Mapping, Origin } from "./protocol";

export type Side = keyof Mapping;

/** A piece of one file, and the pieces of the translation that it became. */
export interface Link extends Record<Side, Range[]> {
  origin: Origin;
}

/** The link of the innermost node at a position on either side, if there is a node there. */
export function linkAt(origins: Origin[], side: Side, position: Position): Link | undefined {
  let innermost: Mapping | undefined;
  let origin: Origin | undefined;
  for (const candidate of origins) {
    for (const mapping of candidate.mappings) {
      const range = mapping[side];
      const holdsPosition = compare(range.start, position) <= 0 && compare(position, range.end) < 0;
      if (holdsPosition && (!innermost || contains(innermost[side], range))) {
        innermost = mapping;
        origin = candidate;
      }
    }
  }
  if (!innermost || !origin) return undefined;

  const { source } = innermost;
  const outputs = origin.mappings.filter((m) => contains(m.source, source) && contains(source, m.source)).map((m) => m.output);
  return { origin, source: [source], output: outermost(outputs) };
}

/** Drops the ranges that lie inside another, since translucent highlights would add up there. */
function outermost(ranges: Range[]): Range[] {
  const kept: Range[] = [];
  for (const range of ranges.toSorted((a, b) => compare(a.start, b.start) || compare(b.end, a.end))) {
    const last = kept.at(-1);
    if (!last || !contains(last, range)) kept.push(range);
  }
  return kept;
}

function contains(outer: Range, inner: Range): boolean {
  return compare(outer.start, inner.start) <= 0 && compare(inner.end, outer.end) <= 0;
}

function compare(a: Position, b: Position): number {
  return a.line - b.line || a.character - b.character;
}
