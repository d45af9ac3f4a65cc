// Measures the page itself in Chromium: download, edits, drags, Stop, large data, memory and marking.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { serve, typeOf } from "../scripts/static-server.js";
import { figure, launch, percentile } from "./common.js";

/** @typedef {import("@playwright/test").Page} Page */

/** Pauses between edits in ms, with how many edits to time. All but the first let a deep search begin, for the next edit to stop. */
const PACES = [[60, 40], [150, 30], [300, 20], [1000, 10]];
/** The problems on which time and memory are watched, unless $ONLY names others. */
const LARGE = /(p-median|fixed-charge|network|greenfield)-20000?\.|(p-center|failure|pooling)-5000/;
/** 4 Mbit/s. */
const KILOBYTES_A_SECOND = 500;
const BYTES_AT_A_TIME = 16_000;
const scratch = mkdtempSync(join(tmpdir(), "sitelab-bench-"));
/** @param {string[]} sites how many, or else the built-in data */
const writeCases = (...sites) => execFileSync(process.env.NATIVE ?? "", ["cases", scratch, ...sites]);
writeCases();
const { browser, url, close } = await launch();
const context = await browser.newContext({ viewport: { width: 1440, height: 900 }, serviceWorkers: "block" });

/** @param {number[]} times */
const spread = (times) => `median ${figure(percentile(times, 0.5))} ms, 95th percentile ${figure(percentile(times, 0.95))} ms`;

/** @param {string} [name] a case, or else the page as it opens */
async function open(name) {
  const page = await context.newPage();
  await page.addInitScript(() => localStorage.clear());
  await page.goto(url);
  await page.locator(".objective[data-value]").waitFor();
  if (!name) return page;
  await page.locator("header input[multiple]:not(.homework-files)").setInputFiles(join(scratch, name));
  await page.locator("header .title", { hasText: /ities/ }).waitFor();
  await page.locator(".objective[data-value]").waitFor();
  return page;
}

/**
 * Nudges a site by the keyboard. Each time is from the key to the frame that shows the new plan.
 * @param {Page} page
 * @param {number} count
 * @param {number} pause
 * @param {number} [perSite] how many nudges before the next site is selected
 */
const edit = (page, count, pause, perSite = 2) => page.evaluate(async ([count, pause, perSite]) => {
  const [map, times] = [/** @type {Element} */ (document.querySelector(".map")), /** @type {number[]} */ ([])];
  const press = (/** @type {string} */ key) => ["keydown", "keyup"].forEach((type) => map.dispatchEvent(new KeyboardEvent(type, { key, shiftKey: true, bubbles: true })));
  for (let index = 0; index < count; index++) {
    if (index % perSite === 0) press("n");
    await new Promise((done) => setTimeout(done, pause));
    const began = performance.now();
    const answered = new Promise((done) => new MutationObserver((_, observer) => map.matches(".waiting") || done(observer.disconnect())).observe(map, { attributeFilter: ["class"] }));
    press(index % 2 ? "ArrowLeft" : "ArrowRight");
    await answered;
    await new Promise(requestAnimationFrame);
    times.push(performance.now() - began);
  }
  return times;
}, [count, pause, perSite]);

/**
 * Holds the mouse down, and moves it once a frame for three seconds.
 * @param {Page} page
 * @param {string} selector what to take hold of
 * @returns {Promise<string>} frames a second
 */
async function drag(page, selector) {
  const box = await page.evaluate((selector) => document.querySelector(selector)?.getBoundingClientRect().toJSON(), selector);
  const [x, y] = selector === ".map" ? [box.x + 9, box.y + 9] : [box.x + box.width / 2, box.y + box.height / 2];
  await page.mouse.move(x, y);
  await page.mouse.down();
  const frames = await page.evaluate(async ([x, y]) => {
    let frames = 0;
    for (const began = performance.now(); performance.now() - began < 3000; frames++) {
      const at = { clientX: x + 60 * Math.sin(frames / 15), clientY: y + 40 - 40 * Math.cos(frames / 15), pointerId: 1, isPrimary: true };
      document.querySelector(".map")?.dispatchEvent(new PointerEvent("pointermove", { ...at, bubbles: true }));
      await new Promise(requestAnimationFrame);
    }
    return frames;
  }, [x, y]);
  await page.mouse.up();
  return `${figure(frames / 3)} frames a second`;
}

