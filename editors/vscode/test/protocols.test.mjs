// Session types, as a person meets them in VS Code.
import { testsIn } from "./workbench.mjs";

const test = testsIn({ settings: { "editor.inlayHints.enabled": "off" } });

const adder = `type Adder = !Int. !Int. ?Int. end

def client(line: Adder) =
  give 1 line; // first
  give 2 line; // second
  take line; // third
  ()
`;

test("hovering over an end on successive lines shows its protocol getting shorter", async (code) => {
  await code.open("adder.lch", adder);
  for (const [place, left] of [
    ["line; // first", /line : Adder\s+= !Int\. !Int\. \?Int\. end/],
    ["line; // second", /line : !Int\. \?Int\. end/],
    ["line; // third", /line : \?Int\. end\s+Next: take Int/],
  ]) {
    await code.hover(0, place, left);
    await code.page.keyboard.press("Escape");
  }
});

test("swapping two lines gives one error that says what was due", async (code) => {
  await code.open("swapped.lch", adder);
  await code.click(0, "give 2");
  await code.page.keyboard.press("Alt+ArrowDown");
  await code.shows(0, /third\n.*second/);
  await code.command("View: Focus Problems (Errors, Warnings, Infos)");
  await code.sees(".markers-panel .marker-message-line", /^`line` must give Int next, but this is a `take`[^]*!Int\. ▶ !Int\./);
  await code.sees(".markers-panel .marker-code", /^\(?protocol-mismatch\)?$/);
});

test("an action writes the other end, with holes", async (code) => {
  await code.open("skeleton.lch", adder);
  await code.hover(0, "Adder =", /type Adder/);
  await code.page.keyboard.press("Escape");
  await code.click(0, "Adder =");
  await code.codeAction("Refactor...", "Dual(Adder)");
  await code.shows(0, /def followDualAdder\(s: Dual\(Adder\)\) =\n {2}let x1 = take s in\n {2}let x2 = take s in\n {2}give \? s;/);
});
