import { readFileSync } from "node:fs";
import { test, visit } from "./host.js";
import { expect, towns } from "./lab.js";

const savedCount = (page) => page.evaluate(() => localStorage.length);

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

test("two courses on one host keep their work apart, and index.html is the same page", async ({ context, host }) => {
  host.addCourse("other");
  const lab = await visit(context, host.url);
  await lab.load(towns({ kind: "p-median", p: 2 }));
  await lab.page.goto(`${host.url}other/`);
  await expect(lab.page.locator("header .title")).toHaveText("49 state centres");
  await lab.load(towns({ kind: "p-median", p: 3 }, { title: "Other towns" }));
  await lab.page.goto(`${host.url}index.html`);
  await lab.expectPlan(["A", "E"], 70);
  const second = await visit(context, `${host.url}index.html?from=mail`);
  await second.expectPlan(["A", "E"], 70);
  await second.menu("Data", "Saved work");
  await expect(second.page.locator(".saved")).toHaveText([/^Five towns/]);
});

test("work and tab state under keys without a path open whole, and no course overwrites them", async ({ context, host }) => {
  host.addCourse("other");
  const snapshot = readFileSync("tests/fixtures/link-1.txt", "utf8").trim();
  const stored = `${Date.now() + 1e9}\nCapitals\n${snapshot}`;
  const lab = await visit(context, host.url);
  await lab.load(towns({ kind: "p-median", p: 2 }));
  await lab.page.evaluate(([stored, snapshot]) => {
    localStorage.setItem("sitelab:work:1", stored);
    sessionStorage.setItem("sitelab:tab", `sitelab:work:1\n${snapshot}`);
  }, [stored, snapshot]);
  await lab.page.reload();
  await lab.expectPlan(["A", "E"], 70);
  await lab.page.evaluate(() => dispatchEvent(new Event("pageshow")));
  await (await visit(context, host.url)).expectPlan(["A", "E"], 70);

  // With the autosave out of the way, only the tab's state can bring the capitals.
  await lab.page.evaluate(() => localStorage.removeItem("sitelab:work:1"));
  await lab.page.goto(`${host.url}other/`);
  expect(await lab.open()).toContain("Sacramento, CA");
  await expect(lab.page.getByRole("tab", { name: "Sites", exact: true })).toHaveAttribute("aria-selected", "true");
  await lab.page.evaluate((stored) => localStorage.setItem("sitelab:work:1", stored), stored);
  await lab.type("DCs to open", 7);
  await lab.page.goto(host.url);
  expect(await lab.page.evaluate(() => localStorage.getItem("sitelab:work:1"))).toBe(stored);
  await lab.menu("Data", "Saved work");
  await expect(lab.page.locator(".saved")).toHaveText([/^Five towns/, /^Capitals/]);
  await lab.button("Open", lab.page.locator(".saved").last()).click();
  expect(await lab.open()).toContain("Sacramento, CA");
});

for (const [isGranted, promise] of [[true, "has agreed to keep"], [false, "has not agreed to keep"]]) {
  test(`the first save asks for lasting storage, and the browser ${promise} it`, async ({ lab, page }) => {
    await page.addInitScript((isGranted) => {
      window.requests = 0;
      navigator.storage.persist = async () => ++window.requests > 0 && isGranted;
      navigator.storage.persisted = async () => window.requests > 0 && isGranted;
    }, isGranted);
    await page.reload();
    await lab.settled();
    expect(await page.evaluate(() => window.requests)).toBe(0);
    for (const count of [1, 2]) {
      await lab.load(towns({ kind: "p-median", p: 2 }, { title: `Towns ${count}` }));
      await expect.poll(() => savedCount(page)).toBe(count);
    }
    expect(await page.evaluate(() => window.requests)).toBe(1);
    await lab.menu("Data", "Saved work");
    await expect(page.getByRole("dialog")).toContainText(promise);
    await expect(page.getByRole("dialog")).toContainText(/Safari.*seven days without a visit/);
  });
}

test("work is saved where the browser cannot be asked to keep it", async ({ lab, page }) => {
  await page.addInitScript(() => delete Navigator.prototype.storage);
  await page.reload();
  await lab.load(towns({ kind: "p-median", p: 2 }));
  await expect.poll(() => savedCount(page)).toBe(1);
  await lab.menu("Data", "Saved work");
  await expect(page.getByRole("dialog")).toContainText("has not agreed to keep");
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
