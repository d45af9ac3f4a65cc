// A first visit on a slow line: the map comes before the solver and most of the page.
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { typeOf } from "../../scripts/static-server.js";
import { test, visit } from "./host.js";
import { expect, solve } from "./lab.js";

const MOST_BYTES = 700_000;
const isRest = (file) => file.startsWith("rest-");
const isSolver = (file) => file.startsWith("worker-");

/** Leaves these files unanswered. `held.release()` then serves them, and any later request. */
function hold(host, isHeld) {
  const held = { asked: [], served: [], waiting: [] };
  host.intercept = (file, response) => {
    if (!isHeld(file)) return !held.served.push(file);
    held.asked.push(file);
    return held.waiting.push(() => response.setHeader("content-type", typeOf(file)).end(readFileSync(host.path(file))));
  };
  held.release = () => {
    host.intercept = () => false;
    held.waiting.splice(0).forEach((answer) => answer());
  };
  return held;
}

/** Counts the requests that hold the page until they are answered. */
const watchForWaits = (context) =>
  context.addInitScript(() => {
    window.waits = 0;
    const { open } = XMLHttpRequest.prototype;
    XMLHttpRequest.prototype.open = function (...terms) {
      window.waits++;
      open.apply(this, terms);
    };
  });

test("the first solved map needs neither the solver nor the rest of the page, and its answer is right", async ({ context, host }) => {
  const held = hold(host, (file) => isRest(file) || isSolver(file));
  const lab = await visit(context, host.url, { waitForRest: false });
  await expect(lab.status).toHaveText("Proved optimal");
  await expect(lab.page.locator(".overlay [data-dc]")).toHaveCount(5);
  await expect(lab.page.locator(".land path").first()).toBeAttached();
  const shown = await lab.objective();
  const bytes = held.served.reduce((sum, file) => sum + gzipSync(readFileSync(host.path(file))).length, 0);
  expect(bytes).toBeLessThan(MOST_BYTES);
  await expect.poll(() => [held.asked.some(isRest), held.asked.some(isSolver)]).toEqual([true, true]);
  held.release();
  expect(shown / solve(await lab.problem()).objective).toBeCloseTo(1, 3);
});

test("an edit before the solver has come claims no proof, and is answered when it comes", async ({ context, host }) => {
  const held = hold(host, isSolver);
  const lab = await visit(context, host.url);
  await lab.type("DCs to open", 3);
  await expect(lab.status).toHaveText("Loading the solver…");
  await expect(lab.page.locator(".change")).toBeEmpty();
  held.release();
  expect(await lab.open()).toHaveLength(3);
  await lab.expectOptimal();
});

test("the map can be dragged before the rest has come", async ({ context, host }) => {
  await watchForWaits(context);
  hold(host, isRest);
  const lab = await visit(context, host.url, { waitForRest: false });
  const [before, from] = [await lab.objective(), await lab.site(3)];
  await lab.drag(from, { x: from.x + 90, y: from.y - 70 });
  expect(await lab.objective()).not.toBe(before);
  for (const { x, y } of [await lab.site(20), { x: from.x - 200, y: from.y }]) await lab.page.mouse.click(x, y);
  expect(await lab.page.evaluate(() => window.waits)).toBe(0);
});

test("clicks and typing before the rest has come are told to wait, and then take effect", async ({ context, host }) => {
  await watchForWaits(context);
  const held = hold(host, isRest);
  const lab = await visit(context, host.url, { waitForRest: false });
  await lab.type("DCs to open", 3);
  const tab = lab.page.getByRole("tab", { name: "Formula", exact: true });
  await tab.click();
  await tab.click();
  await expect(lab.page.getByText("Loading the rest of the page…")).toBeVisible();
  held.release();
  await expect(tab).toHaveAttribute("aria-selected", "true");
  await expect(lab.page.locator(".overlay [data-dc]")).toHaveCount(3);
  await expect(lab.page.getByText("Loading the rest of the page…")).toBeHidden();
  expect(await lab.page.evaluate(() => window.waits)).toBe(0);
});

test("a rest that cannot be had is told, the map stays, and it can be tried again", async ({ context, host }) => {
  host.intercept = (file, response) => isRest(file) && response.writeHead(503).end();
  const lab = await visit(context, host.url, { waitForRest: false });
  const from = await lab.site(3);
  await lab.drag(from, { x: from.x + 90, y: from.y - 70 });
  const [edited, tab] = [await lab.objective(), lab.page.getByRole("tab", { name: "Formula", exact: true })];
  await tab.click();
  await expect(lab.page.getByText("The rest of the page could not be loaded")).toBeVisible();
  host.intercept = () => false;
  await lab.button("Try again").click();
  await expect(tab).toHaveAttribute("aria-selected", "true");
  expect(await lab.objective()).toBe(edited);
});

test("what cannot be held back waits for the rest", async ({ context, host }) => {
  await watchForWaits(context);
  let tries = 0;
  host.intercept = (file, response) => isRest(file) && tries++ === 0 && response.writeHead(503).end();
  const lab = await visit(context, host.url, { waitForRest: false });
  await expect.poll(() => tries).toBeGreaterThan(0);
  await lab.page.evaluate(() => (location.hash = "lesson=median-center"));
  await expect(lab.page.locator(".lesson")).toBeVisible();
  expect(await lab.page.evaluate(() => window.waits)).toBe(1);
});

test("a link or saved work loads the whole page first, and gets no answer that was meant for the example", async ({ context, host }) => {
  await watchForWaits(context);
  const lab = await visit(context, `${host.url}#lesson=median-center`);
  await lab.expectOptimal();
  expect(await lab.page.evaluate(() => window.waits)).toBe(0);
  await lab.type("DCs to open", 3);
  await lab.settled();
  await lab.page.reload();
  expect(await lab.open()).toHaveLength(3);
  expect(await lab.page.evaluate(() => window.waits)).toBe(0);
});
