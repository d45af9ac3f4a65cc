import { cpSync, mkdtempSync, readFileSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { serve } from "../../scripts/static-server.js";
import { Lab, expect, test, towns } from "./lab.js";

async function visit(context, address) {
  const lab = new Lab(await context.newPage());
  await lab.page.goto(address);
  return lab;
}
const savedCount = (page) => page.evaluate(() => localStorage.length);
const controlled = (page) => page.waitForFunction(() => navigator.serviceWorker.controller);

test("a link shows the class what the lecturer saw", async ({ lab, page, browser }) => {
  await lab.ask("Cost");
  await lab.example("1,000 largest");
  await lab.type("DCs to open", 3);
  await lab.settled();
  await lab.result.getByRole("button", { name: /^Fail / }).first().click();
  await page.locator(".facilities .link").last().click();
  await lab.type("Fixed cost", 7, lab.card);
  await lab.button("Zoom in").click();
  await lab.tab("Sites");
  const link = await lab.link();
  expect(link.length).toBeLessThan(1000);
  const student = await visit(await browser.newContext({ viewport: page.viewportSize() }), link);
  await student.expectPlan(await lab.open(), await lab.objective());
  expect(await student.problem()).toEqual(await lab.problem());
  await expect(student.box("Fixed cost", student.card)).toHaveValue("7");
  await expect(student.page.locator(".rerouted").first()).toBeAttached();
  expect(Math.abs((await student.site(0)).x - (await lab.site(0)).x)).toBeLessThan(2);
  await student.page.context().close();
});

test("where a link would be too long, the file is offered", async ({ lab, page }) => {
  const sites = Array.from({ length: 500 }, (_, i) => ({ name: `S${i}`, x: Math.sin(i), y: Math.cos(i * i) }));
  await lab.load(towns({ kind: "p-median", p: 1 }, { sites }));
  await lab.button("Share").click();
  await expect(page.getByRole("dialog")).toContainText("Send the problem file instead");
  expect(JSON.parse(await lab.download(() => lab.button("Download the problem file").click())).sites).toHaveLength(500);
});

test("work survives a reload, a link and a damaged link", async ({ lab, page, site }) => {
  await lab.load(towns({ kind: "p-median", p: 1 }));
  const link = await lab.link();
  await lab.type("DCs to open", 2);
  await page.reload();
  await lab.expectPlan(["A", "E"], 70);
  await page.goto(link.slice(0, -30));
  await expect(lab.notice).toContainText("This link is damaged");
  await page.reload();
  await expect(lab.notice).toContainText("This link is damaged");
  await lab.expectPlan(["A", "E"], 70);
  await page.goto(link);
  await expect(lab.box("DCs to open")).toHaveValue("1");
  await lab.type("DCs to open", 3);
  await expect(page).toHaveURL(site);
  await page.reload();
  await lab.expectPlan(["A", "C", "E"], 20);
  await lab.menu("Data", "Saved work");
  await expect(page.locator(".saved")).toHaveCount(2);
  await lab.button("Open", page.locator(".saved").last()).click();
  await lab.expectPlan(["A", "E"], 70);
});

test("a second tab starts from the work, and neither overwrites the other", async ({ lab, page, context, site }) => {
  await lab.load(towns({ kind: "p-median", p: 2 }));
  await expect.poll(() => savedCount(page)).toBe(1);
  const second = await visit(context, site);
  await second.expectPlan(["A", "E"], 70);
  await second.type("DCs to open", 3);
  await lab.type("DCs to open", 5);
  await Promise.all([page.reload(), second.page.reload()]);
  await second.expectPlan(["A", "C", "E"], 20);
  expect([await lab.objective(), await savedCount(page)]).toEqual([0, 2]);
});

test("an autosave of version 1 opens", async ({ lab, page, context, site }) => {
  const stored = `1700000000000\n48 state capitals and Washington: p-median, 48 sites\n${readFileSync("tests/fixtures/link-1.txt", "utf8").trim()}`;
  await page.evaluate((stored) => localStorage.setItem("sitelab:work:1", stored), stored);
  expect(await (await visit(context, site)).open()).toContain("Sacramento, CA");
  await lab.upload("next.json", JSON.stringify({ format: 2, novelty: true }));
  await expect(lab.notice).toContainText("from a newer Sitelab");
});

for (const [how, spoil] of [
  ["is full", () => { for (let size = 1 << 22, key = 0; size; ) try { localStorage.setItem(key++, "x".repeat(size)); } catch { size >>= 1; } }],
  ["blocks storage", () => Object.defineProperty(window, "localStorage", { get() { throw new DOMException("", "SecurityError"); } })],
]) {
  test(`a browser that ${how} is reported`, async ({ lab, page }) => {
    await page.addInitScript(spoil);
    await page.reload();
    await lab.type("DCs to open", 2);
    await expect(lab.notice).toContainText(how);
    await expect(page.locator("header")).toContainText("Not saved");
  });
}

test("after one visit the page works offline, and an update never mixes versions", async ({ context }) => {
  const folder = mkdtempSync(join(tmpdir(), "sitelab-"));
  cpSync("dist", folder, { recursive: true });
  const server = await serve(folder);
  const old = await visit(context, server.url);
  await controlled(old.page);

  // The next release has another worker, and the host forgets the old one.
  const [stem] = readdirSync(folder).find((name) => /^worker-.*js$/.test(name)).split(".");
  const version = readFileSync(join(folder, "index.html"), "utf8").match(/name="version" content="(\w+)"/)[1];
  for (const name of ["index.html", "service-worker.js", `${stem}.js`]) {
    writeFileSync(join(folder, name), readFileSync(join(folder, name), "utf8").replaceAll(stem, `${stem}2`).replaceAll(version, "next"));
  }
  for (const type of ["js", "wasm"]) renameSync(join(folder, `${stem}.${type}`), join(folder, `${stem}2.${type}`));
  const updated = await visit(context, server.url);
  await updated.page.waitForFunction(async () => (await caches.keys()).length === 2);
  await expect.poll(() => updated.page.evaluate(async () => !!(await navigator.serviceWorker.getRegistration()).waiting)).toBe(true);
  await old.example("1,000 largest");
  await old.load(towns({ kind: "p-median", p: 2 }));
  const workers = (lab) => [...new Set(lab.page.workers().map((worker) => worker.url().split("/").pop()).filter((name) => name.startsWith("worker")))];
  expect([workers(old), workers(updated)]).toEqual([[`${stem}.js`], [`${stem}2.js`]]);

  server.close();
  rmSync(folder, { recursive: true });
  await old.page.reload();
  await old.expectPlan(["A", "E"], 70);
  await old.upload("pmed.txt", "3 2 1\n1 2 5\n2 3 7\n");
  await expect(old.page.locator("header .title")).toHaveText("pmed");
  await old.expectPlan(["Node 2"], 12);
});

test("a lecturer's link hides, locks and enlarges, also in a frame", async ({ lab, page, context, site }) => {
  await lab.load(towns({ kind: "p-median", p: 2 }));
  const frame = await lab.link("Model picker", "Sites", "Large type", "In a frame of my page");
  await context.route(`${site}course.html`, (route) => route.fulfill({ contentType: "text/html", body: `<link rel="icon" href="data:,">${frame}` }));
  await page.goto(`${site}course.html`);
  const framed = page.frameLocator("iframe");
  await expect(framed.locator(".objective")).toHaveAttribute("data-value", "70");
  await expect(framed.locator(".questions")).toBeHidden();
  await expect(framed.getByRole("button", { name: "Share" })).toBeHidden();
  await expect(framed.locator("html")).toHaveCSS("font-size", "18px");
  await framed.getByRole("button", { name: "Pin A" }).click();
  await expect(framed.locator(".notice:visible")).toContainText("locked by the link");
  await framed.getByRole("slider", { name: "DCs to open" }).press("ArrowRight");
  await expect(framed.locator(".objective")).toHaveAttribute("data-value", "20");
});
