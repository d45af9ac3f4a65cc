// From a table to a decision: currency, today's network, the report, the workbook, and scenarios.
import { expect, expectAccessible, test, towns } from "./lab.js";

/** The five towns in euros. B and C are open today and cost 490; A and E would cost 270. */
function network(model = { kind: "fixed-charge" }, today = {}) {
  const problem = towns(model, { currency: "€" });
  for (const site of problem.sites.slice(1, 3)) Object.assign(site, { existing: true }, today);
  return problem;
}

const cells = (table, name) => table.getByRole("row", { name }).getByRole("cell");
const saved = async (lab, table) => String(await lab.download(() => lab.button(`Save ${table} as CSV`).click())).trim().split(/\r?\n/);

async function report(lab) {
  const html = String(await lab.download(() => lab.menu("Export", "Report")));
  const page = await lab.page.context().newPage();
  await page.setContent(html);
  return page;
}

test("the currency is shown wherever money is, and can be changed", async ({ lab, page }) => {
  await lab.load(network());
  await expect(page.locator(".objective")).toHaveText("€270.00");
  await lab.select(0);
  await lab.unfold("currency");
  await lab.type("Currency", "CHF");
  await expect(page.locator(".objective")).toHaveText("CHF 270.00");
  await expect(lab.result).toContainText("CHF per demand-km");
  await lab.type("Fixed cost", "CHF 90", lab.card);
  expect(await lab.objective()).toBe(260);
  await lab.type("Currency", "12");
  await expect(lab.notice).toContainText("must be a symbol or code");
  await expect(lab.box("Currency")).toHaveValue("CHF");
  expect((await lab.problem()).currency).toBe("CHF");
});

for (const model of [
  { kind: "expected-failure", alpha: 0.5, penalty: 500, failure_probability: 0.1 },
  { kind: "worst-failure", limit: 1000 },
]) {
  test(`no dollar is left in any tab of ${model.kind}`, async ({ lab, page }) => {
    await lab.load(network(model));
    await lab.select(0);
    for (const name of await page.getByRole("tab").allTextContents()) {
      await lab.tab(name);
      if (["Trade-off", "Days"].includes(name)) await expect(lab.drawer.locator(".chart").first()).toContainText("€");
      await expect(page.locator("main"), name).not.toContainText("$");
    }
  });
}

test("sites are marked as open today, and one click compares the best network with them", async ({ lab, page }) => {
  await lab.load(towns({ kind: "fixed-charge" }));
  await expect(lab.button("Compare with today")).toHaveCount(0);
  await expect(page.getByRole("tab", { name: "Today" })).toHaveCount(0);
  await lab.select(1);
  await lab.card.getByLabel("Open today").check();
  await lab.tab("Sites");
  await page.getByLabel("Open today of C").check();
  await lab.expectPlan(["A", "E"], 270);

  await lab.button("Compare with today").click();
  await expect(lab.drawer).toContainText("Saves $220.00 (45%) of today’s total cost of $490.00.");
  await expect(lab.drawer).toContainText("It opens 2 DCs, closes 2 and keeps 0, and moves 5 customers.");
  await expect(lab.drawer).toContainText("Today’s sites may close.");
  await expect(lab.drawer).toContainText("The proposed plan is proved optimal.");
  await expect(cells(lab.drawer, /^Transport/)).toHaveText(["$290.00", "$70.00", "Down $220.00 (76%)"]);
  await expectAccessible(page);
  await lab.button("What opens and closes").click();
  await expect(cells(lab.drawer, /^B /)).toHaveText(["Closes", "6", "", "$100.00"]);
  await lab.button("Who changes DC").click();
  expect((await saved(lab, "Who changes DC")).slice(1, 3)).toEqual(["A,B,A,50,0", "E,C,E,200,0"]);
});

test("the comparison says when today's sites are pinned open, and can free them", async ({ lab }) => {
  await lab.load(network(undefined, { role: "open" }));
  await lab.button("Compare with today").click();
  await expect(lab.drawer).toContainText("pinned open, so none may close");
  await expect(lab.drawer).toContainText("proved optimal, given the pinned sites");
  await lab.expectPlan(["B", "C", "E"], 360);
  await lab.button("Let them close").click();
  await lab.expectPlan(["A", "E"], 270);
  await lab.button("Keep them open").click();
  await lab.expectPlan(["B", "C", "E"], 360);
});

test("a model without fixed costs does not hide what more DCs would cost", async ({ lab }) => {
  await lab.load(network({ kind: "p-median", p: 3 }));
  await lab.button("Compare with today").click();
  await expect(lab.drawer).toContainText("Fixed costs, which this model leaves out, go up €100.00.");
});

