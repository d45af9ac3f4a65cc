import { cli, expect, test, towns } from "./lab.js";

const BOUND = 3;
const VALUE = 4;
const STATUS = 6;

/** @param {import("@playwright/test").Page} page @param {string} name */
const rowOf = (page, name) => page.getByRole("row", { name: new RegExp(`^${name}`) });
/** @param {import("@playwright/test").Locator} row @param {number} index */
const cell = (row, index) => row.locator("td").nth(index);

test("HiGHS proves the true optimum of the states, weighted by demand", async ({ lab, page }) => {
  // HiGHS needs most of a minute on a busy machine, and may take two.
  test.slow();
  await lab.load({ ...JSON.parse(cli(["convert", "example:states"])), title: "The states as released" });
  await lab.unfold("More settings");
  await page.getByLabel("Weigh distances by demand").check();
  await lab.tab("Formulations");
  await lab.button("Remove the neighbourhoods", lab.drawer).click();
  await lab.settled();
  const [own, kSum] = [rowOf(page, "Sitelab"), rowOf(page, "k-sum")];
  await expect(own).toContainText("Proved optimal");
  await lab.button("Run", kSum).click();
  await expect(cell(kSum, STATUS)).toHaveText("Proved optimal", { timeout: 150_000 });
  await expect(cell(kSum, VALUE)).toHaveText(await cell(own, VALUE).innerText());
});

test.describe("with a HiGHS that errs", () => {
  // The service worker would fetch the real one.
  test.use({ serviceWorkers: "block" });

  test("the page prices its plan, and repeats no claim that a plan contradicts", async ({ lab, page, context }) => {
    const dearPlan = { objective: 480, columns: [["open_0", 1], ["open_1", 1]] };
    let answers = [];
    await context.route(/highs-\w+\.js$/, (route) => {
      const body = `onmessage = () => ${JSON.stringify(answers)}.forEach((one) => postMessage(one)); postMessage("Ready");`;
      return route.fulfill({ contentType: "text/javascript", body });
    });
    await lab.load(towns({ kind: "p-median", p: 2 }));
    await lab.tab("Formulations");
    const row = rowOf(page, "Textbook");
    for (const [bound, solution, value, status] of [
      [300, dearPlan, "$480.00", "Its proof is wrong: a plan reaches $70"],
      [null, null, "", "It wrongly says that there is no plan: one reaches $70"],
    ]) {
      answers = [{ Bounded: { bound, seconds: 1 } }, { Searched: { solution, ending: "Proved", seconds: 1 } }];
      await lab.button("Run", row).click();
      await expect(cell(row, STATUS)).toContainText(status);
      await expect(cell(row, BOUND)).toHaveText("Wrong");
      await expect(cell(row, VALUE)).toHaveText(value);
    }
  });
});
