// Solves an LP file with HiGHS: first its linear relaxation, then the program itself.
// The build puts HiGHS's own script above this one. The page stops it by ending the worker.

/* global Module */
const HIGHS_BINARY = "highs.wasm";
const SECONDS = 120;

/** @param {unknown} answer one of the page's `Answer`s */
const tell = (answer) => postMessage(JSON.stringify(answer));

/**
 * @param {import("highs").Highs} highs
 * @param {string} data
 * @param {boolean} isRelaxed
 * @returns {{ value: number | null, is_proved: boolean, seconds: number }}
 */
function solveText(highs, data, isRelaxed) {
  const model = highs.createModel({ format: "lp", data });
  model.options.set({ output_flag: false, solve_relaxation: isRelaxed, time_limit: SECONDS, mip_rel_gap: 1e-4 });
  const began = performance.now();
  const { optimal, infeasible, unboundedOrInfeasible } = highs.constants.modelStatus;
  // Its presolve can call a feasible program infeasible.
  if (model.run().modelStatus === infeasible) {
    model.options.set({ presolve: "off" });
    model.run();
  }
  const status = model.getModelStatus();
  const hasPlan = status === optimal || model.info.get("primal_solution_status") === 2;
  const value = hasPlan ? model.getObjectiveValue() : null;
  model.dispose();
  // Every program here has a bounded objective.
  const isProved = status === optimal || status === infeasible || status === unboundedOrInfeasible;
  return { value, is_proved: isProved, seconds: (performance.now() - began) / 1000 };
}

// @ts-expect-error `Module` is the loader that HiGHS's script defines.
const loading = /** @type {typeof import("highs").default} */ (Module)({ locateFile: () => HIGHS_BINARY });

addEventListener("message", async (/** @type {MessageEvent<string>} */ event) => {
  try {
    const highs = await loading;
    const relaxed = solveText(highs, event.data, true);
    if (relaxed.is_proved) tell({ Bounded: { bound: relaxed.value, seconds: relaxed.seconds } });
    tell({ Searched: relaxed.is_proved ? solveText(highs, event.data, false) : { ...relaxed, value: null } });
  } catch (error) {
    reportError(error);
  }
});
loading.then(() => postMessage(null), reportError);
