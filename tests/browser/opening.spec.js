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
  const lab = await visit(context, host.url);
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
  held.release();
  expect(await lab.open()).toHaveLength(3);
  await lab.expectOptimal();
});

test("the map can be dragged before the rest has come", async ({ context, host }) => {
  await watchForWaits(context);
  hold(host, isRest);
  const lab = await visit(context, host.url);
  const [before, from] = [await lab.objective(), await lab.site(3)];
  await lab.drag(from, { x: from.x + 90, y: from.y - 70 });
  expect(await lab.objective()).not.toBe(before);
  expect(await lab.page.evaluate(() => window.waits)).toBe(0);
});

test("what needs the rest fetches it, though the first try failed", async ({ context, host }) => {
  await watchForWaits(context);
  let tries = 0;
  host.intercept = (file, response) => isRest(file) && tries++ === 0 && response.writeHead(503).end();
  const lab = await visit(context, host.url);
  await expect.poll(() => tries).toBeGreaterThan(0);
  await lab.ask("Cost");
  await lab.expectOptimal();
  expect(await lab.page.evaluate(() => window.waits)).toBe(1);
});

test("a rest that cannot be had is told, and a reload finds the work", async ({ context, host }) => {
  host.intercept = (file, response) => isRest(file) && response.writeHead(503).end();
  const lab = await visit(context, host.url);
  const from = await lab.site(3);
  await lab.drag(from, { x: from.x + 90, y: from.y - 70 });
  const edited = await lab.objective();
  await lab.page.getByRole("tab", { name: "Formula", exact: true }).click();
  await expect(lab.page.getByRole("alert")).toContainText("could not be loaded");
  host.intercept = () => false;
  await lab.page.reload();
  expect((await lab.objective()) / edited).toBeCloseTo(1, 3);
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
