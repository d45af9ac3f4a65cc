// Whatever plan is on the map, every figure beside it and every export is that plan's, and says which plan it is.
import { cli, expect, solve, test, towns } from "./lab.js";

const POOLING = {
  kind: "risk-pooling", p: 2, beta: 1, theta: 1, order_cost: 0, shipment_cost: 0, inbound_cost: 0,
  holding_cost: 1, lead_time: 1, z: 1, days: 250, variance_ratio: 1,
};
const heading = (page) => page.locator(".headline h2");
const exported = async (lab, item) => String(await lab.download(() => lab.menu("Export", item)));
const dots = (page, chart) =>
  page.getByRole("application", { name: chart }).locator(".dot").evaluateAll((dots) =>
    dots.map((dot) => ({ p: Number(dot.dataset.x), value: Number(dot.dataset.y), isNow: dot.getAttribute("r") === "6.5" })),
  );

test("a method's step has its own figures, and no proof", async ({ lab, page }) => {
  await lab.example("48 state capitals");
  await lab.ask("Cost");
  const [optimum, problem] = [await lab.objective(), await lab.problem()];
  await lab.tab("Method");
  await page.getByRole("combobox", { name: "Method" }).selectOption("Lagrangian (ours)");
  const seen = new Set();
  for (let step = 1; step <= 6; step++) {
    await lab.button("Step").click();
    await expect(heading(page)).toContainText(`Step ${step} of`);
    await expect(lab.result).not.toContainText(/Proved|from the last edit/);
    const open = await lab.open();
    const sites = problem.sites.map((site) => ({ ...site, role: open.includes(site.name) ? "open" : "closed" }));
    const priced = solve({ ...problem, sites }, "--p", String(open.length));
    expect(await lab.objective()).toBeCloseTo(priced.objective, 2);
    await expect(lab.result).toContainText(`Largest distance${Math.round(priced.largest_distance).toLocaleString("en")} miles`);
    seen.add(priced.objective);
  }
  expect(seen.size).toBeGreaterThan(1);
  expect(await exported(lab, "Map as SVG")).toContain("(Step 6 of");
  expect(await exported(lab, "DCs as CSV")).toContain("Step 6 of");
  await lab.button("Show the result").click();
  await expect(lab.status).toHaveText("Proved optimal");
  expect(await lab.objective()).toBeCloseTo(optimum, 2);
});

for (const [model, value, summary] of [
  [POOLING, 200 + 250 * 550 + Math.sqrt(12), "Total cost is now $137,703"],
  [{ kind: "p-center", p: 2 }, 100, "Largest distance is now 100 km"],
  [{ kind: "set-cover", radius: 50 }, 7, "Demand covered is now 7. Down 5"],
]) {
  test(`a failure under ${model.kind} is priced in that model's measure`, async ({ lab, page }) => {
    const problem = towns(model);
    problem.sites[0].role = problem.sites[4].role = "open";
    await lab.load(problem);
    await lab.button("Fail E").click();
    await expect(page.locator(".outage")).toContainText(summary);
    await expect(heading(page)).toContainText("With E down");
    await expect(lab.result).not.toContainText("Proved");
    expect(await lab.objective()).toBeCloseTo(value, 6);
  });
}

test("after a failure the list and every export show the rerouting", async ({ lab, page }) => {
  await lab.load(towns({ kind: "p-median", p: 2 }));
  await lab.button("Fail E").click();
  await expect(page.locator(".facilities .share")).toHaveText(["100%", "0%"]);
  expect(await exported(lab, "Map as SVG")).toContain("transport cost $550.00 (With E down)");
  expect(await exported(lab, "Assignments as CSV")).toContain(`"E","A",4,100,4,0,"With E down"`);
  expect(await exported(lab, "DCs as CSV")).toContain(`"E",4,100,0,1,0,0,0,100,1,`);
  await lab.tab("Compare");
  await expect(lab.drawer).toContainText("every DC working");
});

