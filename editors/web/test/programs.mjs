// Random programs, as links and saved work hold them, and ways to damage them.
import assert from "node:assert/strict";

const pieces = ["def main = ", "\n", "\r\n", "\0", '"', "\\", "λ", "😀", "\ud800", "\ufeff", "<script>", "#", "%", "&", "="];
const stems = ["a", "é", "名", "𝑥", "-", "__proto__", "x".repeat(59)];
const badNames = [
  ...["", ".lch", "a", "a.js", "a.lch.js", "a.LCH", "a.b.lch", "a.lch\n", "a\0.lch", "a b.lch", `${"x".repeat(61)}.lch`],
  ...["../a.lch", "/a.lch", "std/list.lch", "a\\b.lch", "C:a.lch", "a%2F.lch", "a#.lch", "<b>.lch", "\u202ea.lch", "\ud800.lch"],
];
const strangeValues = [null, 1, true, [], {}, [[]], [null], { length: 1 }, "a0.lch", "a1.lact"];

export function someText(dice) {
  return dice.some(30, () => dice.oneOf(pieces)).join("");
}

export function someProgram(dice) {
  const someFile = (_, index) => ({ name: `${dice.oneOf(stems)}${index}.${dice.oneOf(["lch", "lact"])}`, text: someText(dice) });
  const files = Array.from({ length: 1 + dice.below(3) }, someFile);
  const choices = dice.oneOf([{}, { target: "go" }, { schedule: "0x2.1", entry: "testA" }]);
  return { files, current: dice.oneOf(files).name, ...choices };
}

/** Returns a program in which one field holds something else. It may still be well-formed. */
export function strangeProgram(dice) {
  const program = someProgram(dice);
  const file = dice.oneOf(program.files);
  const value = dice.oneOf(dice.oneOf([strangeValues, badNames]));
  if (dice.below(2) === 0) {
    program[dice.oneOf(["files", "current", "target", "schedule", "entry", "other"])] = value;
  } else {
    file[dice.oneOf(["name", "text", "other"])] = value;
    program.current = file.name;
  }
  return program;
}

/** Cuts a text short, or puts something into it, or in place of a part of it. */
export function damaged(dice, text) {
  const at = dice.below(text.length);
  const rest = dice.oneOf(["", text.slice(at), text.slice(at + 1), text.slice(at + 1 + dice.below(20))]);
  return text.slice(0, at) + dice.oneOf(["", "A", "z", "7", "-", ...pieces]) + rest;
}

export function assertWellFormed({ files, current, ...choices }) {
  const names = files.map(({ name }) => name);
  assert.equal(new Set(names).size, names.length);
  assert.ok(names.includes(current));
  for (const [key, value] of Object.entries(choices)) {
    assert.match(key, /^(target|schedule|entry)$/);
    assert.equal(typeof value, "string");
  }
  for (const { name, text, ...others } of files) {
    assert.match(name, /^[^./\\\s]+\.(lch|lact)$/);
    assert.ok(!badNames.includes(name), name);
    assert.equal(typeof text, "string");
    assert.deepEqual(others, {});
  }
}
