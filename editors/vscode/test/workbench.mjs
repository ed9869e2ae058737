// VS Code with the built extension installed: served by code-server on this machine only, and driven in Chromium.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { after, before, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { chromium } from "playwright-core";

export const root = join(import.meta.dirname, "../../..");

const tools = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "metaphor-tools");
const codeServer = join(tools, "code-server/node_modules/code-server/out/node/entry.js");
const patience = 60_000;

/** No network and no welcome page. None of these changes how an editor looks. */
const baseSettings = {
  "telemetry.telemetryLevel": "off",
  "extensions.autoCheckUpdates": false,
  "remote.autoForwardPorts": false,
  "workbench.startupEditor": "none",
};

const quietSettings = {
  "workbench.colorTheme": "Default Dark Modern",
  "workbench.tips.enabled": false,
  "editor.minimap.enabled": false,
  "editor.stickyScroll.enabled": false,
  "editor.cursorBlinking": "solid",
  "editor.editContext": false,
  "files.autoSave": "off",
  "chat.commandCenter.enabled": false,
  "security.workspace.trust.startupPrompt": "never",
};

export function testCase(name) {
  return readFileSync(join(root, "internal/testing/cases/testdata/run", name), "utf8");
}

/** Waits until `read` gives a text that matches, or with no pattern anything true, and returns it. */
export async function eventually(read, pattern) {
  let value;
  for (const deadline = Date.now() + patience; Date.now() < deadline; await sleep(100)) {
    value = await read();
    if (pattern ? pattern.test(value) : value) return value;
  }
  throw new Error(`waited for ${pattern ?? read}, and last saw: ${value}`);
}

/** Starts one VS Code for a file of tests, and returns a `test` that hands it to each, with no editor open. */
export function testsIn(options) {
  const code = new Workbench();
  before(() => code.start(options));
  after(() => code.stop());
  return (name, body) =>
    test(name, async () => {
      try {
        await body(code);
      } catch (error) {
        await code.page.screenshot({ path: join(root, "dist/screenshots", `${name.replace(/\W+/g, "-")}.png`) });
        throw error;
      } finally {
        await code.closeEverything();
      }
    });
}

export class Workbench {
  /** With `quiet: false`, VS Code and the extension look and behave as they do when newly installed. */
  async start({ files = {}, settings = {}, quiet = true, trusted = true, viewport = { width: 1400, height: 900 }, scale = 1 } = {}) {
    this.home = mkdtempSync(join(tmpdir(), "metaphor-vscode-"));
    this.folder = join(this.home, "examples");
    mkdirSync(this.folder);
    for (const [name, text] of Object.entries(files)) this.write(name, text);
    this.write("../code-server/User/settings.json", JSON.stringify({ ...baseSettings, ...(quiet && quietSettings), ...settings }));
    this.write("../code-server/Machine/settings.json", "{}");

    const env = { ...process.env, HOME: this.home, XDG_CONFIG_HOME: this.home, XDG_DATA_HOME: this.home, EXTENSIONS_GALLERY: "{}" };
    execFileSync("node", [codeServer, "--install-extension", join(root, "dist/metaphor.vsix")], { env });
    const flags = ["--bind-addr=127.0.0.1:0", "--auth=none", "--disable-telemetry", "--disable-update-check", "--disable-proxy"];
    if (trusted) flags.push("--disable-workspace-trust");
    // In a process group of its own, so that its extension hosts and their servers can be stopped with it.
    this.server = spawn("node", [codeServer, ...flags], { env, detached: true, stdio: ["ignore", "pipe", "pipe"] });
    process.once("exit", () => this.killServer());
    for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => process.exit(1));
    let log = "";
    for (const stream of [this.server.stdout, this.server.stderr]) stream.on("data", (text) => (log += text));
    const listening = /listening on (http:\S+)\s/;
    const [, address] = listening.exec(await eventually(() => log, listening));

    this.browser = await chromium.launch({
      executablePath: onPath("chromium"),
      args: ["--disable-gpu", "--disable-lcd-text", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
    });
    this.page = await this.browser.newPage({ viewport, deviceScaleFactor: scale, locale: "en-US" });
    this.page.setDefaultTimeout(patience);
    await this.page.goto(`${address}?folder=${encodeURIComponent(this.folder)}`);
    await this.page.locator(".explorer-folders-view").waitFor();
    await this.page.keyboard.press("Control+B");
  }

  async stop() {
    await this.browser?.close();
    if (this.server?.exitCode === null) {
      this.killServer();
      await once(this.server, "exit");
    }
    rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
  }

  killServer() {
    if (this.server.exitCode === null && this.server.signalCode === null) process.kill(-this.server.pid, "SIGKILL");
  }

