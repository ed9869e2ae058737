import type { ChangeSpec, Text } from "@codemirror/state";
import type { Position, Range, TextEdit } from "vscode-languageserver-protocol";

export function positionAt(text: Text, offset: number): Position {
  const line = text.lineAt(offset);
  return { line: line.number - 1, character: offset - line.from };
}

/** A position past the end of its line or text stands for that end. */
export function offsetAt(text: Text, position: Position): number {
  if (position.line >= text.lines) return text.length;
  const line = text.line(position.line + 1);
  return Math.min(line.from + position.character, line.to);
}

export function spanOf(text: Text, range: Range): { from: number; to: number } {
  return { from: offsetAt(text, range.start), to: offsetAt(text, range.end) };
}

export function changesOf(text: Text, edits: TextEdit[]): ChangeSpec[] {
  return edits.map(({ range, newText }) => ({ ...spanOf(text, range), insert: newText }));
}
