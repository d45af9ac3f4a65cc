// Playwright drives only its own build of Firefox, so Puppeteer drives the system's.
import puppeteer from "puppeteer-core";
import { expect, solve, test, towns } from "./lab.js";

test("the main path works in Firefox", async ({ lab, site }) => {
  await lab.load(towns({ kind: "p-median", p: 2 }));
  const link = await lab.link();
  const browser = await puppeteer.launch({ browser: "firefox", executablePath: process.env.FIREFOX, defaultViewport: { width: 1440, height: 900 } });
  try {
    const page = await browser.newPage();
    page.on("pageerror", (error) => lab.errors.push(error.message));
    const text = (selector) => page.$eval(selector, (element) => element.textContent).catch(() => "");
    const middle = (selector) => page.$eval(selector, (element) => ((box) => [box.x + box.width / 2, box.y + box.height / 2])(element.getBoundingClientRect()));
    const press = (label) => page.locator(`::-p-xpath(//*[self::button or self::summary][.="${label}"])`).click();
    await page.goto(site);
    await expect.poll(() => text(".status p")).toBe("Proved optimal");
    await page.goto(link);
    await expect.poll(() => text(".objective")).toBe("$70.00");
    // The map follows the result by a frame or two, and the drag needs its final positions.
    await page.waitForFunction(() => document.querySelectorAll(".overlay [data-site]").length === 5);
    await page.evaluate(async () => {
      for (let frame = 0; frame < 10; frame++) await new Promise(requestAnimationFrame);
    });

    const [[x, y], [end]] = [await middle('[data-site="2"]'), await middle('[data-site="3"]')];
    await page.mouse.move(x, y);
    await page.mouse.down();
    await page.mouse.move((x + end) / 2, y, { steps: 6 });
    await page.mouse.up();
    const moved = towns({ kind: "p-median", p: 2 });
    moved.sites[2].x = 70;
    const objective = async () => Number((await text(".objective")).slice(1));
    await expect.poll(objective).toBeCloseTo(solve(moved).objective, 0);
    await page.reload();
    await expect.poll(objective).toBeCloseTo(50, 0);

    await press("Formulations");
    await press("Run all");
    await expect.poll(() => text(".trials tbody tr:last-child")).toMatch(/Textbook.*Proved optimal/);
    await press("Lessons");
    await press("1. Median against center");
    await expect.poll(() => text(".lesson")).toContain("944 miles");
    await (await page.$("header input[multiple]:not(.homework-files)")).uploadFile("tests/fixtures/sites.xlsx");
    await expect.poll(() => text("dialog[open]")).toContain("Reno");
  } finally {
    await browser.close();
  }
});
