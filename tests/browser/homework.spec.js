import { readFileSync } from "node:fs";
import { expect, Lab, solve, test, towns } from "./lab.js";

const card = (lab) => lab.page.getByRole("region", { name: "Homework" });
const dialog = (lab, name) => lab.page.getByRole("dialog", { name });
const rows = (lab) => lab.page.getByRole("group", { name: "Marks" }).locator("tbody tr");

/** Someone with a browser of their own. */
async function visitor(browser, link) {
  const lab = new Lab(await (await browser.newContext()).newPage());
  await lab.page.goto(link);
  return lab;
}

async function set(lab, title, prepare = async () => {}) {
  await lab.menu("Homework", "Set homework");
  const form = dialog(lab, "Set homework");
  await form.getByLabel("Title").fill(title);
  await prepare(form);
  await expect(form.locator(".sample")).toContainText("made-up students get");
  await lab.button("Copy the link", form).click();
  const link = await form.getByLabel("Link").inputValue();
  const file = await lab.download(() => lab.button("Download the assignment file").click());
  await lab.button("Close", form).click();
  return { link, file };
}

async function begin(lab, id, sites) {
  await lab.type("Your name or ID", id);
  await expect(card(lab)).toContainText("Change ID");
  for (const site of sites) await lab.click(await lab.site(site));
}

async function handIn(lab, answer) {
  await lab.button("Hand in…").click();
  await lab.box("Your written answer").fill(answer);
  await lab.page.evaluate(() => new Promise(requestAnimationFrame));
  const link = await dialog(lab, "Hand in").getByLabel("Link").inputValue();
  const file = await lab.download(() => lab.button("Download it as a file").click());
  await lab.button("Close", dialog(lab, "Hand in")).click();
  return { link, file };
}

async function paste(lab, text) {
  await lab.box("Paste the students").fill(text);
  await lab.button("Add").click();
}

test("homework goes from the lecturer to two students and back, and is marked on each one's own demands", async ({ lab, browser }) => {
  await lab.load(towns({ kind: "p-median", p: 2 }));
  const { link } = await set(lab, "<b>Two</b>");
  const [first, second] = [await visitor(browser, link), await visitor(browser, link)];
  await begin(first, "=s1", [1, 3]);
  await begin(second, "s2", [2]);
  await expect(card(first)).toContainText("<b>Two</b>");
  const demands = async (student) => {
    await student.tab("Sites");
    return Promise.all([..."ABCDE"].map((name) => student.box(`Demand of ${name}`).inputValue().then(Number)));
  };
  const own = towns({ kind: "p-median", p: 2 });
  for (const [site, demand] of (await demands(first)).entries()) own.sites[site].demand = demand;
  expect(await demands(second)).not.toEqual(await demands(first));
  const [cost, optimum] = [await first.objective(), solve(own).objective];
  const [one, two] = [await handIn(first, "<i>By eye</i>"), await handIn(second, "")];

  await lab.menu("Homework", "Mark homework");
  await paste(lab, `${one.link}\n${two.link.slice(0, -20)}\n${await first.link()}`);
  await dialog(lab, "Mark homework").locator("input[type=file]").setInputFiles({ name: "s2.txt", mimeType: "text/plain", buffer: two.file });
  await expect(dialog(lab, "Mark homework")).toContainText("2 submissions marked, and 2 could not be.");
  await expect(rows(lab)).toContainText(["<i>By eye</i>", "cut short", "not made by Hand in", /s2.*1 facility, but p is 2/]);
  const table = String(await lab.download(() => lab.button("Download the marks as CSV").click()));
  const [name, ...cells] = table.split(/\r?\n/)[1].split(",");
  expect(name).toBe(`"'=s1"`);
  expect(Number(cells[0])).toBeCloseTo(cost, 6);
  expect(Number(cells[1])).toBeCloseTo(optimum, 6);
  expect(Number(cells[3])).toBeCloseTo(100 * (cost / optimum - 1), 6);
  await lab.page.reload();
  await lab.menu("Homework", "Mark homework");
  await lab.button("=s1").click();
  await expect(lab.page.locator(".overlay .rival")).toHaveCount(2);
});

