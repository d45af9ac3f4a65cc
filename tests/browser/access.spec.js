import axe from "axe-core";
import { expect, test, towns } from "./lab.js";

async function expectAccessible(page) {
  await page.waitForTimeout(400);
  const { violations } = await page.evaluate(`${axe.source}; axe.run()`);
  const serious = violations.filter((violation) => ["serious", "critical"].includes(violation.impact));
  expect(serious.map((violation) => `${violation.id}: ${violation.nodes.map((node) => node.html.slice(0, 120)).slice(0, 3)}`)).toEqual([]);
}

for (const [colorScheme, width, height] of [["light", 1440, 900], ["dark", 390, 844]]) {
  test(`axe finds nothing serious, and nothing overflows, in ${colorScheme} at ${width} pixels`, async ({ lab, page }) => {
    test.slow();
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height });
    const seen = new Set();
    for (const [question, model] of [["Freedom"], ["Service", "Who calls"], ["Service", "Busy vans"], ["Failure"], ["Scenarios", "p DCs"]]) {
      await lab.ask(question, model);
      await lab.settled();
      for (const name of await page.getByRole("tab").allTextContents()) {
        if (seen.has(name)) continue;
        seen.add(name);
        await lab.tab(name);
        await expectAccessible(page);
        expect(await page.evaluate(() => document.documentElement.scrollWidth), name).toBeLessThanOrEqual(width);
      }
    }
    await lab.menu("Lessons", "Regret");
    await lab.button("Beat the solver").click();
    await expectAccessible(page);
    await lab.button("Share").click();
    await expectAccessible(page);
    await page.keyboard.press("Escape");
    await lab.upload("sites.csv", "name,lat,lon\nReno,39.5,-119.8\nBoise,43.6,-116.2");
    await expect(page.getByRole("dialog", { name: "Import" })).toBeVisible();
    await expectAccessible(page);
    await page.keyboard.press("Escape");
    for (const item of ["Set homework", "Mark homework", "Five warehouses"]) {
      await lab.menu("Homework", item);
      await expectAccessible(page);
      await page.keyboard.press("Escape");
    }
  });
}

test("the keyboard alone can play against the solver, and results are announced", async ({ lab, page }) => {
  await lab.load(towns({ kind: "p-median", p: 2 }));
  await expect(lab.result.getByRole("status")).toHaveText("Proved optimal. Transport cost $70.00, with 2 DCs open.");
  await lab.button("Beat the solver").press("Enter");
  for (const key of ["n", "Enter", "b", "Enter"]) await page.getByRole("application", { name: /^Map/ }).press(key);
  await lab.button("Reveal the optimum").press("Enter");
  await expect(page.locator(".verdict")).toContainText("You matched");
  await expect(lab.button("Try again")).toBeFocused();
});
