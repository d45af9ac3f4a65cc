import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";

/** Asks for version 1.2 of a tool from a folder of releases, whose one archive holds this script. */
function install(t, script, archive = "tool.tar.gz") {
  const folder = mkdtempSync(join(tmpdir(), "sitelab-releases-"));
  t.after(() => rmSync(folder, { recursive: true }));
  mkdirSync(join(folder, "nested"));
  writeFileSync(join(folder, "nested/some-tool"), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  execFileSync("tar", ["-czf", "tool.tar.gz", "nested"], { cwd: folder });
  const env = { ...process.env, SITELAB_CACHE: join(folder, "cache"), SITELAB_RELEASES: pathToFileURL(folder).href };
  const command = 'set -euo pipefail; source scripts/toolchain.sh; PATH=$CACHE/some-tool-1.2/bin:$PATH; from_release some-tool 1.2 "$1" || exit 7';
  const { status } = spawnSync("bash", ["-c", command, "test", archive], { env });
  return { status, kept: existsSync(join(folder, "cache/some-tool-1.2")) };
}

test("a release that runs is kept", (t) => {
  assert.deepEqual(install(t, "echo some-tool 1.2"), { status: 0, kept: true });
});

test("a release that is missing, broken or of another version leaves the way clear for a build", (t) => {
  const refused = { status: 7, kept: false };
  assert.deepEqual(install(t, "echo some-tool 1.2", "missing.tar.gz"), refused);
  assert.deepEqual(install(t, "exit 126"), refused);
  assert.deepEqual(install(t, "echo some-tool 1.1"), refused);
});
