// Views, runs and diagrams over time, with default settings on a small screen.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { eventually, root, testsIn } from "./workbench.mjs";

const test = testsIn({ quiet: false, viewport: { width: 1280, height: 800 } });

const small = "import std/list\n\ndef main =\n  send 575 self;\n  list.length([receive])\n";
const tab = (code, name) => code.page.locator(".tabs-container .tab", { hasText: name });
const diagrams = (code) => code.page.frameLocator("iframe.webview").frameLocator("#active-frame");

/** Waits until the text of the first diagram matches. */
function draws(code, pattern) {
  const read = async () => {
    const address = await diagrams(code).locator("img").first().getAttribute("src", { timeout: 2000 });
    return Buffer.from(address.split(",")[1], "base64").toString();
  };
  return eventually(() => read().catch(String), pattern); // the frame is replaced as it loads
}

test("a view and a library file come back after a reload, and the view follows a rename", async (code) => {
  await code.open("small.lact", small);
  await tab(code, "small.lact").dblclick();
  await code.command("Metaphor: Translate");
  await code.shows(1, /give 575/);
  await code.click(0, "length");
  await code.page.keyboard.press("F12");
  await code.shows(0, /def length/);

  await code.reload();
  await code.shows(0, /def length/);
  await code.shows(1, /give 575/);
  await tab(code, "small.lact").click();
  await code.replace("575", "686");
  await code.shows(1, /give 686/);
  await code.click(0, "send");
  await code.lights(1, /^give 686 ch$/);

  await code.rename("small.lact", "tiny.lact");
  await eventually(async () => (await code.group(1).locator(".tab").allInnerTexts()).join(), /^tiny \(channels\)\.lch$/);
  await code.replace("686", "797");
  await code.shows(1, /give 797/);
  await code.click(0, "send");
  await code.lights(1, /^give 797 ch$/);
});

test("a view comes back stale if its source has errors, and again after it is closed", async (code) => {
  await code.open("late.lact", "def main = 575\n");
  await code.click(0, "575");
  await code.codeAction("Source Action...", "Translate to Erlang");
  await tab(code, "late (erlang).erl").waitFor();
  await code.replace("575", "nobody");
  await eventually(() => readFileSync(join(code.folder, "late.lact"), "utf8"), /nobody/); // in a browser, files save themselves
  await code.reload();
  await code.sees(".codelens-decoration", /Stale: an error on line 1/);
  await code.replace("nobody", "686");
  await code.shows(1, /686/);

  await tab(code, "late (erlang).erl").click({ button: "middle" });
  await code.sees(".tabs-container .tab", /^late\.lact$/);
  await code.replace("686", "797");
  await code.command("View: Reopen Closed Editor");
  await tab(code, "late (erlang).erl").waitFor();
  await code.sees(".codelens-decoration", /To erlang/);
  await code.sees(".view-lines", /-module[^]*797/);
  await tab(code, "late (erlang).erl").click({ button: "middle" });
  await code.sees(".tabs-container .tab", /^late\.lact$/);
});

test("beside the explorer, a view's links and a rule in a hover fit", async (code) => {
  await code.open("stack.lact");
  await code.command("View: Show Explorer");
  await code.page.locator(".explorer-folders-view").waitFor();
  await code.command("Metaphor: Translate");
  await code.sees(".codelens-decoration", /To channels/);
  await code.hover(0, "send Push", /─ Send/);
  const rule = code.page.locator(".monaco-hover .monaco-tokenized-source", { hasText: "─ Send" });
  const rows = (element) => element.offsetHeight / parseFloat(globalThis.getComputedStyle(element).lineHeight);
  assert.equal(Math.round(await rule.evaluate(rows)), (await rule.innerText()).trim().split("\n").length);

  await code.page.keyboard.press("Escape");
  await code.open("stack.lch");
  await code.command("Metaphor: Choose a Translation…");
  await code.page.locator(".quick-input-list").getByText("More translations…").click();
  await code.page.locator(".quick-input-list").getByText(/tidy actors, using wait/).click();
  await code.sees(".codelens-decoration", /To tidy-actors-wait/);
  const fits = async () => {
    const link = await code.group(1).locator(".codelens-decoration a", { hasText: "Diagrams" }).boundingBox();
    const minimap = await code.group(1).locator(".minimap").boundingBox();
    return link && link.x + link.width <= minimap.x;
  };
  await eventually(fits);
});

