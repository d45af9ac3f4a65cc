import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { test } from "node:test";

/** The exit status of `deny_warnings` around a build that prints this line and then exits so. */
function statusAfter(line, status = 0) {
  const script = 'set -eu; source scripts/toolchain.sh; build() { echo "$1" >&2; return "$2"; }; deny_warnings build "$@"';
  return spawnSync("bash", ["-c", script, "test", line, String(status)]).status;
}

test("a warning from Cargo or Trunk fails the build", () => {
  assert.equal(statusAfter("warning: unused manifest key: profile.page.stirp"), 1);
  assert.equal(statusAfter("2026-01-01T00:00:00.000000Z  WARN Failed to minify JS"), 1);
});

test("otherwise the build's own status stands", () => {
  assert.equal(statusAfter("   Compiling proc-macro-warning v1.0.0"), 0);
  assert.equal(statusAfter("warning: spurious network error (3 tries remaining)"), 0);
  assert.equal(statusAfter("error: could not compile", 101), 101);
});
