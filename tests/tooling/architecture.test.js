// The rules of docs/architecture.md that the compiler does not check.
import assert from "node:assert/strict";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { test } from "node:test";

const LAYERS = ["problem", "solution", "search", "program", "models", "formulations", "analysis", "formats", "protocol"];

const below = (folder) => readdirSync(folder, { recursive: true }).map((path) => `${folder}/${path.replaceAll("\\", "/")}`);
const isFolder = (path) => statSync(path).isDirectory();
const sources = (path) => (isFolder(path) ? below(path) : [path]).filter((file) => file.endsWith(".rs"));
const code = (file) => readFileSync(file, "utf8").replace(/\/\/.*/g, "");
/** The first word of each path that follows the prefix. */
const namesAfter = (prefix, file) =>
  [...code(file).matchAll(new RegExp(`(?<!::)${prefix}(\\{[^;]*\\}|\\w+)`, "g"))].flatMap(([, paths]) => paths.match(/(?<!::)\b\w+/g));

/** For each file or folder in this one, the siblings that it imports, directly or through `mod.rs`. */
function imports(folder) {
  const parts = new Map(readdirSync(folder).filter((name) => name !== "mod.rs").map((name) => [name.replace(".rs", ""), `${folder}/${name}`]));
  const exported = [...code(`${folder}/mod.rs`).matchAll(/use (?:self::)?(\w+)::([^;]+);/g)].filter(([, part]) => parts.has(part));
  const homes = new Map(exported.flatMap(([, part, names]) => names.match(/\w+/g).map((name) => [name, part])));
  const absolute = `crate::${folder.replace(/^src\/(bin\/\w+\/)?/, "").replaceAll("/", "::")}::`;
  const used = (path) => sources(path).flatMap((file) => [...namesAfter(absolute, file), ...(file === path ? namesAfter("super::", file) : [])]);
  const siblings = (part, path) => used(path).map((name) => (parts.has(name) ? name : homes.get(name))).filter((other) => other && other !== part);
  return new Map([...parts].map(([part, path]) => [part, new Set(siblings(part, path))]));
}

function inCircles(graph) {
  return [...graph.keys()].filter((start) => {
    const reached = new Set(graph.get(start));
    for (const part of reached) graph.get(part).forEach((next) => reached.add(next));
    return reached.has(start);
  });
}

test("the check finds imports, and circles among them", () => {
  assert.ok(imports("src/search").get("tree").has("volume"));
  assert.deepEqual(inCircles(new Map([["a", ["b"]], ["b", ["a"]], ["c", ["a"]]])), ["a", "b"]);
});

test("each folder of the library imports only from those before it", () => {
  assert.deepEqual(readdirSync("src").filter((name) => !["bin", "lib.rs"].includes(name)).sort(), [...LAYERS].sort());
  for (const [place, layer] of LAYERS.entries()) {
    for (const file of sources(`src/${layer}`)) {
      assert.deepEqual(namesAfter("crate::", file).filter((name) => LAYERS.indexOf(name) > place), [], file);
    }
  }
});

test("no files of a folder import each other in a circle", () => {
  for (const file of sources("src").filter((file) => file.endsWith("/mod.rs"))) {
    assert.deepEqual(inCircles(imports(file.replace("/mod.rs", ""))), [], file);
  }
});

test("only the registries match on a model's kind", () => {
  const matching = sources("src").filter((file) => /\b(Known)?Kind::\w+\s*(=>|\|[^|])|matches!\([^)]*\bKind::/.test(code(file)));
  assert.deepEqual(matching, ["src/bin/app/models/mod.rs"]);
});
