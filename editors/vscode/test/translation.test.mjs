import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { eventually, testsIn } from "./workbench.mjs";

const test = testsIn({ settings: { "editor.inlayHints.enabled": "off" } });

async function translate(code, name) {
  await code.open(name);
  await code.command("Metaphor: Translate");
  await code.sees(".codelens-decoration", /^To /m);
}

function choose(code, label, options) {
  return code.page.locator(".quick-input-list").getByText(label, { exact: true }).click(options);
}

test("a mistake gets a squiggle until it is fixed, and a hover has highlighted code", async (code) => {
  await code.open("stack.lact");
  await code.replace("Push(5)", "Push(5, x)");
  await code.page.locator(".squiggly-error").first().waitFor();
  await code.hover(0, "x) s", /unknown-name/);
  await code.replace("Push(5, x)", "Push(5)");
  await code.page.locator(".squiggly-error").first().waitFor({ state: "detached" });

  await code.hover(0, "stack(items)", /-\{Op\(a\)\}->/);
  const tokens = code.page.locator(".monaco-hover .monaco-tokenized-source span");
  await eventually(async () => new Set(await tokens.evaluateAll((all) => all.map((e) => e.className))).size >= 3);
});

test("the code action opens a read-only view in a second group, and keeps the focus", async (code) => {
  await code.open("stack.lact");
  await code.click(0, "spawn");
  await code.codeAction("Source Action...", "Translate to channels");
  await code.shows(1, /case take ch \{/);
  assert.equal(await code.page.locator(".editor-group-container").count(), 2);
  assert.equal(await code.group(0).locator(".monaco-editor.focused").count(), 1);

  await code.click(1, "take ch");
  await code.page.keyboard.type("x");
  await code.sees(".monaco-editor-overlaymessage", /read-only/);
  await code.hover(1, "stack(items)", /ChanRef\(Op\(a\)\)/);
});

test("the view follows unsaved edits, and says when it is stale", async (code) => {
  await translate(code, "stack.lact");
  await code.replace("Push(5)", "Push(7)");
  await code.shows(1, /give Push\(7\) s/);
  await code.replace("Push(7)", "Push(7 +)");
  await code.sees(".codelens-decoration", /Stale: .*error/);
  await code.shows(1, /give Push\(7\) s/);
  await code.lights(1, /^$/);
  await code.replace("7 +", "7 + 1");
  await code.shows(1, /give Push\(7 \+ 1\) s/);
  await code.sees(".codelens-decoration", /To channels/);
});

test("spawn lights up the fork that it became, and the reverse", async (code) => {
  await translate(code, "stack.lact");
  await code.click(0, "spawn");
  await code.lights(1, /^\(?let chMb = newCh in.*fork stack.*chMb\)?$/);
  await code.click(1, "give Push");
  await code.lights(0, /^send Push\(5\) s$/);
  await code.click(1, "fork");
  await code.lights(0, /^spawn stack\(\[\]\)$/);
});

test("the view switches in place, saves a copy, and opens again after closing", async (code) => {
  await translate(code, "stack.lch");
  await code.group(1).getByText("To actors").click();
  await choose(code, "More translations…");
  await choose(code, "Translate to actors, using wait");
  await code.sees(".tabs-container .tab", /^stack\.lch\nstack \(actors-wait\)\.lact$/);

  const before = readdirSync(code.folder);
  await code.group(1).getByText("Save", { exact: true }).click();
  await code.sees(".notification-toast", /\.lact/);
  const copy = readdirSync(code.folder).find((name) => !before.includes(name));
  assert.match(readFileSync(join(code.folder, copy), "utf8"), /\bwait\b/);

  await code.group(1).locator(".tab").click({ button: "middle" });
  await code.sees(".tabs-container .tab", /^stack\.lch$/);
  await code.replace("// The concurrent", "// An edited");
  // A late change of focus closes the list.
  await code.insist(async (briefly) => {
    await code.codeAction("Source Action...", "More translations…");
    await choose(code, "Translate to actors, using wait", briefly);
  });
  await code.sees(".view-lines", /An edited[^]*An edited/);
});

test("an untitled document is translated, and one with errors says why not", async (code) => {
  await code.command("File: New Untitled Text File");
  await code.command("Change Language Mode");
  await code.page.keyboard.type("lact");
  await code.page.locator(".quick-input-list").getByText("λact (actors)").first().click();
  await code.page.keyboard.insertText("def main = send 1 nobody");
  await code.command("Metaphor: Translate");
  await code.sees(".notification-toast", /error/);
  await code.replace("nobody", "self");
  await code.command("Metaphor: Translate");
  await code.shows(1, /give 1 ch/);
});

for (const [title, tab] of [["Go", "go\\).go"], ["Erlang", "erlang\\).erl"]]) {
  test(`the view of ${title} is highlighted, live and linked`, async (code) => {
    await code.open("small.lact", "def main =\n  send 575 self;\n  receive\n");
    await code.click(0, "send");
    await code.codeAction("Source Action...", `Translate to ${title}`);
    await code.sees(".tabs-container .tab", new RegExp(`small \\(${tab}$`));
    await code.replace("575", "686");
    await code.shows(1, /686/);
    await code.click(0, "686");
    await code.lights(1, /686/);
    await code.click(1, "686");
    await code.lights(0, /686/);
    const tokens = code.group(1).locator(".view-line span span");
    await eventually(async () => new Set(await tokens.evaluateAll((all) => all.map((e) => e.classList[0]))).size >= 4);
    await code.sees(".statusbar", new RegExp(`${title} \\(a Metaphor translation\\)`));
    await code.command("Metaphor: Choose a Translation…");
    await choose(code, "Translate to channels");
    await code.shows(1, /give 686 ch/);
  });
}

test("the view switches to the tidy form, which is remembered after a reload", async (code) => {
  await translate(code, "stack.lact");
  // VS Code draws the lenses again when an editor gets the focus, which can lose a click.
  await code.click(1, "type Op");
  await eventually(async () => {
    await code.group(1).locator(".codelens-decoration").getByText("Tidy", { exact: true }).click({ timeout: 2000 }).catch(() => {});
    return (await code.page.locator(".tabs-container").allInnerTexts()).join().includes("tidy-channels");
  });
  await code.sees(".tabs-container .tab", /^stack\.lact\nstack \(tidy-channels\)\.lch$/);
  await code.closeEverything();
  await code.reload();

  await translate(code, "stack.lch");
  await code.sees(".codelens-decoration", /To tidy-actors/);
  await code.command("Metaphor: Switch Between the Tidy Form and the Paper's");
  await code.sees(".tabs-container .tab", /^stack\.lch\nstack \(actors\)\.lact$/);
});
