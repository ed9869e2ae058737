// Whatever goes wrong, the page stays usable and the text whole.
import assert from "node:assert/strict";
import { linkTo, siteTests } from "./site.mjs";

// A WebAssembly memory of at most 320 MiB, in pages of 64 KiB, runs out in seconds.
const test = siteTests(["--js-flags=--wasm-max-mem-pages=5120"]);

/** Checks that the text is whole, and that another can be checked and run. */
async function isUsable(tab, text) {
  await tab.holds(text);
  await tab.write("def main = slip");
  await tab.shows("#problems", "slip");
  await tab.write("def main = 6 * 7");
  await tab.press("Run");
  await tab.shows("#output", /^42\s*$/);
}

test("an endless run shows its output, lets one type, and stops", async (visit) => {
  const text = 'def loop(n) = loop((n + 1) % 1000000007)\ndef main = print("started"); loop(0)\n';
  const tab = await visit(await linkTo({ "a.lch": text }));
  await tab.press("Run");
  await tab.shows("#output", "started");
  await tab.source.press("Control+End");
  await tab.page.keyboard.type("$");
  await tab.shows("#summary", "1 error");
  await tab.press("Stop");
  await tab.shows("#output", "Stopped.");
  await isUsable(tab, `${text}$`);
});

test("a search that is stopped reports what it has found, even after an edit", async (visit) => {
  const text = `def spin(n) = if n == 0 then 0 else spin(n - 1)
def count(c, n) = fork give true c; fork give false c; if take c == take c then count(c, n) else count(c, n + spin(500) + 1)
def main = let c = newCh in fork give 1 c; fork give 2 c; if take c == 1 then 575 else count(newCh, 0)`;
  const tab = await visit(await linkTo({ "a.lch": text }));
  // The time for stopping must not run out on a busy machine.
  await tab.page.clock.install();
  await tab.press("Explore");
  await tab.shows("#job-status", "states");
  await tab.source.press("Control+End");
  await tab.page.keyboard.type("$");
  await tab.shows("#summary", "1 error");
  await tab.page.clock.pauseAt(Date.now() + 60_000);
  await tab.press("Stop");
  await tab.shows("#output", /cut short[^]*575[^]*Stopped\./);
  await tab.page.clock.resume();
  await isUsable(tab, `${text}$`);
});

test("a huge output is cut short", async (visit) => {
  const text = 'def loop() = print("a line"); loop()\ndef main = loop()';
  const tab = await visit(await linkTo({ "a.lch": text }));
  await tab.press("Run");
  await tab.shows("#output > :last-child", "the output is longer than 1 MiB");
  await isUsable(tab, text);
});

const greedy = {
  "its memory budget": 'def grow(text) = grow(text ^ text)\ndef main = grow("text")',
  "more memory than the browser allows": "def grow(items) = grow(items ++ items)\ndef main = grow([1])",
};

for (const [message, text] of Object.entries(greedy)) {
  test(`a search that takes ${message} says so`, async (visit) => {
    const tab = await visit(await linkTo({ "a.lch": text }));
    await tab.press("Explore");
    await tab.shows("#output", message);
    await isUsable(tab, text);
  });
}

test("a program that is too deep for the browser's stack says so", async (visit) => {
  const text = `def main = ${"(".repeat(900)}901${")".repeat(900)}`;
  const tab = await visit(await linkTo({ "a.lch": text }));
  await tab.press("Run");
  await tab.shows("#output", /nested too deeply|^901/);
  await isUsable(tab, text);
});

test("workers that crash are started again", async (visit) => {
  const text = "def main = 1";
  const tab = await visit(await linkTo({ "a.lch": text }));
  await tab.press("Run");
  await tab.shows("#output", "1");
  const crash = (worker) => Promise.all([worker.waitForEvent("close"), worker.evaluate(() => reportError(new Error("a crash"))).catch(() => {})]);
  // Either server may be the first to start again, so every new worker crashes too.
  const crashes = tab.page.workers().map(crash);
  const crashAgain = (worker) => crashes.push(crash(worker));
  tab.page.on("worker", crashAgain);
  await tab.shows("#notice", "The checker has crashed");
  tab.page.off("worker", crashAgain);
  await Promise.all(crashes);
  await isUsable(tab, text);
});

test("two tabs on one program both keep their work", async (visit) => {
  const first = await visit("#new=lch");
  await first.write("def main = 0");
  const second = await visit("", { beside: first });
  await second.holds("def main = 0");
  await first.write("def main = 1");
  await second.write("def main = 2");
  await second.shows("#notice", "saved as a copy");
  await first.write("def main = 11");
  await Promise.all([first.page.reload(), second.page.reload()]);
  await first.holds("def main = 11");
  await second.holds("def main = 2");
});

const brokenStorage = {
  full: () => {
    for (let size = 1 << 22; size >= 1; size >>= 1) {
      try {
        localStorage.setItem(`filler ${size}`, "x".repeat(size));
      } catch {
        // A smaller one may still fit.
      }
    }
  },
  "switched off": () => {
    Object.defineProperty(window, "localStorage", {
      get() {
        throw new DOMException("Access is denied.", "SecurityError");
      },
    });
  },
};

for (const [state, prepare] of Object.entries(brokenStorage)) {
  test(`with storage ${state}, work lasts as long as the page, which says so`, async (visit) => {
    const tab = await visit("#new=lch", { prepare });
    await tab.write("def main = 1");
    await tab.shows("#notice", "will not survive a reload");
    await tab.page.getByRole("link", { name: "Tour" }).click();
    await tab.shows("#lesson-title", "A first actor");
    await tab.page.getByRole("link", { name: "Playground" }).click();
    await isUsable(tab, "def main = 1");
  });
}

test("saved work of version 1 is read, and that of a later version is left alone", async (visit) => {
  const prepare = () => {
    const program = { files: [{ name: "old.lch", text: "def main = 1" }], current: "old.lch" };
    localStorage.setItem("metaphor/program/7", JSON.stringify({ version: 1, savedAt: 1, program }));
    localStorage.setItem("metaphor/program/lesson-a-first-actor", '{"version":2}');
    localStorage.setItem("metaphor/program/8", "{ damaged");
  };
  const tab = await visit("", { prepare });
  await tab.holds("def main = 1");
  await tab.page.getByRole("link", { name: "Tour" }).click();
  await tab.shows("#lesson-title", "A first actor");
  await tab.write("def main = 2");
  assert.equal(await tab.page.evaluate(() => localStorage.getItem("metaphor/program/lesson-a-first-actor")), '{"version":2}');
  await tab.page.reload();
  await tab.holds("def main = 2");
});

test("if the server cannot be fetched, the page says so, and still saves", async (visit) => {
  const prepare = () => (window.fetch = () => Promise.resolve(new Response("", { status: 404 })));
  const tab = await visit("", { prepare });
  await tab.shows("#notice", "could not be loaded");
  await tab.write("def main = 1");
  await tab.press("Run");
  await tab.shows("#output", "could not be loaded");
  await tab.page.reload();
  await tab.holds("def main = 1");
});
