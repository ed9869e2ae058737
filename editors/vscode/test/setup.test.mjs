import assert from "node:assert/strict";
import { join } from "node:path";
import { root, testsIn } from "./workbench.mjs";

const test = testsIn({
  trusted: false,
  files: { ".vscode/settings.json": JSON.stringify({ "metaphor.server.path": "/chosen/by/the/workspace" }) },
});

async function serves(code) {
  await code.open("mistake.lact", "def main = 1 + true\n");
  await code.page.locator(".squiggly-error").waitFor();
}

test("an untrusted workspace gets the server in the extension, not the one it names", async (code) => {
  await code.sees(".statusbar", /Restricted Mode/);
  await serves(code);
  assert.equal(await code.page.locator(".notification-toast").count(), 0);
});

test("a missing server gets advice", async (code) => {
  await code.configure({ "metaphor.server.path": "~/nowhere" });
  await code.sees(".notification-toast", /nowhere was not found\. To install it, run `go install/);
});

test("an outdated server gets advice", async (code) => {
  await code.configure({ "metaphor.server.path": join(import.meta.dirname, "outdated-server.mjs") });
  await code.sees(".notification-toast", /too old for this extension\. To update it, run `go install/);
});

test("putting the setting right starts the server", async (code) => {
  await code.configure({ "metaphor.server.path": join(root, "metaphor") });
  await serves(code);
});
