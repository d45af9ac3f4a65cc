// A first visit to the built page in Chromium, to learn what its opening needs.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "@playwright/test";
import { serve } from "../static-server.js";

/** @typedef {import("@playwright/test").Browser} Browser */
/** @typedef {import("@playwright/test").Page} Page */

const BROWSERS = ["chromium", "chromium-browser", "google-chrome"];
/** @type {import("@playwright/test").BrowserContextOptions[]} */
const SCREENS = [
  { viewport: { width: 1440, height: 900 } },
  { viewport: { width: 390, height: 844 }, colorScheme: "dark", hasTouch: true, deviceScaleFactor: 2 },
];
/** A build may share its cores with others. */
const PATIENCE_MS = 120_000;

/** @returns {Promise<Browser | undefined>} nothing, if this machine has no Chromium that will start */
export async function launchChromium() {
  const onPath = (process.env.PATH ?? "").split(delimiter).flatMap((folder) => BROWSERS.map((name) => join(folder, name)));
  const executablePath = process.env.CHROMIUM || onPath.find(existsSync);
  return executablePath ? chromium.launch({ executablePath }).catch(() => undefined) : undefined;
}

/**
 * Serves the current folder to one new visitor.
 * @template Found
 * @param {Browser} browser
 * @param {import("@playwright/test").BrowserContextOptions} screen
 * @param {(page: Page, url: string) => Promise<Found>} act
 * @returns {Promise<Found>}
 */
async function visit(browser, screen, act) {
  // The real service worker is written afterwards.
  const server = await serve(".", (file, response) => file === "service-worker.js" && Boolean(response.setHeader("content-type", "text/javascript").end()));
  const page = await browser.newPage(screen);
  page.setDefaultTimeout(PATIENCE_MS);
  try {
    return await act(page, server.url);
  } finally {
    await page.context().close();
    server.close();
  }
}

/**
 * Overhears the page's first request, and has a worker of its own prove it. The page's workers also solve comparisons,
 * in no fixed order.
 * @param {Browser} browser
 * @param {string} script the solver's worker
 * @returns {Promise<string>} the problem and its proved outcome, as JSON
 */
export const openingAnswer = (browser, script) => visit(browser, SCREENS[0], async (page, url) => {
  await page.addInitScript((script) => {
    const post = Worker.prototype.postMessage;
    const asJson = (/** @type {unknown} */ value) => JSON.stringify(value, (_, it) => (it instanceof Map ? Object.fromEntries(it) : it));
    Worker.prototype.postMessage = ([request]) => {
      Worker.prototype.postMessage = () => {};
      const worker = new Worker(script);
      worker.onmessage = ({ data }) => {
        const options = { ...JSON.parse(asJson(request.options)), time_limit: null };
        if (data === "Ready") post.call(worker, [{ ...request, options }]);
        if (data.Solved?.get("status") === "optimal") Reflect.set(self, "answer", asJson({ problem: request.problem.Whole, outcome: data.Solved }));
      };
    };
  }, script);
  await page.goto(url);
  return String(await (await page.waitForFunction("self.answer")).jsonValue());
});

/**
 * What a visitor can do before the rest of the page has come, since `start.js` holds other clicks and keys back.
 * @param {Page} page
 */
async function lookAround(page) {
  const settled = async () => {
    await page.evaluate(() => new Promise(requestAnimationFrame));
    await page.locator("[data-activity=Done], [data-activity=Stopped]").waitFor();
  };
  await settled();
  await page.locator("html:not(.partial)").waitFor();
  await page.locator(".contrast", { hasText: /\w/ }).waitFor({ state: "attached" });
  /** @type {(target: string, across: number, distance: number) => Promise<void>} */
  const drag = async (target, across, distance) => {
    const box = await page.evaluate((target) => document.querySelector(target)?.getBoundingClientRect().toJSON(), target);
    if (!box) return;
    const [x, y] = [box.x + across * box.width, box.y + box.height / 2];
    await page.mouse.move(x, y, { steps: 8 });
    await page.mouse.down();
    if (distance) await page.mouse.move(x + distance, y + distance, { steps: 4 });
    await page.mouse.up();
    await settled();
  };
  for (const distance of [30, 0]) {
    for (const target of ['[data-site="3"]', ".overlay [data-dc]", ".handle"]) await drag(target, 0.5, distance);
    await drag(".map", 0.02, distance);
  }
  await page.mouse.wheel(0, -100);
  await page.locator(".facilities .link").first().hover();
  await page.getByRole("slider").first().press("ArrowLeft");
  await page.setViewportSize({ width: 1280, height: 720 });
  await settled();
  await page.waitForFunction("Object.keys(localStorage).some((key) => key.includes(':work:'))");
  await page.evaluate("navigator.serviceWorker.ready.then(() => dispatchEvent(new Event('pagehide')))");
}

/**
 * @param {Browser} browser
 * @returns {Promise<Set<number>>} the indices that the page's probes gave
 */
export async function functionsRun(browser) {
  /** @type {number[]} */
  const indices = [];
  for (const screen of SCREENS) {
    await visit(browser, screen, async (page, url) => {
      await page.addInitScript("self.marks = []; self.ran = (index) => (marks[index] = true)");
      await page.goto(url);
      await lookAround(page);
      indices.push(.../** @type {number[]} */ (await page.evaluate("Object.keys(marks).map(Number)")));
    });
  }
  return new Set(indices);
}
