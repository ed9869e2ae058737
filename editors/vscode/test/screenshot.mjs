// Takes the README's picture, with default settings: node screenshot.mjs FILE
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root, Workbench } from "./workbench.mjs";

const code = new Workbench();
try {
  await code.start({ quiet: false, viewport: { width: 1440, height: 640 }, scale: 1.25 });
  const example = readFileSync(join(root, "examples/stack.lact"), "utf8");
  await code.open("stack.lact", example.replace(/^\/\/.*\n/gm, "").trimStart()); // its comments would fill half the picture
  await code.command("Metaphor: Translate");
  await code.sees(".codelens-decoration", /Run[^]*translated to/);
  await code.shows(0, /receives/);
  await code.click(0, "spawn stack");
  await code.lights(1, /fork/);
  await code.page.screenshot({ path: process.argv[2] });
} finally {
  await code.stop();
}
