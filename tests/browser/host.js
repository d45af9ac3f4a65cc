// A copy of the built page on a host of its own, which a test can update, damage, slow down or take away.
import { randomBytes } from "node:crypto";
import { cpSync, mkdtempSync, readFileSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { serve } from "../../scripts/static-server.js";
import { Lab, test as base } from "./lab.js";

export async function visit(context, address, { waitForRest = true } = {}) {
  const lab = new Lab(await context.newPage());
  await lab.page.goto(address);
  if (waitForRest) await lab.whole();
  return lab;
}

class Host {
  folder = mkdtempSync(join(tmpdir(), "sitelab-"));
  /** Set it to take over some requests. */
  intercept = () => false;

  async start() {
    cpSync("dist", this.folder, { recursive: true });
    const { url, close } = await serve(this.folder, (file, response) => this.intercept(file, response));
    Object.assign(this, { url, close });
  }

  path(file) {
    return join(this.folder, file);
  }

  /** Another copy of the page, in a folder under this one. */
  addCourse(name) {
    cpSync("dist", this.path(name), { recursive: true });
  }

  /** The name of a worker's files, without their extension. */
  stem(worker) {
    return readdirSync(this.folder).find((name) => name.startsWith(`${worker}-`) && name.endsWith(".js")).slice(0, -3);
  }

  /** Publishes a new version in which these workers have changed. The host forgets their old files. */
  release(...workers) {
    const hash = () => randomBytes(8).toString("hex");
    const replace = (files, old, next) =>
      files.forEach((file) => writeFileSync(this.path(file), readFileSync(this.path(file), "utf8").replaceAll(old, next)));
    const [, version] = readFileSync(this.path("index.html"), "utf8").match(/name="version" content="(\w+)"/);
    replace(["index.html", "service-worker.js"], version, hash());
    for (const worker of workers) {
      const [old, next] = [this.stem(worker), `${worker}-${hash()}`];
      replace(["index.html", "service-worker.js", `${old}.js`], old, next);
      for (const type of ["js", "wasm"]) renameSync(this.path(`${old}.${type}`), this.path(`${next}.${type}`));
    }
  }
}

export const test = base.extend({
  // eslint-disable-next-line no-empty-pattern
  host: async ({}, use) => {
    const host = new Host();
    await host.start();
    await use(host);
    host.close();
    rmSync(host.folder, { recursive: true });
  },
});
