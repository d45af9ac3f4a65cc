import { expect, test, towns } from "./lab.js";

const median = (p) => towns({ kind: "p-median", p });

test("it opens on a solved map, and every built-in data set solves", async ({ lab, page }) => {
  await expect(page.locator(".overlay [data-dc]")).toHaveCount(5);
  await expect(page.locator(".land .states path")).toHaveCount(50);
  await lab.ask("Cost");
  for (const [title, sites] of [["48 state capitals", 49], ["88 largest", 88], ["150 largest", 150], ["1,000 largest", 1000]]) {
    await lab.example(title);
    await expect(page.locator(".overlay [data-site]")).toHaveCount(Math.min(sites, 400));
    expect((await lab.expectOptimal()).sites).toHaveLength(sites);
    await expect(lab.status).toHaveText("Proved optimal");
    await expect(page.locator(".credit")).toContainText("illustrative");
  }
});

test("the model and its settings change the plan", async ({ lab, page }) => {
  await lab.load(median(1));
  await lab.expectPlan(["B"], 530);
  await lab.type("DCs to open", 2);
  await lab.expectPlan(["A", "E"], 70);
  await expect(page.locator(".change")).toContainText("Down $460.00 (87%)");
  await page.getByRole("slider", { name: "DCs to open" }).press("ArrowRight");
  await lab.expectPlan(["A", "C", "E"], 20);
  await lab.ask("Cost", "fixed charge");
  await lab.expectPlan(["A", "E"], 270);
  await expect(lab.result).toContainText("Fixed$200.00");
  await expect(page.locator(".facilities li").first()).toContainText("58%");
});

test("a site's demand and fixed cost can be edited, alone or for all", async ({ lab, page }) => {
  await lab.load(towns({ kind: "fixed-charge" }));
  await lab.select(2);
  await lab.type("Demand", 3, lab.card);
  await lab.expectPlan(["A", "C", "E"], 320);
  await lab.type("Fixed cost", 500, lab.card);
  await lab.expectPlan(["A", "E"], 370);
  await page.getByText("Set for all sites").click();
  await lab.type("All fixed costs", 1);
  await lab.expectPlan(["A", "B", "C", "D", "E"], 5);
  await lab.type("All demands", 0);
  expect(await lab.objective()).toBe(1);
});

test("both probabilities can be edited, alone or for all", async ({ lab, page }) => {
  await lab.load(towns({ kind: "probabilistic-center", p: 1 }));
  await lab.expectPlan(["C"], 50);
  await page.getByText("Set for all sites").click();
  await lab.type("All chances of calling", 0);
  await lab.select(4);
  await lab.type("Chance of calling", 0.5, lab.card);
  await lab.expectPlan(["E"], 0);

  await lab.load(towns({ kind: "expected-failure", p: 1, alpha: 0, failure_probability: 0, penalty: 1000 }, { title: "Failing" }));
  await lab.expectPlan(["B"], 530);
  await lab.select(1);
  await lab.type("Chance of failing", 0.5, lab.card);
  await lab.expectPlan(["C"], 530);
  await page.getByText("Set for all sites").click();
  await lab.type("All chances of failing", 0.5);
  expect(await lab.objective()).toBeCloseTo(0.5 * 530 + 0.5 * 12 * 1000);
});

test("sites can be added, moved, pinned and deleted, and each undone", async ({ lab, page }) => {
  await lab.load(median(2));
  await lab.button("Add a site").click();
  await lab.click(await lab.at(50, 15));
  await expect(lab.box("Name", lab.card)).toHaveValue("New site 1");
  expect(await lab.objective()).toBeCloseTo(70 + Math.hypot(50, 15), 0);

  await lab.drag(await lab.site(5), await lab.at(100, 20));
  expect(await lab.objective()).toBeCloseTo(90, 0);
  await lab.button("Undo").click();
  expect(await lab.objective()).toBeCloseTo(70 + Math.hypot(50, 15), 0);
  await page.keyboard.press("Control+Shift+Z");
  expect(await lab.objective()).toBeCloseTo(90, 0);

  await lab.button("Delete site").click();
  await lab.expectPlan(["A", "E"], 70);
  await lab.select(2);
  await lab.card.getByLabel("Role").selectOption("Pinned open");
  await lab.expectPlan(["A", "C"], 250);
  await lab.select(0);
  await lab.card.getByLabel("Role").selectOption("Pinned closed");
  await lab.expectPlan(["B", "C"], 290);
  await lab.button("Pin C").click();
  await lab.expectPlan(["B", "E"], 100);
  for (let step = 0; step < 4; step++) await page.keyboard.press("Control+Z");
  expect(await lab.objective()).toBeCloseTo(90, 0);
});

