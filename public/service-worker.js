// Keeps the page working offline. Scripts are named after their contents, so an old worker never meets a new page.
// A new version waits until the old one's tabs have closed, since they still need their own files.

/** @type {{ version: string, files: string[] }} Filled in by the build. */
const BUILD = { version: "", files: [] };
const scope = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const PREFIX = `sitelab ${scope.registration.scope} `;
const CACHE = PREFIX + BUILD.version;

/** @param {string} file */
const isOnDemand = (file) => file.includes("highs-");

async function install() {
  const page = await fetch("./", { cache: "reload" });
  if (!(await page.clone().text()).includes(BUILD.version)) throw new Error("the page is of another version");
  const cache = await caches.open(CACHE);
  const fresh = BUILD.files.filter((file) => !isOnDemand(file)).map((file) => new Request(file, { cache: "no-cache" }));
  await cache.addAll(fresh);
  await cache.put("./", page);
}

async function activate() {
  const outdated = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(outdated.map((name) => caches.delete(name)));
  await scope.clients.claim();
}

/**
 * @param {Request} request
 * @returns {Promise<Response>}
 */
async function answer(request) {
  const cache = await caches.open(CACHE);
  if (request.mode === "navigate") {
    const fresh = await fetch(request).catch(() => Response.error());
    return fresh.type === "error" || fresh.status >= 500 ? ((await cache.match("./")) ?? fresh) : fresh;
  }
  const isHashed = /-[0-9a-f]{12,}/.test(request.url);
  const kept = isHashed ? await caches.match(request) : undefined;
  if (kept) return kept;
  const fresh = await fetch(request).catch(async () => (await cache.match(request)) ?? Response.error());
  if (fresh.ok && isOnDemand(request.url)) await cache.put(request, fresh.clone()).catch(() => {});
  return fresh;
}

scope.addEventListener("install", (event) => event.waitUntil(install()));
scope.addEventListener("activate", (event) => event.waitUntil(activate()));
scope.addEventListener("fetch", (event) => {
  if (event.request.method === "GET" && event.request.url.startsWith(scope.registration.scope)) {
    event.respondWith(answer(event.request));
  }
});
