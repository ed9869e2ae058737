// The TextMate grammar, run by the same engine as in VS Code.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

const read = (path) => readFileSync(new URL(path, import.meta.url));

const goStandIn = { scopeName: "source.go", patterns: [{ name: "from.go", match: "func" }] };

await oniguruma.loadWASM(read("../node_modules/vscode-oniguruma/release/onig.wasm"));
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async (scope) =>
    scope === "source.go" ? goStandIn : JSON.parse(read(`../syntaxes/${scope.replace("source.", "")}.tmLanguage.json`)),
});
const grammars = { lch: await registry.loadGrammar("source.lch"), lact: await registry.loadGrammar("source.lact") };

/** The tokens of a text, as pairs of a token and its innermost scope. */
function tokens(text, grammar = grammars.lact) {
  let stack = textmate.INITIAL;
  return text.split("\n").flatMap((line) => {
    const result = grammar.tokenizeLine(line, stack);
    stack = result.ruleStack;
    return result.tokens.map((t) => [line.slice(t.startIndex, t.endIndex), t.scopes.at(-1).replace(".metaphor", "")]);
  });
}

for (const [text, token, scope] of [
  ["def stack(items) = 1", "stack", "entity.name.function"],
  ["import ../type/queue as q", "../type/queue", "entity.name.namespace"],
  ["import std/list as l", "as", "keyword.control.import"],
  ["def f = import x", "import", "variable.other"],
  ["type Op = Push", "Op", "entity.name.type"],
  ["type P = !Int. ?Int. end", "?", "keyword.operator.protocol"],
  ["type P = ?{ A.end }", "end", "support.type"],
  ["give ? end", "?", "invalid.hole"],
  ["give ? end", "end", "variable.other"],
  ["send x self", "self", "keyword.control.communication"],
  ["resend sender", "resend", "variable.other"],
  ["send' x", "send'", "variable.other"],
  ["define x", "define", "variable.other"],
  ["x1 + 2", "x1", "variable.other"],
  ["größe Étoile", "Étoile", "entity.name.type"],
  ["λx. take x", "x", "variable.other"],
  ["λx. take x", "λ", "storage.type"],
  ["aλb", "aλb", "variable.other"],
  ["Int -{Op(a)}-> Int", "}->", "keyword.operator.arrow"],
  ["Int -{Int -{Bool}-> String}-> Int", "String", "support.type"],
  ['"a // b" // c "d', '// c "d', "comment.line.double-slash"],
  ['"\\u{1F600}"', "\\u{1F600}", "constant.character.escape"],
  ['"\\q"', "\\q", "invalid.illegal.escape"],
  ['"unfinished\ntake c', "take", "keyword.control.communication"],
  ["let buffer = 1", "buffer", "variable.other"],
  ["config new c in\nbuffer c []", "buffer", "storage.type"],
  ["config main { case x { | _ -> 1 }; thread }", "thread", "variable.other"],
  ["config new c in closed buffer c []", "closed", "storage.type"],
  ["config new closed in buffer closed []", "closed", "variable.other"],
  ["config main { choose { else -> 1 }; thread }", "thread", "variable.other"],
  ["config main { choose { else -> 1 } } || thread { 1 }", "thread", "storage.type"],
  ["choose { take (c\ndef f = as", "as", "variable.other"],
  ["config main { 1\ndef f = actor", "actor", "variable.other"],
]) {
  test(`in ${JSON.stringify(text)}, ${token} is ${scope}`, () => {
    assert.equal(tokens(text).find(([found]) => found === token)?.[1], scope);
  });
}

for (const [language, text, token, scope] of [
  ["go", "func main() {}", "func", "from.go"],
  ["go", 'x := "a // b" // c "d', '// c "d', "comment.line.double-slash.go"],
  ["erlang", "-module(stack).", "-module", "keyword.control.directive.erlang"],
  ["erlang", "loop(Items) -> receive", "loop", "entity.name.function.erlang"],
  ["erlang", "loop(Items) -> receive", "Items", "variable.other.erlang"],
  ["erlang", "loop(Items) -> receive", "receive", "keyword.control.erlang"],
  ["erlang", "{ending, 'end'}", "ending", "constant.other.symbol.erlang"],
  ["erlang", "{ending, 'end'}", "'end'", "constant.other.symbol.erlang"],
  ["erlang", '[$", $%, "50% \\" on"] % off', "% off", "comment.line.percentage.erlang"],
]) {
  test(`in the ${language} ${JSON.stringify(text)}, ${token} is ${scope}`, async () => {
    const grammar = await registry.loadGrammar(`source.metaphor-${language}`);
    assert.equal(tokens(text, grammar).find(([found]) => found === token)?.[1], scope);
  });
}

test("as, closed and after are keywords only in the head of an arm", () => {
  const marked = read("../../test/contextual.txt").toString();
  const mark = ([token, scope]) => (/^(as|closed|after)$/.test(token) && scope.startsWith("keyword") ? token.toUpperCase() : token);
  assert.equal(tokens(marked.toLowerCase()).map(mark).join(""), marked.replaceAll("\n", ""));
});

test("every word of the test programs has a scope, and none is invalid", () => {
  const folder = "../../../internal/testing/cases/testdata/";
  const names = ["run/", "concurrency/"].flatMap((kind) => readdirSync(new URL(folder + kind, import.meta.url)).map((name) => kind + name));
  assert.ok(names.length > 0);
  for (const name of names) {
    for (const [token, scope] of tokens(read(folder + name).toString(), grammars[name.split(".").at(-1)])) {
      assert.ok(!scope.startsWith("invalid") && !(scope.startsWith("source") && /\p{L}/u.test(token)), `${name}: ${token} is ${scope}`);
    }
  }
});
