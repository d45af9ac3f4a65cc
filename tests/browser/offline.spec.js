import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { test, visit } from "./host.js";
import { expect, towns } from "./lab.js";

const LESSON = JSON.parse(readFileSync("tests/fixtures/lesson-1.json", "utf8"));
const writeLesson = (host, title) => writeFileSync(host.path("lessons/mine.json"), JSON.stringify({ ...LESSON, title }));
const isCached = (lab, file) => lab.page.evaluate(async (file) => !!(await caches.match(file)), file);
const isWaiting = (lab) => lab.page.evaluate(async () => !!(await navigator.serviceWorker.getRegistration()).waiting);

/** Visits the page, and waits until it is ready to work offline. */
async function install(context, address) {
  const lab = await visit(context, address);
  await expect.poll(() => lab.page.evaluate(() => navigator.serviceWorker.controller?.scriptURL)).toBe(`${address}service-worker.js`);
  return lab;
}

async function fetchUpdate(lab) {
  await lab.page.reload();
  await expect.poll(() => isWaiting(lab)).toBe(true);
}

/** Leaves the page until the waiting version has taken over. The host's root is outside the page's scope. */
async function finishUpdate(lab, host) {
  await lab.page.route("**/elsewhere", (route) => route.fulfill({ contentType: "text/html", body: "" }));
  await lab.page.goto(new URL("/elsewhere", host.url).href);
  await expect.poll(() => lab.page.evaluate(async () => (await caches.keys()).length)).toBe(1);
}

async function expectLesson(context, host, title) {
  const lab = await visit(context, `${host.url}#lesson=mine`);
  await expect(lab.page.locator(".lesson h2")).toContainText(title);
  await lab.page.close();
}

/** A title of its own tells this problem from an autosave that the page opened on. */
async function runHighs(lab, title) {
  await lab.load(towns({ kind: "worst-failure", p: 3, limit: 1000 }, { title }));
  await lab.tab("Formulations");
  const row = lab.page.getByRole("row", { name: /^Weak/ });
  await lab.button("Run", row).click();
  await expect(row).toContainText("Proved optimal");
}

test("after one visit the page works offline, and an update never mixes versions", async ({ context, host }) => {
  const old = await install(context, host.url);
  const oldWorker = host.stem("worker");
  host.release("worker");
  const updated = await visit(context, host.url);
  await expect.poll(() => isWaiting(updated)).toBe(true);
  await old.example("1,000 largest");
  await old.load(towns({ kind: "p-median", p: 2 }));
  const workers = (lab) => [...new Set(lab.page.workers().map((worker) => worker.url().split("/").pop()).filter((name) => name.startsWith("worker")))];
  expect([workers(old), workers(updated)]).toEqual([[`${oldWorker}.js`], [`${host.stem("worker")}.js`]]);

  host.close();
  await old.page.reload();
  await old.expectPlan(["A", "E"], 70);
  await old.upload("pmed.txt", "3 2 1\n1 2 5\n2 3 7\n");
  await expect(old.page.locator("header .title")).toHaveText("pmed");
  await old.expectPlan(["Node 2"], 12);
});

for (const [how, stall] of [
  ["never answers", () => {}],
  ["stalls after the headers", (response) => response.writeHead(200, { "content-type": "text/html" }).write(" ")],
]) {
  test(`a network that ${how} gives way to the cache`, async ({ context, host }) => {
    const lab = await install(context, host.url);
    host.intercept = (_, response) => {
      stall(response);
      return true;
    };
    await lab.page.goto(`${host.url}index.html?from=mail#lesson=regret`, { timeout: 20_000 });
    await expect(lab.page.locator(".lesson h2")).toContainText("step 1");
    await expect(lab.page.locator(".land path").first()).toBeAttached();
  });
}

test("the install survives a missing file, and a later visit makes up for a failed one", async ({ context, host }) => {
  const failing = `${host.stem("io_worker")}.wasm`;
  rmSync(host.path("lessons/regret.json"));
  host.intercept = (file, response) => file === failing && !!response.writeHead(503).end();
  const lab = await install(context, host.url);
  host.intercept = () => false;
  await lab.page.reload();
  await expect.poll(() => isCached(lab, failing)).toBe(true);
  host.close();
  await lab.page.reload();
  await lab.load(towns({ kind: "p-median", p: 2 }));
  await lab.expectPlan(["A", "E"], 70);
});

test("an update that is cut short leaves the working version in place", async ({ context, host }) => {
  const lab = await install(context, host.url);
  host.release("io_worker");
  host.intercept = (file, response) => file.startsWith("io_worker-") && !!response.destroy();
  const outcome = await lab.page.evaluate(async () => {
    const { installing } = await (await navigator.serviceWorker.ready).update();
    return new Promise((resolve) => installing.addEventListener("statechange", () => resolve(installing.state)));
  });
  expect(outcome).toBe("redundant");
  host.close();
  await lab.page.reload();
  await lab.load(towns({ kind: "p-median", p: 2 }));
});

test("a lecturer's lesson is cached once used, follows its edits, and outlasts an update", async ({ context, host }) => {
  const lab = await install(context, host.url);
  for (const title of ["First draft", "Second draft"]) {
    writeLesson(host, title);
    await expectLesson(context, host, title);
  }
  host.release("worker");
  await fetchUpdate(lab);
  await finishUpdate(lab, host);
  host.close();
  await expectLesson(context, host, "Second draft");
});

test("a lesson that the lecturer withdraws leaves the cache", async ({ context, host }) => {
  const lab = await install(context, host.url);
  writeLesson(host, "Homework");
  await expectLesson(context, host, "Homework");
  await expect.poll(() => isCached(lab, "lessons/mine.json")).toBe(true);
  rmSync(host.path("lessons/mine.json"));
  await expect((await visit(context, `${host.url}#lesson=mine`)).notice).toContainText("could not be found");
  await expect.poll(() => isCached(lab, "lessons/mine.json")).toBe(false);
});

for (const changed of ["worker", "highs"]) {
  test(`HiGHS works offline after an update that changes the ${changed} files`, async ({ context, host }) => {
    const lab = await install(context, host.url);
    expect(await isCached(lab, `${host.stem("highs")}.wasm`)).toBe(false);
    await runHighs(lab, "Online");
    host.release(changed);
    await fetchUpdate(lab);
    await finishUpdate(lab, host);
    host.close();
    await runHighs(await visit(context, host.url), "Offline");
  });
}

test("a page under another's folder is not answered for by it", async ({ context, host }) => {
  host.addCourse("visited");
  host.addCourse("unvisited");
  await install(context, host.url);
  const nested = await install(context, `${host.url}visited/`);
  host.close();
  await nested.page.reload();
  await nested.settled();
  await expect(visit(context, `${host.url}unvisited/`)).rejects.toThrow("ERR_CONNECTION_REFUSED");
});
