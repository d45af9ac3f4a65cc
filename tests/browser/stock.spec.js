import { expect, test } from "./lab.js";

test("dear stock pools demand, and the service level is a percentage", async ({ lab, page }) => {
  await lab.example("88 largest");
  await lab.ask("Stock");
  const before = (await lab.open()).length;
  await expect(page.locator(".saving")).toContainText("Pooling saves");
  await lab.type("Service level", 99);
  await lab.type("Weight on inventory", 60);
  expect((await lab.expectOptimal()).model.z).toBeCloseTo(2.3263, 3);
  const open = await lab.open();
  expect(open.length).toBeLessThan(before);
  await lab.tab("Inventory");
  await expect(page.getByRole("group", { name: "Inventory" }).locator("tbody tr")).toHaveCount(open.length);
});

test("a growth point makes a scenario, whose probability can be normalised, and regret can be capped", async ({ lab, page }) => {
  await lab.example("48 state capitals");
  await lab.ask("Scenarios", "p DCs");
  await lab.button("Add a growth point").click();
  await lab.drag(await lab.site(12), await lab.site(20));
  await expect(page.locator(".scenario")).toContainText("5 of 5");
  const open = await lab.open();
  await lab.button("Next").click();
  expect(await lab.open()).toEqual(open);
  await lab.tab("Scenarios");
  await lab.type("Probability", 0.6);
  await lab.button("Normalise the others").click();
  const chances = (await lab.expectOptimal()).scenarios.map((scenario) => scenario.probability);
  [0.6, 0.1, 0.1, 0.1, 0.1].forEach((chance, index) => expect(chances[index]).toBeCloseTo(chance));
  await expect(page.getByRole("group", { name: "Regrets" })).toContainText("%");

  await page.getByLabel("Aim").selectOption("Minimax regret");
  const least = await lab.objective();
  await lab.expectOptimal();
  await page.getByLabel("Aim").selectOption("Cap regret (p-robust)");
  await lab.type("Most regret in any scenario", (90 * least).toFixed(2));
  await expect(lab.status).toHaveText("Proved impossible");
});
