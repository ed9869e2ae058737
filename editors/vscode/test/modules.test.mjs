// Programs of several files, as they reach a person in VS Code.
import assert from "node:assert/strict";
import { testsIn } from "./workbench.mjs";

const test = testsIn({ settings: { "editor.inlayHints.enabled": "off", "files.refactoring.autoSave": false } });

const shapes = "def area(side) = side * side\n\ndef tell(a) = send 41 a\n";
const main = "import std/list\nimport shapes\n\ndef main =\n  shapes.tell(self);\n  list.map([receive], shapes.area)\n";

async function project(code) {
  code.write("shapes.lact", shapes);
  await code.open("main.lact", main);
  await code.sees(".codelens-decoration", /Run/);
}

async function goToDefinition(code, word, file) {
  await code.click(0, word);
  await code.page.keyboard.press("F12");
  await code.group(0).locator(".tab.active", { hasText: file }).waitFor();
}

const showTab = (code, file) => code.group(0).locator(".tab", { hasText: file }).click();

test("a definition is in another file, or read-only in std", async (code) => {
  await project(code);
  await goToDefinition(code, "area)", "shapes.lact");
  await code.shows(0, /def area\(side\)/);
  await code.open("main.lact", main);
  await goToDefinition(code, "map(", "list.lact");
  await code.click(0, "map(xs: List");
  await code.page.keyboard.type("x");
  await code.sees(".monaco-editor-overlaymessage", /read-only/);
  await code.hover(0, "map(xs: List", /List\(b\)/);
});

test("rename crosses files", async (code) => {
  await project(code);
  await code.click(0, "area)");
  await code.page.keyboard.press("F2");
  await code.page.locator(".rename-input").fill("square");
  await code.page.keyboard.press("Enter");
  await code.shows(0, /shapes\.square\)/);
  await showTab(code, "shapes.lact");
  await code.shows(0, /def square\(side\)/);
});

test("an importer shows an error while its module is typed in", async (code) => {
  await project(code);
  await code.open("shapes.lact", shapes);
  await code.replace("side * side", "side ^ side");
  await code.command("Problems: Focus on Problems View");
  await code.sees(".markers-panel", /main\.lact[^]*type-mismatch/);
  await code.replace("side ^ side", "side + side");
  await code.sees(".markers-panel", /No problems/);
});

test("a completion adds its import", async (code) => {
  await code.open("bare.lact", "def main = nothing\n");
  await code.sees(".codelens-decoration", /Run/);
  await code.replace("nothing", "list.rever");
  await code.page.keyboard.press("Control+Space");
  await code.sees(".suggest-widget .focused .label-name", /reverse/);
  await code.page.keyboard.press("Enter");
  await code.shows(0, /^import std\/list\n[^]*def main = list\.reverse/);
});

test("the view follows an imported file, and is linked to it", async (code) => {
  await project(code);
  await code.command("Metaphor: Translate");
  await code.shows(1, /give\s+41\s+a/);
  await code.group(0).locator(".tab", { hasText: "main.lact" }).dblclick(); // or the next file would take its tab
  await code.open("shapes.lact", shapes);
  await code.replace("41", "51");
  await code.shows(1, /give\s+51\s+a/);
  await code.click(0, "send");
  await code.lights(1, /^give 51 a$/);
  await code.click(1, "side * side");
  await code.lights(0, /^side$/);
});

test("renaming a file mends its importers, and can be undone", async (code) => {
  await project(code);
  await code.group(0).locator(".tab", { hasText: "main.lact" }).dblclick(); // or the next file would take its tab
  await code.rename("shapes.lact", "my-shapes.lact");
  await code.page.locator(".monaco-dialog-box").getByRole("button", { name: "OK" }).click();
  await code.sees(".tabs-container", /my-shapes\.lact/);
  await showTab(code, "main.lact");
  await code.shows(0, /import my-shapes as shapes/);

  // In the editor, the key would undo only the import.
  await code.pick("F1", ">Focus on Files Explorer", /Focus on Files Explorer/);
  await code.page.locator(".explorer-folders-view .monaco-list:focus").waitFor();
  await code.page.keyboard.press("Control+Z");
  await code.shows(0, /import shapes\n/);
  await code.sees(".tabs-container", /^shapes\.lact/m);
  await code.hover(0, "area)", /Int/);
  assert.deepEqual(await code.page.locator(".notification-toast").allInnerTexts(), []);
});

test("a module outside the folder is followed on disk", async (code) => {
  code.write("../outside.lact", "def answer = 575\n");
  await code.open("near.lact", "import ../outside\n\ndef main = outside.answer\n");
  await code.command("Metaphor: Translate");
  await code.shows(1, /575/);
  code.write("../outside.lact", "def answer = 686\n");
  await code.shows(1, /686/);
});
