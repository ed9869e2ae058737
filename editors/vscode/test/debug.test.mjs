import assert from "node:assert/strict";
import { testCase, testsIn } from "./workbench.mjs";

const inVSCode = testsIn({ quiet: false });
const test = (name, body) => inVSCode(name, (code) => body(code).finally(() => stop(code)));

const stack = (code, pattern) => code.sees(".debug-call-stack .monaco-list-row", pattern);
const variables = (code, pattern) => code.sees(".debug-variables .monaco-list-row", pattern);

/** The toolbar, by which `stop` knows of a session, may come up after the stop is shown. */
async function stopsOn(code, trouble) {
  await code.sees(".exception-widget", trouble);
  await code.page.locator(".debug-toolbar").waitFor();
}

async function stop(code) {
  if (await code.page.locator(".debug-toolbar").isVisible()) await code.page.keyboard.press("Shift+F5");
  await code.page.locator(".debug-toolbar").waitFor({ state: "hidden" });
}

test("F5 needs no launch.json, and steps into the library and back", async (code) => {
  await code.open("sum.lch", "import std/list\n\ndef main =\n  let sides = [20, 22] in\n  let count = list.length(sides) in\n  count * 111\n");
  await code.click(0, "let count");
  await code.page.keyboard.press("F9");
  await code.page.locator(".codicon-debug-breakpoint").first().waitFor();
  await code.page.keyboard.press("F5");
  await variables(code, /sides =\s*\[20, 22\]/);
  await code.command("Debug: Step Into");
  await stack(code, /length\s+std\/list\.lch/);
  await code.shows(0, /def length/);
  // The pane lags, so until it changes the next wait would be met by the stop before.
  await variables(code, /xs =\s*\[20, 22\]/);
  await code.page.locator(".debug-toolbar .codicon-debug-step-back").click();
  await variables(code, /sides =/);
  await code.shows(0, /let count/);
  await code.page.keyboard.press("F10");
  await variables(code, /count =\s*2/);
  await code.page.keyboard.press("F5");
  await code.sees(".repl .monaco-list-row", /222/);
  await code.page.locator(".debug-toolbar").waitFor({ state: "hidden" });
});

// Each is a later session in the same window, with the side bar and the panel closed.
for (const [trouble, text, reason] of [
  ["deadlock", testCase("lock-order.lch"), /`main` waits to take/],
  ["leak", "def main =\n  let c = newCh(0) in\n  fork give 1 c;\n  choose { take c as n -> n | after 10 -> 0 }\n", /`thread` waits to give to `c`/],
  ["fault", "def main =\n  let c = newCh in\n  fork give 1 c;\n  fork give 0 c;\n  10 / take c\n", /division by zero stops `main`/],
]) {
  test(`a warning's schedule is debugged up to its ${trouble}`, async (code) => {
    await code.open(`${trouble}.lch`, text);
    if (await code.page.locator(".part.sidebar").isVisible()) await code.page.keyboard.press("Control+B");
    await code.page.locator(".squiggly-warning").first().waitFor();
    await code.page.keyboard.press("F8");
    await code.sees(".marker-widget", new RegExp(trouble));
    await code.page.keyboard.press("Escape");
    await code.codeAction("Quick Fix...", "Debug this schedule");
    await stopsOn(code, reason);
    await code.sees(".exception-widget", new RegExp(trouble));
    await code.sees(".debug-pane, .pane-header", new RegExp(`Paused on a ${trouble}`, "i"));
    await code.page.locator(".repl").waitFor();
  });
}

test("a schedule that is debugged again takes the place of the paused run", async (code) => {
  await code.open("again.lch", "def main =\n  let c = newCh in\n  fork give 1 c;\n  fork give 0 c;\n  10 / take c\n");
  await code.page.locator(".squiggly-warning").first().waitFor();
  await code.click(0, "take c");
  await code.codeAction("Quick Fix...", "Debug this schedule");
  await stopsOn(code, /division by zero/);
  await code.page.locator(".debug-toolbar .codicon-debug-reverse-continue").click();
  await code.sees(".pane-header", /Paused on entry/i);
  await code.click(0, "take c");
  await code.codeAction("Quick Fix...", "Debug this schedule");
  await stopsOn(code, /division by zero/);
  assert.doesNotMatch(await code.sees(".debug-pane, .pane-header", /Paused on a fault/i), /entry/i);
});

