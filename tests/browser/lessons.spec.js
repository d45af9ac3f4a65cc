import { readFileSync } from "node:fs";
import { expect, solve, test } from "./lab.js";

const method = (name) => (lab) => lab.page.getByRole("combobox", { name: "Method" }).selectOption(name);

/** For each lesson: what a student does at each task, and the claim again, on results from the command line. */
const LESSONS = {
  "median-center": [[(lab) => lab.ask("Service")], (a, b) => b.largest_distance < a.largest_distance && b.average_distance > a.average_distance],
  "fixed-costs": [[(lab) => lab.type("Scale all fixed costs", 4)], (a, b) => b.open.length < a.open.length && 4 * b.open.length > a.open.length],
  bounds: [[method("Lagrangian (plain subgradient)"), method("Exact (branch and bound)")], (a, b) => b.objective === a.objective && b.status === "optimal"],
  capacity: [
    [(lab) => lab.type("Capacity of every DC", "65,000,000"), (lab) => lab.page.getByLabel("One DC for each customer").check()],
    (a, b) => b.objective > a.objective && b.flows.length === 49,
  ],
  "busy-vehicles": [[(lab) => lab.type("Chance that a vehicle is busy", 0.6)], (a, b) => b.average_distance > a.average_distance],
  neighbourhoods: [[(lab) => lab.button("Medium").click()], (a, b) => b.objective < a.objective && b.objective > a.objective - 150],
  "rare-demand": [[(lab) => lab.page.getByRole("slider", { name: "Scale all chances of calling" }).press("Home")], (a, b) => b.largest_distance > a.largest_distance],
  "west-coast": [
    [(lab) => lab.button("Fail Sacramento, CA").click(), (lab) => lab.type("Most that a failure may cost", "950,000")],
    (a, b) => b.objective < 1.1 * a.objective && b.breakdown.at(-1).value < 0.8 * a.breakdown.at(-1).value,
  ],
  "risk-pooling": [[(lab) => lab.type("Weight on inventory", 40)], (a, b) => b.open.length < a.open.length],
  regret: [[(lab) => lab.page.getByLabel("Aim").selectOption("Minimax regret")], (a, b) => b.objective < 0.1 && b.open.join() !== a.open.join()],
};

/** A stray edit that every model notices. */
async function stray(lab, band) {
  await lab.select(5);
  await lab.type("Demand$", 1e9, lab.card);
  await expect(band).toContainText("its text may no longer be true");
  await lab.button("Put it back", band).click();
}

