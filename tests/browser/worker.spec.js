import { expect, test, towns } from "./lab.js";

test("Stop keeps the best plan, and the search can go on", async ({ lab, page }) => {
  await lab.example("1,000 largest");
  await lab.type("DCs to open", 25);
  await expect(lab.status).toContainText("still searching");
  const value = async () => Number(await page.locator(".objective").getAttribute("data-value"));
  const rough = await value();
  await expect.poll(value).toBeLessThan(rough);
  await lab.button("Stop").click();
  await expect(lab.status).toContainText("stopped");
  const kept = await value();
  await expect(page.locator(".overlay [data-dc]")).toHaveCount(25);
  await lab.button("Search on").click();
  await expect(lab.status).toContainText("still searching");
  expect(await value()).toBeLessThanOrEqual(kept);
});

for (const [how, kill] of [
  ["crashes", () => void setTimeout(() => { throw new Error("test crash"); })],
  ["vanishes", () => void setTimeout(() => self.close())],
]) {
  test(`a worker that ${how} is reported and replaced, and nothing is lost`, async ({ lab, page }) => {
    await lab.load(towns({ kind: "p-median", p: 1 }));
    await lab.type("DCs to open", 3);
    await lab.expectPlan(["A", "C", "E"], 20);
    await Promise.allSettled(page.workers().map((worker) => worker.evaluate(kill)));
    await lab.type("DCs to open", 2);
    await expect(lab.notice).toContainText("restarted");
    await lab.expectPlan(["A", "E"], 70);
    await lab.button("Undo").click();
    await lab.expectPlan(["A", "C", "E"], 20);
    lab.errors.splice(0, Infinity, ...lab.errors.filter((error) => !error.includes("test crash")));
  });
}

test("the newest of many quick edits wins", async ({ lab, page }) => {
  await lab.ask("Cost");
  await lab.example("150 largest");
  await page.getByRole("slider", { name: "DCs to open" }).evaluate((slider) => {
    for (const p of [30, 2, 17, 9]) {
      slider.value = p;
      slider.dispatchEvent(new Event("input", { bubbles: true }));
    }
  });
  expect(await lab.open()).toHaveLength(9);
  await lab.expectOptimal();
});
