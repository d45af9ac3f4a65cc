// The map comes first: how much room it has, and that nothing is covered or cut off.
import { readdirSync, readFileSync } from "node:fs";
import { cli, expect, test, towns } from "./lab.js";

const PROJECTOR = { width: 1280, height: 720 };
const PHONE = { width: 390, height: 844 };

/** The share of the window's width that the sites span, and those that are hidden or under something. */
const room = (page) =>
  page.evaluate(async () => {
    for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
    const boxes = [...document.querySelectorAll(".overlay [data-site]")].map((site) => site.getBoundingClientRect());
    const middles = boxes.map(({ x, y, width, height }) => [x + width / 2, y + height / 2]);
    const over = [...document.querySelectorAll(".footing, .toolbar, .drawer, .sidebar")].map((part) => part.getBoundingClientRect());
    const isUnder = ([x, y]) => over.some((box) => x > box.left && x < box.right && y > box.top && y < box.bottom);
    const covered = middles.filter((at) => isUnder(at) || !document.elementFromPoint(...at)?.closest(".map")).length;
    return { span: (Math.max(...middles.map(([x]) => x)) - Math.min(...middles.map(([x]) => x))) / innerWidth, covered };
  });

async function expectRoom(page, least, where) {
  const { span, covered } = await room(page);
  expect(span, where).toBeGreaterThanOrEqual(least);
  expect(covered, where).toBe(0);
}

/** Whatever has more width than its box shows. Names and the title may end in an ellipsis, and wide tables scroll on a phone. */
const clipped = (page) =>
  page.evaluate(() => {
    const mayShorten = ".title, .offscreen, .map, .map *, .viewport, .toolbar .hint, svg *, math *, .sites td:is(:first-child, :nth-last-child(2)), .sites td:first-child *";
    const mayScroll = innerWidth < 820 ? ".scroller" : ":not(*)";
    const isCut = (element) => element.scrollWidth > element.clientWidth + 1 && getComputedStyle(element).overflowX !== "visible";
    const cut = [...document.querySelectorAll("body *")].filter((element) => isCut(element) && !element.matches(`${mayShorten}, ${mayScroll}`));
    const found = cut.map((element) => `${element.tagName}.${element.className}: ${element.value ?? element.textContent.slice(0, 40)}`);
    return [...new Set(found)].slice(0, 5).concat(document.documentElement.scrollWidth > innerWidth ? ["the page"] : []);
  });

for (const size of [{ width: 1440, height: 900 }, PROJECTOR]) {
  test(`on opening, the sites span half of a window ${size.width} wide`, async ({ lab, page }) => {
    await page.setViewportSize(size);
    await lab.settled();
    await expectRoom(page, 0.5);
  });
}

test("in large type on a projector, every step of every lesson leaves the map room", async ({ lab, page, site }) => {
  test.slow();
  await page.setViewportSize(PROJECTOR);
  const band = page.getByRole("region", { name: "Lesson" });
  for (const file of readdirSync("public/lessons")) {
    const { title, steps } = JSON.parse(readFileSync(`public/lessons/${file}`));
    await page.goto(`${site}#lesson=${file.replace(".json", "")}&large=1`);
    for (const [index, step] of steps.entries()) {
      await expect(band.getByRole("heading")).toHaveText(`${title} · step ${index + 1} of ${steps.length}`);
      if (step.predict) await lab.button(step.predict[0].text, band).click();
      if (step.task) await lab.button("Do it for me").click();
      await lab.settled();
      await expectRoom(page, 0.45, `${file}, step ${index + 1}`);
      await expect(band.locator(".prose")).toBeInViewport({ ratio: 0.99 });
      await expect(page.locator(".objective")).toBeInViewport();
      await band.getByRole("button", { name: /Next|Finish/ }).click();
    }
  }
});

