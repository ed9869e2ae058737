#!/usr/bin/env node
// A language server without Metaphor's additions to the protocol. The Neovim tests use it too, so it has no dependencies.

if (process.argv.at(-1) === "lsp") {
  let input = Buffer.alloc(0);
  process.stdin.on("data", (chunk) => {
    input = Buffer.concat([input, chunk]);
    for (let header; (header = /^Content-Length: (\d+)\r\n\r\n/.exec(input.toString())); ) {
      const end = header[0].length + Number(header[1]);
      if (input.length < end) return;
      answer(JSON.parse(input.subarray(header[0].length, end).toString()));
      input = input.subarray(end);
    }
  });
}

function answer({ id, method }) {
  if (method === "exit") process.exit(0);
  if (id === undefined) return;
  const body = JSON.stringify({ jsonrpc: "2.0", id, result: method === "initialize" ? { capabilities: {} } : null });
  process.stdout.write(`Content-Length: ${body.length}\r\n\r\n${body}`);
}
