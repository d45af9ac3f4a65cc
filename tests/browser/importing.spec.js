// The import preview while reading is slow. Each test holds the reading back, so none depends on timing.
import { expect, test as base, towns } from "./lab.js";

const TABLE = "name,x,y,demand,Pallets,Lease\nA,0,0,5,1,7\nB,10,0,1,1,7\nC,50,0,1,1,7\nD,90,0,1,1,7\nE,100,0,4,9,7\n";
const SWAPPED = Buffer.from("name;lat;lon;demand\nMálaga;-4,4;36,7;3\nLondon;-0,1;51,5;9\n", "latin1");
const PROBLEM = JSON.stringify(towns({ kind: "p-median", p: 2 }));

/** Lets a test hold back the reading of files ("file") or the messages to the worker that parses them ("parser"). */
function installGates() {
  const gates = (window.gates = { held: [], working: 0 });
  const { readAsArrayBuffer } = FileReader.prototype;
  FileReader.prototype.readAsArrayBuffer = function (file) {
    gates.working += 1;
    this.addEventListener("loadend", () => (gates.working -= 1));
    if (gates.closed === "file") gates.held.push(() => readAsArrayBuffer.call(this, file));
    else readAsArrayBuffer.call(this, file);
  };
  window.Worker = class extends Worker {
    constructor(address, options) {
      super(address, options);
      this.isParser = String(address).includes("io_worker");
      gates.working += this.isParser;
    }
    postMessage(...message) {
      if (this.isParser && gates.closed === "parser") gates.held.push(() => super.postMessage(...message));
      else super.postMessage(...message);
    }
    terminate() {
      gates.working -= this.isParser;
      super.terminate();
    }
  };
}

const test = base.extend({
  preview: ({ page }, use) => use(page.getByRole("dialog", { name: "Import" })),
  reading: async ({ lab, page }, use) => {
    await lab.settled();
    await page.evaluate(installGates);
    await use({
      hold: (gate) => page.evaluate((gate) => (window.gates.closed = gate), gate),
      held: () => page.waitForFunction(() => window.gates.held.length > 0),
      /** Lets everything that was held run to its end. */
      async finish() {
        await page.evaluate(async () => {
          window.gates.closed = undefined;
          window.gates.held.splice(0).forEach((release) => release());
          await new Promise(requestAnimationFrame);
        });
        await page.waitForFunction(() => window.gates.working === 0);
      },
    });
  },
});

const chosen = (list) => list.locator("option:checked");
const title = (page) => page.locator("header .title");

test("choices made during a re-read all show at once, and all count", async ({ lab, preview, reading }) => {
  await lab.upload("towns.csv", TABLE);
  await expect(preview).toBeVisible();
  await reading.hold("parser");
  await preview.getByLabel("Pallets").selectOption("Demand");
  await preview.getByLabel("Lease").selectOption("Fixed cost");
  await preview.getByLabel("holds").selectOption("Candidate sites only");
  await expect(chosen(preview.getByLabel("Pallets"))).toHaveText("Demand");
  await expect(chosen(preview.getByLabel("holds"))).toHaveText("Candidate sites only");
  await preview.getByLabel("holds").selectOption("Customers that may also open");
  await reading.finish();
  await lab.button("$").click();
  await preview.getByLabel("Transport rate").fill("1");
  await lab.button("Open", preview).click();
  expect((await lab.problem()).sites[4]).toMatchObject({ demand: 9, fixed_cost: 7 });
});

test("an answer, an alphabet and a unit hold during a re-read", async ({ lab, preview, reading }) => {
  await lab.upload("eu.csv", SWAPPED);
  await lab.button("Keep them as they are").click();
  await expect(preview.getByLabel("Distances in")).toBeVisible();
  await reading.hold("parser");
  await preview.getByLabel("Distances in").selectOption("Kilometres");
  await preview.getByLabel("alphabet").selectOption("Cyrillic");
  await lab.button("Swap them").click();
  await expect(lab.button("Swap them")).toHaveAttribute("aria-pressed", "true");
  await expect(chosen(preview.getByLabel("Distances in"))).toHaveText("Kilometres");
  await reading.finish();
  await lab.button("Open", preview).click();
  const { sites, metric } = await lab.problem();
  expect([sites[0].name, sites[0].lat, Math.round(metric.earth_radius)]).toEqual(["Mбlaga", 36.7, 6371]);
});

test("a re-read leaves a half-typed unit alone, and Escape then discards it", async ({ lab, page, preview, reading }) => {
  await lab.upload("towns.csv", TABLE);
  await expect(preview).toBeVisible();
  await reading.hold("parser");
  await preview.getByLabel("Pallets").selectOption("Demand");
  await preview.getByLabel("Distances in").fill("furl");
  await reading.finish();
  await expect(preview.getByLabel("Distances in")).toHaveValue("furl");
  await page.keyboard.press("Escape");
  await reading.finish();
  await expect(preview).toBeHidden();
});

for (const way of ["Escape", "Close"]) {
  for (const gate of ["parser", "file"]) {
    test(`${way} ends an import that waits for the ${gate}`, async ({ lab, page, preview, reading }) => {
      await lab.upload("towns.csv", TABLE);
      await expect(preview).toBeVisible();
      await reading.hold(gate);
      await lab.upload("more.csv", TABLE);
      await reading.held();
      await expect.soft(lab.button("Open", preview)).toBeDisabled();
      await (way === "Close" ? lab.button("Close", preview).click() : page.keyboard.press("Escape"));
      await reading.finish();
      await expect(preview).toBeHidden();
      await lab.upload("next.csv", TABLE);
      await expect(preview.locator(".preview")).toHaveText([/^next\.csv/]);
    });
  }
}

for (const [way, cancel, left] of [
  ["Escape", (lab) => lab.page.keyboard.press("Escape"), "49 state centres"],
  ["Cancel", (lab) => lab.button("Cancel").click(), "49 state centres"],
  ["opening other data", (lab) => lab.example("88 largest"), "88 largest US cities"],
]) {
  test(`a slow first read is ended by ${way}`, async ({ lab, page, reading }) => {
    await reading.hold("parser");
    await lab.upload("problem.json", PROBLEM);
    await reading.held();
    await cancel(lab);
    await reading.finish();
    await expect(title(page)).toHaveText(left);
    await expect(page.getByText("Reading…")).toBeHidden();
  });
}

test("a slow file does not join the import that replaced it", async ({ lab, preview, reading }) => {
  await reading.hold("file");
  await lab.upload("slow.csv", TABLE);
  await reading.held();
  await reading.hold(undefined);
  await lab.upload("next.csv", TABLE);
  await expect(preview).toBeVisible();
  await reading.finish();
  await expect(preview.locator(".preview")).toHaveText([/^next\.csv/]);
});

test("a reader that cannot start is reported", async ({ lab, page }) => {
  await lab.settled();
  await page.evaluate(() => {
    window.Worker = function () {
      throw new DOMException("", "SecurityError");
    };
  });
  await lab.upload("towns.csv", TABLE);
  await expect(lab.notice).toContainText("Not opened: towns.csv");
  await expect(page.getByText("Reading…")).toBeHidden();
});