for (const size of [{ width: 1440, height: 900 }, PROJECTOR, PHONE]) {
  test(`nothing is clipped at ${size.width} pixels`, async ({ lab, page }) => {
    test.slow();
    await page.setViewportSize(size);
    const [seen, faults] = [new Set(), []];
    for (const [question, model] of [["Freedom"], ["Service", "Who calls"], ["Service", "Busy vans"], ["Failure"], ["Stock"], ["Scenarios"]]) {
      await lab.ask(question, model);
      await lab.settled();
      faults.push(...(await clipped(page)).map((fault) => `${question}: ${fault}`));
      for (const name of (await page.getByRole("tab").allTextContents()).filter((name) => !seen.has(name))) {
        seen.add(name);
        await lab.tab(name);
        await expect(lab.drawer).not.toContainText(/Simulating|Solving each/);
        faults.push(...(await clipped(page)).map((fault) => `${name}: ${fault}`));
      }
    }
    expect(faults).toEqual([]);
  });
}

test("on a phone the map stays in view while any slider moves", async ({ lab, page }) => {
  await page.setViewportSize(PHONE);
  await lab.ask("Stock");
  await lab.unfold("More costs");
  for (const slider of await page.locator(".settings").getByRole("slider").all()) {
    await slider.focus();
    await expect(slider).toBeInViewport();
    const { y } = await slider.boundingBox();
    const map = await page.locator(".map").boundingBox();
    expect(y).toBeGreaterThan(map.y + map.height);
    await expect(page.locator(".map")).toBeInViewport({ ratio: 1 });
  }
});

test("panels fold, the drawer resizes, and presenting leaves the map, the headline and the settings", async ({ lab, page }) => {
  await page.setViewportSize(PROJECTOR);
  const size = async (selector) => page.locator(selector).boundingBox();
  await lab.tab("Weights");
  const [before, grip] = [await size(".tabpanel"), await lab.middleOf(".grip")];
  await lab.drag(grip, { x: grip.x, y: grip.y - 100 });
  expect((await size(".tabpanel")).height).toBeCloseTo(before.height + 100, -1);
  await lab.button("Hide").click();
  await page.locator("summary", { hasText: "Settings" }).first().click();
  await expect(lab.box("DCs to open")).toBeHidden();
  await page.locator("summary", { hasText: "Settings" }).first().click();
  await lab.menu("View", "Hide the side panel");
  expect((await size(".map")).width).toBeGreaterThan(1000);
  const labelSize = async () => Number(await page.locator(".overlay .label").first().getAttribute("font-size"));
  await lab.menu("View", "Hide the side panel");
  await room(page);
  const small = await labelSize();
  await lab.menu("View", "Present");
  for (const part of ["header", ".toolbar", ".drawer", ".facilities"]) await expect(page.locator(part)).toBeHidden();
  for (const part of [page.locator(".objective"), lab.box("DCs to open")]) await expect(part).toBeInViewport();
  await expectRoom(page, 0.55);
  expect(await labelSize()).toBeGreaterThan(1.15 * small);
  await page.keyboard.press("Escape");
  await expect(page.locator("header")).toBeVisible();
});

test("the gallery gives every model a picture, a question and its textbook name, on one screen", async ({ page, lab }) => {
  await page.setViewportSize(PROJECTOR);
  await lab.button("Model: ordered median").click();
  const cards = await page.locator(".gallery button").all();
  const pictures = new Set();
  for (const card of cards) {
    await expect(card).toBeInViewport({ ratio: 1 });
    await expect(card.locator("span")).toHaveText(/\?$/);
    await expect(card.locator("small")).not.toBeEmpty();
    pictures.add(await card.locator("svg").innerHTML());
  }
  expect([cards.length, pictures.size]).toEqual([18, 18]);
});

