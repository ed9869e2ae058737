// What a person sees who installs the extension and changes no setting.
import assert from "node:assert/strict";
import { eventually, testsIn } from "./workbench.mjs";

// This VS Code has no Git extension, so a stand-in shows a `git:` version. It also binds a key to Run.
const standIn = "../code-server/extensions/test.old-version-1.0.0";
const test = testsIn({
  quiet: false,
  files: {
    [`${standIn}/package.json`]: JSON.stringify({
      name: "old-version",
      publisher: "test",
      version: "1.0.0",
      engines: { vscode: "^1.90.0" },
      main: "main.js",
      contributes: {
        commands: [{ command: "test.oldVersion", title: "Open an Old Version" }],
        keybindings: [{ command: "metaphor.runFile", key: "alt+f10" }],
      },
    }),
    [`${standIn}/main.js`]: `const { commands, Uri, window, workspace } = require("vscode");
      exports.activate = () => {
        workspace.registerTextDocumentContentProvider("git", { provideTextDocumentContent: () => "def main = 1 + true" });
        commands.registerCommand("test.oldVersion", () => window.showTextDocument(Uri.parse("git:/old.lact")));
      };`,
  },
});

const problems = (code, errors, warnings) => code.sees("#status\\.problems", new RegExp(`^\\s*${errors}\\s+${warnings}\\s*$`));

test("the main job: see an error, mend it, hover, translate, edit, and translate again", async (code) => {
  await code.open("double.lact", "def double(n) = n * 2\n\ndef main =\n  send duoble(4) self;\n  receive\n");
  await code.page.locator(".squiggly-error").waitFor();
  await problems(code, 1, 0);
  await code.hover(0, "duoble", /unknown-name/);
  await code.codeAction("Quick Fix...", "double");
  await code.shows(0, /send double\(4\) self/);
  await problems(code, 0, 0);

  await code.hover(0, "double(4)", /Int -.*> Int/);
  await code.command("Metaphor: Translate");
  await code.shows(1, /give double\(4\).* ch;\n\s*take ch/);

  await code.replace("double(4)", "double(21)");
  await code.shows(1, /give double\(21\)/);
  await code.group(1).locator(".tab").click({ button: "middle" });
  await code.sees(".tabs-container .tab", /^double\.lact$/);
  await code.replace("double(21)", "double(50)");
  await code.command("Metaphor: Translate");
  await code.shows(1, /give double\(50\)/);
  await code.command("Metaphor: Run");
  await code.prints(/\n100\n/);
});

test("each problem is listed once, also when its file is behind another", async (code) => {
  await code.open("lock-order.lch");
  await problems(code, 0, 1);
  await code.page.locator(".tabs-container .tab").dblclick(); // or the next file would take its tab
  await code.open("mistake.lact", "def main = 1 + true\n");
  await problems(code, 1, 1);
  await code.replace("true", "true + nobody");
  await problems(code, 2, 1);
  await code.closeEverything();
  await problems(code, 0, 0);
});

test("a source has inlay hints, and its view has none", async (code) => {
  const hints = (group) => code.group(group).locator(".view-line [class*=dyn-rule]").count();
  await code.open("stack.lch");
  await code.command("Metaphor: Translate");
  await code.sees(".codelens-decoration", /^To /m);
  await eventually(() => hints(0));
  // By the time that a later request is answered, hints would be there.
  await code.hover(1, "stack(", /ActorRef/);
  assert.equal(await hints(1), 0);
});

test("the light bulb is lit for a fix, and not for the translations that every line offers", async (code) => {
  const bulb = code.page.locator(".lightBulbWidget >> visible=true");
  await code.open("bulb.lact", "def main =\n    print(intToStirng(1));\n    print(\"fine\");\n    ()\n");
  await code.page.locator(".squiggly-error").waitFor();
  await code.click(0, "intToStirng");
  await bulb.waitFor();
  await code.click(0, "fine");
  await bulb.waitFor({ state: "detached" });
  await code.replace("intToStirng", "intToString");
  await problems(code, 0, 0);
  await code.click(0, "fine");
  await code.codeAction("Quick Fix...", "Translate to channels");
  await code.shows(1, /fine/);
});

test("each calculus has an icon of its own", async (code) => {
  const icon = async (label) => {
    const address = /"(.*)"/.exec(await label.evaluate((e) => globalThis.getComputedStyle(e, "::before").backgroundImage))?.[1];
    return address && (await code.page.request.get(address)).ok() && decodeURIComponent(address);
  };
  await code.open("stack.lact");
  await code.command("Metaphor: Translate");
  await eventually(() => icon(code.group(0).locator(".tab .monaco-icon-label")), /icons\/lact\.svg/);
  await eventually(() => icon(code.group(1).locator(".tab .monaco-icon-label")), /icons\/lch\.svg/);
});

test("commands are offered only where they work", async (code) => {
  const buttons = code.page.locator(".editor-group-container.active .editor-actions").getByRole("button", { name: /^(Run|Translate)\b/ });
  await code.open("stack.lact");
  await eventually(() => code.offeredCommands(), /Run[^]*Translate/);
  await eventually(async () => (await buttons.count()) === 2);

  // With the focus in the output, a command still means the file.
  await code.command("Metaphor: Explore All Schedules");
  await code.prints(/\[done\]|metaphor explore/);
  await code.page.locator(".part.panel .view-lines").click({ position: { x: 5, y: 5 }, force: true });
  await code.command("Metaphor: Run");
  await code.prints(/\$ metaphor run stack\.lact/);

  await code.command("Open an Old Version");
  await code.sees(".tab.active", /old\.lact/);
  await code.sees(".statusbar", /λact/);
  await eventually(() => code.offeredCommands(), /^Metaphor: Restart the Server$/);
  assert.equal(await buttons.count(), 0);
  await code.page.keyboard.press("Alt+F10");
  await code.sees(".notification-toast", /does not work on "git:" documents/);
  await problems(code, 0, 0);
  assert.equal(await code.page.locator(".codelens-decoration a >> visible=true").count(), 0);
});

test("diagrams follow the theme as it changes", async (code) => {
  await code.open("stack.lact");
  await code.command("Metaphor: Show Sequence Diagrams");
  const image = code.page.frameLocator("iframe.webview").frameLocator("#active-frame").locator("img").first();
  const themes = { "Dark Modern": "dark", "Light High Contrast": "light", "Dark High Contrast": "dark", "Light Modern": "light" };
  for (const [theme, scheme] of Object.entries(themes)) {
    await code.page.emulateMedia({ colorScheme: scheme === "dark" ? "light" : "dark" }); // the system's scheme must not count
    await code.insist(async (briefly) => {
      await code.command("Preferences: Color Theme");
      await code.page.locator(".quick-input-list .label-name").getByText(theme, { exact: true }).click(briefly);
    });
    const shade = (lightness) => (lightness < 0.25 ? "dark" : lightness > 0.75 ? "light" : `${lightness}`);
    await eventually(() => code.lightness(image).then(shade, String), new RegExp(`^${scheme}$`));
  }
});
