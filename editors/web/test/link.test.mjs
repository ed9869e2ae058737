// The reader of links, on links that are whole, damaged and made up.
import assert from "node:assert/strict";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { load } from "./source.mjs";

const { maxLinkBytes, readLink, writeLink } = await load("work/link");

const seed = Number(process.env.SEED ?? 1);
const rounds = Number(process.env.ROUNDS ?? 300);
const refusal = /^This link (is damaged|was made by a newer|holds more than)/;

/** Park and Miller's generator. It returns a whole number below its argument. */
function generator(state) {
  return (limit) => {
    state = (state * 48271) % 2147483647;
    return state % limit;
  };
}

const below = generator(seed);
const oneOf = (items) => items[below(items.length)];
const pieces = ["def main = ", "\n", "\r\n", "\0", '"', "\\", "λ", "😀", "\ud800", "\ufeff", "<script>", "#", "%", "&", "="];
const someText = () => Array.from({ length: below(30) }, () => oneOf(pieces)).join("");
const linkOf = (json) => `v1=${gzipSync(json).toString("base64url")}`;

function someProgram() {
  const files = Array.from({ length: 1 + below(3) }, (_, i) => ({ name: `é${i}.${oneOf(["lch", "lact"])}`, text: someText() }));
  return { files, current: oneOf(files).name, ...oneOf([{}, { target: "go" }, { schedule: "0x2.1", entry: "testA" }]) };
}

test("a link of version 1 keeps its meaning", async () => {
  const program = { files: [{ name: "a.lch", text: "def main = 1\n" }], current: "a.lch", target: "go", schedule: "0x2.1" };
  const link = "v1=H4sIAAAAAAAAA03MSwqAIBhF4a3IHYtkQ6GVVAOx3weogQ8Qor2Hs6aHj_PAhkgVan-QdSIoaBGNB0ej0aBwkWVJh8w2Jo-M9-QwvRTK7W91cTSDu8FRjaerxzlbxiok3g9GdFSGZwAAAA";
  assert.deepEqual(await readLink(link), program);
});

test("a program comes back from its link", async () => {
  for (let round = 0; round < rounds; round++) {
    const program = someProgram();
    const link = await writeLink(program);
    assert.match(link, /^v1=[\w-]+$/);
    assert.deepEqual(await readLink(link), program);
  }
});

test("a damaged link is refused, or still gives its own program", async () => {
  let refused = 0;
  for (let round = 0; round < rounds; round++) {
    const program = someProgram();
    const link = await writeLink(program);
    const at = below(link.length);
    const rest = oneOf(["", link.slice(at + 1), link.slice(at + 1 + below(20)), link.slice(at)]);
    const damaged = link.slice(0, at) + oneOf(["", "A", "z", "7", "-", ...pieces]) + rest;
    const read = await readLink(damaged).catch((error) => {
      assert.match(error.message, refusal);
      refused++;
      return program;
    });
    assert.deepEqual(read, program, damaged);
  }
  assert.ok(refused > rounds / 2);
});

test("whatever JSON a link holds, only a well-formed program comes out", async () => {
  const names = ["../a.lch", "a.js", "<b>.lch", "a.lch\n", "é0.lch", "é1.lch"];
  const strange = [null, 1, true, "", [], {}, [[]], [null], { length: 1 }, ...names];
  let accepted = 0;
  for (let round = 0; round < rounds; round++) {
    const json = someProgram();
    const [holder, keys] = oneOf([[json, ["files", "current", "target", "schedule", "other"]], [json.files[0], ["name", "text", "other"]]]);
    holder[oneOf(keys)] = oneOf(strange);
    const program = await readLink(linkOf(JSON.stringify(json))).catch((error) => assert.match(error.message, refusal));
    if (!program) continue;
    accepted++;
    const { files, current, ...choices } = program;
    assert.equal(new Set(files.map(({ name }) => name)).size, files.length);
    assert.ok(files.some(({ name }) => name === current));
    assert.ok(Object.entries(choices).every(([key, value]) => key !== "other" && typeof value === "string"));
    for (const { name, text, ...others } of files) {
      assert.match(name, /^é\d\.l(ch|act)$/);
      assert.equal(typeof text, "string");
      assert.deepEqual(others, {});
    }
  }
  assert.ok(accepted > 0 && accepted < rounds);
});

test("the limit on size holds both ways", async () => {
  const withText = (text) => ({ files: [{ name: "a.lch", text }], current: "a.lch" });
  const largest = withText(" ".repeat(maxLinkBytes - JSON.stringify(withText("")).length));
  assert.deepEqual(await readLink(await writeLink(largest)), largest);
  await assert.rejects(writeLink(withText(" ".repeat(maxLinkBytes))), /too large/);
  await assert.rejects(readLink(linkOf(JSON.stringify(withText(" ".repeat(20_000_000))))), /holds more than/);
});

test("a later version is not guessed at", async () => {
  await assert.rejects(readLink((await writeLink(someProgram())).replace("v1", "v2")), /newer/);
});
