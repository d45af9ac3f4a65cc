// Runs the page's own HiGHS worker on a JSON list of jobs, and prints its answers to each and the time that they took.
// With an argument, every run of HiGHS seems to take that many seconds, or else to use up its time limit.
import { readFileSync } from "node:fs";
import { text } from "node:stream/consumers";
import loadHighs from "highs";

const highs = await loadHighs();
const secondsARun = Number(process.argv[2] ?? 0);
let pretendedSeconds = 0;
const now = () => performance.now() + 1000 * pretendedSeconds;

/** @param {import("highs").EncodedModel} source */
function createSlowModel(source) {
  const model = highs.createModel(source);
  const run = model.run.bind(model);
  model.run = () => {
    const limit = Number(model.options.get("time_limit"));
    pretendedSeconds += Math.min(limit, secondsARun);
    return limit < secondsARun ? { ...run(), modelStatus: highs.constants.modelStatus.timeLimit } : run();
  };
  return model;
}

/** @type {unknown[]} */
const answers = [];
/** @type {(event: { data: unknown[] }) => Promise<void>} */
let listener;
const workerScope = {
  Module: async () => (secondsARun ? { constants: highs.constants, errors: highs.errors, createModel: createSlowModel } : highs),
  performance: { now },
  addEventListener: (_, added) => (listener = added),
  postMessage: (message) => message !== "Ready" && answers.push(message),
  reportError: (error) => {
    throw error;
  },
};
new Function(...Object.keys(workerScope), readFileSync("public/highs-worker.js", "utf8"))(...Object.values(workerScope));

const results = [];
for (const job of JSON.parse(await text(process.stdin))) {
  const began = now();
  await listener({ data: [job] });
  results.push([answers.splice(0), (now() - began) / 1000]);
}
console.log(JSON.stringify(results));
