// Each exercise of the tutorial fails as it is given, and passes with its solution.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { lessons, metaphor, root, solved } from "./source.mjs";

function command(name, file, input) {
  const { status, stdout, stderr } = spawnSync(metaphor, [name, "--lang", file.split(".")[1], "-"], { input, encoding: "utf8" });
  return { status, printed: stdout + stderr };
}

test("every exercise is in a lesson of the tour", () => {
  assert.ok(lessons.length >= 12);
  assert.equal(lessons.length, readFileSync(join(root, "docs/tutorial.md"), "utf8").match(/^### Exercise$/gm).length);
});

for (const lesson of lessons) {
  test(lesson.title, () => {
    const { name, text } = lesson.exercise;
    assert.match(lesson.text.find(({ type }) => type === "paragraph").text, /^\*Section \d/);

    const given = command("test", name, text);
    assert.ok([1, 3].includes(given.status), `it should have an error or a failing test:\n${given.printed}`);
    assert.doesNotMatch(given.printed, /error\[syntax/);

    const answer = command("test", name, solved(lesson));
    assert.equal(answer.status, 0, answer.printed);
    assert.doesNotMatch(command("check", name, solved(lesson)).printed, /warning/);
  });
}