test("after going back and forward, no line is repeated and no thread is still at its fault", async (code) => {
  await code.open("back.lch", 'def main =\n  let c = newCh in\n  print("once");\n  fork (assert(take c); ());\n  give false c;\n  sleep(5);\n  42\n');
  await code.click(0, "let c");
  await code.page.keyboard.press("F5");
  await stopsOn(code, /assertion failed/);
  await code.sees(".statusbar", /Ln 4,/);
  await code.page.locator(".debug-toolbar .codicon-debug-reverse-continue").click();
  // The editor is the last to show a stop, and until then VS Code ignores a step.
  await code.sees(".statusbar", /Ln 2,/);
  for (const line of [3, 4, 5]) {
    await code.page.keyboard.press("F10");
    await code.sees(".statusbar", new RegExp(`Ln ${line},`));
  }
  await stack(code, /thread waits to take/);
  assert.doesNotMatch(await stack(code, /./), /exception|fault/i);
  assert.equal((await code.sees(".repl .monaco-list-row", /once/)).trim(), "once");
});

test("an arm of a choice is picked, and a step out shows the value", async (code) => {
  const text = "def pick(a, b) =\n  choose {\n  | take a as n -> n\n  | take b as n -> n\n  }\n\ndef main =\n  let (a, b) = (newCh, newCh) in\n  give 11 a; give 22 b;\n  pick(a, b)\n";
  await code.open("arms.lch", text);
  await code.click(0, "choose");
  await code.page.keyboard.press("F9");
  await code.page.locator(".codicon-debug-breakpoint").first().waitFor();
  await code.page.keyboard.press("F5");
  await variables(code, /b \(1 unread\)/);
  await code.command("Debug: Step Into Target");
  await code.page.locator(".quick-input-list .label-name", { hasText: "take from `b`" }).click();
  await variables(code, /n =\s*22/);
  await code.page.keyboard.press("Shift+F11");
  await variables(code, /\(returned\) =\s*22/);
});

test("a program that prints for ever can be paused", async (code) => {
  await code.open("flood.lch", 'def loop(n) = print("line " ^ intToString(n)); loop(n + 1)\ndef main = loop(0)\n');
  await code.click(0, "main");
  await code.page.keyboard.press("F5");
  await code.sees(".repl .monaco-list-row", /line \d{6}/);
  await code.page.keyboard.press("F6");
  await variables(code, /n =\s*\d{6}/);
});

test("F5 in a view, a diagram or the library debugs the program", async (code) => {
  await code.open("shown.lch", "import std/list\n\ndef main = 10 / list.length([])\n");
  const debugs = async () => {
    await code.page.keyboard.press("F5");
    await stopsOn(code, /division by zero/);
    await stop(code);
  };
  await code.click(0, "length");
  await code.page.keyboard.press("F12");
  await code.shows(0, /def length/);
  await debugs();
  for (const target of ["actors", "Go"]) {
    await code.click(0, "main");
    await code.command("Metaphor: Choose a Translation…");
    await code.page.locator(".quick-input-list .label-name", { hasText: new RegExp(`Translate to .*${target}`) }).first().click();
    await code.group(1).locator(".tab.active", { hasText: target === "Go" ? ".go" : ".lact" }).waitFor();
    await code.group(1).locator(".view-lines").click();
    await debugs();
  }
  await code.click(0, "main");
  await code.command("Metaphor: Show Sequence Diagrams");
  await code.page.frameLocator("iframe.webview").frameLocator("#active-frame").locator("img, svg").first().click();
  await debugs();
});

test("F5 in a program with errors leads to the first, in a module too", async (code) => {
  code.write("broken.lch", "def fine = 1\n\ndef half = fine + nobody\n");
  await code.open("wrong.lch", "import broken\ndef main = broken.half\n");
  await code.click(0, "main");
  await code.page.keyboard.press("F5");
  await code.sees(".notification-toast", /wrong\.lch has errors/);
  await code.group(0).locator(".tab.active", { hasText: "broken.lch" }).waitFor();
  await code.sees(".statusbar", /Ln 3, Col 19/);
  assert.equal(await code.page.locator(".monaco-dialog-box").count(), 0);
});