/** The private memory of all the browser's tabs, which needs Linux. */
async function tabMegabytes() {
  const { processInfo } = await (await browser.newBrowserCDPSession()).send("SystemInfo.getProcessInfo");
  const resident = (/** @type {number} */ id) => Number(/RssAnon:\s*(\d+)/.exec(readFileSync(`/proc/${id}/status`, "utf8"))?.[1]) / 1e3;
  return Math.max(...processInfo.filter(({ type }) => type === "renderer").map(({ id }) => resident(id)));
}

/** A first visit on a slow line, which all its files share, gzipped. */
async function download() {
  /** @type {[string, number][]} */
  const arrived = [];
  let line = Promise.resolve();
  const host = await serve("dist", (file, response) => {
    const body = gzipSync(readFileSync(join("dist", file)));
    response.writeHead(200, { "content-type": typeOf(file), "content-encoding": "gzip", "cache-control": "max-age=600" });
    const sendFrom = async (/** @type {number} */ start) => {
      const part = body.subarray(start, start + BYTES_AT_A_TIME);
      await (line = line.then(() => new Promise((sent) => setTimeout(sent, part.length / KILOBYTES_A_SECOND))));
      response.write(part);
      if (start + part.length < body.length) return sendFrom(start + part.length);
      arrived.push([file, body.length / 1e3]);
      response.end();
    };
    sendFrom(0);
    return true;
  });
  const [page, began] = [await browser.newPage({ viewport: { width: 1440, height: 900 }, serviceWorkers: "block" }), performance.now()];
  /** @param {string} moment */
  const report = (moment) => {
    const largest = arrived.filter(([, size]) => size > 20).map(([file, size]) => `${file.replace(/-\w+/, "")} ${figure(size)}`);
    const total = Math.round(arrived.reduce((sum, [, size]) => sum + size, 0));
    console.log(`${moment}: ${total} kB gzipped (${largest.join(", ")}), ${figure((performance.now() - began) / 1e3)} s`);
  };
  await page.goto(host.url);
  await page.waitForFunction("document.querySelector('.overlay [data-dc]') && document.querySelector('.land path')");
  report("Before the first solved map");
  await edit(page, 1, 0);
  report("Before the answer to an edit made at once");
  await page.context().close();
  host.close();
}

async function edits() {
  for (const name of readdirSync(scratch).filter((name) => /-15\d\.json$/.test(name) && name.match(process.env.ONLY ?? ""))) {
    const page = await open(name);
    await edit(page, 6, 60);
    console.log(`${name.slice(0, -5)}, dragging: ${await drag(page, '[data-site="3"]')}`);
    for (const [pause, count] of PACES) console.log(`  Edit to new plan, ${pause} ms after the last: ${spread(await edit(page, count, pause))}`);
    await page.close();
  }
}

async function freedom() {
  const page = await open();
  const value = async () => Number(await page.locator(".objective").getAttribute("data-value"));
  await edit(page, 6, 60);
  const [times, errors] = /** @type {number[][]} */ ([[], []]);
  for (let step = 0; step < 20; step++) {
    times.push(...(await edit(page, 1, 60)));
    const first = await value();
    await page.locator("[data-activity=Done], [data-activity=Stopped]").waitFor({ timeout: 60_000 });
    errors.push(100 * (first / (await value()) - 1));
  }
  console.log(`49 states with neighbourhoods: ${spread(times)}; that plan is at most ${figure(Math.max(...errors))}% above the final one`);
  await page.close();
}

