import { expect, test, towns } from "./lab.js";

/** One DC, which must belong to B, and whose best place is halfway between A and E. */
function lonely(neighbourhood) {
  const problem = towns({ kind: "ordered-median", p: 1, weights: { kind: "center" } });
  Object.assign(problem.sites[1], { role: "open", neighbourhood });
  return problem;
}
const disc = { shape: "ball", radius: 20 };

test("the DC stands where it is best, and the page says what that saves", async ({ lab, page }) => {
  await lab.load(lonely(disc));
  await lab.expectPlan(["B"], 70);
  await expect(lab.status).toHaveText("Proved optimal");
  await expect(page.locator(".contrast")).toHaveText("The freedom saves 20 km (22%). With every radius zero, the best is 90 km.");
  await lab.type("Scale all radii", 0);
  await lab.expectPlan(["B"], 90);
  await lab.type("Scale all radii", 1.5);
  await lab.expectPlan(["B"], 60);
  await lab.button("Anywhere").click();
  await lab.expectPlan(["B"], 50);
  await lab.button("None").click();
  await lab.expectPlan(["B"], 90);
});

test("shapes can be chosen, moved by their inside, and reshaped by a vertex", async ({ lab, page }) => {
  await lab.load(lonely(disc));
  await lab.select(1);
  await lab.card.getByLabel("Shape").selectOption("Triangle");
  expect(await lab.objective()).toBeCloseTo(Math.hypot(90 - 20 * Math.sin((2 * Math.PI) / 3), 10), 1);
  await lab.drag(await lab.at(10 + 20 * Math.sin((2 * Math.PI) / 3), -10), await lab.at(40, 0));
  expect(await lab.objective()).toBeCloseTo(60, 0);
  await lab.drag(await lab.at(15, 5), await lab.at(20, 5));
  expect(await lab.objective()).toBeCloseTo(55, 0);

  await lab.card.getByLabel("Shape").selectOption("Pentagon");
  const before = await lab.problem();
  await page.getByRole("button", { name: /^Vertex 1/ }).focus();
  for (let step = 0; step < 12; step++) await page.keyboard.press("Shift+ArrowDown");
  await expect(lab.notice).toContainText("is not convex");
  expect((await lab.problem()).sites[1].neighbourhood).not.toEqual(before.sites[1].neighbourhood);
  await lab.expectOptimal();
});

test("the rim works by keyboard, and a set-up cost can follow it", async ({ lab, page }) => {
  await lab.load(lonely(disc));
  await lab.unfold("More settings");
  await page.getByLabel("Set-up cost").selectOption("Equal to the radius");
  await lab.expectPlan(["B"], 90);
  await page.getByRole("application", { name: /^Map/ }).press("d");
  await page.keyboard.press("Tab");
  await page.keyboard.press("Shift+ArrowRight");
  const { fixed_cost, neighbourhood } = (await lab.problem()).sites[1];
  expect(neighbourhood.radius).toBeGreaterThan(21);
  expect(fixed_cost).toBe(neighbourhood.radius);
  await lab.expectPlan(["B"], 90);
});

test.describe(() => {
  test.use({ hasTouch: true });
  test("the rim works by touch", async ({ lab, page }) => {
    await lab.load(lonely(disc));
    const device = await page.context().newCDPSession(page);
    const touch = (type, ...touchPoints) => device.send("Input.dispatchTouchEvent", { type, touchPoints });
    await touch("touchStart", await lab.at(10, 20));
    for (const y of [23, 26, 30]) await touch("touchMove", await lab.at(10, y));
    await touch("touchEnd");
    expect(await lab.objective()).toBeCloseTo(60, 0);
  });
});

test("weights can be chosen or drawn, and increasing ones are called heuristic", async ({ lab, page }) => {
  await lab.load(lonely(disc));
  await page.getByLabel("Who counts").selectOption("The k farthest (k-centrum)");
  await lab.type("Customers who count", 2);
  await lab.expectPlan(["B"], 70 + 60);
  await lab.tab("Weights");
  const { x, y, width, height } = await page.getByRole("application", { name: /^Weights/ }).boundingBox();
  await lab.drag({ x: x + 0.32 * width, y: y + 2 }, { x: x + 0.95 * width, y: y + 2 });
  expect((await lab.expectOptimal()).model.weights.values).toEqual([1, 1, 1, 1, 1]);
  await lab.click({ x: x + 0.12 * width, y: y + height - 5 });
  await expect(page.locator(".reason")).toContainText("heuristic");
  await lab.button("Undo").click();
  await lab.button("Undo").click();
  await lab.expectPlan(["B"], 130);
});

test("on the opening page, dragging any open rim outward shortens the trips", async ({ lab, page }) => {
  const before = await lab.objective();
  const open = await page.locator(".overlay [data-dc]").evaluateAll((dcs) => dcs.map((dc) => Number(dc.dataset.dc)));
  expect(open).toHaveLength(5);
  for (const index of open) {
    const [site, dc] = [await lab.site(index), await lab.dc(index)];
    // The DC stands on the rim, so the far side of the circle is as far from the site.
    const beyond = (times) => ({ x: site.x + times * (site.x - dc.x), y: site.y + times * (site.y - dc.y) });
    await lab.drag(beyond(1), beyond(1.8));
    expect(await lab.objective(), `site ${index}`).toBeLessThan(before);
    expect((await lab.problem()).sites[index].neighbourhood.radius).toBeGreaterThan(50);
    await lab.button("Undo").click();
    await lab.settled();
  }
});
