// Makes the page in the current folder light to open: it carries its first answer, and defers most of its wasm.
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { hashOf, replaced } from "../build-files.js";
import { functionsRun, launchChromium, openingAnswer } from "./rehearsal.js";
import { split, withProbes } from "./split.js";

const TRUNKS_START = /<script type="module">.*?<\/script>/s;
const START = readFileSync(new URL("../../public/start.js", import.meta.url), "utf8");
/** wasm-bindgen's own `init` leaves no room for another import, or for a pause before the program runs. */
const MORE_BINDINGS = "export { __wbg_get_imports as importsOfApp, __wbg_load as load, __wbg_finalize_init as run };\n";
const EMPTY_MODULE = Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0);

/**
 * Writes the page and its files, which are named after their contents.
 * @param {string} page as Trunk wrote it
 * @param {{ bindings: string, first: string }} old the names in it
 * @param {{ bindings: string, first: Uint8Array, rest: Uint8Array }} contents
 * @returns {string[]} the names of the files
 */
function publish(page, old, { bindings, first, rest }) {
  const files = { bindings: `./app-${hashOf([bindings])}.js`, first: `./app-${hashOf([first])}_bg.wasm`, rest: `./rest-${hashOf([rest])}.wasm` };
  writeFileSync(files.bindings, bindings);
  writeFileSync(files.first, first);
  writeFileSync(files.rest, rest);
  const start = replaced(START, '{ bindings: "", first: "", rest: "" }', JSON.stringify(files));
  const started = replaced(page, TRUNKS_START, `<script type="module">${start}</script>`);
  writeFileSync("index.html", replaced(replaced(started, `./${old.bindings}`, files.bindings), `./${old.first}`, files.first));
  return Object.values(files);
}

/** The page stays whole without Chromium, or if it was built for an address that the rehearsal cannot have. */
export async function lighten() {
  if (!readFileSync("index.html", "utf8").includes('href="./app-')) return;
  const browser = await launchChromium();
  if (!browser) return console.error("sitelab: with Chromium on the path or in $CHROMIUM, the page would be a third as large to open");
  try {
    const named = (/** @type {RegExp} */ pattern) => readdirSync(".").filter((name) => pattern.test(name))[0];
    const answer = (await openingAnswer(browser, named(/^worker-\w+\.js$/))).replaceAll("<", "\\u003c");
    const page = replaced(readFileSync("index.html", "utf8"), "</head>", `<script type="application/json" id="opening">${answer}</script></head>`);
    const old = { bindings: named(/^app-\w+\.js$/), first: named(/^app-\w+\.wasm$/) };
    const [bindings, whole] = [readFileSync(old.bindings, "utf8") + MORE_BINDINGS, readFileSync(old.first)];
    const rehearsed = publish(page, old, { bindings, first: withProbes(whole), rest: EMPTY_MODULE });
    const ran = await functionsRun(browser);
    for (const file of [...rehearsed, ...Object.values(old)]) rmSync(file);
    publish(page, old, { bindings, ...split(whole, ran) });
  } finally {
    await browser.close();
  }
}
