// Serves the built site from a sub-path, as plain files, and drives it in Chromium with every other address blocked.
import assert from "node:assert/strict";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { delimiter, extname, join } from "node:path";
import { after, before, test } from "node:test";
import { chromium } from "playwright-core";
import { load, root } from "./source.mjs";

export const folder = join(root, "dist/playground");
const subPath = "/courses/concurrency/";
const types = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };

/** How long a test waits for a condition. Only a failure takes this long. */
const patience = 90_000;

const { writeLink } = await load("work/link");

export async function serve() {
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, "http://127.0.0.1");
    const name = pathname.slice(subPath.length) || "index.html";
    const content = pathname.startsWith(subPath) && (await readFile(join(folder, name)).catch(() => undefined));
    response.writeHead(content ? 200 : 404, { "Content-Type": types[extname(name)] ?? "application/octet-stream" });
    response.end(content || "");
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const close = () => server.close().closeAllConnections();
  return { address: `http://127.0.0.1:${server.address().port}${subPath}`, close };
}

export function launch(flags = []) {
  const executablePath = process.env.PATH.split(delimiter).map((each) => join(each, "chromium")).find(existsSync);
  assert.ok(executablePath, "chromium is not on the PATH");
  const args = ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", ...flags];
  return chromium.launch({ executablePath, args });
}

/** The fragment of a link to some files, given by name. */
export async function linkTo(texts, choices = {}) {
  const files = Object.entries(texts).map(([name, text]) => ({ name, text }));
  return `#${await writeLink({ files, current: files[0].name, ...choices })}`;
}

/** One tab of the playground. */
export class Tab {
  constructor(page) {
    this.page = page;
    this.source = page.locator("#source .cm-content");
    page.setDefaultTimeout(patience);
  }

  /** Waits until an element has some text. */
  async shows(selector, text) {
    const element = this.page.locator(selector);
    await element.filter({ hasText: text }).first().waitFor().catch(async (cause) => {
      throw new Error(`${selector} should show ${text}, but shows ${JSON.stringify(await element.allInnerTexts())}`, { cause });
    });
  }

  press(name) {
    return this.page.getByRole("button", { name, exact: true }).click();
  }

  /** The text in the editor, which must be short enough to be drawn whole. */
  async text() {
    return (await this.source.locator(".cm-line").allTextContents()).join("\n");
  }

  async holds(wanted) {
    const deadline = Date.now() + patience;
    while ((await this.text()) !== wanted && Date.now() < deadline) await this.page.waitForTimeout(50);
    assert.equal(await this.text(), wanted);
  }

  /** Replaces the text, as by pasting. */
  async write(text) {
    await this.source.press("Control+A");
    await this.page.keyboard.insertText(text);
  }

  /** The middle of the first letter of a piece of text in an editor. */
  async pointAt(selector, text) {
    await this.shows(selector, text);
    return this.page.locator(`${selector} .cm-line`, { hasText: text }).first().evaluate((line, text) => {
      let offset = line.textContent.indexOf(text);
      const nodes = document.createTreeWalker(line, NodeFilter.SHOW_TEXT);
      while (offset >= nodes.nextNode().length) offset -= nodes.currentNode.length;
      const letter = new Range();
      letter.setStart(nodes.currentNode, offset);
      letter.setEnd(nodes.currentNode, offset + 1);
      const box = letter.getBoundingClientRect();
      return [box.x + box.width / 2, box.y + box.height / 2];
    }, text);
  }
}

/**
 * Returns a `test` whose body gets `visit`, which opens a tab in a fresh profile or in that of the tab `beside`, and the site's host.
 * A test fails if the page throws, or asks for anything outside the site.
 */
export function siteTests(flags) {
  let browser;
  before(async () => {
    browser = await launch(flags);
  });
  after(() => browser.close());

  return (name, body) =>
    test(name, async (t) => {
      const site = await serve();
      t.after(site.close);
      const faults = [];
      const visit = async (place = "", { beside, prepare, ...options } = {}) => {
        const address = new URL(place, site.address);
        const defaults = { viewport: { width: 1440, height: 900 }, serviceWorkers: "block" };
        const context = beside?.page.context() ?? (await browser.newContext({ ...defaults, ...options }));
        t.after(() => context.close());
        if (prepare) await context.addInitScript(prepare);
        const page = await context.newPage();
        page.on("pageerror", (error) => faults.push(error.stack));
        page.on("request", (request) => {
          if (!request.url().startsWith(site.address) && !/^(data|blob):/.test(request.url())) faults.push(`it asked for ${request.url()}`);
        });
        const tab = new Tab(page);
        await page.goto(address.href);
        await tab.source.waitFor();
        return tab;
      };
      await body(visit, site);
      assert.deepEqual(faults, []);
    });
}
