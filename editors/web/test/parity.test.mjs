// The server in Chromium gives the answers of the native one, on every example and case.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { buildSync } from "esbuild";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-languageserver-protocol/node";
import { launch, serve } from "./site.mjs";
import { metaphor, root } from "./source.mjs";

const rootUri = "file:///playground";
const cases = "internal/testing/cases/testdata";
const folders = ["examples", ...readdirSync(join(root, cases)).map((name) => `${cases}/${name}`)];

/** These are not compared by a whole search, which would take minutes to meet its bound. */
const isUnbounded = (text) => /\/\/ incomplete/.test(text);

function nativeServer() {
  const child = spawn(metaphor, ["lsp"], { stdio: ["pipe", "pipe", "ignore"] });
  const connection = createMessageConnection(new StreamMessageReader(child.stdout), new StreamMessageWriter(child.stdin));
  connection.listen();
  return {
    notify: (method, params) => connection.sendNotification(method, params),
    request: (method, params) => connection.sendRequest(method, params).catch(({ code, message }) => ({ error: { code, message } })),
    close: () => child.kill(),
  };
}

/** Starts the site's own worker, from a page that has no editor. */
async function browserServer() {
  const site = await serve();
  const browser = await launch();
  const page = await browser.newPage();
  await page.route(site.address, (route) => route.fulfill({ contentType: "text/html", body: "" }));
  await page.goto(site.address);
  const entryPoints = [join(root, "editors/web/src/server/server.ts")];
  await page.addScriptTag({ content: buildSync({ entryPoints, bundle: true, globalName: "site", write: false }).outputFiles[0].text });
  await page.evaluate(() => {
    const server = new window.site.Server(window.site.loadModules(), () => {});
    const waiting = new Map();
    let lastId = 0;
    server.subscribe((text) => {
      const { id, method } = JSON.parse(text);
      if (!method) waiting.get(id)(text);
    });
    window.notify = (method, params) => server.send(JSON.stringify({ jsonrpc: "2.0", method, params }));
    window.request = (method, params) =>
      new Promise((resolve) => {
        lastId++;
        waiting.set(lastId, resolve);
        server.send(JSON.stringify({ jsonrpc: "2.0", id: lastId, method, params }));
      });
  });
  return {
    notify: (...message) => page.evaluate((message) => window.notify(...message), message),
    async request(...message) {
      const { result, error } = JSON.parse(await page.evaluate((message) => window.request(...message), message));
      return error ? { error } : result;
    },
    close: () => browser.close().then(site.close),
  };
}

let servers;

/** Asks both servers, and returns the answer that they agree on. */
async function compare(method, params) {
  const [native, browser] = await Promise.all(servers.map((server) => server.request(method, params)));
  assert.deepEqual(browser, native, `${method} ${JSON.stringify(params)}`);
  return native;
}

before(async () => {
  servers = [nativeServer(), await browserServer()];
  const params = { rootUri, capabilities: { experimental: { metaphor: { std: true } } }, initializationOptions: { deadlockWarnings: false } };
  for (const server of servers) await server.request("initialize", params);
});

after(() => Promise.all(servers.map((server) => server.close())));

for (const folder of folders) {
  test(folder, async (t) => {
    const names = readdirSync(join(root, folder), { recursive: true }).filter((name) => /\.(lch|lact)$/.test(name));
    const documents = names.map((name) => ({
      uri: `${rootUri}/${folder}/${name}`,
      text: readFileSync(join(root, folder, name), "utf8"),
      languageId: "",
      version: 1,
    }));
    assert.ok(documents.length > 0);
    for (const server of servers) {
      for (const textDocument of documents) await server.notify("textDocument/didOpen", { textDocument });
    }
    let translated = 0;
    let diagnosed = 0;
    for (const { uri, text } of documents) {
      const textDocument = { uri };
      diagnosed += (await compare("textDocument/diagnostic", { textDocument })).items.length;
      for (const { name } of (await compare("metaphor/targets", { textDocument })).targets) {
        if ((await compare("metaphor/translate", { textDocument, target: name })).text) translated++;
      }
      if (!isUnbounded(text)) await compare("metaphor/execute", { textDocument, mode: "explore" });
    }
    assert.ok(translated + diagnosed >= documents.length);
    t.diagnostic(`${documents.length} files, ${diagnosed} diagnostics, ${translated} translations`);
  });
}
