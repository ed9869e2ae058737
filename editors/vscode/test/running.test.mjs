import assert from "node:assert/strict";
import { eventually, testCase, testsIn } from "./workbench.mjs";

const test = testsIn({ settings: { "editor.inlayHints.enabled": "off" } });

test("the lenses on main run, explore and verify the unsaved text", async (code) => {
  await code.open("stack.lact");
  await code.replace("Push(5)", "Push(6)");
  const lens = (title) => code.page.locator(".codelens-decoration a", { hasText: title }).click();
  await lens("Run");
  await code.prints(/\$ metaphor run stack\.lact\nSome\(6\)\n\[done\]/);
  await lens("Explore");
  await code.prints(/\$ metaphor explore stack\.lact\n[^]*Some\(6\)/);
  await lens("Verify");
  await code.prints(/\$ metaphor verify stack\.lact\n[^]*channels/);
});

test("the code actions run, explore and verify as the lenses do", async (code) => {
  await code.open("stack.lact");
  await code.click(0, "main =");
  for (const title of ["Run", "Explore", "Verify"]) {
    await code.codeAction("Source Action...", title);
    await code.prints(new RegExp(`\\$ metaphor ${title.toLowerCase()} stack\\.lact\\n[^]*\\[done\\]`));
  }
  assert.equal(await code.page.locator(".tabs-container .tab").count(), 1);
});

test("an endless program shows progress, leaves hover working and can be cancelled", async (code) => {
  await code.open("endless.lact", "def count(n) = send n self; count(receive + 1)\n\ndef main = count(0)\n");
  await code.hover(0, "count(n)", /Int -\{Int\}->/);
  await code.command("Metaphor: Explore All Schedules");
  await code.sees(".notification-toast", /Exploring endless\.lact.*states/);
  await code.page.getByRole("button", { name: "Cancel" }).click();
  await code.prints(/interrupted[^]*\[cancelled\]/);
});

test("lock-order.lch warns, shows its schedule, and stops once the locks are ordered", async (code) => {
  const warning = code.page.locator(".squiggly-warning").first();
  await code.open("lock-order.lch");
  await warning.waitFor();
  await code.page.keyboard.press("F8");
  await code.sees(".marker-widget", /deadlock/);
  await code.page.keyboard.press("Escape");
  await code.codeAction("Quick Fix...", /schedule/i);
  await code.theoremView().getByText(/main is blocked at line 9/).waitFor();

  await code.replace("both(b, a)", "both(a, b)");
  await code.command("Metaphor: Explore All Schedules");
  await code.prints(/\[done\]/);
  await warning.waitFor({ state: "detached" });
});

test("a setting turns deadlock warnings off and on", async (code) => {
  const warning = code.page.locator(".squiggly-warning").first();
  await code.open("lock-order.lch");
  await warning.waitFor();
  await code.configure({ "metaphor.deadlockWarnings": false });
  await warning.waitFor({ state: "detached" });
  await code.configure({});
  await warning.waitFor();
});

test("the diagrams of a program and its translation stand side by side, with no scripts", async (code) => {
  await code.open("<i>.lact", 'def main = send "<script>alert(1)</script>" self; receive\n');
  await code.command("Metaphor: Show Sequence Diagrams");
  const content = code.page.frameLocator("iframe.webview").frameLocator("#active-frame");
  const images = content.locator("img");
  const loaded = (all) => all.length === 2 && all.every((image) => image.naturalWidth > 0);
  await eventually(() => images.evaluateAll(loaded).catch(() => false)); // the frame is replaced as it loads
  const [left, right] = [await images.first().boundingBox(), await images.last().boundingBox()];
  assert.ok(left.x + left.width <= right.x && left.y === right.y);
  assert.equal(await content.locator("script, i").count(), 0);
  assert.doesNotMatch(await content.owner().getAttribute("sandbox"), /allow-scripts/);
});

test("the view steps the stack beside each translation, and derives a type", async (code) => {
  const view = code.theoremView();
  const shows = (selector, pattern) => eventually(async () => (await view.locator(selector).allTextContents()).join("\n"), pattern);
  const press = (key) => code.page.keyboard.press(key);

  await code.open("stack.lch");
  await code.page.locator(".codelens-decoration a", { hasText: "Step" }).click();
  await view.getByRole("button", { name: "Beside actors", exact: true }).click();
  await shows(".remark", /first translated to one-channel-type/);
  for (const rule of ["NewCh", "Fork", "Give", "Take"]) {
    await view.locator(".choice", { hasText: rule }).first().click();
    await shows(".caption", new RegExp(rule));
  }
  await shows(".match .name", /^Self\nSend\nReceive\nSend\nReceive$/);
  for (let i = 0; i < 3; i++) await press("Shift+ArrowRight");
  await shows(".headings", /2 of 5/);
  await shows(".counterparts:has(.buffer) .actor .queue", /inr/);
  await press("ArrowLeft");
  await shows(".caption", /Give/);
  await code.lights(0, /take ch/);
  await code.closeEverything();

  await code.open("<i>.lact", testCase("stack.lact").replace("Push(5)", 'Push("<i>5</i>")'));
  await code.command("Metaphor: Step Beside the Translation");
  await view.locator(".choice", { hasText: "Spawn" }).click();
  await shows(".match .name", /^NewCh\nFork$/);
  await press("c");
  await shows(".config", /actor a1 [^]*buffer a1/);
  await press("End");
  await shows(".note", /main finished with Some\("<i>5<\/i>"\)/);
  assert.equal(await view.locator("i").count(), 0);

  await code.click(0, "send Push");
  await code.codeAction("Refactor...", "Show the typing derivation");
  await shows(".derivation", /⊢ send Push\("<i>5<\/i>"\) s : Unit\s*Send/);
});

test("the view plays, pauses, and plays on to the end of the run", async (code) => {
  const view = code.theoremView();
  const button = (text) => view.locator("button", { hasText: new RegExp(`^${text}$`) });
  const state = () => view.innerText();

  await code.open("relay.lch", "def main =\n  let c = newCh in\n  fork give 1 c;\n  fork give 2 c;\n  take c + take c\n");
  await code.page.locator(".codelens-decoration a", { hasText: "Step" }).click();
  await button("Play").waitFor();
  const start = await state();
  await button("Play").click();
  await button("Pause").click();
  await button("Play").waitFor();
  assert.notEqual(await state(), start);
  assert.ok(await button("Play").isEnabled());

  await code.page.keyboard.press("Space");
  await button("Pause").waitFor();
  await eventually(state, /finished with 3/);
  assert.ok(await button("Play").isDisabled());
});
