// Long work is shared between two workers, and comes out as it would from one.
import { cli, expect, solve, test, towns } from "./lab.js";

/** Tells the page how many cores it has, and records each request to a solver. */
const withCores = (page, cores) =>
  page.evaluate((cores) => {
    Object.defineProperty(navigator, "hardwareConcurrency", { value: cores });
    const post = Worker.prototype.postMessage;
    window.requests = [];
    Worker.prototype.postMessage = function (message) {
      window.requests.push({ task: message[0].task, method: message[0].options?.method });
      post.call(this, message);
    };
  }, cores);

const requestsFor = (page, name) => page.evaluate((name) => window.requests.filter(({ task }) => task?.[name] !== undefined).length, name);

for (const cores of [1, 2]) {
  test(`on ${cores} of the cores, the curve against p has each optimum`, async ({ lab, page }) => {
    await lab.load(towns({ kind: "p-median", p: 2 }));
    await withCores(page, cores);
    await lab.tab("Compare");
    const dots = page.getByRole("application", { name: "Objective against p" }).locator(".dot");
    await expect(dots).toHaveCount(5);
    const points = await dots.evaluateAll((dots) => dots.map(({ dataset }) => [Number(dataset.x), Number(dataset.y)]));
    expect(points.sort()).toEqual([1, 2, 3, 4, 5].map((p) => [p, solve(towns({ kind: "p-median", p })).objective]));
    expect(await requestsFor(page, "Sweep")).toBe(cores);
  });

  test(`on ${cores} of the cores, the trade-off is the command line's`, async ({ lab, page }) => {
    const problem = JSON.parse(cli(["convert", "example:capitals", "--model", "worst-failure", "--p", "5"]));
    await lab.load(problem);
    await withCores(page, cores);
    await lab.tab("Trade-off");
    await expect(page.locator(".progress")).toContainText("the whole curve");
    const saved = String(await lab.download(() => lab.button("Save as CSV").click()));
    const costs = (table) => table.trim().split("\n").slice(1).map((line) => Math.round(Number(line.split(",")[0])));
    const expected = costs(cli(["tradeoff", "-"], JSON.stringify(problem)));
    expect(expected.length).toBeGreaterThan(4);
    expect(costs(saved)).toEqual(expected);
    expect(await requestsFor(page, "TradeoffFrom")).toBe(cores - 1);
  });
}

test("a long search gets a scout, whose plans are true and stop with it", async ({ lab, page }) => {
  await lab.load(JSON.parse(cli(["convert", "example:capitals", "--model", "expected-failure", "--p", "5"])));
  await withCores(page, 2);
  await lab.example("1,000 largest");
  await lab.type("DCs to open", 60);
  await page.waitForFunction(() => window.requests.some(({ method }) => method === "vns"));
  await expect(lab.status).toContainText("still searching");
  await lab.button("Stop").click();
  await expect(lab.status).toContainText("stopped");
  const state = () => page.evaluate(() => [document.querySelector(".objective").dataset.value, window.requests.length]);
  const stopped = await state();
  await page.waitForTimeout(2000);
  expect(await state()).toEqual(stopped);
  await expect(page.locator(".overlay [data-dc]")).toHaveCount(60);
});
