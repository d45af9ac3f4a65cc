// Reads a JSON list of [LP file, whether to relax it], and prints HiGHS's optimum of each, or null where there is none.
import { text } from "node:stream/consumers";
import loadHighs from "highs";

const highs = await loadHighs();
const { optimal, infeasible } = highs.constants.modelStatus;
const optima = JSON.parse(await text(process.stdin)).map(([data, isRelaxed]) => {
  const model = highs.createModel({ format: "lp", data });
  model.options.set({ output_flag: false, solve_relaxation: isRelaxed, mip_rel_gap: 1e-9, mip_abs_gap: 1e-9 });
  // Its presolve can call a feasible program infeasible.
  if (model.run().modelStatus === infeasible) {
    model.options.set({ presolve: "off" });
    model.run();
  }
  const status = model.getModelStatus();
  if (status !== optimal && status !== infeasible) throw new Error(`status ${status} for\n${data}`);
  const value = status === optimal ? model.getObjectiveValue() : null;
  model.dispose();
  return value;
});
console.log(JSON.stringify(optima));
