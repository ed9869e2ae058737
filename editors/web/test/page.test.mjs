// What a visitor does, in Chromium.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { strFromU8, unzipSync } from "fflate";
import { linkTo, siteTests } from "./site.mjs";
import { lessons, root, solved } from "./source.mjs";

const test = siteTests();

const lesson = (slug) => lessons.find((each) => each.slug === slug);

/** Types a program key by key, and leaves all indentation to the editor. */
function type(tab, program) {
  return tab.page.keyboard.type(program.replace(/^ +/gm, ""));
}

async function sharedLink(tab) {
  await tab.press("Share");
  const link = await tab.page.locator("#share-dialog[open] input").inputValue();
  await tab.page.keyboard.press("Escape");
  return link;
}

test("the main job: type a program, see an error, mend it, hover, watch the translation, run, and reload", async (visit) => {
  const tab = await visit();
  const { keyboard, mouse } = tab.page;
  await tab.shows("#translation", "give Push(5) s");
  await tab.source.press("Control+A");
  await keyboard.press("Delete");
  const program = "def double(n) = n * 2\n\ndef main =\n  send duble(4) self;\n  receive";
  await type(tab, program);
  await tab.holds(program);
  await tab.shows("#source .cm-lintRange-error", "duble");
  await tab.page.locator("#problems .fix:enabled", { hasText: "double" }).first().click();
  await tab.shows("#summary", "No problems");
  await tab.shows("#translation", /give double\(4\).* ch;\s*take ch/);

  await mouse.move(...(await tab.pointAt("#source", "ouble(4)")));
  await tab.shows(".cm-tooltip-hover", /Int -.*> Int/);
  await mouse.click(...(await tab.pointAt("#source", "ceive")));
  await tab.shows("#translation .linked", "take");
  await mouse.click(...(await tab.pointAt("#translation", "ive double")));
  await tab.shows("#source .linked", "send");

  await tab.source.press("Control+End");
  await type(tab, " + doub");
  await tab.shows(".cm-tooltip-autocomplete:not(.cm-tooltip-autocomplete-disabled)", "double");
  await keyboard.press("Tab");
  await type(tab, "5");
  await tab.shows("#translation", "take ch + double(5)");
  await tab.page.getByLabel("Translate to").selectOption("erlang");
  await tab.shows("#translation", "double(N) ->");
  await keyboard.press("Control+Enter");
  await tab.shows("#output", /^18\s*$/);
  await tab.press("Verify");
  await tab.shows("#output", "Every translation has exactly the outcomes of the source.");

  const written = await tab.text();
  await tab.page.reload();
  await tab.holds(written);
  await tab.shows("#translation", "double(N) ->");
});

test("the tutorial's programs come out as they were typed", async (visit) => {
  const tab = await visit("#new=lact");
  await tab.shows("#summary", "No problems");
  for (const slug of ["state-and-replies", "a-conversation-with-an-order"]) {
    const program = lesson(slug).examples[0].text.trimEnd();
    await tab.write("");
    await tab.source.press("Delete");
    await type(tab, program);
    await tab.holds(program);
  }
});

test("explore a deadlock, step to it, draw it, and share it with a fresh profile", async (visit) => {
  const { text } = lesson("deadlocks").exercise;
  const tab = await visit(await linkTo({ "locks.lch": text }));
  await tab.shows("#problems", "gets stuck here");
  await tab.press("Explore");
  await tab.shows("#output", /2 outcomes over all schedules/);
  const schedule = /stuck\s+schedule: (\S+)/.exec(await tab.page.locator("#output").innerText())[1];
  await tab.page.getByRole("button", { name: schedule, exact: true }).first().click();
  await tab.shows("#steps", "No step is possible");
  await tab.page.keyboard.press("ArrowLeft");
  await tab.shows("#source .linked", "take first");
  await tab.page.keyboard.press("ArrowRight");
  await tab.shows("#steps", "No step is possible");
  const link = await sharedLink(tab);
  await tab.press("Diagram");
  await tab.page.getByAltText(`schedule ${schedule}`).waitFor();

  const friend = await visit(link);
  await friend.holds(text);
  await friend.shows("#steps", "No step is possible");
});

test("step beside the translation, and derive a type", async (visit) => {
  const tab = await visit();
  await tab.press("Steps");
  await tab.press("Beside channels");
  await tab.shows("#steps", "Its translation");
  await tab.press("Forward →");
  await tab.shows("#steps .matches", "new state");
  await tab.press("Derivation");
  await tab.page.mouse.click(...(await tab.pointAt("#source", "end Push")));
  await tab.shows("#derivation", "⊢ send Push(5) s : Unit");
});

test("renaming a file mends the imports of it", async (visit) => {
  const tab = await visit(await linkTo({ "helper.lch": "def answer = 42", "main.lch": "import helper\ndef main = helper.answer" }));
  await tab.press("File menu");
  await tab.press("Rename this file…");
  await tab.page.keyboard.type("tools");
  await tab.page.keyboard.press("Enter");
  await tab.shows("#files [aria-pressed=true]", "tools.lch");
  await tab.page.reload();
  await tab.press("main.lch");
  await tab.holds("import tools as helper\ndef main = helper.answer");
  await tab.press("Run");
  await tab.shows("#output", /^42\s*$/);
});

