// Solves each case three ways: natively, as wasm in Chromium, and by native HiGHS on the strongest formulation.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, parse } from "node:path";
import { parseArgs } from "node:util";
import { figure, geometricMean, launch, percentile, wasmMegabytes } from "./common.js";

/** @typedef {{ status: string, objective: number | null, bound?: number | null, first: number, seconds: number, megabytes: number }} Run */

const { values: flags, positionals: [folder] } = parseArgs({
  allowPositionals: true,
  options: { seconds: { type: "string", default: "10" }, seed: { type: "string", default: "0" }, sites: { type: "string" }, only: { type: "string", default: "" }, skip: { type: "string", default: "" } },
});
const { NATIVE = "", SITELAB = "", PYTHON = "" } = process.env;
const scratch = mkdtempSync(join(tmpdir(), "sitelab-bench-"));
const { browser, url, close } = await launch();

/** @param {Run | undefined} run */
const isProved = (run) => run?.status === "optimal" || run?.status === "infeasible";

/**
 * In per cent, for a plan that has a bound but no proof.
 * @param {Run | undefined} run
 */
const gapOf = (run) => (run?.objective && typeof run.bound === "number" && !isProved(run) ? 100 * Math.abs(1 - run.bound / run.objective) : null);

/**
 * The median of five runs, or of as many as fit in two seconds.
 * @param {() => Run | Promise<Run>} measure
 */
async function median(measure) {
  const [runs, began] = [/** @type {Run[]} */ ([]), performance.now()];
  while (runs.length < 5 && performance.now() - began < 2000) runs.push(await measure());
  const seconds = percentile(runs.map((run) => run.seconds), 0.5);
  return runs.find((run) => run.seconds === seconds);
}

/**
 * @param {string} command
 * @param {string[]} args
 * @returns {Run}
 */
const runOf = (command, ...args) => JSON.parse(execFileSync(command, args, { encoding: "utf8" }));

/**
 * Each case gets a new worker, which earlier solves warm up, as edits would on the page: Chromium optimises only hot code.
 * @param {string} problem
 */
async function inChromium(problem) {
  const page = await browser.newPage();
  await page.route(url, (route) => route.fulfill({ contentType: "text/html", body: "" }));
  await page.goto(url);
  const script = readdirSync("dist").find((name) => /^worker-.*js$/.test(name)) ?? "";
  const start = (/** @type {string} */ script) => new Promise((ready, fail) => {
    const worker = Object.assign(new Worker(script), { onmessage: () => ready(worker), onerror: fail });
  });
  const worker = /** @type {import("@playwright/test").JSHandle<Worker>} */ (await page.evaluateHandle(start, script));
  /** @type {(seconds: number) => Promise<Run>} */
  const solve = (seconds) => {
    const options = { time_limit: { secs: Math.floor(seconds), nanos: Math.round(1e9 * (seconds % 1)) }, gap: 1e-4, seed: 0, method: "exact" };
    return worker.evaluate((worker, [options, problem]) => new Promise((solved) => {
      let first = Infinity;
      worker.onmessage = ({ data }) => {
        const [Progress, Solved] = [data.Progress, data.Solved].map((outcome) => outcome && Object.fromEntries(outcome));
        if (typeof (Progress ?? Solved)?.objective === "number") first = Math.min(first, (Progress ?? Solved).seconds);
        if (Solved) solved({ ...Solved, first: Math.min(first, Solved.seconds) });
      };
      // With an address to check, as a long search on the page has.
      const address = URL.createObjectURL(new Blob());
      worker.postMessage([{ task: "Solve", options: JSON.parse(options), problem: { Whole: JSON.parse(problem) }, stop_address: address }]);
    }), [JSON.stringify(options), problem]);
  };
  for (const began = performance.now(); performance.now() - began < 1000; ) await solve(0.25);
  const run = await median(async () => ({ ...(await solve(Number(flags.seconds))), megabytes: await wasmMegabytes(page.workers()[0]) }));
  await page.close();
  return run;
}

/**
 * Nothing, if the model has no linear formulation for this problem.
 * @param {string} file
 */
async function byHighs(file) {
  const { status, stdout } = spawnSync(SITELAB, ["export", file], { maxBuffer: 2e9 });
  if (status !== 0 || stdout.includes("^2 ] <= 0")) return undefined;
  writeFileSync(join(scratch, "case.lp"), stdout);
  const absoluteGap = JSON.parse(readFileSync(file, "utf8")).model.objective === "minimax-regret" ? "1e-4" : "1e-9";
  return median(() => runOf(PYTHON, "benches/native_highs.py", join(scratch, "case.lp"), flags.seconds, absoluteGap));
}

