import { cli, expect, test } from "./lab.js";

const story = (lab) => lab.page.locator(".story");
const marks = (lab, name) => lab.page.locator(`.overlay .step-${name}`);
const dollars = (text) => Number(text.replaceAll(",", ""));

async function choose(lab, method) {
  await lab.tab("Method");
  await lab.page.getByRole("combobox", { name: "Method" }).selectOption(method);
  await lab.settled();
  await expect(story(lab)).toContainText("Press Play");
}

async function stepUntil(lab, pattern) {
  for (let step = 0; step < 60 && !pattern.test(await story(lab).textContent()); step += 1) await lab.button("Step").click();
  await expect(story(lab)).toHaveText(pattern);
}

test("a method can be chosen, stepped through and played", async ({ lab, page }) => {
  await lab.example("48 state capitals");
  await lab.ask("Cost");
  await choose(lab, "Greedy");
  expect(await lab.objective()).toBeCloseTo(JSON.parse(cli(["solve", "example:capitals", "--method", "greedy", "--json"])).objective, 2);
  await expect(story(lab)).toContainText("6 steps");
  for (const count of [1, 2, 3]) {
    await lab.button("Step").click();
    await expect(page.locator(".overlay [data-dc]")).toHaveCount(count);
  }
  await choose(lab, "Lagrangian (ours)");
  await lab.button("Play").click();
  await expect(story(lab)).toContainText("These multipliers give");
  await lab.button("Pause").click();
  const paused = await story(lab).textContent();
  await page.waitForTimeout(400);
  await expect(story(lab)).toHaveText(paused);
  await lab.button("Play").click();
  await expect(story(lab)).toContainText("the bound proves this plan optimal");
});

test("a swap is named and marked, and saves what it says", async ({ lab, page }) => {
  await lab.example("10 cities");
  await lab.ask("Cost");
  await choose(lab, "Swap");
  await stepUntil(lab, /^3 of/);
  const before = await lab.objective();
  await lab.button("Step").click();
  const [, opened, saving] = (await story(lab).textContent()).match(/Close [\w ]+, open ([\w ]+): saves \$([\d,]+)/);
  expect(dollars(saving)).toBeCloseTo(before - (await lab.objective()), -0.5);
  await expect(page.locator(".facilities")).toContainText(opened);
  await expect(marks(lab, "just-closed")).toHaveCount(1);
  await expect(marks(lab, "just-opened")).toHaveCount(1);
});

test("the plain subgradient shows who is served never or twice, and a customer's own ring", async ({ lab, page }) => {
  await lab.example("10 cities");
  await lab.ask("Cost");
  await choose(lab, "Lagrangian (plain subgradient)");
  await expect(page.locator(".relaxed")).toContainText("served once");
  await stepUntil(lab, /Never served: .* rises?\. Served twice or more: .* falls?\..*Upper bound.*Lower bound.*Step size t = /);
  expect(await marks(lab, "multiplier-rises").count()).toBe(await marks(lab, "never-served").count());
  expect(await marks(lab, "multiplier-falls").count()).toBe(await marks(lab, "served-twice-or-more").count());
  await lab.select(4);
  await expect(page.locator(".overlay .own-ring")).toHaveCount(1);
  await expect(story(lab)).toContainText("Seattle would pay for a trip of");
});

test("the tree grows, says why a node ended, and shows a node's fixed sites", async ({ lab, page }) => {
  await lab.example("10 cities");
  await lab.ask("Cost");
  await choose(lab, "Exact (branch and bound)");
  const nodes = page.locator(".tree button");
  const whole = await nodes.count();
  await lab.button("Next node").click();
  await expect(story(lab)).toContainText(/Node 1 \(All plans\) has a bound.*Branch: “/);
  await expect(nodes).toHaveCount(3);
  await lab.button("Show the result").click();
  await expect(nodes).toHaveCount(whole);
  await nodes.filter({ hasText: /Close .*pruned by bound/ }).first().click();
  await expect(story(lab)).toContainText("is pruned");
  await expect(marks(lab, "fixed-closed-in-this-node").first()).toBeAttached();
});

test("tabu search shows what is tabu, and Blanco's alternation its two halves", async ({ lab }) => {
  await lab.example("10 cities");
  await lab.ask("Failure", "At worst");
  await choose(lab, "Tabu search");
  await stepUntil(lab, /Tabu to repeat, with the iterations left: /);
  await expect(marks(lab, "has-a-tabu-move").first()).toBeAttached();
  await lab.ask("Freedom");
  await choose(lab, "Blanco’s alternation");
  await stepUntil(lab, /Place: the customers stay/);
  await stepUntil(lab, /Allocate: /);
});