test("no way through the page shows a hidden optimum, and the work outlasts a reload and leaving", async ({ lab, page, site }) => {
  await page.goto(`${site}#assignment=five-warehouses`);
  await expect(card(lab)).toContainText("Five warehouses");
  await expect(page.locator(".overlay [data-dc]")).toHaveCount(0);
  await begin(lab, "s1", [0, 1, 2]);
  await handIn(lab, "So far");
  const isAsLeft = async () => {
    await expect(card(lab)).toContainText("3 of 5 DCs placed");
    await expect(page.locator(".overlay [data-dc]")).toHaveCount(3);
    await expect(page.locator("body")).not.toContainText(/Proved optimal|Reveal/);
  };
  for (const tab of await page.getByRole("tab").allTextContents()) await lab.tab(tab).then(isAsLeft);
  await page.locator(".menu summary", { hasText: "Export" }).click();
  await expect(page.locator(".menu[open]").getByRole("button", { name: /Problem file|Workbook|Report/ })).toHaveText([/Report/]);
  await page.reload();
  await isAsLeft();
  await page.goto(await lab.link());
  await isAsLeft();
  await lab.button("Leave", card(lab)).click();
  await expect(page.locator("header .title")).toHaveText("49 state centres");
  await expect(lab.button("Undo")).toBeDisabled();
  await lab.menu("Homework", "Five warehouses");
  await isAsLeft();
  await lab.button("Hand in…").click();
  await expect(lab.box("Your written answer")).toHaveValue("So far");
});

test("an assignment file can allow the optimum and edits, and altered data is flagged", async ({ lab, browser, site }) => {
  await lab.load(towns({ kind: "p-median", p: 2 }));
  const { file } = await set(lab, "Open book", async (form) => {
    await form.getByLabel("Students may reveal the optimum").check();
    await form.getByLabel(/settings/i).uncheck();
  });
  const student = await visitor(browser, site);
  await student.settled();
  await student.upload("open book.assignment.json", file);
  await begin(student, "s1", [0, 2, 4]);
  await student.type("DCs to open", 3);
  await expect(card(student)).toContainText("You have changed the problem");
  const { link } = await handIn(student, "");
  await student.button("Put it back", card(student)).click();
  await student.button("Reveal the optimum").click();
  await expect(card(student)).toContainText("to the optimum");

  const assistant = await visitor(browser, link);
  await expect(dialog(assistant, "Mark homework")).toContainText("this browser does not know it");
  await dialog(assistant, "Mark homework").locator("input[type=file]").setInputFiles({ name: "a.json", mimeType: "text/plain", buffer: file });
  await expect(rows(assistant)).toContainText(["altered data"]);
});

test("links of the first version are still marked, and one for another assignment is not", async ({ lab }) => {
  await lab.menu("Homework", "Mark homework");
  await paste(lab, readFileSync("tests/fixtures/homework-links-1.txt", "utf8"));
  await expect(dialog(lab, "Mark homework")).toContainText("1 submission marked, and 1 could not be.");
  await expect(rows(lab)).toContainText(["By eye.", "another assignment, “Five warehouses”"]);
});

test("two students on one computer each keep their own work", async ({ lab, page, site }) => {
  await page.goto(`${site}#assignment=five-warehouses`);
  await begin(lab, "Ann", [0, 1, 2]);
  await handIn(lab, "Hers");
  await lab.button("Change ID").click();
  await begin(lab, "Cy", [3]);
  await handIn(lab, "His");
  await lab.button("Change ID").click();
  await begin(lab, "ann", []);
  await expect(card(lab)).toContainText("3 of 5 DCs placed");
  await lab.button("Hand in…").click();
  await expect(lab.box("Your written answer")).toHaveValue("Hers");
});

test("one stray link does not choose the assignment for a class, and an impossible problem is called so", async ({ lab, browser, site }) => {
  await lab.load(towns({ kind: "worst-failure", p: 2, limit: 1 }));
  await lab.menu("Homework", "Set homework");
  await lab.page.getByLabel("Title").fill("Too strict");
  await expect(lab.page.locator(".sample")).toContainText("No plan is possible");
  const student = await visitor(browser, await dialog(lab, "Set homework").getByLabel("Link").inputValue());
  await begin(student, "s1", [0]);
  await expect(card(student)).toContainText("no plan meets every constraint");
  const links = [readFileSync("tests/fixtures/homework-links-1.txt", "utf8").split("\n")[2]];
  for (const answer of ["One", "Two"]) links.push((await handIn(student, answer)).link);
  const assistant = await visitor(browser, site);
  await assistant.menu("Homework", "Mark homework");
  await paste(assistant, links.join("\n"));
  await expect(dialog(assistant, "Mark homework")).toContainText("3 submissions read. Now paste the assignment’s own link");
});