test("a disc's radius, rim and centre move its DC", async ({ lab, page }) => {
  await lab.load(towns({ kind: "ordered-median", p: 1, weights: { kind: "center" } }));
  await lab.select(2);
  await lab.card.getByLabel("Role").selectOption("Customer only");
  await lab.select(1);
  await lab.type("Radius", 20, lab.card);
  await lab.expectPlan(["B"], 70);
  await lab.button("Close").click();
  await lab.drag(await lab.at(10, 20), await lab.at(10, 30));
  expect(await lab.objective()).toBeCloseTo(60, 0);
  await lab.drag(await lab.site(1), await lab.at(15, 0));
  expect(await lab.objective()).toBeCloseTo(55, 0);
  expect((await lab.dc(1)).x).toBeCloseTo((await lab.at(45, 0)).x, -1);
  await page.getByText("Set for all sites").click();
  await lab.type("All radii", 60);
  expect(await lab.objective()).toBeCloseTo(50, 1);
});

test("failing a DC reroutes its customers and raises the cost", async ({ lab, page }) => {
  await lab.load(median(2));
  await lab.button("Fail a DC").click();
  await lab.click(await lab.dc(4));
  await expect(page.locator(".outage")).toHaveText("Transport cost is now $550.00. Up $480.00 (686%) from $70.00 with every DC working.");
  await expect(page.locator(".overlay .rerouted")).toHaveCount(1);
  await lab.button("Fail A").click();
  await expect(page.locator(".overlay .unserved")).toHaveCount(5);
  await lab.button("Repair all").click();
  await expect(page.locator(".outage")).toHaveCount(0);
  await lab.expectPlan(["A", "E"], 70);
});

test("the map pans, zooms, fits and explains", async ({ lab, page }) => {
  await lab.load(median(2));
  const [a, b] = [await lab.site(0), await lab.site(1)];
  await page.mouse.move(b.x, b.y);
  await expect(page.getByRole("tooltip")).toContainText("Served by A, 10 km away");
  await expect(page.getByRole("list", { name: "Legend" })).toContainText("Open DC");
  await lab.drag({ x: b.x, y: b.y - 150 }, { x: b.x + 40, y: b.y - 100 });
  expect((await lab.site(0)).x).toBeCloseTo(a.x + 40, 0);
  await page.mouse.wheel(0, -300);
  await expect.poll(async () => (await lab.site(1)).x - (await lab.site(0)).x).toBeGreaterThan(1.5 * (b.x - a.x));
  await lab.button("Fit").click();
  expect(await lab.site(0)).toEqual(a);
});

test("bad input is explained beside its field, and the last good plan stays", async ({ lab }) => {
  await lab.load(median(2));
  await lab.select(1);
  for (const [label, value, message, within] of [
    ["DCs to open", 0, "is 0, but must be a whole number from 1 to 5"],
    ["DCs to open", 6, "is 6, but must be a whole number from 1 to 5"],
    ["DCs to open", 1.5, "is 1.5, but must be a whole number from 1 to 5"],
    ["Demand", -3, "is -3, but must be 0 or more", lab.card],
    ["Demand", "Infinity", "is inf, but must be a number from 0 to 1e30", lab.card],
    ["Radius", "wide", "is “wide”, but must be a number", lab.card],
    ["Chance of failing", 1.5, "is 1.5, but must be a number from 0 to 1", lab.card],
  ]) {
    await lab.type(label, value, within);
    await expect(lab.box(label, within)).toHaveAccessibleDescription(new RegExp(message));
    await lab.expectPlan(["A", "E"], 70);
  }
  await lab.button("Pin A").click();
  await lab.button("Pin E").click();
  await lab.card.getByLabel("Role").selectOption("Pinned open");
  await expect(lab.card).toContainText("is 2, but 3 sites are pinned open");
  await lab.upload("broken.json", '{"sites": [');
  await expect(lab.notice).toContainText("not valid JSON");
  await lab.expectPlan(["A", "E"], 70);
});

test("a single site and coincident sites are valid, but no sites is not", async ({ lab }) => {
  const site = { name: "<b>Twin</b>", x: 1, y: 1 };
  await lab.load({ ...median(1), sites: [site, site] });
  await lab.expectPlan([site.name], 0);
  await lab.select(0);
  await lab.button("Delete site").click();
  await lab.expectPlan([site.name], 0);
  await lab.select(0);
  await lab.button("Delete site").click();
  await expect(lab.notice).toContainText("would number 0, but a problem has from 1 to 20,000 sites");
});
