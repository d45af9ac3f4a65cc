import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";

// Bash fails on a carriage return, and data/land.txt is read by byte offset.
test("a checkout with Git for Windows' settings changes no byte", (context) => {
  const scratch = mkdtempSync(join(tmpdir(), "sitelab-"));
  context.after(() => rmSync(scratch, { recursive: true }));
  const settings = ["--git-dir", join(scratch, "git"), "--work-tree", ".", "-c", "core.autocrlf=true", "-c", "core.safecrlf=false"];
  const git = (...args) => execFileSync("git", [...settings, ...args], { encoding: "utf8" });
  git("init", "--quiet");
  git("add", "--", ":(glob).git?*", ".ci", "data", "docs", "public", "scripts", "tests/fixtures");
  git("checkout-index", "--all", `--prefix=${scratch}/checkout/`);
  const files = git("ls-files", "-z").split("\0").filter(Boolean);
  assert.ok(files.includes("scripts/serve") && files.includes("data/land.txt"));
  assert.deepEqual(files.filter((file) => !readFileSync(file).equals(readFileSync(join(scratch, "checkout", file)))), []);
});
