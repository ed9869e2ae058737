// The server's language features, as they reach a person in VS Code. The server's own tests cover them in depth.
import { testCase, testsIn } from "./workbench.mjs";

const test = testsIn({ settings: { "editor.inlayHints.enabled": "offUnlessPressed" } });

test("completion in a half-typed send offers the messages", async (code) => {
  await code.open("stack.lact");
  await code.replace("def main = client(spawn stack([]))", "def main = let s = spawn stack([]) in send ");
  await code.page.keyboard.press("Control+Space");
  await code.sees(".suggest-widget .label-name", /^(Pop\nPush|Push\nPop)/);
  await code.page.keyboard.type("Pu");
  await code.sees(".suggest-widget .focused .label-name", /^Push/);
  await code.page.keyboard.press("Enter");
  await code.shows(0, /in send Push\(\)/);
});

test("signature help follows a call as it is typed", async (code) => {
  await code.open("stack.lch");
  await code.replace("client(ch) =", "client(ch) =\n  stack");
  await code.page.keyboard.type("(ch, ");
  await code.sees(".parameter-hints-widget .parameter.active", /items/);
});

test("rename changes every use", async (code) => {
  await code.open("stack.lact");
  await code.click(0, "Push(v)");
  await code.page.keyboard.press("F2");
  await code.page.locator(".rename-input").fill("Put");
  await code.page.keyboard.press("Enter");
  await code.shows(0, /= Put\(a\)[^]*\| Put\(v\)[^]*send Put\(5\)/);
});

test("inlay hints show inferred types and mailboxes", async (code) => {
  await code.open("stack.lact");
  await code.click(0, "stack(items)");
  await code.page.keyboard.down("Control");
  await code.page.keyboard.down("Alt");
  await code.shows(0, /def stack\(items\W*: List\(a\).*receives Op\(a\)/);
  await code.page.keyboard.up("Alt");
  await code.page.keyboard.up("Control");
});

test("quick fixes add a missing arm and mend a name", async (code) => {
  await code.open("fixes.lact", "type Light = Red | Green\n\ndef wide(light) =\n  case light {\n  | Red -> 1\n  }\n\ndef main = wdie(Red)\n");
  await code.page.locator(".squiggly-error").nth(1).waitFor();
  await code.click(0, "wdie");
  await code.codeAction("Quick Fix...", "wide");
  await code.shows(0, /main = wide\(Red\)/);
  await code.click(0, "case");
  await code.codeAction("Quick Fix...", /missing/i);
  await code.shows(0, /\| Red -> 1\n {2}\| Green -> \?\n {2}\}/);
});

test("formatting tidies a file", async (code) => {
  await code.open("untidy.lact", "def  main=send(1+2)   self;receive // kept\n");
  await code.hover(0, "main", /Int/);
  await code.command("Format Document");
  await code.shows(0, /^def main =\s+send \(1 \+ 2\) self;\s+receive \/\/ kept/);
});

test("from a send to its handler, back, and to a definition", async (code) => {
  const lines = testCase("stack.lact").split("\n");
  const arrivesAt = (text) => code.sees(".statusbar", new RegExp(`Ln ${lines.findIndex((line) => line.includes(text)) + 1},`));
  await code.open("stack.lact");
  await code.click(0, "send Push");
  await code.command("Metaphor: Go to Handlers");
  await arrivesAt("| Push(v)");
  await code.command("Metaphor: Go to Senders");
  await arrivesAt("send Push(5)");
  await code.click(0, "stack([]))");
  await code.command("Go to Definition");
  await arrivesAt("def stack");
});

test("a snippet writes a program that checks, and Enter indents", async (code) => {
  await code.open("new.lact", "");
  await code.command("Snippets: Insert Snippet");
  await code.page.locator(".quick-input-list").getByText("Actor that serves messages").first().click();
  await code.page.keyboard.press("Escape");
  await code.page.keyboard.press("Control+End");
  await code.page.keyboard.type("\n".repeat(2));
  await code.page.keyboard.press("Backspace");
  await code.page.keyboard.type("def main =");
  // VS Code indents only once it has coloured the lines above.
  await code.group(0).locator(".view-line", { hasText: "main" }).locator("span span:not(.mtk1)", { hasText: "def" }).waitFor();
  await code.page.keyboard.type("\nsend Get(self) (spawn counter(4)); receive ");
  await code.shows(0, /\ndef main =\n {2}send Get/);
  await code.command("Metaphor: Run");
  await code.prints(/\n4\n/);
});