/** @param {Run | undefined} run */
const columns = (run) => [figure(run && 1e3 * run.first), (run && !isProved(run) ? ">" : "") + figure(run && 1e3 * run.seconds), figure(run?.megabytes)];
/** @param {string[]} cells */
const print = ([name, ...cells]) => console.log(name.padEnd(42) + cells.map((cell) => cell.padStart(8)).join(""));

if (!folder) execFileSync(NATIVE, flags.sites ? ["cases", scratch, flags.sites] : ["suite", scratch, flags.seed]);
const names = readdirSync(folder ?? scratch).filter((name) => new RegExp(flags.only).test(name)).sort();
/** @type {{ name: string, native?: Run, wasm?: Run, highs?: Run }[]} */
const results = [];
console.log("For each solver: ms to the first plan, ms to the proof (> if unproved), and peak MB.");
print(["", "native", "", "", "wasm", "", "", "HiGHS", "", "", "wasm ÷", "HiGHS ÷", "gap %"]);
for (const name of names) {
  const { status, stdout: problem } = spawnSync(SITELAB, ["convert", join(folder ?? scratch, name)], { encoding: "utf8", maxBuffer: 2e9 });
  if (status !== 0) continue;
  const file = join(scratch, "case");
  writeFileSync(file, problem);
  const native = await median(() => runOf(NATIVE, "solve", file, flags.seconds));
  const wasm = flags.skip.includes("wasm") ? undefined : await inChromium(problem);
  const highs = flags.skip.includes("highs") ? undefined : await byHighs(file);
  results.push({ name, native, wasm, highs });
  const ratios = [wasm, highs].map((run) => figure(run && native && isProved(native) ? run.seconds / native.seconds : null));
  print([parse(name).name, ...columns(native), ...columns(wasm), ...columns(highs), ...ratios, figure(gapOf(native))]);
  for (const other of [wasm, highs].filter((run) => isProved(run) && isProved(native))) {
    const [ours, theirs] = [native?.objective ?? -1, other?.objective ?? -1];
    if (Math.abs(ours - theirs) <= 3e-4 * Math.max(1, Math.abs(ours))) continue;
    console.log(`  The proofs disagree: ${ours} against ${theirs}`);
    process.exitCode = 1;
  }
}

/** @param {string} name */
const groupOf = (name) => name.split("--")[0];
const groups = new Set(results.filter(({ name }) => name.includes("--")).map(({ name }) => groupOf(name)));
if (groups.size) console.log("\nFor each group: cases proved natively, the slowest proof in ms, and the widest gap in %.");
for (const group of groups) {
  const runs = results.flatMap(({ name, native }) => (native && groupOf(name) === group ? [native] : []));
  const [times, gaps] = [runs.filter(isProved).map((run) => 1e3 * run.seconds), runs.flatMap((run) => gapOf(run) ?? [])];
  print([group, `${times.length} of ${runs.length}`, figure(Math.max(...times)), figure(Math.max(...gaps))]);
}

const proved = results.filter(({ native }) => isProved(native));
console.log(`\nProved natively within ${flags.seconds} s: ${proved.length} of ${results.length}. Ratios are over the cases that both prove.`);
for (const rival of /** @type {const} */ (["wasm", "highs"])) {
  const tried = proved.flatMap(({ native, [rival]: run }) => (native && run ? [{ native, run }] : []));
  const pairs = tried.filter(({ run }) => isProved(run));
  if (tried.length) console.log(`${rival} ran out of time on ${tried.length - pairs.length} of ${tried.length}`);
  for (const measure of pairs.length ? /** @type {const} */ (["first", "seconds", "megabytes"]) : []) {
    // Chromium's clock ticks every 0.1 ms.
    const ratios = pairs.map(({ native, run }) => Math.max(run[measure], 1e-4) / Math.max(native[measure], 1e-4));
    const spread = [0, 0.5, 1].map((share) => figure(percentile(ratios, share))).join(" / ");
    const label = { first: "first plan", seconds: "proof", megabytes: "memory" }[measure];
    console.log(`${rival} ÷ native, ${label}, ${pairs.length} cases: geometric mean ${figure(geometricMean(ratios))}; least / median / most ${spread}`);
  }
}
rmSync(scratch, { recursive: true });
await close();
