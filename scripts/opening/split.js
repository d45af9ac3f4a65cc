// Splits a wasm module in two, by the functions that a visit ran. Binaryen's own wasm-split is not in its npm package.
//
// The first part owns the memory, tables and globals. Each function that it gave up becomes a stub, which calls through
// a table that the rest fills in. While that table is empty, a stub first calls the import `halves.need_rest`.
import binaryen from "binaryen";

const TABLE = "deferred";
const NEED_REST = "need_rest";
const DATA_SECTIONS = [11, 12];
const { Features } = binaryen;
const FEATURES =
  Features.BulkMemory | Features.BulkMemoryOpt | Features.Multivalue | Features.MutableGlobals |
  Features.NontrappingFPToInt | Features.ReferenceTypes | Features.SignExt | Features.SIMD128;

/** @param {Uint8Array} binary */
function read(binary) {
  const module = binaryen.readBinary(binary);
  module.setFeatures(FEATURES);
  return module;
}

/**
 * @template Item
 * @param {number} length
 * @param {(index: number) => Item} item
 */
const listOf = (length, item) => Array.from({ length }, (_, index) => item(index));

/** @param {binaryen.Module} module */
const functionsOf = (module) => listOf(module.getNumFunctions(), (index) => binaryen.getFunctionInfo(module.getFunctionByIndex(index)));

/** @param {binaryen.Module} module */
const tablesOf = (module) => listOf(module.getNumTables(), (index) => binaryen.getTableInfo(module.getTableByIndex(index)));

/** @param {binaryen.Module} module */
const globalsOf = (module) => listOf(module.getNumGlobals(), (index) => binaryen.getGlobalInfo(module.getGlobalByIndex(index)));

/** @param {binaryen.Module} module */
const exportsOf = (module) => listOf(module.getNumExports(), (index) => binaryen.getExportInfo(module.getExportByIndex(index)));

/** @param {binaryen.Module} module */
function write(module) {
  if (!module.validate()) throw new Error("the rewritten wasm is not valid");
  const binary = module.emitBinary();
  module.dispose();
  return binary;
}

/**
 * Makes each function pass its index to the import `halves.ran` when it begins.
 * @param {Uint8Array} binary
 */
export function withProbes(binary) {
  const module = read(binary);
  const functions = functionsOf(module);
  module.addFunctionImport("ran", "halves", "ran", binaryen.i32, binaryen.none);
  for (const [index, { name, params, results, vars, body }] of functions.entries()) {
    if (!body) continue;
    const probe = module.call("ran", [module.i32.const(index)], binaryen.none);
    module.removeFunction(name);
    module.addFunction(name, params, results, vars, module.block(null, [probe, body], results));
  }
  return write(module);
}

/**
 * Its data would overwrite the memory of a program that is already running, and Binaryen cannot remove it.
 * @param {Uint8Array} binary
 */
function withoutData(binary) {
  const kept = [binary.subarray(0, 8)];
  for (let start = 8, end; start < binary.length; start = end) {
    let size = 0;
    end = start + 1;
    for (let scale = 1, byte = 128; byte >= 128; scale *= 128) size += scale * ((byte = binary[end++]) % 128);
    end += size;
    if (!DATA_SECTIONS.includes(binary[start])) kept.push(binary.subarray(start, end));
  }
  return Buffer.concat(kept);
}

/**
 * The functions that did not run. All else is imported from the first part.
 * @param {Uint8Array} binary
 * @param {string[]} deferred
 * @returns {{ rest: Uint8Array, borrowed: string[] }} with the functions that it imports
 */
function restOf(binary, deferred) {
  const [module, isDeferred] = [read(withoutData(binary)), new Set(deferred)];
  const memory = exportsOf(module).find(({ kind }) => kind === binaryen.ExternalMemory);
  if (!memory) throw new Error("the wasm does not export its memory");
  for (const { name } of exportsOf(module)) module.removeExport(name);
  while (module.getNumElementSegments()) module.removeElementSegment(binaryen.getElementSegmentInfo(module.getElementSegmentByIndex(0)).name);
  for (const { name, params, results } of functionsOf(module).filter(({ name }) => !isDeferred.has(name))) {
    module.removeFunction(name);
    module.addFunctionImport(name, "first", name, params, results);
  }
  module.addMemoryImport(memory.value, "first", memory.name);
  module.addTable(TABLE, deferred.length, deferred.length);
  for (const { name } of tablesOf(module)) module.addTableImport(name, "first", `table ${name}`);
  for (const { name, type, mutable } of globalsOf(module)) {
    module.removeGlobal(name);
    module.addGlobalImport(name, "first", `global ${name}`, type, mutable);
  }
  module.addActiveElementSegment(TABLE, TABLE, deferred, module.i32.const(0));
  module.runPasses(["remove-unused-module-elements", "reorder-functions"]);
  const borrowed = functionsOf(module).filter(({ body }) => !body).map(({ name }) => name);
  return { rest: write(module), borrowed };
}

/**
 * @param {Uint8Array} binary
 * @param {string[]} deferred
 * @param {string[]} borrowed
 */
function firstOf(binary, deferred, borrowed) {
  const module = read(binary);
  module.addTable(TABLE, deferred.length, deferred.length);
  module.addFunctionImport(NEED_REST, "halves", NEED_REST, binaryen.none, binaryen.none);
  const isEmpty = module.ref.is_null(module.table.get(TABLE, module.i32.const(0), binaryen.funcref));
  module.addFunction("have_rest", binaryen.none, binaryen.none, [], module.if(isEmpty, module.call(NEED_REST, [], binaryen.none)));
  for (const [slot, name] of deferred.entries()) {
    const { params, results } = binaryen.getFunctionInfo(module.getFunction(name));
    const operands = binaryen.expandType(params).map((type, index) => module.local.get(index, type));
    const call = module.call_indirect(TABLE, module.i32.const(slot), operands, params, results);
    module.removeFunction(name);
    module.addFunction(name, params, results, [], module.block(null, [module.call("have_rest", [], binaryen.none), call], results));
  }
  for (const name of borrowed) module.addFunctionExport(name, name);
  for (const { name } of tablesOf(module)) module.addTableExport(name, `table ${name}`);
  for (const { name } of globalsOf(module)) module.addGlobalExport(name, `global ${name}`);
  module.runPasses(["remove-unused-module-elements"]);
  return write(module);
}

/**
 * @param {Uint8Array} binary
 * @param {Set<number>} ran as told by `withProbes`
 * @returns {{ first: Uint8Array, rest: Uint8Array }}
 */
export function split(binary, ran) {
  const module = read(binary);
  const deferred = functionsOf(module).filter(({ body }, index) => body && !ran.has(index)).map(({ name }) => name);
  module.dispose();
  const { rest, borrowed } = restOf(binary, deferred);
  return { first: firstOf(binary, deferred, borrowed), rest };
}
