// What the benchmarks and the recording need: the built page in Chromium, and a little arithmetic.
import { chromium } from "@playwright/test";
import { serve } from "../scripts/static-server.js";

/** @returns {Promise<{ browser: import("@playwright/test").Browser, url: string, close: () => Promise<void> }>} */
export async function launch() {
  const [server, browser] = [await serve("dist"), await chromium.launch({ executablePath: process.env.CHROMIUM })];
  return { browser, url: server.url, close: () => browser.close().then(server.close) };
}

/**
 * @param {number[]} values
 * @param {number} share
 */
export const percentile = (values, share) => values.toSorted((a, b) => a - b)[Math.max(0, Math.ceil(share * values.length) - 1)];

/** @param {number[]} values */
export const geometricMean = (values) => Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

/** @param {number | undefined | null} value */
export const figure = (value) => (Number.isFinite(value) ? String(Number(Number(value).toPrecision(3))) : "-");

/**
 * The memory of a worker's wasm, which never shrinks and so is its peak.
 * @param {import("@playwright/test").Worker} worker
 */
export const wasmMegabytes = async (worker) => Number(await worker.evaluate("wasm_bindgen.initSync().memory.buffer.byteLength")) / 1e6;
