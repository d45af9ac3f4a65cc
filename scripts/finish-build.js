// Trunk's last step. Trunk does not hash a worker's file names, so a cached old worker could meet a new page.
// This names each worker after its contents, and tells the page the name.
import { createHash } from "node:crypto";
import { readFileSync, rmSync, writeFileSync } from "node:fs";

process.chdir(process.env.TRUNK_STAGING_DIR ?? "dist");

/** @param {(string | Buffer)[]} contents */
const hashOf = (contents) =>
  contents.reduce((hash, content) => hash.update(content), createHash("sha256")).digest("hex").slice(0, 16);

/**
 * @param {string} name
 * @returns {string} the tag that gives the page the worker's address
 */
function finishWorker(name) {
  const [script, binary] = [readFileSync(`${name}.js`, "utf8"), readFileSync(`${name}_bg.wasm`)];
  const stem = `${name}-${hashOf([script, binary])}`;
  // A rejected promise would go unnoticed; an error reaches the page.
  const start = `wasm_bindgen({ module_or_path: "${stem}.wasm" }).catch(reportError);`;
  writeFileSync(`${stem}.js`, `${script}\n${start}\n`);
  writeFileSync(`${stem}.wasm`, binary);
  rmSync(`${name}.js`);
  rmSync(`${name}_bg.wasm`);
  return `<meta name="${name}" content="${stem}.js">`;
}

const tags = ["worker"].map(finishWorker).join("");
writeFileSync("index.html", readFileSync("index.html", "utf8").replace("<title>", `${tags}<title>`));
