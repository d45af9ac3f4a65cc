import { expect, test, towns } from "./lab.js";

test("chances slide the plan from the center's to the median's, and can be painted", async ({ lab }) => {
  const problem = towns({ kind: "probabilistic-center", p: 1 });
  problem.sites.push({ name: "F", x: 5, y: 0 }, { name: "G", x: 12, y: 0 });
  await lab.load(problem);
  await lab.expectPlan(["C"], 50);
  await lab.type("Scale all chances of calling", 0.02);
  expect(await lab.open()).toEqual(["G"]);
  await lab.button("Paint chances").click();
  await lab.type("Probability to paint", 1);
  await lab.drag(await lab.at(100, 1), await lab.at(99, -1));
  expect((await lab.expectOptimal()).sites.map((site) => site.demand_probability ?? 1)).toEqual([0.02, 0.02, 0.02, 0.02, 1, 0.02, 0.02]);
  expect(await lab.open()).toEqual(["E"]);
});

test("simulated days converge on the objective", async ({ lab, page }) => {
  await lab.ask("Service", "Who calls");
  const objective = await lab.objective();
  await lab.tab("Chances");
  await lab.button("One day").click();
  await expect(page.locator(".overlay .farthest")).toHaveCount(1);
  await lab.button("Simulate").click();
  const figures = async () => (await page.locator(".simulation").textContent()).replaceAll(",", "").match(/\d[\d.]*/g).map(parseFloat);
  await expect.poll(async () => (await figures())[0]).toBeGreaterThan(3000);
  expect(Math.min(...(await figures()).map((figure) => Math.abs(figure / objective - 1)))).toBeLessThan(0.03);
});

test("covering marks the uncovered, and an impossible cover offers the radius that works", async ({ lab, page }) => {
  const problem = towns({ kind: "max-cover", p: 1, radius: 10 });
  problem.sites[2].role = "customer";
  await lab.load(problem);
  expect(await lab.objective()).toBe(6);
  await expect(page.locator(".overlay .unserved")).toHaveCount(3);
  await expect(lab.result).toContainText("40% (2 of 5)");
  await lab.tab("Coverage");
  await expect(page.getByRole("application", { name: "Coverage against p" }).locator(".dot")).toHaveCount(4);
  await lab.ask("Service", "Reach all");
  await expect(lab.status).toHaveText("Proved impossible");
  await expect(lab.result).toContainText("of: C.");
  await lab.button("Use the smallest radius that works").click();
  expect(await lab.objective()).toBe(2);
});

test("busy vehicles share a site", async ({ lab }) => {
  const problem = towns({ kind: "expected-cover", p: 2, radius: 0, busy_probability: 0.9 });
  await lab.load(problem);
  await lab.expectPlan(["A ×2"], 0.95);
  await lab.type("Most vehicles on one site", 1);
  await lab.expectPlan(["A", "E"], 0.9);
});

test("set covering can settle for a share of demand", async ({ lab }) => {
  await lab.load(towns({ kind: "set-cover", radius: 10 }));
  expect(await lab.objective()).toBe(3);
  await lab.type("Demand to cover", 90);
  expect(await lab.objective()).toBe(2);
  await expect(lab.result).toContainText(/put 90% of demand within 10 km.*Proved optimal/);
  await lab.type("Demand to cover", 120);
  await expect(lab.box("Demand to cover")).toHaveAccessibleDescription(/from 0 to 100/);
});

test("backup covering opens on a plan, and a failure shows who stays covered", async ({ lab, page }) => {
  await lab.ask("Service", "Reach most");
  await lab.ask("Service", "Reach twice");
  expect(await lab.objective()).toBeGreaterThan(0);
  await expect(lab.status).toHaveText("Proved optimal");
  await lab.load(towns({ kind: "backup-cover", p: 4, radius: 10 }));
  expect(await lab.objective()).toBe(6);
  await lab.button("Fail A").click();
  await expect(page.locator(".outage")).toContainText("Demand covered is now 12. No change");
});

test("a road factor stretches every distance, and a table of depots invents none", async ({ lab, page }) => {
  await lab.load(towns({ kind: "p-median", p: 2 }));
  await lab.unfold("Distances");
  await lab.type("Road factor", 1.2);
  await lab.expectPlan(["A", "E"], 84);
  await lab.upload("depots.csv", "miles,P,Q\nNorth,1,9\nSouth,2,9\nWest,9,4\n");
  await lab.button("Open", page.getByRole("dialog", { name: "Import" })).click();
  await lab.expectPlan(["P"], 12);
  await lab.tab("Sites");
  await page.getByLabel("Role of North").selectOption("Pinned open");
  await expect(lab.status).toHaveText("Proved impossible");
  await expect(lab.result).toContainText("none to: North; South; West");
});

test("dispersion names and draws its closest pair, of the DCs that work", async ({ lab, page }) => {
  await lab.ask("Spread");
  await lab.type("DCs to open", 8);
  await lab.expectOptimal();
  await expect(lab.status).toHaveText("Proved optimal");
  await expect(page.locator(".map .closest")).toHaveCount(1);
  await lab.load(towns({ kind: "dispersion", p: 2 }));
  await expect(lab.result).toContainText(/Closest two\s*A and E/);
  await lab.button("Fail A").click();
  await expect(lab.result).not.toContainText("Closest two");
  await lab.type("DCs to open", 1);
  await expect(lab.box("DCs to open")).toHaveAccessibleDescription(/2 or more/);
});