test("several files and the library: import, jump, format, share and download", async (visit) => {
  const main = "import helper\nimport std/list\n\ndef main = list.length(helper.items)\n";
  const tab = await visit(await linkTo({ "main.lch": main }));
  await tab.shows("#problems", "helper");
  await tab.press("File menu");
  await tab.press("New file…");
  await tab.page.keyboard.press("Enter");
  await tab.write("def   items=[1,2]");
  await tab.press("File menu");
  await tab.press("Format");
  await tab.holds("def items = [1, 2]\n");
  await tab.press("main.lch");
  await tab.shows("#summary", "No problems");
  await tab.page.mouse.click(...(await tab.pointAt("#source", "ength")));
  await tab.page.keyboard.press("F12");
  await tab.shows("#files [aria-pressed=true]", "std/list.lch");

  await tab.press("File menu");
  const [download] = await Promise.all([tab.page.waitForEvent("download"), tab.press("Download")]);
  const files = Object.entries(unzipSync(readFileSync(await download.path()))).map(([name, data]) => [name, strFromU8(data)]);
  assert.deepEqual(files, [["main.lch", main], ["helper.lch", "def items = [1, 2]\n"]]);

  const friend = await visit(await sharedLink(tab));
  await friend.press("Run");
  await friend.shows("#output", /^2\s*$/);
});

test("a link is only text, and never replaces the visitor's work", async (visit) => {
  const tab = await visit("#new=lch");
  await tab.write("def main = 1");
  const markup = "<img src=x><b>bold</b> ![picture](x) [link](x)";
  await tab.page.goto(tab.page.url().replace(/#.*/, await linkTo({ "main.lch": `// ${markup}\ndef f() = "${markup}"\ndef main = print(f())` })));
  await tab.shows("#translation", markup);
  await tab.page.mouse.move(...(await tab.pointAt("#source", "f())")));
  await tab.shows(".cm-tooltip-hover", "bold");
  assert.equal(await tab.page.locator(".cm-tooltip-hover :is(img, b, a)").count(), 0);
  await tab.press("Run");
  await tab.shows("#output", markup);
  await tab.write("def main = 2");

  await tab.press("Open");
  await tab.page.locator("#own-list a").nth(1).click();
  await tab.holds("def main = 1");

  const damaged = await visit((await linkTo({ "a.lch": "def main = 3" })).slice(0, -9), { beside: tab });
  await damaged.shows("#notice", "This link is damaged");
  await damaged.holds("def main = 2");
});

test("take the whole tour", async (visit) => {
  const tab = await visit();
  await tab.page.getByRole("link", { name: "Tour" }).click();
  await tab.press("Try it");
  await tab.shows("#output", "Hello, world");
  await tab.press("Check my answer");
  await tab.shows("#output", "it has an error on line");
  await tab.write("def testGreet() = ()");
  await tab.press("Check my answer");
  await tab.shows(".verdict", "not the exercise's own");
  await tab.press("File menu");
  await tab.press("Reset the exercise");
  await tab.holds(lessons[0].exercise.text);

  for (const each of lessons) {
    await tab.shows("#lesson-title", each.title);
    if (each.slug === "every-schedule") {
      await tab.press("Check my answer");
      await tab.shows(".verdict", "Not yet");
    }
    await tab.write(solved(each));
    await tab.press("Check my answer");
    await tab.page.locator(".verdict.passed a").click();
  }
  await tab.shows("#translation", "give Push(5) s");

  const later = await visit("#lesson=a-first-actor", { beside: tab });
  await later.holds(solved(lessons[0]));
  assert.equal(await later.page.locator("#lessons option", { hasText: "✓" }).count(), lessons.length);
});

test("it works offline once loaded", async (visit, site) => {
  const tab = await visit("", { serviceWorkers: "allow" });
  await tab.page.evaluate(() => navigator.serviceWorker.ready.then(() => undefined));
  site.close();
  await tab.page.reload();
  await tab.press("Run");
  await tab.shows("#output", "Some(5)");
});

test("axe finds nothing serious, at either width and in either scheme", async (visit) => {
  const tab = await visit(await linkTo({ "a.lch": 'def main = let x = 1 in print("one" + 2) // a slip' }));
  await tab.page.evaluate(readFileSync(join(root, "editors/web/node_modules/axe-core/axe.min.js"), "utf8"));
  const audit = async (state) => {
    for (const [width, colorScheme] of [[390, "dark"], [1440, "light"]]) {
      await tab.page.setViewportSize({ width, height: 900 });
      await tab.page.emulateMedia({ colorScheme });
      const { violations } = await tab.page.evaluate(() => window.axe.run({ resultTypes: ["violations"] }));
      const serious = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
      assert.deepEqual(serious.flatMap(({ id, nodes }) => nodes.map(({ target }) => `${state}, ${width}: ${id} at ${target}`)), []);
      assert.ok(await tab.page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), `${state} is wider than ${width}`);
    }
  };
  await tab.shows("#summary", "error");
  await audit("an error");
  await tab.press("Open");
  await audit("a dialog");
  await tab.page.getByRole("link", { name: "stack.lch" }).click();
  await tab.shows("#translation", "send");
  await audit("a translation");
  await tab.press("Steps");
  await tab.shows("#steps .part", "main");
  await audit("the steps");
  await tab.page.evaluate(() => (location.hash = "lesson=every-schedule"));
  await tab.press("Check my answer");
  await tab.shows(".verdict", "Not yet");
  await tab.page.getByText("A solution").click();
  await audit("a lesson");
});

test("the keyboard alone gets out of the editor, and a frame has no menus", async (visit) => {
  const tab = await visit("?embed#new=lch");
  await tab.shows("#summary", "No problems");
  assert.equal(await tab.page.getByRole("banner").count(), 0);
  await tab.source.press("Tab");
  await tab.page.keyboard.press("Enter");
  await tab.shows("#output", '"Hello"');
});
