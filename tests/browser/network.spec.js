import { expect, expectAccessible, test, towns } from "./lab.js";

/** A and E open, and A is too small for its own demand and B's. */
const limited = (model = {}, capacities = [5.5, 0, 0, 0, 8]) => {
  const problem = towns({ kind: "network", ...model });
  problem.sites.forEach((site, index) => (site.capacity = capacities[index]));
  return problem;
};

test("a full DC splits a customer, and says what more capacity is worth", async ({ lab, page }) => {
  await lab.load(limited());
  await lab.expectPlan(["A", "E"], 200 + 5 + 45 + 50 + 10);
  await expect(page.locator("[data-divided]")).toHaveAttribute("data-divided", "1");
  await lab.select(1);
  await expect(lab.card).toContainText(/50% from A.*50% from E|50% from E.*50% from A/);
  await lab.select(0);
  await expect(lab.card.locator(".worth")).toContainText("would save $80");
  await expectAccessible(page);

  await page.getByLabel("One DC for each customer").check();
  await lab.expectPlan(["A", "E"], 200 + 90 + 50 + 10);
  await expect(page.locator("[data-divided]")).toHaveCount(0);
});

test("dragging a gauge changes the capacity, as one step to undo", async ({ lab }) => {
  await lab.load(limited());
  const gauge = await lab.middleOf('[data-gauge="0"]');
  await lab.drag(gauge, { x: gauge.x, y: gauge.y - 25 });
  expect((await lab.expectOptimal()).sites[0].capacity).toBeGreaterThan(7);
  expect(await lab.objective()).toBe(270);
  await lab.button("Undo").click();
  expect(await lab.objective()).toBe(310);
});

test("a failure is rerouted within the capacities that are left", async ({ lab, page }) => {
  await lab.load(limited());
  await lab.button("Fail A").click();
  await expect(page.getByRole("region", { name: "Failure" })).toContainText(/Demand that cannot be served\s*4 \(33/);
  const rows = String(await lab.download(() => lab.menu("Export", "Assignments as CSV"))).trim().split("\n").slice(1);
  const unserved = rows.map((row) => row.split(",")).filter(([, dc]) => dc.replaceAll('"', "") === "");
  expect(unserved.map(([name, , demand]) => [name, Number(demand)])).toEqual([['"A"', 4]]);
});

test("an impossible problem says what would do", async ({ lab }) => {
  await lab.load(limited({}, [5, 0, 0, 0, 4]));
  await expect(lab.result).toContainText("Proved impossible");
  await expect(lab.result).toContainText("capacity is short by 3");
});

test("a plant can be added and dragged, and its flows exported", async ({ lab }) => {
  await lab.load(limited());
  await lab.button("Add a plant").click();
  await lab.click(await lab.at(30, 8));
  const before = await lab.objective();
  expect(before).toBeGreaterThan(310);
  await lab.drag(await lab.at(30, 8), await lab.at(90, 8));
  expect((await lab.expectOptimal()).sites[5]).toMatchObject({ role: "plant", demand: 0 });
  expect(await lab.objective()).not.toBe(before);
  expect(String(await lab.download(() => lab.menu("Export", "Flows from plants")))).toContain('"Plant 1","A",5.5');
});

test("another model says that it ignores the capacities, and offers this one", async ({ lab }) => {
  await lab.load({ ...limited(), model: { kind: "fixed-charge" } });
  await expect(lab.result).toContainText("This model ignores the capacities in the data.");
  await lab.button("Plan within them").click();
  expect(await lab.objective()).toBe(310);
  await expect(lab.result).not.toContainText("This model ignores");
});

test("the example's curve trades cost for service, and HiGHS agrees on a small network", async ({ lab, page }) => {
  await lab.example("Capitals with capacities");
  const cheapest = await lab.objective();
  await lab.tab("Trade-off");
  await expect(lab.button("Nearer")).toBeEnabled({ timeout: 30_000 });
  await expect(lab.drawer).toContainText("This is the cheapest plan. Choose");
  await lab.button("Nearer").click();
  expect(await lab.objective()).toBeGreaterThan(cheapest);
  await expect(lab.drawer.locator(".bargain")).toContainText("raises the demand served from nearby");

  await lab.load(limited());
  await lab.tab("Formulations");
  await lab.drawer.getByRole("button", { name: /^Run/ }).first().click();
  await expect(page.locator(".drawer tbody tr").first()).toContainText("310", { timeout: 30_000 });
});

test("a table with capacities opens as a network", async ({ lab, page }) => {
  await lab.upload("sites.csv", "Name,x,y,Demand,Capacity\nA,0,0,5,3\nB,10,0,1,3\nC,50,0,1,3\nD,90,0,1,3\n");
  await lab.button("Open", page.getByRole("dialog")).click();
  await expect(page.getByRole("button", { name: /^Model:/ })).toContainText("network");
  expect((await lab.expectOptimal()).model).toMatchObject({ kind: "network", p: 3 });
});
