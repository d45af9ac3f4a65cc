import { expect, test, towns } from "./lab.js";

test("Stop keeps the best plan, and the search can go on", async ({ lab, page }) => {
  await lab.example("1,000 largest");
  await lab.type("DCs to open", 25);
  await expect(lab.status).toContainText("still searching");
  const value = async () => Number(await page.locator(".objective").getAttribute("data-value"));
  const rough = await value();
  await expect.poll(value).toBeLessThan(rough);
  await lab.button("Stop").click();
  await expect(lab.status).toContainText("stopped");
  const kept = await value();
  await expect(page.locator(".overlay [data-dc]")).toHaveCount(25);
  await lab.button("Search on").click();
  await expect(lab.status).toContainText("still searching");
  expect(await value()).toBeLessThanOrEqual(kept);
});

for (const [how, kill] of [
  ["crashes", () => void setTimeout(() => { throw new Error("test crash"); })],
  ["vanishes", () => void setTimeout(() => self.close())],
]) {
  test(`a worker that ${how} is reported and replaced, and nothing is lost`, async ({ lab, page }) => {
    await lab.load(towns({ kind: "p-median", p: 1 }));
    await lab.type("DCs to open", 3);
    await lab.expectPlan(["A", "C", "E"], 20);
    await Promise.allSettled(page.workers().map((worker) => worker.evaluate(kill)));
    await lab.type("DCs to open", 2);
    await expect(lab.notice).toContainText("restarted");
    await lab.expectPlan(["A", "E"], 70);
    await lab.button("Undo").click();
    await lab.expectPlan(["A", "C", "E"], 20);
    lab.errors.splice(0, Infinity, ...lab.errors.filter((error) => !error.includes("test crash")));
  });
}

test("the newest of many quick edits wins", async ({ lab, page }) => {
  await lab.ask("Cost");
  await lab.example("150 largest");
  await page.getByRole("slider", { name: "DCs to open" }).evaluate((slider) => {
    for (const p of [30, 2, 17, 9]) {
      slider.value = p;
      slider.dispatchEvent(new Event("input", { bubbles: true }));
    }
  });
  expect(await lab.open()).toHaveLength(9);
  await lab.expectOptimal();
});

test("a browser that will not start a worker is told so", async ({ lab, page }) => {
  await page.addInitScript(() => {
    window.Worker = function () {
      throw new DOMException("refused", "SecurityError");
    };
  });
  await page.reload();
  await expect(lab.status).toHaveText("The solver is not running");
  await expect(lab.notice).toContainText("will not start its worker");
  await lab.upload("towns.csv", "name,x,y\nA,0,0\n");
  await expect(lab.notice).toContainText("could not be started");
});

test("a browser without SIMD is told what it lacks", async ({ browser, site }) => {
  const page = await browser.newPage();
  await page.addInitScript(() => {
    WebAssembly.validate = () => false;
    WebAssembly.instantiate = WebAssembly.instantiateStreaming = () => Promise.reject(new WebAssembly.CompileError("SIMD"));
  });
  await page.goto(site);
  await expect(page.locator("body")).toContainText("needs WebAssembly with SIMD");
  await page.close();
});

test("a page whose wasm does not arrive says so", async ({ browser, site }) => {
  const page = await browser.newPage();
  await page.route("**/app-*.wasm", (route) => route.abort());
  await page.goto(site);
  await expect(page.locator("body")).toContainText("could not be loaded");
  await page.close();
});

/** Lets a test see each request on its way to a worker, and change it or fail its worker. */
const intercept = (page, handle) =>
  page.evaluate(`{
    const post = Worker.prototype.postMessage;
    window.requests = [];
    Worker.prototype.postMessage = function ([request]) {
      requests.push(request.task);
      if ((${handle})(request) === "die") setTimeout(() => this.dispatchEvent(new ErrorEvent("error")));
      else post.call(this, [request]);
    };
  }`);

test("a side job that dies is tried again, and the main solve is left alone", async ({ lab, page }) => {
  await lab.load(towns({ kind: "p-median", p: 2 }));
  await intercept(page, () => (window.requests.length === 1 ? "die" : "go"));
  await lab.tab("Compare");
  await expect(page.getByRole("application", { name: "Objective against p" }).locator(".dot")).toHaveCount(5);
  expect(await page.evaluate(() => window.requests)).not.toContain("Solve");
  await expect(lab.notice).toHaveCount(0);
});

test("a quick solve of regret that ends early with no plan is followed by a deep search", async ({ lab, page }) => {
  await lab.example("48 state capitals");
  await lab.ask("Scenarios", "p DCs");
  await lab.settled();
  // The quick solve's scenarios get no time, so it ends well inside the limit that the page gave it.
  await intercept(page, ({ options }) => options.time_limit.secs === 0 && (options.time_limit.nanos = 0));
  await page.getByLabel("Aim").selectOption("Minimax regret");
  await expect(page.locator(".headline h2")).toHaveText("Largest regret");
  await lab.expectOptimal();
});

/** Counts the workers that are started and terminated from now on. */
const countWorkers = (page) =>
  page.evaluate(() => {
    window.turnover = { started: 0, terminated: 0 };
    window.Worker = new Proxy(Worker, { construct: (Plain, address) => (window.turnover.started++, new Plain(...address)) });
    const { terminate } = Worker.prototype;
    Worker.prototype.terminate = function () {
      window.turnover.terminated++;
      terminate.call(this);
    };
  });

/** Starts a long search and stops it, and waits until it has found a better plan each time. */
async function searchAndStop(lab, page, counts) {
  const value = async () => Number(await page.locator(".objective").getAttribute("data-value"));
  for (const p of counts) {
    await lab.type("DCs to open", p);
    await expect(page.locator(".overlay [data-dc]")).toHaveCount(p);
    const rough = await value();
    await expect.poll(value).toBeLessThan(rough);
    await lab.button("Stop").click();
    await expect(lab.status).toContainText("stopped");
  }
}

test("a search is asked to stop, and its worker serves the next", async ({ lab, page }) => {
  // With a second core, a scout might start a worker of its own.
  await page.evaluate(() => Object.defineProperty(navigator, "hardwareConcurrency", { value: 1 }));
  await lab.example("1,000 largest");
  await searchAndStop(lab, page, [20]);
  await countWorkers(page);
  await searchAndStop(lab, page, [30, 40]);
  expect(await page.evaluate(() => window.turnover)).toEqual({ started: 0, terminated: 0 });
});

test("where a worker cannot read its stop address, searches still run and stop", async ({ lab, page }) => {
  await lab.settled();
  await intercept(page, (request) => request.stop_address && (request.stop_address += "0"));
  await countWorkers(page);
  await lab.example("1,000 largest");
  await searchAndStop(lab, page, [20, 30]);
  await expect.poll(() => page.evaluate(() => window.turnover.terminated)).toBeGreaterThan(1);
  await expect(lab.notice).toHaveCount(0);
});

test("moving a site sends that site alone", async ({ lab, page }) => {
  await lab.ask("Cost");
  await lab.example("150 largest");
  await lab.settled();
  await intercept(page, ({ problem }) => (window.sent ??= problem));
  await page.locator(".map").press("n");
  await page.locator(".map").press("Shift+ArrowRight");
  await lab.expectOptimal();
  expect(await page.evaluate(() => window.sent.Edit.sites.length)).toBe(1);
});
