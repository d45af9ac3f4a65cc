// Drives the built page as a person would. Every test fails on a console error or a request to another host.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test as base, expect } from "@playwright/test";
import axe from "axe-core";
import { serve } from "../../scripts/static-server.js";

export { expect };

/** Runs the command line, which the page's results are compared with. */
export const cli = (args, input) => execFileSync("target/debug/sitelab", args, { input, encoding: "utf8", maxBuffer: 1e9 });
export const solve = (problem, ...args) => JSON.parse(cli(["solve", "-", "--json", ...args], JSON.stringify(problem)));

/** Five towns on a line, small enough to solve in one's head. */
export const towns = (model, more = {}) => ({
  format: 1,
  title: "Five towns",
  metric: { kind: "planar", unit: "km" },
  sites: [["A", 0, 0, 5], ["B", 10, 0, 1], ["C", 50, 0, 1], ["D", 90, 0, 1], ["E", 100, 0, 4]].map(
    ([name, x, y, demand]) => ({ name, x, y, demand, fixed_cost: 100 }),
  ),
  model,
  ...more,
});

export async function expectAccessible(page) {
  const { violations } = await page.evaluate(`${axe.source}; axe.run()`);
  const serious = violations.filter((violation) => ["serious", "critical"].includes(violation.impact));
  expect(serious.map((violation) => `${violation.id}: ${violation.nodes[0].html}`)).toEqual([]);
}

export class Lab {
  constructor(page) {
    this.page = page;
    this.result = page.getByRole("complementary", { name: "Result" });
    this.card = page.getByRole("region", { name: "Selected site" });
    this.status = page.locator(".status p");
    this.notice = page.locator("[role=alert] > .notice");
    this.drawer = page.locator(".drawer");
  }

  /** Waits until the search has ended by itself. */
  async settled() {
    await this.page.evaluate(() => new Promise(requestAnimationFrame));
    await expect(this.result).toHaveAttribute("data-activity", "Done");
  }

  async objective() {
    await this.settled();
    return Number(await this.page.locator(".objective").getAttribute("data-value"));
  }

  async open() {
    await this.settled();
    return (await this.page.locator(".facilities .link").allTextContents()).sort();
  }

  async expectPlan(open, objective) {
    expect(await this.open()).toEqual(open);
    expect(await this.objective()).toBeCloseTo(objective, 2);
  }

  /** The page's plan must be as good as the command line's, on the problem that the page exports. */
  async expectOptimal() {
    const objective = await this.objective();
    const problem = await this.problem();
    const expected = solve(problem).objective;
    expect(Math.abs(objective - expected)).toBeLessThanOrEqual(2e-4 * Math.max(1, Math.abs(expected)));
    return problem;
  }

  button(name, within = this.page) {
    return within.getByRole("button", { name, exact: true });
  }

  async menu(menu, item) {
    await this.page.locator(".menu summary", { hasText: menu }).click();
    await this.page.locator(".menu[open]").getByRole("button", { name: item }).click();
  }

  /** Opens a folded group of settings. */
  async unfold(title) {
    await this.page.locator("details.group:not([open]) > summary", { hasText: title }).click();
  }

  async example(title) {
    await this.menu("Data", title);
  }

  async upload(name, contents) {
    await this.page.locator("header input[type=file][multiple]:not(.homework-files)").setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(contents) });
  }

  /** On a first visit, clicks and keys are held back until the rest of the page has come. */
  async whole() {
    await this.page.locator("html:not(.partial) .app").waitFor();
  }

  async load(problem) {
    await this.upload("problem.json", JSON.stringify(problem));
    await expect(this.page.locator("header .title")).toHaveText(problem.title);
    await this.settled();
  }

  async download(action) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), action()]);
    return readFileSync(await download.path());
  }

  async problem() {
    return JSON.parse(await this.download(() => this.menu("Export", "Problem file")));
  }

  /** What Share gives, with these options for a class ticked. */
  async link(...options) {
    await this.button("Share").click();
    const dialog = this.page.getByRole("dialog", { name: "Share" });
    if (options.length) await dialog.getByText("For a class").click();
    for (const option of options) await dialog.getByLabel(option, { exact: true }).check();
    await this.page.evaluate(() => new Promise(requestAnimationFrame));
    const link = await dialog.getByLabel("Link").inputValue();
    await this.button("Close", dialog).click();
    return link;
  }

  async ask(question, model) {
    await this.page.getByRole("button", { name: /^Model:/ }).click();
    const models = this.page.getByRole("dialog", { name: "Choose a model" }).getByRole("group", { name: question, exact: true });
    await models.getByRole("button", { name: model }).first().click();
  }

  box(label, within = this.page) {
    return within.getByRole("textbox", { name: new RegExp(`^${label}`) });
  }

  async type(label, value, within) {
    await this.box(label, within).fill(String(value));
    await this.box(label, within).press("Enter");
  }

  async tab(name) {
    const tab = this.page.getByRole("tab", { name, exact: true });
    if ((await tab.getAttribute("aria-selected")) !== "true") await tab.click();
    await this.page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
  }

  async middleOf(selector) {
    await this.page.evaluate(() => new Promise(requestAnimationFrame));
    const { x, y, width, height } = await this.page.evaluate((s) => document.querySelector(s).getBoundingClientRect().toJSON(), selector);
    return { x: x + width / 2, y: y + height / 2 };
  }

  site(index) {
    return this.middleOf(`.overlay [data-site="${index}"]`);
  }

  dc(index) {
    return this.middleOf(`.overlay [data-dc="${index}"]`);
  }

  /** The point of the screen at planar coordinates, in the five towns. */
  async at(x, y) {
    const [origin, hundred] = [await this.site(0), await this.site(4)];
    const scale = (hundred.x - origin.x) / 100;
    return { x: origin.x + x * scale, y: origin.y - y * scale };
  }

  async click({ x, y }) {
    await this.page.mouse.click(x, y);
  }

  async drag(from, ...stops) {
    await this.page.mouse.move(from.x, from.y);
    await this.page.mouse.down();
    for (const { x, y } of stops) await this.page.mouse.move(x, y, { steps: 8 });
    await this.page.mouse.up();
  }

  async select(index) {
    await this.click(await this.site(index));
    await expect(this.card).toBeVisible();
  }
}

export const test = base.extend({
  site: [
    // eslint-disable-next-line no-empty-pattern
    async ({}, use) => {
      const server = await serve("dist");
      await use(server.url);
      server.close();
    },
    { scope: "worker" },
  ],
  errors: async ({ context, site }, use) => {
    const errors = [];
    // A search learns that it should stop by failing to read a Blob, and Chromium logs that.
    const isStop = (message) => message.location().url.startsWith("blob:") && message.text().includes("ERR_FILE_NOT_FOUND");
    context.on("console", (message) => message.type() === "error" && !isStop(message) && errors.push(message.text()));
    context.on("weberror", (error) => errors.push(error.error().message));
    context.on("request", (request) => /^http/.test(request.url()) && !request.url().startsWith(new URL(site).origin) && errors.push(request.url()));
    await use(errors);
    expect(errors).toEqual([]);
  },
  lab: async ({ page, site, errors }, use) => {
    const lab = new Lab(page);
    await page.goto(site);
    await lab.whole();
    await expect(page.locator(".objective")).toHaveAttribute("data-value", /\d/);
    await use(Object.assign(lab, { errors }));
  },
});
