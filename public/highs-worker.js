// Solves an LP file with HiGHS: first its linear relaxation, then the program itself.
// The build puts HiGHS's own script above this one. The page stops it by ending the worker.

/* global Module */
const HIGHS_BINARY = "highs.wasm";
/** HiGHS's `primal_solution_status` for a solution that keeps every row. */
const FEASIBLE = 2;

/**
 * These two mirror the types of the same names in `formulations/highs.rs`.
 * @typedef {{ text: string, objective_unit: number, gap: number, seconds: number }} Job
 * @typedef {{ objective: number, columns: [string, number][] }} Solution
 */

/** @param {unknown} reply one of the protocol's `Reply`s */
const tell = (reply) => postMessage(reply);

/**
 * @param {import("highs").Model} model
 * @returns {Solution}
 */
function readSolution(model) {
  /** @type {Solution["columns"]} */
  const columns = [];
  model.getSolution().colValue.forEach((value, index) => {
    if (value !== 0) columns.push([model.getColName(index), value]);
  });
  return { objective: model.getObjectiveValue(), columns };
}

/**
 * @param {import("highs").Highs} highs
 * @param {Job} job
 * @param {boolean} isRelaxed
 * @param {number} deadline on the clock of `performance.now`
 * @returns {{ solution: Solution | null, ending: "Proved" | "OutOfTime" | "GaveUp", seconds: number }}
 */
function solve(highs, job, isRelaxed, deadline) {
  const { optimal, infeasible, unboundedOrInfeasible, timeLimit, solveError } = highs.constants.modelStatus;
  const model = highs.createModel({ format: "lp", data: job.text });
  model.options.set({ output_flag: false, solve_relaxation: isRelaxed, mip_rel_gap: job.gap });
  // A power of two, which HiGHS takes out again before it reports.
  model.options.set("user_objective_scale", 0 - Math.round(Math.log2(job.objective_unit)));
  const began = performance.now();
  const run = () => {
    model.zeroAllClocks();
    model.options.set({ time_limit: Math.max(0, deadline - performance.now()) / 1000 });
    try {
      return model.run().modelStatus;
    } catch (error) {
      // Numerical trouble is thrown. Anything else, such as want of memory, ends the worker.
      if (error instanceof highs.errors.HighsError) return solveError;
      throw error;
    }
  };
  /** Every program here has a bounded objective. @param {number} status */
  const isImpossible = (status) => status === infeasible || status === unboundedOrInfeasible;
  let status = run();
  // Its presolve can call a feasible program infeasible.
  if (isImpossible(status)) {
    model.options.set({ presolve: "off" });
    status = run();
  }
  const hasSolution = status === optimal || model.info.get("primal_solution_status") === FEASIBLE;
  const solution = hasSolution && !isImpossible(status) ? readSolution(model) : null;
  model.dispose();
  const unproved = status === timeLimit ? "OutOfTime" : "GaveUp";
  const ending = status === optimal || isImpossible(status) ? "Proved" : unproved;
  return { solution, ending, seconds: (performance.now() - began) / 1000 };
}

/**
 * Every run of HiGHS draws on the job's one allowance of time.
 * @param {import("highs").Highs} highs
 * @param {Job} job
 */
function answer(highs, job) {
  const deadline = performance.now() + 1000 * job.seconds;
  const relaxed = solve(highs, job, true, deadline);
  if (relaxed.ending === "Proved") tell({ Bounded: { bound: relaxed.solution?.objective ?? null, seconds: relaxed.seconds } });
  tell({ Searched: relaxed.ending === "OutOfTime" ? { ...relaxed, solution: null } : solve(highs, job, false, deadline) });
}

// @ts-expect-error `Module` is the loader that HiGHS's script defines.
const loading = /** @type {typeof import("highs").default} */ (Module)({ locateFile: () => HIGHS_BINARY });

addEventListener("message", (/** @type {MessageEvent<[Job]>} */ event) =>
  loading.then((highs) => answer(highs, event.data[0])).catch(reportError),
);
loading.then(() => tell("Ready"), reportError);
