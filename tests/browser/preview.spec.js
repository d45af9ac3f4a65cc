// What the import preview shows and asks: totals, places, money and units.
import { readFileSync } from "node:fs";
import { test as hosted, visit } from "./host.js";
import { expect, expectAccessible, solve, test } from "./lab.js";

const CITIES = "city,state,demand\nBostn,MA,30\nAtlanta,GA,40\nQwxzvk,CO,20\nSeattle,WA,10\n";
const STORES = "name,lat,lon,demand\nBoston,42.36,-71.06,5\nNewark,40.74,-74.17,5\nAtlanta,33.75,-84.39,5\nChicago,41.89,-87.62,5\nDenver,39.74,-104.99,5\n";
const EUROPE = "city,country,demand,fixed cost\nParis,France,900,5000\nLyon,France,300,5000\nMünchen,Germany,500,5000\n";
const ZIPS = "name,zip,demand\nAlder,2108,3\nCedar,30303-1274,4\n";

const preview = (page) => page.getByRole("dialog", { name: "Import" });
const open = (lab) => lab.button("Open", preview(lab.page));
const total = (page, label) => preview(page).locator(`.totals dt:text-is("${label}") + dd`);
const rowOf = (page, name) => preview(page).getByRole("group", { name });
const chosen = (page, label) => preview(page).getByLabel(label, { exact: true }).locator("option:checked");

async function accept(lab) {
  await open(lab).click();
  await expect(preview(lab.page)).toBeHidden();
  return lab.problem();
}

test("a workbook of customers, candidates and existing sites reaches the right report in five clicks", async ({ lab, page }) => {
  await lab.upload("network.xlsx", readFileSync("tests/fixtures/network.xlsx"));
  await expect(total(page, "Rows used")).toHaveText("300");
  await expect(total(page, "Open today")).toHaveText("3");
  await expect(chosen(page, "Model")).toContainText("fixed charge");
  await expect(open(lab)).toBeDisabled();
  await preview(page).getByLabel("Transport rate").fill("0.0025");
  await lab.button("Roads").click();
  await open(lab).click();
  await expect(page.locator("header .title")).toHaveText("network");
  await lab.settled();
  const report = String(await lab.download(() => lab.menu("Export", "Report")));

  const problem = await lab.expectOptimal();
  expect(problem).toMatchObject({ transport_rate: 0.0025, metric: { circuity: 1.2 }, model: { kind: "fixed-charge" } });
  expect(problem.sites.filter((site) => site.fixed_cost > 0)).toHaveLength(18);
  expect(report).toContain(`$${Math.round(solve(problem).objective).toLocaleString("en-US")}`);
  expect(report).toContain("Saves $");
});

test("rows that are not found are mended by a suggestion and by a click on the map", async ({ lab, page }) => {
  await lab.upload("cities.csv", CITIES);
  await expect(total(page, "Rows left out")).toHaveText("2, with 50% of demand");
  await expect(open(lab)).toBeDisabled();
  await expectAccessible(page);
  await lab.button("Boston, MA", rowOf(page, "Bostn")).click();
  await expect(total(page, "Rows left out")).toHaveText("1, with 20% of demand");
  await expect(open(lab)).toBeDisabled();

  await lab.button("Place on the map", rowOf(page, "Qwxzvk")).click();
  await lab.button("Zoom in", preview(page)).click();
  const middle = await lab.middleOf(".inset");
  await lab.drag(middle, { x: middle.x + 40, y: middle.y - 30 });
  await expect(preview(page).locator(".placing")).toBeVisible();
  await lab.button("Zoom out", preview(page)).click();
  await lab.click(await lab.middleOf(".inset .dots circle:nth-child(2)"));
  await expect(total(page, "Rows left out")).toHaveText("0");
  await expect(preview(page).locator(".asking")).toHaveCount(0);
  const [boston, atlanta, clicked] = (await accept(lab)).sites;
  expect(boston.lat).toBeCloseTo(42.36, 1);
  expect(Math.hypot(clicked.lat - atlanta.lat, clicked.lon - atlanta.lon)).toBeLessThan(0.4);
});

test("a far point is ringed, and can be given coordinates from the keyboard", async ({ lab, page }) => {
  await lab.upload("stores.csv", `${STORES}<i>Fir</i>,0,0,5\n`);
  await expect(preview(page).locator(".inset .doubtful circle")).toHaveCount(1);
  await lab.button("1 question to answer").click();
  await expect(lab.button("Keep it")).toBeFocused();
  await lab.button("Place on the map", rowOf(page, "<i>Fir</i>")).click();
  await lab.type("Or type", "139.9, -75.2");
  await expect(preview(page)).toContainText("must be two numbers");
  await lab.type("Or type", "39.9, -75.2");
  await expect(preview(page).locator(".inset .doubtful circle")).toHaveCount(0);
  expect((await accept(lab)).sites[5]).toMatchObject({ lat: 39.9, lon: -75.2 });
});

