import { testCase, testsIn } from "./workbench.mjs";

const inVSCode = testsIn({ settings: { "editor.inlayHints.enabled": "off", "editor.codeLens": false } });
const test = (name, body) => inVSCode(name, (code) => body(code).finally(() => stop(code)));

const stack = (code, pattern) => code.sees(".debug-call-stack .monaco-list-row", pattern);
const variables = (code, pattern) => code.sees(".debug-variables .monaco-list-row", pattern);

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

for (const [trouble, text, reason] of [
  ["deadlock", testCase("lock-order.lch"), /`main` waits to take/],
  ["leak", "def main =\n  let c = newCh(0) in\n  fork give 1 c;\n  choose { take c as n -> n | after 10 -> 0 }\n", /`thread` waits to give to `c`/],
  ["fault", "def main =\n  let c = newCh in\n  fork give 1 c;\n  fork give 0 c;\n  10 / take c\n", /division by zero stops `main`/],
]) {
  test(`a warning's schedule is debugged up to its ${trouble}`, async (code) => {
    await code.open(`${trouble}.lch`, text);
    await code.page.locator(".squiggly-warning").first().waitFor();
    await code.page.keyboard.press("F8");
    await code.sees(".marker-widget", new RegExp(trouble));
    await code.page.keyboard.press("Escape");
    await code.codeAction("Quick Fix...", "Debug this schedule");
    await code.sees(".exception-widget", reason);
    await code.sees(".debug-pane, .pane-header", new RegExp(`Paused on a ${trouble}`, "i"));
  });
}

test("F5 in a program with errors says so", async (code) => {
  await code.open("wrong.lch", "def main = nobody\n");
  await code.click(0, "nobody");
  await code.page.keyboard.press("F5");
  await code.sees(".monaco-dialog-box", /wrong\.lch has errors/);
  await code.page.getByRole("button", { name: "Cancel" }).click();
});
