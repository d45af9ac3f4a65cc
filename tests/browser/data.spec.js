import { readFileSync } from "node:fs";
import { expect, test, towns } from "./lab.js";

const TABLE = "name,x,y,demand,Pallets\nA,0,0,5,1\nB,10,0,1,1\nC,50,0,1,1\nD,90,0,1,1\nE,100,0,4,9\n";
const preview = (page) => page.getByRole("dialog", { name: "Import" });

test("a table is previewed, remapped and solved", async ({ lab, page }) => {
  await lab.upload("towns.csv", TABLE);
  await expect(preview(page)).toContainText('not used: "Pallets"');
  await preview(page).getByLabel("Pallets").selectOption("Demand");
  await expect(preview(page)).toContainText('not used: "demand"');
  await lab.button("Open", preview(page)).click();
  await lab.type("DCs to open", 1);
  await lab.expectPlan(["E"], 250);
});

test("workbooks and GeoJSON can be dropped on the page", async ({ lab, page }) => {
  for (const name of ["sites.xlsx", "sites.geojson"]) {
    await page.evaluate(([name, bytes]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
      document.querySelector(".map").dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    }, [name, [...readFileSync(`tests/fixtures/${name}`)]]);
    await expect(preview(page)).toContainText(name);
    await lab.button("Open", preview(page)).click();
    expect(await lab.open()).toEqual(["Boise", "Reno, NV"]);
  }
});

test("pasted cities are located, and those not found are listed", async ({ lab, page }) => {
  await page.evaluate(() => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", "City\tState\tOrders\nReno\tNV\t9\nGotham\tFL\t5\nBoise\tID\t1\n");
    document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
  });
  await expect(preview(page).locator(".doubt")).toContainText("Gotham, FL");
  await expect(lab.button("Open", preview(page))).toBeDisabled();
  await lab.button("Leave them out").click();
  await preview(page).getByLabel("Distances in").selectOption("Kilometres");
  await lab.button("Open", preview(page)).click();
  expect(await lab.open()).toEqual(["Reno, NV"]);
  await expect(lab.result).toContainText(/Largest distance5\d\d km/);
});

test("a fault is placed, a swap is offered, and the work is untouched meanwhile", async ({ lab, page }) => {
  await lab.load(towns({ kind: "p-median", p: 2 }));
  await lab.upload("eu.csv", "name;lat;lon;demand\nMadrid;-3,7;40,4;3\nLondon;-0,1;51,5;lots\n");
  await expect(preview(page)).toContainText('eu.csv, row 3, column D (demand) is "lots"');
  await page.keyboard.press("Escape");
  await lab.expectPlan(["A", "E"], 70);
  await lab.upload("eu.csv", "name;lat;lon;demand\nMadrid;-3,7;40,4;3\nLondon;-0,1;51,5;9\n");
  await lab.button("Swap them").click();
  await lab.button("Open", preview(page)).click();
  expect((await lab.problem()).sites[1].lat).toBe(51.5);
  await expect(page.locator(".credit")).toContainText("Natural Earth");
  await expect.poll(() => page.locator(".land .countries path").count()).toBeGreaterThan(50);
});

test("a distance table takes over the open sites, and an OR-Library file opens at once", async ({ lab, page }) => {
  await lab.load(towns({ kind: "p-median", p: 1 }));
  await lab.upload("times.csv", "minutes,A,B,C,D,E\nA,0\nB,1,0\nC,9,1,0\nD,9,1,9,0\nE,9,1,9,9,0\n");
  await lab.button("Open", preview(page)).click();
  await lab.expectPlan(["B"], 11);
  await expect(lab.result).toContainText("minutes");
  await lab.upload("pmed.txt", "3 2 1\n1 2 5\n2 3 7\n");
  await expect(page.locator("header .title")).toHaveText("pmed");
  await lab.expectPlan(["Node 2"], 12);
});

test("the sites table edits, sorts and follows the map", async ({ lab, page }) => {
  await lab.load(towns({ kind: "p-median", p: 1 }));
  await lab.tab("Sites");
  await lab.type("Demand of E", 40);
  await lab.expectPlan(["E"], 650);
  await expect(lab.box("Name", lab.card)).toHaveValue("E");
  await lab.type("Demand of B", -1);
  await expect(lab.drawer.getByRole("alert")).toHaveText("Demand of B is -1, but must be 0 or more.");
  await lab.button("Demand", lab.drawer).dblclick();
  await expect(lab.box("Name of").first()).toHaveValue("E");
  await lab.select(2);
  await expect(page.locator("tr.marked input").first()).toHaveValue("C");
});

test("20,000 rows keep only those in sight, and one more is refused", async ({ lab, page }) => {
  const rows = (count) => "name,x,y\n" + Array.from({ length: count }, (_, i) => `S${i},${i % 70},${Math.floor(i / 70)}\n`).join("");
  await lab.upload("many.csv", rows(20001));
  await expect(preview(page)).toContainText("limit is 20,000 sites");
  await lab.upload("many.csv", rows(20000));
  await lab.button("Open", preview(page)).click();
  await lab.tab("Sites");
  await page.locator(".sites").evaluate((table) => table.scrollTo(0, 1e9));
  await expect(lab.box("Name of").last()).toHaveValue("S19999");
  expect(await page.locator(".sites tr").count()).toBeLessThan(30);
});

test("every export holds the plan, and names stay text", async ({ lab, page }) => {
  const problem = towns({ kind: "max-cover", p: 2, radius: 5 }, { title: "<i>Towns</i>" });
  [problem.sites[0].name, problem.sites[4].name] = ["=1+1", "<b>&"];
  await lab.load(problem);
  const exported = (item) => lab.download(() => lab.menu("Export", item));
  expect(String(await exported("DCs as CSV"))).toContain(`"'=1+1",0,0,0,1,`);
  expect(String(await exported("Assignments as CSV"))).toContain(`"<b>&","<b>&",4,0,4,4`);
  await lab.menu("Export", "DCs as GeoJSON");
  await expect(lab.notice).toContainText("these sites have x and y");
  await lab.load({ ...problem, title: "<i>Earth</i>", metric: { kind: "great-circle" }, sites: problem.sites.map((site) => ({ ...site, lon: site.x / 50, lat: 0 })) });
  expect(JSON.parse(await exported("DCs as GeoJSON")).features.map((dc) => dc.properties.name).sort()).toEqual(["<b>&", "=1+1"]);
  expect(JSON.parse(await exported("Assignments as GeoJSON")).features).toHaveLength(5);
  const texts = (svg) => page.evaluate((svg) => {
    const drawing = new DOMParser().parseFromString(svg, "image/svg+xml");
    return drawing.querySelector("parsererror, b, i") ? [] : [...drawing.querySelectorAll("text")].map((text) => text.textContent);
  }, String(svg));
  expect(await texts(await exported("Map as SVG"))).toEqual(expect.arrayContaining(["=1+1", "<b>&", "Open DC", "<i>Earth</i>: demand covered 9"]));
  await lab.tab("Coverage");
  const chart = (format) => lab.download(() => lab.button(`Save How often covered as ${format}`).click());
  expect(await texts(await chart("SVG"))).toEqual(expect.arrayContaining(["How often covered", "Of demand"]));
  for (const png of [await exported("Map as PNG"), await chart("PNG")]) {
    expect([png.toString("latin1", 1, 4), png.readUInt32BE(16), png.length > 30_000]).toEqual(["PNG", 2400, true]);
  }
});