test("Europe is in kilometres, and its currency and rate are asked for", async ({ lab, page }) => {
  await lab.upload("europe.csv", EUROPE);
  await expect(lab.button("2 questions to answer")).toBeVisible();
  await expect(chosen(page, "Distances in")).toHaveText("Kilometres");
  await expectAccessible(page);
  await lab.button("€").click();
  for (const rate of ["cheap", "0", "-1"]) {
    await preview(page).getByLabel("Transport rate").fill(rate);
    await expect(preview(page)).toContainText(`The transport rate is “${rate}”, but must be a number above 0.`);
    await expect(open(lab)).toBeDisabled();
  }
  await preview(page).getByLabel("Transport rate").fill("");
  await preview(page).getByLabel("Transport rate").pressSequentially("0,02");
  expect(await accept(lab)).toMatchObject({ currency: "€", transport_rate: 0.02, metric: { earth_radius: expect.closeTo(6371, 0) } });
  expect(await lab.open()).toEqual(["München", "Paris"]);

  await lab.upload("stores.csv", STORES);
  await expect(chosen(page, "Distances in")).toHaveText("Miles");
  await expect(preview(page).getByLabel("Currency")).toHaveValue("$");
  await expect(preview(page).getByLabel("Transport rate")).toHaveValue("1");
});

test("a currency in a heading is taken, and a model without fixed costs needs no rate", async ({ lab, page }) => {
  await lab.upload("europe.csv", EUROPE.replace("fixed cost", "Rent (CHF)"));
  await expect(preview(page).getByLabel("Currency")).toHaveValue("CHF");
  await expect(open(lab)).toBeDisabled();
  await preview(page).getByLabel("Model", { exact: true }).selectOption({ label: "Open p DCs (p-median)" });
  expect(await accept(lab)).toMatchObject({ currency: "CHF", model: { kind: "p-median" } });
});

test("a radius abroad waits for its unit", async ({ lab, page }) => {
  await lab.upload("discs.csv", "name,lat,lon,radius\nParis,48.86,2.35,30\nLyon,45.75,4.85,20\n");
  await expect(chosen(page, "Distances in")).toHaveText("Choose…");
  await expect(open(lab)).toBeDisabled();
  await preview(page).getByLabel("Distances in").selectOption("Kilometres");
  const { metric, sites } = await accept(lab);
  expect([Math.round(metric.earth_radius), sites[0].neighbourhood.radius]).toEqual([6371, 30]);
});

test("scenario columns are planned for, without invented costs for stock", async ({ lab }) => {
  await lab.upload("cases.csv", "name,x,y,Demand low,Demand high\nA,0,0,8,12\nB,10,0,1,3\n");
  await lab.button("Use their mean").click();
  await expect(preview(lab.page)).toContainText("One plan for all scenarios");
  expect((await accept(lab)).scenarios).toHaveLength(2);
  await lab.expectPlan(["A"], 20);
});

test("200,000 order lines add up, with progress", async ({ lab, page }) => {
  await page.evaluate(() => {
    window.said = new Set();
    const note = () => document.querySelectorAll(".reading").forEach((line) => window.said.add(line.textContent));
    new MutationObserver(note).observe(document.body, { subtree: true, childList: true, characterData: true });
  });
  const zips = ["02108", "30303", "60601", "98101"];
  const lines = Array.from({ length: 200_000 }, (_, line) => `SO-${line},${zips[line % 4]},${line < 100_000 ? 1 : 2}\n`);
  await lab.upload("orders.csv", `Order,Ship-to ZIP,Quantity\n${lines.join("")}`);
  await expect(total(page, "Rows used")).toHaveText("200,000");
  await expect(total(page, "Sites")).toHaveText("4");
  await expect(total(page, "Total demand")).toHaveText("300,000");
  expect(await page.evaluate(() => [...window.said])).toContainEqual(expect.stringMatching(/[\d,]+ of 200,00\d rows/));
});

test("on a phone the preview fits, and Open stays in sight", async ({ lab, page }) => {
  await page.setViewportSize({ width: 390, height: 844 });
  await lab.upload("europe.csv", `${EUROPE}Lyonn,France,1,5000\n`);
  await lab.button("Place on the map").click();
  await expect(preview(page).locator(".inset")).toBeInViewport({ ratio: 0.95 });
  await lab.click(await lab.middleOf(".inset"));
  await expect(lab.button("2 questions to answer")).toBeInViewport();
  await expect(open(lab)).toBeInViewport();
  expect(await preview(page).evaluate((dialog) => dialog.scrollWidth - dialog.clientWidth)).toBe(0);
});

hosted("a gazetteer is fetched only when a table needs it, and then works offline", async ({ context, host }) => {
  const fetched = new Set();
  host.intercept = (file) => void (file.includes("places/") && fetched.add(file.split("/").pop()));
  const lab = await visit(context, host.url);
  await expect.poll(() => lab.page.evaluate(() => Boolean(navigator.serviceWorker.controller))).toBe(true);
  await lab.upload("large.csv", "city,state,demand\nReno,NV,3\nBoise,ID,4\n");
  await accept(lab);
  expect([...fetched]).toEqual([]);
  await lab.upload("zips.csv", ZIPS);
  await accept(lab);
  expect([...fetched]).toEqual(["zip-codes-1.bin"]);

  host.close();
  await lab.upload("again.csv", ZIPS);
  expect((await accept(lab)).title).toBe("again");
  await lab.upload("europe.csv", EUROPE);
  await expect(preview(lab.page).locator(".asking")).toContainText("could not be downloaded");
  await expect(open(lab)).toBeDisabled();
});
