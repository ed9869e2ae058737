// Writes the site to dist/playground, from the two modules that `make playground-wasm` has left in this folder's dist.
import { createHash } from "node:crypto";
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";

const site = "../../dist/playground";

/**
 * @param {string} source
 * @param {string} name the script's name in the site
 * @param {Record<string, unknown>} constants the values of names that the source only declares
 */
async function bundle(source, name, constants = {}) {
  await build({
    entryPoints: [source],
    outfile: join(site, name),
    bundle: true,
    minify: true,
    target: "es2022",
    loader: { ".md": "text" },
    alias: { "go-runtime": "./dist/wasm_exec.js" },
    define: Object.fromEntries(Object.entries(constants).map(([key, value]) => [key, JSON.stringify(value)])),
    logLevel: "warning",
  });
}

rmSync(site, { recursive: true, force: true });
mkdirSync(site, { recursive: true });
cpSync("static", site, { recursive: true });
for (const module of ["server.wasm", "parser.wasm"]) {
  // Some hosts would unpack a file that ends in ".gz" on its way.
  writeFileSync(join(site, `${module}.gzip`), gzipSync(readFileSync(join("dist", module))));
}

const examples = readdirSync("../../examples")
  .filter((name) => /\.(lch|lact)$/.test(name))
  .map((name) => ({ name, text: readFileSync(join("../../examples", name), "utf8") }));
await bundle("src/main.ts", "page.js", { EXAMPLES: examples });
await bundle("src/server/worker.ts", "worker.js");
await bundle("styles/index.css", "page.css");

const files = readdirSync(site).sort();
const digest = createHash("sha256");
for (const file of files) digest.update(readFileSync(join(site, file)));
await bundle("src/offline.ts", "offline.js", { SITE_FILES: ["./", ...files], SITE_VERSION: digest.digest("hex") });
