import { cli, expect, test, towns } from "./lab.js";

const MODELS = [
  ["Cost", "p-median"], ["Cost", "fixed charge"], ["Service", "The farthest"], ["Service", "Who calls"], ["Service", "set covering"],
  ["Service", "maximal covering"], ["Service", "expected covering"], ["Service", "backup covering"], ["Freedom", "ordered median"], ["Failure", "expected failure"],
  ["Failure", "worst failure"], ["Stock", "risk pooling"], ["Scenarios", "robust p-median"], ["Scenarios", "robust fixed charge"], ["Spread", "p-dispersion"],
  ["Freedom", "greenfield"], ["Capacity", "network"], ["Competition", "market share"],
];
const value = (page) => page.locator(".objective");

test("a student places, drags and removes DCs, then sees the gap", async ({ lab, page }) => {
  await lab.load(towns({ kind: "p-median", p: 2 }));
  await lab.button("Beat the solver").click();
  await expect(page.locator(".overlay [data-dc]")).toHaveCount(0);
  await expect(lab.result).not.toContainText(/Proved|\$70/);
  await lab.click(await lab.at(12, 3));
  await expect(value(page)).toHaveText("$530.00");
  await lab.click(await lab.site(2));
  await lab.drag(await lab.site(2), await lab.at(88, 0));
  await expect(value(page)).toHaveText("$130.00");
  await page.goto("about:blank").then(() => page.goBack());
  await expect(value(page)).toHaveText("$130.00");
  await lab.button("Reveal the optimum").click();
  await expect(page.locator(".verdict")).toHaveText("Your plan scores $130.00: a gap of 86% ($60.00) to the optimum.");
  await expect(page.locator(".overlay .rival")).toHaveCount(2);
  await lab.button("Try again").click();
  await lab.click(await lab.site(1));
  await expect(lab.result).toContainText("1 of 2 DCs placed");
  await lab.click(await lab.site(0));
  await lab.click(await lab.site(4));
  await lab.button("Reveal the optimum").click();
  await expect(page.locator(".verdict")).toHaveText("You matched the optimum: $70.00.");
});

test("the game can be played on demands whose optimum was not just seen", async ({ lab, page }) => {
  await lab.load(towns({ kind: "p-median", p: 2 }));
  await lab.button("Beat the solver").click();
  await lab.click(await lab.site(1));
  await lab.button("Play on other demands").click();
  await expect(page.locator(".overlay [data-dc]")).toHaveCount(0);
  expect((await lab.problem()).sites.map((site) => site.demand)).not.toEqual([5, 1, 1, 1, 4]);
});

test("a student's DC stands anywhere in its neighbourhood, and no farther", async ({ lab, page }) => {
  const problem = towns({ kind: "ordered-median", p: 1, weights: { kind: "center" } });
  problem.sites[1].neighbourhood = { shape: "ball", radius: 15 };
  await lab.load(problem);
  await lab.button("Beat the solver").click();
  await lab.click(await lab.at(20, 0));
  expect(await lab.objective()).toBeCloseTo(80, 0);
  await lab.drag(await lab.dc(1), await lab.at(28, 0));
  await expect(value(page)).toHaveText("75km");
});

test("every model has a game, a formula, a recording and a comparison", async ({ lab, page }) => {
  test.slow();
  await lab.example("48 state capitals");
  for (const [question, model] of MODELS) {
    await lab.ask(question, new RegExp(`${model}( |$)`));
    await lab.settled();
    await lab.tab("Formula");
    expect(await page.getByRole("region", { name: "In short" }).locator("dt math").count()).toBeGreaterThan(1);
    expect(await page.getByRole("region", { name: "Integer program" }).locator("dt math").count()).toBeGreaterThan(2);
    await lab.tab("Method");
    await lab.button("Step").click();
    await expect(page.locator(".story")).toHaveText(/^1 of \d+\. \w/);
    await lab.tab("Compare");
    if ((await lab.button("All models").getAttribute("aria-pressed")) === "false") await lab.button("All models").click();
    // Only data with rivals can be scored by market share.
    await expect(page.getByRole("group", { name: "Scores" }).locator("tbody th", { hasText: "(" })).toHaveCount(model === "market share" ? 16 : 15);
    await lab.button("Beat the solver").click();
    for (const site of [0, 1, 2, 4, 12]) await lab.click(await lab.site(site));
    await expect(value(page)).toHaveAttribute("data-value", /\d/);
    await lab.button("Reveal the optimum").click();
    await expect(page.locator(".verdict")).toHaveText(/a gap of|not allowed/);
    await lab.button("Leave").click();
  }
});

test("a kept plan shows beside the new one, is scored under each objective, and travels in a link", async ({ lab, page }) => {
  await lab.load(towns({ kind: "p-median", p: 2 }));
  await lab.tab("Compare");
  await lab.button("Keep as A").click();
  await lab.type("DCs to open", 1);
  await lab.ask("Service");
  await page.goto(await lab.link());
  const scores = page.getByRole("group", { name: "Scores" });
  await expect(scores.getByRole("row", { name: "(p-median)" }).getByRole("cell")).toHaveText(["$70.00", "$530.00", "A, by 87%"]);
  await expect(scores.getByRole("row", { name: "(p-center)" }).getByRole("cell")).toHaveText(["50 km", "50 km", "Equal"]);
  await expect(page.locator(".overlay .rival")).toHaveCount(2);
  await expect(page.getByRole("application", { name: "Objective against p" }).locator(".dot")).toHaveCount(5);
  await lab.button("Go back to A").click();
  await lab.expectPlan(["A", "E"], 70);
});

test("HiGHS loads only on demand, and agrees with our solver on each formulation", async ({ lab, page, context }) => {
  const fetched = [];
  context.on("request", (request) => fetched.push(request.url()));
  await lab.load(towns({ kind: "worst-failure", p: 3, limit: 1000 }));
  await lab.tab("Formulations");
  const row = (name) => page.getByRole("row", { name: new RegExp(`^${name}`) });
  const file = String(await lab.download(() => lab.button("LP file", row("Weak")).click()));
  expect(file).toBe(cli(["export", "-", "--formulation", "weak"], JSON.stringify(await lab.problem())));
  expect(fetched.filter((url) => /highs-\w+\.wasm/.test(url))).toEqual([]);
  await lab.button("Run all").click();
  await expect(row("Variable splitting")).toContainText("A bound only");
  for (const name of ["Sitelab", "Separable", "Hedge", "Strong", "Weak"]) await expect(row(name)).toContainText(/\$20\.00.*Proved optimal/);
  await expect(row("Weak")).toContainText("$0$20.00");
});

test("HiGHS can be stopped, and a formulation that is too large or conic says so", async ({ lab, page }) => {
  const row = (name) => page.getByRole("row", { name: new RegExp(`^${name}`) });
  await lab.tab("Formulations");
  await lab.button("Run", row("k-sum")).click();
  await expect(row("k-sum")).toContainText("cones, which HiGHS cannot take");
  await lab.ask("Failure", "At worst");
  await lab.button("Run", row("Strong")).click();
  await expect.poll(() => page.workers().some((worker) => worker.url().includes("highs-"))).toBe(true);
  await lab.button("Stop", lab.drawer).click();
  await expect(row("Strong")).toContainText("Stopped");
  await expect.poll(() => page.workers().some((worker) => worker.url().includes("highs-"))).toBe(false);
  await lab.example("150 largest");
  await expect(row("Strong")).toContainText("about 3.4 million variables");
  await expect(lab.button("Run", row("Strong"))).toBeDisabled();
});