test("the report stands alone, agrees with the page, and keeps names as text", async ({ lab }) => {
  const problem = network();
  problem.sites[0].name = "<img src=x onerror=alert(1)>";
  await lab.load(problem);
  const page = await report(lab);
  await expect(page.locator(".headline")).toHaveText("Proposed: total cost €270.00");
  await expect(page.locator(".verdict")).toContainText("Saves €220.00");
  await expect(page.getByRole("img", { name: "Map of the plan" })).toContainText("Open today");
  await expect(page.getByRole("img", { name: "Total cost against the number of DCs" })).toContainText("Today");
  await expect(cells(page, /^3 Proved/)).toHaveText(["Proved optimal for this number", "€320.00"]);
  await expect(page.locator("h3")).toHaveText([problem.sites[0].name, "E"]);
  await expect(page.locator("img, script, [src], [href]")).toHaveCount(0);
  await expectAccessible(page);
});

test("while a student places DCs, nothing gives the optimum away", async ({ lab, page }) => {
  await lab.load(network());
  await lab.button("Compare with today").click();
  await lab.button("Beat the solver").click();
  await expect(lab.button("Compare with today")).toHaveCount(0);
  await expect(page.getByRole("tab", { name: "Today" })).toHaveCount(0);
  await lab.click(await lab.site(3));
  const printed = await report(lab);
  await expect(printed.locator(".headline")).toHaveText("Your plan: total cost €710.00");
  await expect(printed.locator("main")).not.toContainText(/270|optimal|Proposed/);
  await expect(printed.locator("figure")).toHaveCount(1);
});

test("a report of a failure says so, and is not compared with today", async ({ lab }) => {
  await lab.load(network());
  await lab.button("Fail E").click();
  const page = await report(lab);
  await expect(page.locator(".headline")).toHaveText("With E down: total cost €750.00");
  await expect(page.locator("main")).not.toContainText(/optimal|Saves/);
});

test("the workbook opens again as the same problem", async ({ lab, page }) => {
  await lab.load(network());
  const before = await lab.problem();
  const workbook = await lab.download(() => lab.menu("Export", "Workbook"));
  await lab.load({ ...towns({ kind: "p-center", p: 1 }), title: "Another" });
  await lab.upload("study.xlsx", workbook);
  await expect(page.locator("header .title")).toHaveText(before.title);
  expect(await lab.problem()).toEqual(before);
});

test("the template opens, with sites that are open today", async ({ lab, page }) => {
  await lab.upload("template.xlsx", await lab.download(() => lab.menu("Data", "Download a template")));
  const preview = page.getByRole("dialog", { name: "Import" });
  await preview.getByLabel("Transport rate").fill("0.5");
  await lab.button("Open", preview).click();
  await lab.button("Compare with today").click();
  await lab.button("What opens and closes").click();
  await expect(lab.drawer).toContainText("Chicago DC");
});

test("the tables are saved as CSV", async ({ lab }) => {
  const problem = network();
  Object.assign(problem.sites[1], { name: "=B", demand: 1.23456789012 });
  await lab.load(problem);
  await lab.tab("Sites");
  const sites = await saved(lab, "Sites");
  expect(sites[0]).toContain('"Open today","Demand","Fixed cost, €"');
  expect(sites[2]).toContain(`"'=B","May open","yes",1.23456789012,100`);
  await lab.tab("Compare");
  expect(await saved(lab, "Scores")).toContain('"Fixed","–",200,""');
  await lab.tab("Formulations");
  expect((await saved(lab, "Formulations"))[1]).toContain("Sitelab’s solver");
});

test("scenarios are added, named, weighted, filled in and removed in the sites table", async ({ lab, page }) => {
  await lab.load(towns({ kind: "p-median", p: 1 }));
  await lab.tab("Sites");
  await lab.button("Add a scenario column").click();
  await lab.type("Name of scenario 2", "East");
  await lab.type("Probability of Base", "25");
  await expect(lab.box("Probability of East")).toHaveValue("75%");
  await lab.type("Probability of East", "140");
  await expect(lab.drawer.getByRole("alert")).toContainText("must be from 0 to 100%");
  await lab.type("Demand: East of E", 20);
  await expectAccessible(page);
  await expect(lab.drawer).toContainText("This model uses only Demand.");
  expect(await lab.objective()).toBe(530);

  await lab.button("Plan for all scenarios").click();
  await lab.expectPlan(["E"], 650);
  const { scenarios } = await lab.problem();
  expect(scenarios).toEqual([
    { name: "Base", probability: 0.25, demand: [5, 1, 1, 1, 4] },
    { name: "East", probability: 0.75, demand: [5, 1, 1, 1, 20] },
  ]);
  await lab.button("Remove East").click();
  await expect(lab.box("Probability of Base")).toHaveValue("100%");
  await expect(lab.box("Demand: East of E")).toHaveCount(0);
  expect(await lab.objective()).toBe(530);
});
