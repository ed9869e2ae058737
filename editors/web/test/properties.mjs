// Seeded properties. By default each gets a few rounds. With FUZZTIME, such as "10m", those of a file share that time.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { test } from "node:test";

const firstSeed = Number(process.env.SEED ?? 1);
const leastRounds = 200;
const unitMilliseconds = { s: 1000, m: 60_000, h: 3_600_000 };

/** The random choices of one round. */
class Dice {
  constructor(seed) {
    // Neighbouring seeds would begin with much the same choices.
    this.state = 1 + (createHash("sha256").update(String(seed)).digest().readUInt32BE() % 2147483646);
  }

  /** Returns a whole number below the limit, by Park and Miller's generator. */
  below(limit) {
    this.state = (this.state * 48271) % 2147483647;
    return this.state % limit;
  }

  oneOf(items) {
    return items[this.below(items.length)];
  }

  /** Returns fewer than `limit` results of `make`. */
  some(limit, make) {
    return Array.from({ length: this.below(limit) }, make);
  }
}

function fuzzMilliseconds() {
  const [, count, unit] = /^(\d+)([smh])$/.exec(process.env.FUZZTIME ?? "0s") ?? [];
  assert.ok(unit, "FUZZTIME should be a whole number of s, m or h");
  return count * unitMilliseconds[unit];
}

/**
 * Makes a test of each property. Its `holds` takes some dice, and returns a word for what happened.
 * Each word of its `covers` must come up, so that it cannot pass idly.
 */
export function testProperties(properties) {
  for (const { name, covers, holds } of properties) {
    test(name, async (t) => {
      const deadline = Date.now() + fuzzMilliseconds() / properties.length;
      const counts = {};
      for (let seed = firstSeed; seed < firstSeed + leastRounds || Date.now() < deadline; seed++) {
        try {
          const happened = await holds(new Dice(seed));
          counts[happened] = (counts[happened] ?? 0) + 1;
        } catch (cause) {
          throw new Error(`it fails with SEED=${seed}`, { cause });
        }
      }
      t.diagnostic(JSON.stringify(counts));
      assert.deepEqual(Object.keys(counts).sort(), covers.toSorted());
    });
  }
}
