// Trunk's last step. Trunk does not hash a worker's file names, so a cached old worker could meet a new page.
// This names each worker after its contents, and tells the page the name. It also lightens a release's opening, and
// writes the service worker.
import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { hashOf, replaced } from "./build-files.js";

process.chdir(process.env.TRUNK_STAGING_DIR ?? "dist");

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

/** @returns {string} the tag that gives the page the address of HiGHS's worker */
function addHighs() {
  /** @param {string} path */
  const read = (path) => readFileSync(new URL(`../${path}`, import.meta.url));
  const script = `${read("node_modules/highs/build/highs.js")}\n${read("public/highs-worker.js")}`;
  const binary = read("node_modules/highs/build/highs.wasm");
  const stem = `highs-${hashOf([script, binary])}`;
  writeFileSync(`${stem}.js`, replaced(script, 'HIGHS_BINARY = "highs.wasm"', `HIGHS_BINARY = "${stem}.wasm"`));
  writeFileSync(`${stem}.wasm`, binary);
  writeFileSync("highs-LICENSE", read("node_modules/highs/LICENSE"));
  return `<meta name="highs" content="${stem}.js">`;
}

/**
 * Gives the service worker its version and its list of files.
 * @param {string} page
 * @returns {string} the tag by which it knows the page of its own version
 */
function finishServiceWorker(page) {
  const paths = readdirSync(".", { recursive: true, encoding: "utf8" }).map((path) => path.replaceAll("\\", "/"));
  const files = paths.filter((path) => statSync(path).isFile() && path !== "index.html").sort();
  const script = readFileSync(new URL("../public/service-worker.js", import.meta.url), "utf8");
  const version = hashOf([page, script, ...files.map((file) => readFileSync(file))]);
  writeFileSync("service-worker.js", replaced(script, '{ version: "", files: [] }', JSON.stringify({ version, files })));
  return `<meta name="version" content="${version}">`;
}

const readPage = () => readFileSync("index.html", "utf8");
/** @param {string[]} tags */
const addToPage = (...tags) => writeFileSync("index.html", replaced(readPage(), "<title>", `${tags.join("")}<title>`));

addToPage(finishWorker("worker"), finishWorker("io_worker"), addHighs());
if (process.env.TRUNK_PROFILE === "release") await (await import("./opening/lighten.js")).lighten();
addToPage(finishServiceWorker(readPage()));
