// Saved work, in a storage that is shared by tabs, damaged, full or switched off.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { assertWellFormed, damaged, someProgram, someText, strangeProgram } from "./programs.mjs";
import { testProperties } from "./properties.mjs";
import { lessons, load, root } from "./source.mjs";

globalThis.EXAMPLES = readdirSync(join(root, "examples"))
  .filter((name) => /\.(lch|lact)$/.test(name))
  .map((name) => ({ name, text: "" }));

const { maxFiles } = await load("work/program");
const { fragmentOf, placeAt } = await load("work/routes");
const { SavedWork } = await load("work/savedWork");

const keyOf = (id) => `metaphor/program/${id}`;

/** Stands in for localStorage, whose own properties are its entries. */
class Storage {
  #isFull = false;

  setFull(isFull) {
    this.#isFull = isFull;
  }

  getItem(key) {
    return this[key] ?? null;
  }

  setItem(key, value) {
    if (this.#isFull) throw new Error("the quota is exceeded");
    this[key] = value;
  }

  removeItem(key) {
    delete this[key];
  }
}

function emptyStorage() {
  globalThis.localStorage = new Storage();
  return globalThis.localStorage;
}

/** Returns what an address opens in a new tab. */
function reopen(fragment) {
  return placeAt(new URL(`http://127.0.0.1/#${fragment}`).hash.slice(1), new SavedWork(), lessons);
}

function someEntry(dice) {
  const entry = { version: 1, savedAt: 0, program: someProgram(dice) };
  return dice.oneOf([
    damaged(dice, JSON.stringify(entry)),
    JSON.stringify({ ...entry, program: strangeProgram(dice) }),
    JSON.stringify({ ...entry, [dice.oneOf(["version", "savedAt"])]: dice.oneOf([2, "1", null, 1e300]) }),
    "[".repeat(1 + dice.below(30_000)),
  ]);
}

testProperties([
  {
    name: "a damaged entry is read as a well-formed program, or else left alone",
    covers: ["read", "left alone"],
    holds(dice) {
      const storage = emptyStorage();
      const entry = someEntry(dice) || "?";
      storage.setItem(keyOf("1"), entry);
      const work = new SavedWork();
      const read = work.load("1");
      assert.deepEqual(work.list().map(({ program }) => program), read ? [read] : []);

      const program = someProgram(dice);
      assert.deepEqual(work.load(work.save("1", program)), program);
      if (read) assertWellFormed(read);
      else assert.equal(storage.getItem(keyOf("1")), entry);
      return read ? "read" : "left alone";
    },
  },
  {
    name: "no tab overwrites work that it has not seen, or loses its own to a full storage",
    covers: ["copied", "in place"],
    holds(dice) {
      const storage = emptyStorage();
      const tabs = [{ work: new SavedWork() }, { work: new SavedWork() }];
      let happened = "in place";
      for (let turn = 0; turn < 20; turn++) {
        const tab = dice.oneOf(tabs);
        const other = tabs.find((each) => each !== tab);
        if (dice.below(3) === 0) {
          tab.id = other.id;
          tab.seen = storage.getItem(keyOf(tab.id));
          if (!tab.work.load(tab.id)) tab.id = undefined;
          continue;
        }
        const isFull = dice.below(4) === 0;
        storage.setFull(isFull);
        const before = { ...storage };
        const program = someProgram(dice);
        const id = tab.work.save(tab.id, program);
        assert.deepEqual(tab.work.list().find((saved) => saved.id === id).program, program);
        if (isFull) assert.ok(tab.work.atRisk);
        else assert.deepEqual(new SavedWork().load(id), program);
        for (const [key, entry] of Object.entries(before)) {
          if (entry !== tab.seen) assert.equal(storage.getItem(key), entry);
        }
        if (tab.id !== undefined && id !== tab.id) happened = "copied";
        tab.id = id;
        tab.seen = storage.getItem(keyOf(id));
      }
      return happened;
    },
  },
  {
    name: "any address is refused, or opens a place whose edits survive a reload",
    covers: ["opened", "refused"],
    async holds(dice) {
      emptyStorage();
      const escaped = encodeURIComponent(someText(dice).toWellFormed());
      const someValue = () => dice.oneOf([dice.oneOf(lessons).slug, "stack.lch", "lact", someText(dice), escaped]);
      const fields = dice.some(4, () => `${dice.oneOf(["lesson", "saved", "example", "new", "v1"])}=${someValue()}`);
      if (dice.below(2) === 0) fields.unshift(`lesson=${dice.oneOf(lessons).slug}`);
      const place = await reopen(fields.join("&")).catch((error) => assert.match(error.message, /^(This link|The tour|That program) /));
      if (!place) return "refused";
      assertWellFormed(place.program);
      const program = someProgram(dice);
      const id = new SavedWork().save(place.id, program);
      const again = await reopen(fragmentOf(id, place.lesson));
      assert.deepEqual(again.program, program);
      assert.equal(again.lesson, place.lesson);
      return "opened";
    },
  },
]);

test("each lesson and example can be saved and read again", async () => {
  emptyStorage();
  const fragments = [...lessons.map(({ slug }) => `lesson=${slug}`), ...globalThis.EXAMPLES.map(({ name }) => `example=${name}`)];
  for (const fragment of fragments) {
    const { program } = await reopen(fragment);
    const work = new SavedWork();
    assert.deepEqual(work.load(work.save(undefined, program)), program, fragment);
  }
});

test("work with more files than a link holds is still read", () => {
  emptyStorage();
  const files = Array.from({ length: maxFiles + 1 }, (_, index) => ({ name: `a${index}.lch`, text: "" }));
  const work = new SavedWork();
  assert.deepEqual(work.load(work.save(undefined, { files, current: "a0.lch" })).files, files);
});
