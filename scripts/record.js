// Records the README's drag from the page in dist/, at its true speed. It needs ffmpeg.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { launch } from "../benches/common.js";

const RECORDING = "docs/drag.gif";
/** The site that is dragged, and how far, in pixels. */
const [SITE, REACH] = [0, [230, -130]];
const [STEPS, PAUSE_MS] = [50, 900];

const { browser, url, close } = await launch();
const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
const settled = () => page.locator("[data-activity=Done]").waitFor().then(() => page.waitForTimeout(PAUSE_MS));
await page.goto(url);
await page.locator(".menu summary", { hasText: "Data" }).click();
await page.locator(".menu[open]").getByRole("button", { name: "48 state capitals" }).click();
await page.getByRole("button", { name: /^Model:/ }).click();
await page.getByRole("dialog").getByRole("button", { name: "p-median" }).first().click();
await settled();

const scratch = mkdtempSync(join(tmpdir(), "sitelab-record-"));
/** @type {number[]} */
const times = [];
const session = await page.context().newCDPSession(page);
session.on("Page.screencastFrame", ({ data, metadata, sessionId }) => {
  writeFileSync(join(scratch, `${times.length}.png`), data, "base64");
  times.push(metadata.timestamp ?? 0);
  session.send("Page.screencastFrameAck", { sessionId }).catch(() => undefined);
});
await session.send("Page.startScreencast", { format: "png" });

const box = await page.locator(`[data-site="${SITE}"]`).first().evaluate((site) => site.getBoundingClientRect().toJSON());
const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
await page.mouse.move(x, y);
for (const [from, to] of [[0, 1], [1, 0]]) {
  await page.mouse.down();
  for (let step = 1; step <= STEPS; step++) {
    const share = from + ((to - from) * step) / STEPS;
    await page.mouse.move(x + share * REACH[0], y + share * REACH[1]);
    await page.waitForTimeout(25);
  }
  await page.mouse.up();
  await settled();
}
await close();

const frames = times.map((time, index) => `file ${index}.png\nduration ${(times[index + 1] ?? time + 1) - time}\n`);
writeFileSync(join(scratch, "frames.txt"), frames.join(""));
const filter = "fps=12,scale=960:-1:flags=lanczos,split[a][b];[a]palettegen=96[p];[b][p]paletteuse=dither=none";
execFileSync("ffmpeg", ["-loglevel", "error", "-y", "-f", "concat", "-i", join(scratch, "frames.txt"), "-vf", filter, RECORDING]);
rmSync(scratch, { recursive: true });
