// Keeps the page working offline. Scripts are named after their contents, so an old worker never meets a new page.
// A new version waits until the old one's tabs have closed, since they still need their own files.

/** @type {{ version: string, files: string[] }} Filled in by the build. */
const BUILD = { version: "", files: [] };
const scope = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const FOLDER = new URL(scope.registration.scope);
const PREFIX = `sitelab ${FOLDER} `;
const CACHE = PREFIX + BUILD.version;
const PAGE = "./";
/** How long the network may take over a file that is also in the cache. */
const PATIENCE_MS = 3000;

// A file is named by its path from the page's folder. Other sites may live in the folders below.
/** @param {string} file */
const isHashed = (file) => /^[\w-]+-[0-9a-f]{12,}(_bg)?\.(js|wasm|css|svg)$/.test(file);
/** @param {string} file */
const isHighs = (file) => isHashed(file) && file.startsWith("highs-");
/** @param {string} file */
const isLesson = (file) => /^(lessons|assignments)\/[^/]+\.json$/.test(file);
/** @param {string} file */
const isGazetteer = (file) => file.startsWith("places/");
/** @param {Request} request */
const fileOf = (request) => new URL(request.url).pathname.slice(FOLDER.pathname.length);

/** @param {Response} response */
const isUnreachable = (response) => response.type === "error" || response.status >= 500;

/** @param {RequestInfo} request */
const download = (request) => fetch(request).catch(() => Response.error());

/** The caches of this page, one for each version. */
const ownCaches = async () => (await caches.keys()).filter((name) => name.startsWith(PREFIX));

/** @param {string} cacheName */
const filesIn = async (cacheName) => (await (await caches.open(cacheName)).keys()).map(fileOf);

/**
 * @param {string} file
 * @param {Response} response
 */
async function keep(file, response) {
  // Some hosts answer for a missing file with their home page.
  const isFile = response.status === 200 && !response.headers.get("content-type")?.startsWith("text/html");
  const cache = await caches.open(CACHE);
  if (isFile) await cache.put(file, response);
  else if (response.status === 404 && isLesson(file)) await cache.delete(file);
}

/**
 * Caches what this version still lacks. HiGHS is large, so it is only for those who have run it in some version.
 * A gazetteer is cached when a table first needs it.
 * @returns {Promise<boolean>} whether every file that the host has was cached
 */
async function fillCache() {
  const hasRunHighs = (await Promise.all((await ownCaches()).map(filesIn))).flat().some(isHighs);
  const cached = await filesIn(CACHE);
  /** @param {string} file */
  const isNeeded = (file) => !isGazetteer(file) && (hasRunHighs || !isHighs(file));
  const lacking = BUILD.files.filter((file) => !cached.includes(file) && isNeeded(file));
  const outcomes = await Promise.allSettled(
    lacking.map(async (file) => {
      const kept = isHashed(file) ? await caches.match(file) : undefined;
      const response = kept ?? (await download(new Request(file, { cache: "no-cache" })));
      if (isUnreachable(response)) throw new Error(`${file} could not be fetched`);
      await keep(file, response);
    }),
  );
  return outcomes.every(({ status }) => status === "fulfilled");
}

async function install() {
  const page = await fetch(PAGE, { cache: "reload" });
  if (!(await page.clone().text()).includes(BUILD.version)) throw new Error("the page is of another version");
  const isWhole = await fillCache();
  // Half an update must not replace a version that works. The browser tries again at the next visit.
  if (!isWhole && scope.registration.active) throw new Error("the update was cut short");
  await (await caches.open(CACHE)).put(PAGE, page);
}

/**
 * Takes over what another version cached on use.
 * @param {string} cacheName
 */
async function inherit(cacheName) {
  const [cache, cached] = [await caches.open(CACHE), await filesIn(CACHE)];
  const hasHighs = BUILD.files.filter(isHighs).every((file) => cached.includes(file));
  /** @param {string} file An older HiGHS tells `fillCache` to fetch this version's. */
  const isWanted = (file) => isLesson(file) || BUILD.files.includes(file) || (isHighs(file) && !hasHighs);
  for (const file of (await filesIn(cacheName)).filter((file) => isWanted(file) && !cached.includes(file))) {
    const response = await caches.match(file, { cacheName });
    if (response) await cache.put(file, response);
  }
}

async function activate() {
  // The newest first, so that its copy of a lesson is the one kept.
  for (const name of (await ownCaches()).filter((name) => name !== CACHE).reverse()) {
    await inherit(name);
    await caches.delete(name);
  }
  await scope.clients.claim();
}

/**
 * The network's answer, unless it fails or is slow and the cache has one.
 * @param {Promise<Response>} fresh
 * @param {string} file
 * @returns {Promise<Response>}
 */
async function networkFirst(fresh, file) {
  const kept = await caches.match(file, { cacheName: CACHE });
  if (!kept) return fresh;
  const whole = fresh.then(async (response) => {
    // A connection can also stall after the headers.
    await response.clone().arrayBuffer();
    return isUnreachable(response) ? kept : response;
  });
  const late = new Promise((resolve) => setTimeout(resolve, PATIENCE_MS, kept));
  return Promise.race([whole.catch(() => kept), late]);
}

/**
 * @param {FetchEvent} event
 * @param {string} file
 * @returns {Promise<Response>}
 */
async function answerFile(event, file) {
  // A newer page finds its files in the cache of the version that is waiting.
  const kept = isHashed(file) ? await caches.match(file) : undefined;
  if (kept) return kept;
  const fresh = download(event.request);
  // A full cache must not fail the request.
  event.waitUntil(fresh.then((response) => keep(file, response.clone())).catch(() => {}));
  return networkFirst(fresh, file);
}

scope.addEventListener("install", (event) => event.waitUntil(install()));
scope.addEventListener("activate", (event) => event.waitUntil(activate()));
scope.addEventListener("fetch", (event) => {
  if (event.request.method !== "GET" || !event.request.url.startsWith(FOLDER.href)) return;
  const file = fileOf(event.request);
  if (file === "" || file === "index.html") {
    const page = networkFirst(download(event.request), PAGE);
    event.respondWith(page);
    event.waitUntil(page.then(fillCache));
  } else if (isHashed(file) || isLesson(file) || BUILD.files.includes(file)) {
    event.respondWith(answerFile(event, file));
  }
});
