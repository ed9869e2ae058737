// Takes the README's picture: node screenshot.mjs FILE
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root, Workbench } from "./workbench.mjs";

const code = new Workbench();
try {
  await code.start({
    viewport: { width: 1280, height: 720 },
    scale: 1.5,
    settings: { "workbench.activityBar.location": "hidden", "breadcrumbs.enabled": false, "editor.inlayHints.enabled": "off" },
  });
  await code.open("stack.lact", readFileSync(join(root, "examples/stack.lact"), "utf8"));
  await code.command("Metaphor: Translate");
  await code.sees(".codelens-decoration", /Run[^]*translated to/);
  await code.click(0, "spawn stack");
  await code.lights(1, /fork/);
  await code.page.screenshot({ path: process.argv[2] });
} finally {
  await code.stop();
}
