import { expect, expectAccessible, test, towns } from "./lab.js";

const failing = (more = {}) => towns({ kind: "expected-failure", p: 2, alpha: 0, failure_probability: 0, penalty: 200, ...more });

test("a lasso makes a hazard, and the plan answers its chance", async ({ lab, page }) => {
  await lab.load(failing());
  await lab.expectPlan(["A", "E"], 70);
  await lab.button("Lasso a hazard").click();
  await lab.drag(await lab.at(-3, -5), await lab.at(5, -5), await lab.at(5, 5), await lab.at(-3, 5));
  await lab.type("Chance that it strikes", 0.5);
  await lab.expectPlan(["B", "E"], 100);
  expect((await lab.problem()).model.hazards).toEqual([{ name: "Hazard 1", probability: 0.5, sites: [0] }]);
  await expect(page.locator(".overlay")).toContainText("Hazard 1: 50");
  await lab.tab("Failures");
  await expect(lab.drawer).toContainText("Hazard 1");
  await expectAccessible(page);
  await lab.button("Remove").click();
  await lab.expectPlan(["A", "E"], 70);
});

test("a storm can be kept as a hazard", async ({ lab }) => {
  await lab.load(failing());
  await lab.button("Storm").click();
  await lab.drag(await lab.at(80, 0), await lab.at(95, 0));
  await lab.button("Plan for it, as a hazard").click();
  expect((await lab.expectOptimal()).model.hazards[0].sites).toEqual([3, 4]);
});

test("the sweep of safe sites ends at the cost with no failures", async ({ lab }) => {
  await lab.load(failing({ failure_probability: 0.2 }));
  await lab.tab("Safe sites");
  await expect(lab.drawer.locator("tbody tr").nth(2)).toContainText("$70");
});

test("the curve of worst failures shows its safe end before the proofs reach it", async ({ lab }) => {
  await lab.menu("Data", "From the papers");
  await lab.button("Cost against the worst failure").click();
  await expect(lab.drawer.locator(".progress")).toContainText("sketched by tabu search", { timeout: 20_000 });
  const costs = await lab.drawer.locator(".dot").evaluateAll((dots) => dots.map((dot) => Number(dot.dataset.x)));
  expect(Math.max(...costs)).toBeGreaterThan(2 * Math.min(...costs));
});

test("every experiment of the papers opens with a plan and its tab", async ({ lab, page }) => {
  test.slow();
  const entries = page.getByRole("dialog", { name: "From the papers" }).locator("li button");
  await lab.menu("Data", "From the papers");
  await expectAccessible(page);
  for (const title of await entries.allTextContents()) {
    await lab.button(title).click();
    await expect(page.getByRole("region", { name: "What to look for" })).toContainText("§");
    await expect(page.locator(".objective")).toHaveAttribute("data-value", /\d/);
    await lab.menu("Data", "From the papers");
  }
});

test("the paper's bounds lie on both sides of the optimum", async ({ lab }) => {
  const problem = towns({ kind: "probabilistic-center", p: 2 });
  problem.sites.forEach((site, index) => (site.demand_probability = 0.15 * (index + 1)));
  await lab.load(problem);
  await lab.tab("Bounds");
  await expect(lab.drawer.locator("tbody tr")).toHaveCount(4);
  const values = (await lab.drawer.locator("tbody td:nth-child(3)").allTextContents()).map(parseFloat);
  expect(values[0]).toBeLessThan(await lab.objective());
  expect(values[3]).toBeGreaterThan((await lab.objective()) - 0.005);
});

test("a greenfield DC stands between the sites, is named by the nearest, and can be pinned there", async ({ lab, page }) => {
  const corners = [["A", 0, 0], ["B", 100, 0], ["C", 50, 80]].map(([name, x, y]) => ({ name, x, y }));
  await lab.load({ ...towns({ kind: "greenfield", p: 1 }), sites: corners });
  // Fermat's point sees each side at 120°.
  expect(await lab.objective()).toBeCloseTo(80 + 50 * Math.sqrt(3), 4);
  await expect(lab.status).toHaveText("Proved optimal");
  expect(await lab.open()).toEqual(["Near C"]);
  expect(String(await lab.download(() => lab.menu("Export", "DCs as CSV")))).toContain('"Near C"');
  await lab.button("Pin Near C").click();
  await lab.type("DCs to open", 2);
  expect((await lab.expectOptimal()).sites[3]).toMatchObject({ role: "open", demand: 0, x: expect.closeTo(50, 3) });
  await expectAccessible(page);
});

test("rivals can be added and dragged, and each customer shows our share", async ({ lab, page }) => {
  await lab.load(towns({ kind: "p-median", p: 1 }));
  await lab.ask("Competition", "market share");
  const before = await lab.objective();
  await expect(page.locator(".overlay .rival-store")).toHaveCount(3);
  await lab.button("Add a rival").click();
  await lab.click(await lab.at(30, 10));
  expect(await lab.objective()).toBeLessThan(before);
  await lab.drag(await lab.at(30, 10), await lab.at(65, 10));
  expect((await lab.expectOptimal()).sites[8]).toMatchObject({ role: "rival", x: expect.closeTo(65, 0) });
  await lab.select(2);
  await expect(lab.card).toContainText(/We win [\d.]+% of its demand/);
  await expectAccessible(page);
});