/** `pick` is the place of each prediction, from the end if negative. `disturb` is called at each step. */
async function walk(lab, steps, tasks, pick = 0, disturb = async () => {}) {
  const band = lab.page.getByRole("region", { name: "Lesson" });
  const onward = band.getByRole("button", { name: /Next|Finish/ });
  let judged = "";
  for (const [index, step] of steps.entries()) {
    await expect(band.getByRole("heading")).toContainText(`step ${index + 1} of ${steps.length}`);
    await disturb(lab, band);
    await lab.settled();
    await expect(band).not.toContainText(/[…{]|no longer/);
    if (step.predict || step.task) await expect(onward).toBeDisabled();
    if (step.predict) await lab.button(step.predict.at(pick).text, band).click();
    if (step.task) await expect(band.locator(".missing")).toHaveText(/^Not yet\. \w.* should /);
    if (step.task) await tasks.shift()(lab);
    if (step.claim) await expect(band.locator(".judgement")).toHaveAttribute("data-holds", "true");
    if (step.claim) judged += await band.locator(".judgement").textContent();
    await expect(onward).toBeEnabled();
    await expect(band).not.toContainText("no longer");
    await onward.click();
  }
  await expect(band).toHaveCount(0);
  return judged;
}

for (const [name, [tasks, isTrue]] of Object.entries(LESSONS)) {
  test(`the lesson ${name} is true by hand with stray edits, and by Do it for me`, async ({ lab, page }) => {
    const { title, steps } = JSON.parse(readFileSync(`public/lessons/${name}.json`));
    await lab.menu("Lessons", title);
    await expect(page.getByRole("region", { name: "Lesson" })).toBeVisible();
    const before = solve(await lab.problem());
    const first = await walk(lab, steps, [...tasks], 0, stray);
    const byHand = await lab.expectOptimal();
    expect(isTrue(before, solve(byHand))).toBe(true);
    await lab.menu("Lessons", title);
    const last = await walk(lab, steps, tasks.map(() => () => lab.button("Do it for me").click()), -1);
    expect(first + last).toContain("The answer is");
    expect(await lab.objective()).toBeCloseTo(solve(byHand).objective, 0);
  });
}

async function reach(lab, title, prediction) {
  await lab.menu("Lessons", title);
  await lab.button("Next").click();
  await lab.page.getByRole("button", { name: prediction }).click();
  await lab.button("Next").click();
  return lab.page.getByRole("region", { name: "Lesson" });
}

test("the scale box shows what Do it for me did, so typing it again changes nothing", async ({ lab }) => {
  await reach(lab, "Fixed costs", "All of them");
  await lab.button("Do it for me").click();
  await expect(lab.box("Scale all fixed costs")).toHaveValue("4");
  await lab.type("Scale all fixed costs", "4.0");
  expect((await lab.problem()).sites[0].fixed_cost).toBe(240_000);
});

test("failing the wrong DC as well says what to repair", async ({ lab }) => {
  const band = await reach(lab, "West Coast", "By more than a third");
  await lab.button("Fail Austin, TX").click();
  await lab.button("Fail Sacramento, CA").click();
  await expect(band).toContainText("The list of failed DCs should be Sacramento, CA. If another is down");
  await lab.button("Fail Austin, TX").click();
  await expect(lab.button("Next")).toBeEnabled();
});

test("a link opens a lesson, which quotes live figures, judges the prediction, and notices a spoilt claim", async ({ lab, page, site }) => {
  await page.goto(`${site}#lesson=median-center`);
  const band = page.getByRole("region", { name: "Lesson" });
  await expect(band).toContainText("944 miles away");
  await lab.button("Next", band).click();
  await lab.button("It gets shorter too").click();
  await lab.button("Next", band).click();
  await lab.button("Do it for me").click();
  await lab.button("Next", band).click();
  await expect(band).toContainText("The answer is “It grows by under a quarter”");
  await lab.type("DCs to open", 9);
  await expect(band).toContainText("no longer");
  await expect(band).not.toContainText("The answer is");
  await lab.button("Back", band).click();
  expect((await lab.problem()).model).toMatchObject({ kind: "p-median", p: 3 });
});

test("a lecturer's own lesson loads, even as UTF-16, and a slip in it is named", async ({ lab, page }) => {
  const text = readFileSync("tests/fixtures/lesson-1.json", "utf8").replace("One more DC", "<b>Mine</b>");
  const load = (buffer) => page.locator(".lesson-file").setInputFiles({ name: "mine.json", mimeType: "application/json", buffer });
  await load(Buffer.from(text.replace("now.dcs", "now.dc")));
  await expect(lab.notice).toContainText('step 1: "now.dc" is no figure');
  await load(Buffer.from(`\ufeff${text}`, "utf16le"));
  await expect(page.getByRole("region", { name: "Lesson" })).toContainText("<b>Mine</b>");
  await walk(lab, JSON.parse(text).steps, [(lab) => lab.button("Do it for me").click()]);
  expect(await lab.open()).toHaveLength(4);
});

test("a lesson's link opens it in a page that holds the user's edits", async ({ lab, page, site }) => {
  await lab.type("DCs to open", 3);
  await page.goto(`${site}#lesson=regret&large=1`);
  await expect(page.getByRole("region", { name: "Lesson" })).toContainText("Regret · step 1");
});