  write(name, text) {
    const path = join(this.folder, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }

  /** Replaces the settings of the server's machine, in an editor: this VS Code has no file watcher. */
  async configure(settings) {
    const tab = this.page.locator(".tabs-container .tab", { hasText: "settings.json" });
    await this.pick("F1", ">Open Remote Settings JSON", /Open Remote Settings \(JSON\)/);
    await tab.waitFor();
    await this.click(0, "{");
    await this.page.keyboard.press("Control+A");
    await this.page.keyboard.insertText(JSON.stringify(settings));
    await tab.and(this.page.locator(".dirty")).waitFor();
    await this.page.keyboard.press("Control+S");
    await tab.and(this.page.locator(".dirty")).waitFor({ state: "detached" });
    await tab.click({ button: "middle" });
    await tab.waitFor({ state: "detached" });
  }

  /** Takes some steps, and again after Escape if one of them times out. */
  insist(steps) {
    return eventually(() =>
      steps({ timeout: 5000 }).then(
        () => true,
        () => this.page.keyboard.press("Escape"),
      ),
    );
  }

  /** Types into the quick input, opened by a key, and takes the entry with a label. */
  pick(key, typed, label) {
    // A late change of focus closes the input. An extension's commands, or a new file, may not be listed yet.
    return this.insist(async (briefly) => {
      await this.page.keyboard.press(key);
      await this.page.locator(".quick-input-box input").fill(typed, briefly);
      await this.page.locator(".quick-input-list .label-name").getByText(label, { exact: true }).first().click(briefly);
    });
  }

  command(title) {
    return this.pick("F1", `>${title}`, title);
  }

  async open(name, text = testCase(name)) {
    this.write(name, text);
    await this.pick("F1", join(this.folder, name), name);
    await this.group(0).locator(".tab.active", { hasText: name }).waitFor();
    await this.group(0).locator(".view-line").first().waitFor();
  }

  async reload() {
    await Promise.all([this.page.waitForEvent("load"), this.command("Developer: Reload Window")]);
    await this.page.locator(".statusbar").waitFor();
  }

  /** Renames a file in the explorer. */
  async rename(name, newName) {
    await this.pick("F1", ">Refresh Explorer", /Refresh Explorer/); // this VS Code has no file watcher
    const explorer = this.page.locator(".explorer-folders-view");
    // The explorer may still be moving its selection to the active file.
    await this.insist(async (briefly) => {
      await explorer.getByText(name, { exact: true }).click(briefly);
      await this.group(0).locator(".tab.active", { hasText: name }).waitFor(briefly);
      await this.page.keyboard.press("F2");
      await explorer.locator(`.monaco-list-row[aria-label='${name}'] input`).fill(newName, briefly);
    });
    await this.page.keyboard.press("Enter");
  }

  /** Saves the active file under another name. */
  async saveAs(name) {
    await this.command("File: Save As...");
    const input = this.page.locator(".quick-input-box input");
    await eventually(() => input.inputValue(), /\.(lch|lact)$/);
    await input.fill(join(this.folder, name));
    await this.page.keyboard.press("Enter");
    await this.group(0).locator(".tab.active", { hasText: name }).waitFor();
  }

  async closeEverything() {
    await this.page.keyboard.press("Escape");
    const tabs = this.page.locator(".tabs-container .tab");
    for (let open; (open = await tabs.count()) > 0; ) {
      await tabs.last().click();
      await this.command("View: Revert and Close Editor");
      await eventually(async () => (await tabs.count()) < open);
    }
    if (await this.page.locator(".part.panel").isVisible()) await this.command("View: Toggle Panel Visibility");
    if (await this.page.locator(".notification-toast").count()) await this.command("Notifications: Clear All Notifications");
  }

  group(index) {
    return this.page.locator(".editor-group-container").nth(index);
  }

  /** The view of steps and derivations. */
  theoremView() {
    return this.page.frameLocator("iframe.webview").frameLocator("#active-frame").locator(".metaphor-view");
  }

  /** The lines that an editor shows, in order: the page holds them in any order. */
  async text(within) {
    const lines = await within.locator(".view-line").evaluateAll((all) => all.map((e) => [e.offsetTop, e.textContent]));
    return plain(lines.sort(([a], [b]) => a - b).map(([, line]) => line));
  }

  shows(group, pattern) {
    return eventually(() => this.text(this.group(group)), pattern);
  }

  prints(pattern) {
    return eventually(() => this.text(this.page.locator(".part.panel")), pattern);
  }

  /** Waits until the visible elements of a selector have a matching text between them. */
  sees(selector, pattern) {
    return eventually(async () => plain(await this.page.locator(`${selector} >> visible=true`).allInnerTexts()), pattern);
  }

  /** Waits until the text under the linked highlight matches. */
  lights(group, pattern) {
    const litText = (element) => {
      const boxes = [...element.querySelectorAll(".view-overlays [class*=TextEditorDecorationType]")].map((e) => e.getBoundingClientRect());
      const inside = (x, y) => boxes.some((box) => box.left < x && x < box.right && box.top < y && y < box.bottom);
      return characters(element).filter(({ x, y }) => inside(x, y)).map(({ character }) => character).join("");
    };
    return eventually(async () => plain([await this.evaluate(group, litText)]), pattern);
  }

  /** The middle of the first character of a text on the screen. */
  find(group, text) {
    const place = (element, wanted) => {
      const all = characters(element);
      return all[all.map(({ character }) => character).join("").replaceAll("\u00a0", " ").indexOf(wanted)];
    };
    return eventually(() => this.evaluate(group, place, text));
  }

  /** Puts the cursor before a text. */
  async click(group, text) {
    let clickedAt = 0;
    // A code lens may arrive and move the text from under the mouse.
    await eventually(async () => {
      if (Date.now() - clickedAt > 2000) {
        const aim = await this.find(group, text);
        await this.page.mouse.click(aim.left + 1, aim.y);
        clickedAt = Date.now();
      }
      const { left, y } = await this.find(group, text);
      const cursor = await this.group(group).locator(".monaco-editor.focused .cursor").boundingBox({ timeout: 1000 }).catch(() => null);
      return cursor && Math.abs(cursor.x - left) < 4 && cursor.y < y && y < cursor.y + cursor.height;
    });
  }

  /** Selects a text and types over it. */
  async replace(text, replacement) {
    await this.insist(async (briefly) => {
      await this.click(0, text);
      for (let i = 0; i < text.length; i++) await this.page.keyboard.press("Shift+ArrowRight");
      await this.page.locator(".statusbar", { hasText: `(${text.length} selected)` }).waitFor(briefly);
    });
    await this.page.keyboard.insertText(replacement);
  }

  async hover(group, text, pattern) {
    await this.click(group, text);
    await this.command("Show or Focus Hover");
    await this.sees(".monaco-hover", pattern);
  }

  /** The titles of Metaphor's commands that the Command Palette lists. */
  async offeredCommands() {
    let titles;
    await this.insist(async (briefly) => {
      await this.page.keyboard.press("F1");
      await this.page.locator(".quick-input-box input").fill(">Metaphor: ", briefly);
      const labels = this.page.locator(".quick-input-list .label-name");
      await labels.getByText("Metaphor: Restart the Server").waitFor(briefly);
      titles = await labels.allInnerTexts();
    });
    await this.page.keyboard.press("Escape");
    return titles.filter((title) => title.startsWith("Metaphor: ")).sort().join("\n");
  }

  /** How light an element is on the screen, on average: from 0 for black to 1 for white. */
  async lightness(element) {
    const average = async (png) => {
      const image = await globalThis.createImageBitmap(new Blob([Uint8Array.from(atob(png), (byte) => byte.charCodeAt(0))]));
      const canvas = new globalThis.OffscreenCanvas(image.width, image.height).getContext("2d");
      canvas.drawImage(image, 0, 0);
      const channels = canvas.getImageData(0, 0, image.width, image.height).data.filter((_, i) => i % 4 < 3);
      return channels.reduce((sum, channel) => sum + channel, 0) / channels.length / 255;
    };
    return this.page.evaluate(average, (await element.screenshot()).toString("base64"));
  }

  /** Opens a menu of code actions with a command, and takes one. */
  async codeAction(command, title) {
    const entry = this.page.locator(".action-widget .monaco-list-row.action", { hasText: title }).first();
    // VS Code drops the request if diagnostics arrive meanwhile.
    await this.insist(async (briefly) => {
      await this.command(command);
      // The menu ignores the mouse until it has moved.
      const { x, y } = await entry.boundingBox(briefly);
      await this.page.mouse.move(x + 40, y + 10, { steps: 3 });
      await entry.click(briefly);
    });
  }

  /** Runs a function in the page on an editor group. It may call `characters`. */
  evaluate(group, action, argument) {
    const withCharacters = new Function("element", "argument", `${characters}; return (${action})(element, argument);`);
    return this.group(group).evaluate(withCharacters, argument);
  }
}

/** Runs in the page: each character that an editor shows, in reading order, with its place. */
function characters(element) {
  const found = [];
  const range = element.ownerDocument.createRange();
  for (const { firstChild: node } of element.querySelectorAll(".view-line span span")) {
    for (let i = 0; i < (node?.length ?? 0); i++) {
      range.setStart(node, i);
      range.setEnd(node, i + 1);
      const { left, top, width, height } = range.getBoundingClientRect();
      found.push({ character: node.data[i], left, x: left + width / 2, y: top + height / 2 });
    }
  }
  return found.sort((a, b) => (Math.abs(a.y - b.y) > 5 ? a.y - b.y : a.x - b.x));
}

function plain(lines) {
  return lines.join("\n").replaceAll("\u00a0", " ");
}

function onPath(program) {
  const found = process.env.PATH.split(delimiter).map((folder) => join(folder, program)).find(existsSync);
  if (!found) throw new Error(`${program} is not on the PATH: run .ci/install`);
  return found;
}
