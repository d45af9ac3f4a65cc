// Going back, reloading and typing lose nothing.
import { Lab, expect, test, towns } from "./lab.js";

const median = (p, title) => towns({ kind: "p-median", p }, { title });
const band = (page) => page.getByRole("region", { name: "Lesson" });

/** The summaries in the list of saved work, once every pending autosave is written. */
async function savedWork(lab) {
  await lab.page.evaluate(() => document.dispatchEvent(new Event("visibilitychange")));
  await lab.menu("Data", "Saved work");
  await expect(lab.page.locator(".saved").first()).toBeVisible();
  const summaries = await lab.page.locator(".saved p").allTextContents();
  await lab.page.keyboard.press("Escape");
  return summaries.map((summary) => summary.split(",")[0]).sort();
}

test("going back to A leaves the data opened since as it was", async ({ lab }) => {
  await lab.load(median(2, "First"));
  await lab.tab("Compare");
  await lab.button("Keep as A").click();
  await lab.load(median(3, "Imported"));
  await lab.button("Go back to A").click();
  await lab.expectPlan(["A", "E"], 70);
  expect(await savedWork(lab)).toContain("Imported: p-median");
});

test("a lesson's Back and Next leave data that was imported meanwhile as it was", async ({ lab, page }) => {
  await lab.menu("Lessons", "Median against center");
  await lab.button("Next", band(page)).click();
  await lab.load(median(3, "Imported"));
  await lab.button("Back", band(page)).click();
  await expect(page.locator("header .title")).not.toHaveText("Imported");
  await lab.button("Next", band(page)).click();
  await lab.button("It gets shorter too").click();
  await lab.button("Next", band(page)).click();
  await lab.load(median(3, "Later"));
  await lab.button("Do it for me").click();
  await lab.settled();
  expect(await savedWork(lab)).toEqual(["Imported: p-median", "Later: p-median"]);
});

test("a reload keeps the DCs that a student placed from a class link, also in a frame", async ({ lab, browser, site }) => {
  await lab.load(median(2, "Homework"));
  await lab.button("Beat the solver").click();
  const [link, frame] = [await lab.link("Sites"), await lab.link("In a frame of my page")];
  const context = await browser.newContext();
  const student = new Lab(await context.newPage());
  await student.page.goto(link);
  await expect(student.page.locator(".overlay [data-site]")).toHaveCount(5);
  await student.click(await student.site(1));
  await student.expectPlan(["B"], 530);
  await student.page.reload();
  await student.expectPlan(["B"], 530);
  await expect(student.result).not.toContainText("Proved");

  await context.route(`${site}course.html`, (route) => route.fulfill({ contentType: "text/html", body: frame }));
  const course = await context.newPage();
  await course.goto(`${site}course.html`);
  const framed = course.frameLocator("iframe");
  const town = await framed.locator('.overlay [data-site="3"]').boundingBox();
  await course.mouse.click(town.x + town.width / 2, town.y + town.height / 2);
  await expect(framed.locator(".facilities .link")).toHaveText(["D"]);
  await course.reload();
  await expect(framed.locator(".facilities .link")).toHaveText(["D"]);
  await context.close();
});

for (const [how, begin] of [
  ["the menu", (lab) => lab.menu("Lessons", "Median against center")],
  ["a link", (lab, site) => lab.page.goto(`${site}#lesson=median-center`)],
]) {
  test(`a reload goes on with a lesson begun from ${how}`, async ({ lab, page, site }) => {
    await begin(lab, site);
    await lab.button("Next", band(page)).click();
    await lab.button("It gets shorter too").click();
    await lab.button("Next", band(page)).click();
    await lab.settled();
    await page.reload();
    await expect(band(page)).toContainText("step 3 of");
    await lab.button("Do it for me").click();
    await lab.button("Next", band(page)).click();
    await expect(band(page)).toContainText("You predicted “It gets shorter too”. The answer is “It grows by under a quarter”");
    await lab.button("Leave", band(page)).click();
    await page.reload();
    await lab.settled();
    await expect(band(page)).toHaveCount(0);
  });
}

test("a box keeps its place and the focus, whatever is typed in it", async ({ lab }) => {
  await lab.load(median(2, "Typing"));
  await lab.unfold("Distances");
  await lab.type("Distances in", "leagues");
  await expect(lab.result).toContainText("leagues");
  await expect(lab.box("Distances in")).toBeFocused();
  await lab.ask("Stock");
  await lab.type("Weight on inventory", 0);
  await lab.settled();
  await expect(lab.box("Weight on inventory")).toBeFocused();
  await expect(lab.button("Model: risk pooling")).toBeVisible();
  await lab.ask("Scenarios", "Pay per DC");
  await expect(lab.box("Weight on inventory")).toHaveCount(0);
});
