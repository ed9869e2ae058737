// Typing key by key, with default settings. The editor supplies all indentation.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { eventually, root, testsIn } from "./workbench.mjs";

const test = testsIn({ quiet: false });

// Nobody types an exercise in: it is given, to be changed.
const lessons = readFileSync(join(root, "docs/tutorial.md"), "utf8").replace(/^### Exercise$[^]*?^<\/details>$/gm, "");
const tutorial = [...lessons.matchAll(/^```(?:lch|lact) (\S+)\n([^]*?)^```/gm)];
const examples = readdirSync(join(root, "examples")).filter((name) => /\.(lch|lact)$/.test(name));

/** Whether the popup of completions is open, or opens within some milliseconds. */
function popupComes(code, timeout) {
  const row = code.page.locator(".suggest-widget.visible .monaco-list-row").first();
  return row.waitFor({ timeout }).then(() => true, () => false);
}

/** Opens a file with the cursor at its end, once the server has seen it. */
async function start(code, name, text = "") {
  await code.open(name, `${text}$`);
  await code.group(0).locator(".squiggly-error").first().waitFor();
  await code.page.keyboard.press("Control+End");
  await code.page.keyboard.press("Backspace");
}

/** Types a text whose last word has completions, and waits for them. */
async function typeForPopup(code, text) {
  await code.page.keyboard.type(text);
  // VS Code shows none for a word that was finished before the server had answered about the space in front of it.
  let wait = 300;
  await eventually(async () => {
    if (await popupComes(code, wait)) return true;
    wait *= 2;
    await code.page.keyboard.press("Backspace");
    await code.page.keyboard.type(text.at(-1));
  });
}

/** Types "{" and Enter. VS Code closes a bracket only once its highlighting has caught up with the typing. */
async function openBraces(code) {
  await eventually(async () => {
    await code.page.keyboard.type("{");
    const pair = code.group(0).locator(".view-line", { hasText: "{}" });
    if (await pair.waitFor({ timeout: 2000 }).then(() => true, () => false)) return true;
    await code.page.keyboard.press("Backspace");
  });
  await code.page.keyboard.press("Enter");
}

/** Waits until saving gives a text. The cursor's last line may be indented. */
async function holds(code, name, wanted) {
  let found;
  const matches = async () => {
    await code.page.keyboard.press("Control+S");
    found = readFileSync(join(code.folder, name), "utf8").replace(/\n +$/, "\n");
    return found === wanted;
  };
  await eventually(matches).catch(() => assert.equal(found, wanted));
}

/** Types a program, with a pause for the popup before each Enter that follows a word. */
async function typeProgram(code, program) {
  for (const line of program.trimEnd().split("\n")) {
    const keys = line.trimStart();
    if (/^let .* in$|^receive$/.test(keys)) {
      await typeForPopup(code, keys);
    } else {
      await code.page.keyboard.type(keys);
      // Not every word has completions, and the text must come out the same with or without them.
      if (/[a-z]$/i.test(keys) && !keys.includes("//")) await popupComes(code, 300);
    }
    await code.page.keyboard.press("Enter");
  }
}

test("the tutorial's programs come out as they were typed", async (code) => {
  assert.ok(tutorial.length >= 6);
  for (const [, name, program] of tutorial) {
    await start(code, name);
    await typeProgram(code, program);
    await holds(code, name, program);
  }
});

test("the examples come out as they were typed", async (code) => {
  assert.ok(examples.length > 0);
  for (const name of examples) {
    const program = readFileSync(join(root, "examples", name), "utf8");
    await start(code, name);
    await typeProgram(code, program);
    await holds(code, name, program);
  }
});

test("Enter starts a line whatever the popup offers", async (code) => {
  // `receive` is also a snippet, and `lim`, which is not declared yet, is the start of another name.
  const lines = ["import std/list", "def limit = 1", "def least = lim", "def next() = receive", "def main =", "  let n = 1 in"];
  await start(code, "enter.lact");
  for (const line of lines) {
    if (/[a-z]$/.test(line)) await typeForPopup(code, line.trimStart());
    else await code.page.keyboard.type(line);
    await code.page.keyboard.press("Enter");
  }
  await holds(code, "enter.lact", `${lines.join("\n")}\n`);
});

test("Tab takes the first completion, and Enter one that was picked", async (code) => {
  await start(code, "take.lact", "def limit = 1\ndef main = ");
  await typeForPopup(code, "limi");
  await code.page.keyboard.press("Tab");
  await typeForPopup(code, " + limi");
  await code.page.keyboard.press("ArrowDown");
  await code.page.keyboard.press("Enter");
  await holds(code, "take.lact", "def limit = 1\ndef main = limit + limit");
});

test("in a snippet, Tab goes on to the next place and leaves the word as it is", async (code) => {
  const above = "def limit = 1\ndef between(low, high) = high - low\ndef main = ";
  await start(code, "snippet.lact", above);
  await typeForPopup(code, "betw");
  await code.page.keyboard.press("Tab");
  await typeForPopup(code, "lim");
  await code.page.keyboard.press("Tab");
  await code.page.keyboard.type("2");
  await holds(code, "snippet.lact", `${above}between(lim, 2)`);
});

test("a closing brace takes a line of its own, and Down goes past it", async (code) => {
  await start(code, "braces.lact");
  await code.page.keyboard.type("def f() =\ncase receive ");
  await openBraces(code);
  await holds(code, "braces.lact", "def f() =\n  case receive {\n  \n  }");
  await code.page.keyboard.type("| n ->\ncase n ");
  await openBraces(code);
  await code.page.keyboard.type("| _ -> ()");
  await code.page.locator(".suggest-widget.visible").waitFor({ state: "detached" });
  await code.page.keyboard.press("ArrowDown");
  await code.page.keyboard.press("ArrowDown");
  await code.page.keyboard.type("\n\ndef main = ()");
  await holds(code, "braces.lact", "def f() =\n  case receive {\n  | n ->\n      case n {\n      | _ -> ()\n      }\n  }\n\ndef main = ()");
});

test("brackets over several lines, in strings and in comments are not doubled", async (code) => {
  const program = `// 1) an open ( and a "
def main =
  let words = [
    "(",
    "a \\"{\\" b"
  ] in
  fork (print("[");
    print("]"));
  let n =
    1 + 2
  in
  (n, words)
`;
  await start(code, "brackets.lch");
  await typeProgram(code, program);
  await holds(code, "brackets.lch", program);
});

test("the main job: type a program, see an error, mend it, hover, translate, and edit again", async (code) => {
  await start(code, "job.lact");
  await typeProgram(code, "def double(n) = n * 2\n\ndef main =\n  send duble(4) self;\n  receive\n");
  await code.hover(0, "duble", /unknown-name/);
  await code.page.keyboard.press("Escape");
  await code.click(0, "uble(4)");
  await code.page.keyboard.type("o");
  await code.page.locator(".squiggly-error").waitFor({ state: "detached" });
  await code.hover(0, "double(4)", /Int -.*> Int/);
  await code.command("Metaphor: Translate");
  await code.shows(1, /give double\(4\).* ch;\n\s*take ch/);
  await code.click(0, "send");
  await code.page.keyboard.press("End");
  await code.page.keyboard.type("\nsend 5 self;");
  await code.shows(1, /give 5 ch;\n\s*take ch/);
  await holds(code, "job.lact", "def double(n) = n * 2\n\ndef main =\n  send double(4) self;\n  send 5 self;\n  receive\n");
});

test("a field is completed after a dot, added where it is missing, and renamed across files", async (code) => {
  code.write("bank.lch", "type Account = Account(owner: String, balance: Int)\n");
  const opening = "import bank\n\ndef main =\n";
  await start(code, "teller.lch", `${opening}  `);
  await code.page.keyboard.type('let a = bank.Account(owner = "ann") in ');
  await code.page.keyboard.press("Escape");
  await typeForPopup(code, "a.");
  await code.page.keyboard.type("bal");
  await code.sees(".suggest-widget .label-name", /^balance$/);
  await code.page.keyboard.press("Tab");
  await code.shows(0, / in a\.balance/);

  await code.click(0, "Account(");
  await code.codeAction("Quick Fix...", "Add the field `balance`");
  await code.shows(0, /owner = "ann", balance = \?\)/);
  await code.replace("?", "3");

  await code.click(0, "balance =");
  await code.page.keyboard.press("F2");
  await code.page.locator(".rename-input").fill("funds");
  await code.page.keyboard.press("Enter");
  await holds(code, "teller.lch", `${opening}  let a = bank.Account(owner = "ann", funds = 3) in a.funds`);
  await eventually(() => readFileSync(join(code.folder, "bank.lch"), "utf8"), /owner: String, funds: Int/);
});
