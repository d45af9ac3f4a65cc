import { expect, test, towns } from "./lab.js";

const expected = { kind: "expected-failure", p: 2, alpha: 0, failure_probability: 0.1, penalty: 200 };

test("a customer's backups are listed, and a site can be made safe", async ({ lab }) => {
  await lab.load(towns(expected));
  await lab.select(1);
  await expect(lab.card.locator(".backups")).toContainText(/A\s*90%.*E\s*9%.*Unserved\s*1%/);
  await lab.select(0);
  await lab.card.getByLabel("Cannot fail").check();
  expect((await lab.expectOptimal()).sites[0].failure_probability).toBe(0);
});

test("a storm fails the DCs under it, and the table prices each failure", async ({ lab, page }) => {
  await lab.load(towns(expected));
  await lab.tab("Failures");
  await expect(page.getByRole("group", { name: "Failure costs" }).getByRole("row", { name: /^A/ })).toContainText("$650.00");
  await lab.button("Storm").click();
  await lab.drag(await lab.at(40, 0), await lab.at(2, 0));
  await expect(lab.result).toContainText(/With A down.*Everyday cost\$650\.00/);
  await lab.button("Repair all").click();
  await expect(page.locator(".outage")).toHaveCount(0);
});

test("a limit moves the DCs, an impossible one says what is reachable, and a lasso makes a hedge set", async ({ lab }) => {
  await lab.load(towns({ kind: "worst-failure", p: 3, limit: 1000 }));
  await lab.expectPlan(["A", "C", "E"], 20);
  await lab.type("Most that a failure may cost", 1);
  await expect(lab.status).toHaveText("Proved impossible");
  await expect(lab.result).toContainText("lowest reachable limit found is 300");
  await lab.type("Most that a failure may cost", 1000);
  await lab.button("Lasso a hedge set").click();
  await lab.drag(await lab.at(-3, -5), await lab.at(15, -5), await lab.at(15, 5), await lab.at(-3, 5));
  expect((await lab.expectOptimal()).model.hedge_sets).toEqual([[0, 1]]);
});

test("a point of the trade-off puts its plan on the map, and says what it buys", async ({ lab, page }) => {
  await lab.example("48 state capitals");
  await lab.ask("Failure");
  await lab.button("From hurricanes").click();
  await lab.type("Weight on everyday cost", 1);
  const cheapest = await lab.open();
  await lab.tab("Trade-off");
  await expect(page.locator(".progress")).toContainText("the whole curve");
  await lab.button("Safer").click();
  await expect(page.locator(".bargain")).toHaveText(/% more day to day buys .*% less expected failure cost/);
  expect(await lab.open()).not.toEqual(cheapest);
  await lab.expectOptimal();
  await lab.tab("Days");
  await expect(page.getByRole("group", { name: "Daily costs" })).toContainText("$");
});
