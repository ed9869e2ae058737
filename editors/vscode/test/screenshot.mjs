// Takes the README's picture: node screenshot.mjs FILE
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root, Workbench } from "./workbench.mjs";

const code = new Workbench();
try {
  await code.start({
    viewport: { width: 1280, height: 570 },
    scale: 1.5,
    settings: { "workbench.activityBar.location": "hidden", "editor.inlayHints.enabled": "off", "editor.lightbulb.enabled": "off" },
  });
  const example = readFileSync(join(root, "examples/stack.lact"), "utf8");
  await code.open("stack.lact", example.replace(/^\/\/.*\n/gm, "").trimStart()); // its comments would fill half the picture
  await code.command("Metaphor: Translate");
  await code.sees(".codelens-decoration", /Run[^]*translated to/);
  await code.click(0, "spawn stack");
  await code.lights(1, /fork/);
  await code.page.screenshot({ path: process.argv[2] });
} finally {
  await code.stop();
}
