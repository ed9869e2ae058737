// The reader of links, on links that are whole, damaged and made up.
import assert from "node:assert/strict";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { assertWellFormed, damaged, someProgram, someText, strangeProgram } from "./programs.mjs";
import { testProperties } from "./properties.mjs";
import { load } from "./source.mjs";

const { maxLinkBytes, readLink, writeLink } = await load("work/link");
const { maxFiles } = await load("work/program");

const linkOf = (packed) => `v1=${packed.toString("base64url")}`;
const withText = (text) => ({ files: [{ name: "a.lch", text }], current: "a.lch" });

/** Returns a link's program, or nothing if the link is refused in words that a visitor can follow. */
function tryLink(link) {
  return readLink(link).catch((error) => assert.match(error.message, /^This link (is damaged|was made by a newer|holds more than)/));
}

testProperties([
  {
    name: "a program comes back from its link",
    covers: ["read"],
    async holds(dice) {
      const program = someProgram(dice);
      const link = await writeLink(program);
      assert.match(link, /^v1=[\w-]+$/);
      assert.deepEqual(await readLink(link), program);
      return "read";
    },
  },
  {
    name: "a damaged link is refused, or still gives its own program",
    covers: ["read", "refused"],
    async holds(dice) {
      const program = someProgram(dice);
      const read = await tryLink(damaged(dice, await writeLink(program)));
      if (!read) return "refused";
      assert.deepEqual(read, program);
      return "read";
    },
  },
  {
    name: "whatever a link unpacks to, only a well-formed program comes out",
    covers: ["read", "refused"],
    async holds(dice) {
      const text = dice.oneOf([
        JSON.stringify(strangeProgram(dice)),
        damaged(dice, JSON.stringify(someProgram(dice))),
        someText(dice),
        dice.oneOf(["[", '{"files":']).repeat(dice.below(30_000)),
      ]);
      const read = await tryLink(linkOf(gzipSync(text)));
      if (!read) return "refused";
      assertWellFormed(read);
      return "read";
    },
  },
  {
    name: "a link opens just if it unpacks to no more than the limit",
    covers: ["read", "refused"],
    async holds(dice) {
      const program = someProgram(dice);
      const json = JSON.stringify(program);
      const size = maxLinkBytes + dice.oneOf([-1, 0, 1, dice.below(maxLinkBytes)]);
      const link = linkOf(gzipSync(json + " ".repeat(size - Buffer.byteLength(json)), { level: dice.below(8) === 0 ? 0 : 1 }));
      if (size > maxLinkBytes) {
        await assert.rejects(readLink(link), /holds more than/);
        return "refused";
      }
      assert.deepEqual(await readLink(link), program);
      return "read";
    },
  },
]);

test("a link of version 1 keeps its meaning", async () => {
  const program = { files: [{ name: "a.lch", text: "def main = 1\n" }], current: "a.lch", target: "go", schedule: "0x2.1" };
  const link = "v1=H4sIAAAAAAAAA03MSwqAIBhF4a3IHYtkQ6GVVAOx3weogQ8Qor2Hs6aHj_PAhkgVan-QdSIoaBGNB0ej0aBwkWVJh8w2Jo-M9-QwvRTK7W91cTSDu8FRjaerxzlbxiok3g9GdFSGZwAAAA";
  assert.deepEqual(await readLink(link), program);
});

test("no link is made that could not be opened", async () => {
  const largest = withText(" ".repeat(maxLinkBytes - JSON.stringify(withText("")).length));
  assert.deepEqual(await readLink(await writeLink(largest)), largest);
  await assert.rejects(writeLink(withText(`${largest.files[0].text} `)), /too large/);

  const files = Array.from({ length: maxFiles + 1 }, (_, index) => ({ name: `a${index}.lch`, text: "" }));
  const crowded = { files, current: "a0.lch" };
  await assert.rejects(writeLink(crowded), /too large/);
  await assert.rejects(readLink(linkOf(gzipSync(JSON.stringify(crowded)))), /holds more than/);
});

test("a bomb is refused before it is all unpacked", async () => {
  // Its checksum is cut off, so a reader that came to the end would call it damaged.
  const bomb = gzipSync(Buffer.alloc(50_000_000, " ")).subarray(0, -8);
  await assert.rejects(readLink(linkOf(bomb)), /holds more than/);
});

test("a link that is far too long is refused unread", async () => {
  await assert.rejects(readLink(`v1=${"A".repeat(20_000_000)}`), /holds more than/);
});

test("a later version is not guessed at", async () => {
  await assert.rejects(readLink((await writeLink(withText(""))).replace("v1", "v2")), /newer/);
});