test("a model shows its parent's plan faintly and says what the difference buys, but not to a student", async ({ lab, page }) => {
  await lab.example("48 state capitals");
  await lab.ask("Failure");
  await expect(page.locator(".contrast")).toHaveText(/Against the p-median’s plan.*expected failure cost is [\d.]+% lower.*transport cost is [\d.]+% higher/);
  await expect(page.locator(".overlay .parent")).not.toHaveCount(0);
  await lab.button("Beat the solver").click();
  await expect(page.locator(".overlay .parent, .contrast")).toHaveCount(0);
});

test("the robust models have no inventory to show", async ({ lab, page }) => {
  await lab.ask("Stock");
  await lab.tab("Inventory");
  await lab.ask("Scenarios");
  await expect(page.getByRole("tab", { selected: true })).toHaveText("Scenarios");
  await expect(page.getByRole("tab", { name: "Inventory" })).toHaveCount(0);
});

test("the map has neighbours, lakes and a true scale bar, and names places under a metro area", async ({ lab, page }) => {
  const sites = [[39.6, -105.1, 1], [39.9, -105.1, 1], [39.75, -104.7, 0]].map(([lat, lon, demand], index) => ({ name: `S${index}`, lat, lon, demand }));
  await expect(page.locator(".land .abroad path")).not.toHaveCount(0);
  await expect(page.locator(".land .lakes path")).toHaveCount(1);
  await expect(page.locator(".overlay .place")).toHaveCount(0);
  await lab.load({ title: "Metro", metric: { kind: "great-circle" }, sites, model: { kind: "p-center", p: 1 } });
  await expect(page.locator(".overlay .place", { hasText: "Denver" })).toHaveCount(1);
  await expect(page.locator(".overlay .candidate")).toHaveAttribute("data-site", "2");
  const [south, north, bar] = [await lab.site(0), await lab.site(1), await page.locator(".scale-bar").evaluate((bar) => bar.getBBox().width)];
  const miles = parseFloat(await page.locator(".scale-bar + text").textContent());
  // Three tenths of a degree of latitude.
  expect((miles / bar) * Math.hypot(north.x - south.x, north.y - south.y)).toBeCloseTo(20.7, 0);
});

test("a kept plan's DCs are named, and Compare leads with what matters", async ({ lab, page }) => {
  await lab.load(towns({ kind: "fixed-charge" }));
  await lab.tab("Compare");
  await lab.button("Keep as A").click();
  await lab.ask("Service", "The farthest");
  await lab.type("DCs to open", 1);
  await expect(page.locator(".overlay .rival-label")).toHaveText(["A", "E"]);
  const names = page.getByRole("group", { name: "Scores" }).locator("tbody th");
  await expect(names).toHaveText([/p-center/, /Average distance by demand/, /Number of DCs/, /fixed charge/]);
});

test("an exported legend's entries do not overlap, and boxes show thousands", async ({ lab, page, context }) => {
  await lab.load({ ...JSON.parse(cli(["convert", "example:capitals", "--model", "worst-failure"])), title: "Capitals" });
  await expect(lab.box("Most that a failure")).toHaveValue(/^\d,\d{3},\d{3}$|^\d{3},\d{3}$/);
  await page.locator(".facilities").getByRole("button", { name: /^Fail/ }).first().click();
  const viewer = await context.newPage();
  await viewer.setContent(String(await lab.download(() => lab.menu("Export", "Map as SVG"))));
  const boxes = await viewer.locator("svg > g:has(> text)").evaluateAll((entries) => entries.slice(1).map((entry) => entry.getBoundingClientRect().toJSON()));
  expect(boxes.length).toBeGreaterThan(4);
  boxes.slice(1).forEach((box, index) => expect(box.left > boxes[index].right || box.top > boxes[index].top + 10).toBe(true));
});

test("deleting a site lowers p where it must", async ({ lab }) => {
  await lab.load(towns({ kind: "p-median", p: 5 }));
  await lab.select(1);
  await lab.button("Delete site").click();
  await lab.expectPlan(["A", "C", "D", "E"], 0);
});