test("an uncovered customer is served by no one, on the screen or in a file", async ({ lab, page }) => {
  await lab.load(towns({ kind: "max-cover", p: 2, radius: 5 }));
  await expect(page.locator(".facilities .share")).toHaveText(["42%", "33%"]);
  await lab.tab("Sites");
  await expect(page.locator(".sites td", { hasText: "Not covered" })).toHaveCount(3);
  expect(await exported(lab, "Assignments as CSV")).toContain("C,,1,,2,\n");
  expect(await exported(lab, "DCs as CSV")).toContain("A,0,0,0,1,1,5,");
});

test("the table of failures knows that customers would rather pay the penalty", async ({ lab, page }) => {
  await lab.load(towns({ kind: "expected-failure", p: 2, alpha: 1, failure_probability: 0.1, penalty: 60 }));
  await lab.tab("Failures");
  await expect(page.getByRole("group", { name: "Failure costs" }).getByRole("row", { name: /^E/ })).toContainText("$360.00");
  await lab.button("Fail E").click();
  expect(await lab.objective()).toBe(360);
});

test("failures and storms stay with the question that they were asked of", async ({ lab, page }) => {
  await lab.load(towns({ kind: "expected-failure", p: 2, alpha: 0, failure_probability: 0.1, penalty: 200 }));
  await lab.button("Storm").click();
  await lab.drag(await lab.at(40, 0), await lab.at(2, 0));
  await expect(page.locator(".overlay .storm")).toHaveCount(1);
  await lab.ask("Service", "Who calls");
  await expect(page.locator(".outage, .overlay .storm")).toHaveCount(0);
  await lab.settled();
  await lab.result.getByRole("button", { name: /^Fail / }).first().click();
  await lab.tab("Chances");
  await lab.button("One day").click();
  await expect(page.locator(".simulation")).toContainText(`the objective is ${await lab.objective()} km`);
  await lab.ask("Stock");
  await lab.settled();
  await lab.result.getByRole("button", { name: /^Fail / }).first().click();
  await lab.ask("Scenarios", "Pay per DC");
  await expect(page.locator(".outage")).toHaveCount(0);
});

test("the curve against p goes through the headline and falls, on a large problem too", async ({ lab, page }) => {
  const sites = Array.from({ length: 2500 }, (_, i) => ({ name: `S${i}`, x: (i * 7919) % 1009, y: (i * i * 31) % 997, demand: 1 + (i % 7) }));
  await lab.load(towns({ kind: "p-median", p: 5 }, { sites }));
  const headline = await lab.objective();
  await lab.tab("Compare");
  await expect.poll(async () => (await dots(page, "Objective against p")).length, { timeout: 60_000 }).toBeGreaterThan(8);
  const curve = (await dots(page, "Objective against p")).sort((a, b) => a.p - b.p);
  expect(curve.filter((dot) => dot.isNow)).toEqual([{ p: 5, value: headline, isNow: true }]);
  expect(curve.map((dot) => dot.value)).toEqual(curve.map((dot) => dot.value).sort((a, b) => b - a));
});

test("the curve against p follows the plan past its end", async ({ lab, page }) => {
  await lab.example("88 largest");
  await lab.ask("Cost");
  await lab.tab("Compare");
  for (const p of [18, 60]) {
    await lab.type("DCs to open", p);
    const value = await lab.objective();
    await expect.poll(async () => (await dots(page, "Objective against p")).filter((dot) => dot.isNow)).toEqual([{ p, value, isNow: true }]);
  }
});

test("Compare gives no win to a kept plan that the model does not allow", async ({ lab, page }) => {
  await lab.load(towns({ kind: "p-median", p: 1, radius: 10 }));
  await lab.tab("Compare");
  await lab.button("Keep as A").click();
  await lab.ask("Service", "Reach all");
  const row = page.getByRole("group", { name: "Scores" }).locator("tr.marked");
  await expect(row.locator("td")).toHaveText(["Not allowed", "3", ""]);
});

test("going back to A brings back the method that found it", async ({ lab, page }) => {
  await lab.example("48 state capitals");
  await lab.ask("Cost");
  await lab.type("DCs to open", 3);
  await lab.tab("Method");
  await page.getByLabel("Method", { exact: true }).last().selectOption("Greedy");
  const greedy = await lab.objective();
  await lab.tab("Compare");
  await lab.button("Keep as A").click();
  await lab.button("Use the exact method").click();
  expect(await lab.objective()).toBeLessThan(greedy);
  await lab.button("Go back to A").click();
  expect(await lab.objective()).toBe(greedy);
});