async function large() {
  for (const sites of ["1000", "2000", "5000", "20000"]) writeCases(sites);
  let page = await open("ordered-median-1000.json");
  await page.getByRole("button", { name: "Stop" }).waitFor();
  const stop = await page.getByRole("button", { name: "Stop" }).evaluate(async (button) => {
    const began = performance.now();
    /** @type {HTMLElement} */ (button).click();
    do await new Promise(requestAnimationFrame);
    while (!document.querySelector("[data-activity=Stopped]"));
    return performance.now() - began;
  });
  console.log(`1,000 sites: Stop takes ${figure(stop)} ms; panning: ${await drag(page, ".map")}`);
  for (const name of readdirSync(scratch).filter((name) => name.match(process.env.ONLY ?? LARGE) && /-\d{4,}\./.test(name))) {
    await page.close();
    const began = performance.now();
    page = await open(name);
    const first = (performance.now() - began) / 1e3;
    const longestFrame = page.evaluate(async () => {
      let longest = 0;
      for (let last = performance.now(), end = last + 12_000; last < end; last = performance.now()) {
        await new Promise(requestAnimationFrame);
        longest = Math.max(longest, performance.now() - last);
      }
      return longest;
    });
    const samples = [];
    for (let sample = 0; sample < 24; sample++) samples.push(await page.waitForTimeout(500).then(tabMegabytes));
    console.log(`${name.slice(0, -5)}: first plan ${figure(first)} s after opening the page, peak ${figure(Math.max(...samples))} MB in the tab, longest frame ${figure(await longestFrame)} ms while searching`);
  }
  await page.close();
}

async function leaks() {
  await leak(250, "one site");
  await leak(2, "a new site every second edit");
}

/**
 * @param {number} perSite
 * @param {string} label
 */
async function leak(perSite, label) {
  const page = await open("p-median-150.json");
  const session = await context.newCDPSession(page);
  const samples = [];
  for (let round = 0; round < 5; round++) {
    await edit(page, 250, 0, perSite);
    await session.send("HeapProfiler.collectGarbage");
    const wasm = Number(await page.evaluate("import(document.querySelector('[rel=modulepreload]').href).then((app) => app.initSync().memory.buffer.byteLength)"));
    samples.push(`${figure(wasm / 1e6)} + ${figure((await session.send("Runtime.getHeapUsage")).usedSize / 1e6)}`);
  }
  console.log(`MB of the page's wasm + JavaScript after each 250 edits, ${label}: ${samples.join(", ")}`);
  await page.close();
}

/** A hundred students hand in each ready assignment, and their links are pasted at once. */
async function marking() {
  for (const name of readdirSync("dist/assignments")) {
    const page = await open();
    const button = (/** @type {string} */ name) => page.getByRole("button", { name, exact: true });
    await page.goto(`${url}#assignment=${name.replace(".json", "")}`);
    const links = [];
    for (let student = 0; student < 100; student++) {
      if (student > 0) await button("Change ID").dispatchEvent("click");
      await page.getByLabel("Your name or ID").fill(`s${student}`);
      await page.getByLabel("Your name or ID").press("Enter");
      for (const key of student === 0 ? Array(5).fill(["n", "Enter"]).flat() : []) await page.locator(".map").press(key);
      await button("Hand in…").dispatchEvent("click");
      links.push(await page.getByRole("dialog").getByLabel("Link").inputValue());
      await page.keyboard.press("Escape");
    }
    await button("Leave").click();
    await page.locator("[data-activity=Done]").waitFor();
    await page.locator(".menu summary", { hasText: "Homework" }).click();
    await button("Mark homework…").click();
    await page.getByLabel("Paste the students").fill(links.join("\n"));
    const began = performance.now();
    await button("Add").click();
    await page.getByText("100 submissions marked.").waitFor({ timeout: 300_000 });
    console.log(`Marking 100 submissions, ${name}: ${figure((performance.now() - began) / 1e3)} s`);
    await page.close();
  }
}

for (const [name, measure] of Object.entries({ download, edits, freedom, large, leaks, marking })) {
  if (process.argv.length === 2 || process.argv.includes(name)) await measure();
}
rmSync(scratch, { recursive: true });
await close();
