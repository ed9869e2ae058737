// Measures the playground. docs/performance.md has the method and the figures.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { loadavg } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { folder, launch, linkTo, serve, Tab } from "./site.mjs";
import { metaphor } from "./source.mjs";

const rounds = 5;

function report(what, samples, unit) {
  const sorted = samples.toSorted((a, b) => a - b);
  const [least, median, most] = [0, sorted.length >> 1, sorted.length - 1].map((index) => Number(sorted[index].toPrecision(3)));
  console.log(`${what}: median ${median} ${unit} (${least} to ${most})`);
}

/** Opens a page in a new browser, which has compiled and cached nothing. */
async function visiting(place, work) {
  const browser = await launch();
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  await page.addInitScript(() => {
    /** Resolves to the time at which a condition on the page comes to hold. */
    window.when = (holds) =>
      new Promise((resolve) => {
        const observer = new MutationObserver(() => {
          if (!holds()) return;
          observer.disconnect();
          resolve(performance.now());
        });
        observer.observe(document, { subtree: true, childList: true, attributes: true });
      });
    window.hasError = () => document.querySelector(".cm-lintRange-error") !== null;
    window.editable = window.when(() => document.querySelector("#source [contenteditable=true]"));
    window.diagnosed = window.when(window.hasError);
  });
  await page.goto(site.address + place);
  await work(new Tab(page), browser);
  await browser.close();
}

/** The milliseconds of processor time that the page and its workers have used. A busy machine changes these less than it does the clock's. */
async function processorTime(browser) {
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send("SystemInfo.getProcessInfo");
  return 1000 * Math.max(...processInfo.filter(({ type }) => type === "renderer").map(({ cpuTime }) => cpuTime));
}

function size() {
  const sizes = readdirSync(folder).map((name) => gzipSync(readFileSync(join(folder, name))).length);
  console.log(`the site, compressed: ${(sizes.reduce((a, b) => a + b) / 1e6).toFixed(2)} MB`);
}

async function start() {
  const editable = [];
  const diagnosed = [];
  const used = [];
  for (let round = 0; round < rounds; round++) {
    await visiting(await linkTo({ "a.lch": "def main = slip" }), async ({ page }, browser) => {
      editable.push(await page.evaluate(() => window.editable));
      diagnosed.push(await page.evaluate(() => window.diagnosed));
      used.push(await processorTime(browser));
    });
  }
  report("the editor takes keys", editable, "ms");
  report("the first diagnostics", diagnosed, "ms");
  report("  processor time", used, "ms");
}

/** Makes an error and mends it, over and over. A sample is the time from the key to the squiggle. */
async function edits() {
  const server = (n) => `def server${n}(ch, total) =
  case take ch {
  | Add(n) -> server${n}(ch, total + n)
  | Get(reply) -> give total reply; server${n}(ch, total)
  }
`;
  const servers = Array.from({ length: 50 }, (_, n) => server(n));
  const text = ["type Op = Add(Int) | Get(ChanRef(Int))\n", ...servers].join("\n");
  await visiting(await linkTo({ "a.lch": text }), async (tab, browser) => {
    const { page } = tab;
    await tab.shows("#translation", "ActorRef");
    await page.mouse.click(...(await tab.pointAt("#source", "otal + n")));
    const samples = [];
    const used = [];
    for (let round = 0; round < 40; round++) {
      await page.evaluate(() => {
        const pressed = new Promise((resolve) => addEventListener("keydown", (key) => resolve(key.timeStamp), { once: true, capture: true }));
        window.sample = window.when(window.hasError).then(async (shown) => shown - (await pressed));
      });
      const before = await processorTime(browser);
      await page.keyboard.press("7");
      samples.push(await page.evaluate(() => window.sample));
      used.push((await processorTime(browser)) - before);
      await page.keyboard.press("Backspace");
      await page.waitForFunction(() => !window.hasError());
      await page.waitForTimeout(100); // a brisk typist
    }
    report(`an edit in ${text.split("\n").length} lines, to its diagnostics`, samples, "ms");
    report("  processor time", used, "ms");
  });
}

async function search() {
  const text = `def send3(c, n) = give n c; give n c; give n c
def sum(c, left, total) = if left == 0 then total % 2 else sum(c, left - 1, (total * 3 + take c) % 101)
def main = let c = newCh in fork send3(c, 1); fork send3(c, 2); fork send3(c, 3); fork send3(c, 4); fork send3(c, 5); sum(c, 15, 0)
`;
  const native = [];
  const web = [];
  let summary;
  await visiting(await linkTo({ "a.lch": text }), async (tab, browser) => {
    await tab.shows("#summary", "No problems");
    await tab.page.waitForTimeout(5000); // for the search that follows each edit
    for (let round = 0; round < rounds; round++) {
      const env = { ...process.env, GOMAXPROCS: "1" };
      const script = 'TIMEFORMAT="%R %U %S"; time "$0" explore --lang lch -';
      const { stdout, stderr } = spawnSync("bash", ["-c", script, metaphor], { input: text, env, encoding: "utf8" });
      const [real, user, system] = stderr.trim().split("\n").at(-1).split(" ").map((seconds) => 1000 * seconds);
      native.push({ clock: real, processor: user + system });
      summary = /.*over all schedules.*/.exec(stdout)[0];
      const timeSearch = async (summary) => {
        const pressed = performance.now();
        document.getElementById("explore").click();
        return (await window.when(() => document.getElementById("output").textContent.includes(summary))) - pressed;
      };
      const before = await processorTime(browser);
      const clock = await tab.page.evaluate(timeSearch, summary);
      web.push({ clock, processor: (await processorTime(browser)) - before });
    }
  });
  console.log(`the search: ${summary}`);
  for (const time of ["clock", "processor"]) {
    report(`  ${time} time on one native core`, native.map((each) => each[time]), "ms");
    report(`  ${time} time in the browser`, web.map((each) => each[time]), "ms");
    report("  their ratio", web.map((each, round) => each[time] / native[round][time]), "times");
  }
}

const site = await serve();
const chosen = process.argv.slice(2);
for (const part of [size, start, edits, search]) {
  if (chosen.length === 0 || chosen.includes(part.name)) await part();
}
console.log(`the machine's load: ${loadavg()[0].toFixed(1)}`);
site.close();
