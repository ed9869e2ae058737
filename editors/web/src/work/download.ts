import { strToU8, zipSync } from "fflate";
import { element } from "../dom";
import type { SourceFile } from "./program";

/** Gives the visitor one file as it is, or several in a zip archive. */
export function download(files: SourceFile[]): void {
  const [first] = files;
  if (first && files.length === 1) {
    offer(first.name, first.text);
  } else {
    const entries = Object.fromEntries(files.map(({ name, text }) => [name, strToU8(text)]));
    offer("program.zip", new Uint8Array(zipSync(entries)));
  }
}

function offer(name: string, content: BlobPart): void {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  window.setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
