// Takes the manual's picture of the view of steps: node screenshot-steps.mjs FILE [THEME]
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root, Workbench } from "./workbench.mjs";

const [file, theme = "Default Light Modern"] = process.argv.slice(2);
const stack = readFileSync(join(root, "examples/stack.lch"), "utf8").replace(/^\/\/.*\n/gm, "").trimStart();
const settings = { "workbench.colorTheme": theme, "editor.inlayHints.enabled": "off", "workbench.activityBar.location": "hidden" };

const code = new Workbench();
try {
  await code.start({ settings, viewport: { width: 1500, height: 830 }, scale: 1.25 });
  await code.open("stack.lch", stack);
  await code.command("Metaphor: Step Beside the Translation");
  const view = code.theoremView();
  await view.locator(".choice").waitFor();

  // Two states need more room than the source, so drag the divider to the left.
  const { x, y } = await code.group(1).boundingBox();
  await code.page.mouse.move(x - 1, y + 15);
  await code.page.mouse.down();
  await code.page.mouse.move(x - 215, y + 15, { steps: 3 });
  await code.page.mouse.up();

  for (const rule of ["NewCh", "Fork", "Give", "Take"]) {
    await view.locator(".choice", { hasText: rule }).first().click();
    await view.locator(".caption", { hasText: rule }).waitFor();
  }
  await view.locator(".match button", { hasText: "Send" }).first().click();
  await view.locator(".actor.moving").waitFor();
  await code.page.mouse.move(0, 0);
  await code.page.screenshot({ path: file, animations: "disabled" });
} finally {
  await code.stop();
}