test("a run's lines appear as they are printed, and stay until a newer run", async (code) => {
  await code.open("spin.lch", 'def spin(n) = sleep(1); spin(n)\n\ndef main = print("starting"); spin(0)\n');
  await code.command("Metaphor: Run");
  await code.prints(/run spin\.lch\nstarting\n$/);
  await code.page.getByRole("button", { name: "Cancel" }).click();
  await code.prints(/starting\n\[cancelled\]/);

  await code.command("Metaphor: Run");
  await code.prints(/starting\n$/);
  await code.replace("spin(0)", "42");
  await code.command("Metaphor: Run");
  await code.prints(/42\n\[done\]/);
  await code.page.locator(".notification-toast").waitFor({ state: "detached" });
  await code.prints(/^\$ metaphor run spin\.lch\nstarting\n42\n\[done\]\n$/);
});

test("a report's places open, and its schedules are run, drawn and debugged", async (code) => {
  const panel = code.page.locator(".part.panel");
  const use = (title) =>
    code.insist((briefly) => panel.locator(".codelens-decoration a >> visible=true").getByText(title, { exact: true }).last().click(briefly));
  await code.open("my race.lch", "def main =\n  let c = newCh in\n  fork give 1 c;\n  fork give 0 c;\n  10 / take c\n");
  await code.command("Metaphor: Explore All Schedules");
  await code.prints(/division by zero/);
  await code.insist(async (briefly) => {
    await panel.locator(".detected-link", { hasText: /race\.lch:5:/ }).click({ modifiers: ["Control"], ...briefly });
    await code.page.locator(".statusbar", { hasText: "Ln 5" }).waitFor(briefly);
  });

  await use("Draw");
  await draws(code, /division by zero/);
  await use("Run");
  await code.prints(/\$ metaphor run --leaks --schedule .*\n.*division by zero/);
  await use("Debug");
  await code.sees(".exception-widget", /division by zero/);
  await code.page.keyboard.press("Shift+F5");
  await code.page.locator(".debug-toolbar").waitFor({ state: "hidden" });
});

test("diagrams follow their source, say when they are stale, and come back after a reload", async (code) => {
  await code.open("leak.lch", readFileSync(join(root, "examples/leak.lch"), "utf8"));
  await code.command("Metaphor: Show Sequence Diagrams");
  await draws(code, /leaks at give answer/);
  await code.command("View: Move Editor into Next Group");
  await code.replace("; 42", "; 575");
  await code.replace("after 10", "after 99");
  await draws(code, /Some\(575\)/);
  await eventually(() => readFileSync(join(code.folder, "leak.lch"), "utf8"), /after 99/);
  await code.reload();
  await draws(code, /Some\(575\)/);
  await code.shows(0, /^\/\/ A goroutine leak.{0,50}\n/); // it wraps, so our settings have reached an editor that was there first
  await code.replace("; 575", "; nobody");
  await tab(code, "(stale)").waitFor();
  await eventually(() => diagrams(code).getByRole("alert").innerText({ timeout: 2000 }).catch(String), /Stale: .*an error on line 8/);
});

test("the view of steps and a translation follow Save As, and the steps come back after a reload", async (code) => {
  await code.open("first.lact", "def main =\n  send 575 self;\n  receive\n");
  await code.command("Metaphor: Translate");
  await code.shows(1, /give 575/);
  await code.click(0, "send");
  await code.command("Metaphor: Show the Reduction Steps");
  await code.theoremView().getByText("575").first().waitFor();

  await code.click(0, "send");
  await code.saveAs("second.lact");
  await tab(code, "Steps of second.lact").waitFor();
  await tab(code, /second \((tidy-)?channels\)\.lch/).waitFor(); // the form that was chosen last is remembered
  await tab(code, "Steps of second.lact").click();
  await code.replace("575", "686");
  await code.theoremView().getByText("686").first().waitFor();

  await eventually(() => readFileSync(join(code.folder, "second.lact"), "utf8"), /686/);
  await code.reload();
  await code.theoremView().getByText("686").first().waitFor();
});