test("Undo takes back a student's placements, and Clear, before any edit", async ({ lab }) => {
  await lab.load(towns({ kind: "p-median", p: 1 }));
  await lab.type("DCs to open", 3);
  await lab.button("Beat the solver").click();
  for (const site of [0, 4]) await lab.click(await lab.site(site));
  await lab.button("Clear").click();
  for (const [button, placed] of [["Undo", 2], ["Undo", 1], ["Redo", 2]]) {
    await lab.button(button).click();
    await expect(lab.result).toContainText(`${placed} of 3 DCs placed`);
  }
});

test("figures over scenarios say so, and no change is claimed between two measures", async ({ lab, page }) => {
  await lab.example("48 state capitals");
  await lab.ask("Scenarios", "p DCs");
  await expect(lab.result).toContainText(/Average distance[^\d]*over all scenarios/);
  expect(String(await lab.download(() => lab.menu("Export", "SVG")))).toContain("assignments in “As today”");
  await lab.ask("Scenarios", "Pay per DC");
  await lab.settled();
  await expect(page.locator(".change")).toHaveText("");
});

test("no change is claimed from a plan whose search had barely begun", async ({ lab, page }) => {
  await lab.ask("Cost");
  await lab.example("1,000 largest");
  await lab.settled();
  await page.getByRole("slider", { name: "DCs to open" }).evaluate((slider) => {
    for (const p of [8, 12]) {
      slider.value = p;
      ["input", "change"].forEach((type) => slider.dispatchEvent(new Event(type, { bubbles: true })));
    }
  });
  await expect(page.locator(".overlay [data-dc]")).toHaveCount(12);
  await expect(page.locator(".change")).toHaveText("");
});

test("Undo brings back the plan that was on the map, where another ties with it", async ({ lab }) => {
  await lab.load(towns({ kind: "max-cover", p: 1, radius: 10 }));
  const [first] = await lab.open();
  // A and B cover the same towns. With a smaller radius only A is best, and with a wider one B reaches C too.
  await lab.type("Radius of cover", first === "A" ? 40 : 5);
  expect(await lab.open()).not.toEqual([first]);
  await lab.button("Undo").click();
  expect(await lab.open()).toEqual([first]);
});

test("the cost without stock is that of the assignments on the map", async ({ lab, page }) => {
  await lab.ask("Stock");
  await expect(page.locator(".detours")).toContainText("nearest DC");
  const dollars = (text) => Number(text.replace(/\D/g, ""));
  const part = async (name) => dollars(await page.locator(`.figures dt:text-is("${name}") + dd`).textContent());
  const quoted = dollars(/without stock is .*?\((\S+)/.exec(await page.locator(".contrast:not([hidden])").textContent())[1]);
  expect(Math.abs(quoted - (await part("Fixed")) - (await part("Transport")))).toBeLessThanOrEqual(1);
});

test("the DCs stay in order of share when some change places as others open", async ({ lab, page }) => {
  const pinned = [["A", 0, 10], ["B", 100, 20], ["C", 200, 30]].map(([name, x, demand]) => ({ name, x, y: 0, demand, role: "open" }));
  const sites = [...pinned, { name: "X", x: 0, y: 30, demand: 50 }, { name: "Y", x: 100, y: 30, demand: 35 }];
  await lab.load({ ...towns({ kind: "p-median", p: 3 }), sites });
  await expect(page.locator(".facilities .link")).toHaveText(["A", "B", "C"]);
  await lab.type("DCs to open", 5);
  await expect(page.locator(".facilities .link")).toHaveText(["X", "Y", "C", "B", "A"]);
});

test("on many sites, an edit takes the old plan's standing away at once", async ({ lab, page }) => {
  await lab.load(JSON.parse(cli(["convert", "example:cities-1000", "--p", "5"])));
  await expect(lab.status).toHaveText("Proved optimal");
  // The solver never hears of the edit.
  await page.evaluate(() => (Worker.prototype.postMessage = () => {}));
  await lab.type("DCs to open", 6);
  await expect(lab.status).toHaveText("Solving…");
  await expect(page.locator(".change")).toBeEmpty();
});
