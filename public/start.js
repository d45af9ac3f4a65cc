// Starts a page whose wasm is in two parts. The first draws the opening map, and the rest follows.

/**
 * @typedef {object} Bindings What the build adds to wasm-bindgen's exports.
 * @property {() => WebAssembly.Imports} importsOfApp
 * @property {(response: Response, imports: WebAssembly.Imports) => Promise<WebAssembly.WebAssemblyInstantiatedSource>} load
 * @property {(instance: WebAssembly.Instance, module: WebAssembly.Module) => void} run
 */

/** Filled in by the build. */
const FILES = { bindings: "", first: "", rest: "" };
/** More than Chrome before 115 will compile while the page waits. */
const PADDING = 1 << 13;
/** What may call for the rest, and can be played again later. */
const HELD_EVENTS = ["click", "dblclick", "keydown", "keyup", "input", "change"];

/** Whether the page will open on its example, rather than on a link or on saved work. */
function isFirstVisit() {
  try {
    const keys = [...Object.keys(localStorage), ...Object.keys(sessionStorage)];
    return !location.hash && !keys.some((key) => key.startsWith("sitelab:"));
  } catch {
    return false;
  }
}

function canCompileAtOnce() {
  const empty = new Uint8Array(11 + PADDING);
  empty.set([0, 97, 115, 109, 1, 0, 0, 0, 0, 128, PADDING >> 7]);
  try {
    return Boolean(new WebAssembly.Module(empty));
  } catch {
    return false;
  }
}

/** Wasm cannot wait for a promise, so a call that still comes before the rest holds the page until it is here. */
function needRest() {
  try {
    const request = new XMLHttpRequest();
    request.open("GET", FILES.rest, false);
    // A request that waits can only be read as text.
    request.overrideMimeType("text/plain; charset=x-user-defined");
    request.send();
    const text = request.responseText;
    const bytes = new Uint8Array(text.length).map((_, index) => text.charCodeAt(index));
    new WebAssembly.Instance(new WebAssembly.Module(bytes), { first: first.instance.exports });
  } catch (error) {
    // The call that failed has left the page half changed. support.js fills in the message.
    document.body.replaceChildren(Object.assign(document.createElement("p"), { id: "loading", role: "alert" }));
    reportError(error);
    throw error;
  }
}

/** @param {Promise<Response>} response */
const loadRest = async (response) => load(await response, { first: first.instance.exports });

/** Holds the visitor's clicks and keys back while it fetches the rest, and then plays them. The map and sliders work. */
function loadRestBehindPage() {
  /** @type {Event[]} */
  const held = [];
  const [notice, text, retry] = ["div", "p", "button"].map((tag) => document.createElement(tag));
  let isFetching = false;
  const fetchRest = () => {
    if (isFetching) return;
    tell("Loading the rest of the page…", true);
    loadRest(fetch(FILES.rest)).then(release, () => tell("The rest of the page could not be loaded. Check the connection", false));
  };
  /** @type {(message: string, isWaiting: boolean) => void} */
  const tell = (message, isWaiting) => {
    [text.textContent, retry.hidden, isFetching] = [message, isWaiting, isWaiting];
    notice.className = `notice row small ${isWaiting ? "" : "problem"}`;
  };
  /** @param {Event} event */
  const hold = (event) => {
    const { target, type } = event;
    const free = type.startsWith("key") ? "[type=range]" : "[type=range], .map";
    if (!event.isTrusted || !(target instanceof Element) || target.closest(free)) return;
    event.stopImmediatePropagation();
    if (type === "click") event.preventDefault();
    // An impatient second click would undo the first.
    const isRepeat = type === "click" && held.findLast((other) => other.type === type)?.target === target;
    if (!notice.contains(target) && !isRepeat) held.push(event);
    if (!notice.isConnected) document.body.append(notice);
    fetchRest();
  };
  const release = async () => {
    HELD_EVENTS.forEach((type) => removeEventListener(type, hold, true));
    notice.remove();
    for (const event of held) {
      event.target?.dispatchEvent(Reflect.construct(event.constructor, [event.type, event]));
      // The page answers one event before it hears the next.
      await new Promise((done) => setTimeout(done));
    }
    document.documentElement.classList.remove("partial");
  };
  [notice.role, retry.textContent] = ["status", "Try again"];
  notice.append(text, retry);
  document.documentElement.classList.add("partial");
  HELD_EVENTS.forEach((type) => addEventListener(type, hold, true));
  // After the map is drawn.
  requestAnimationFrame(() => setTimeout(fetchRest));
}

const [firstResponse, restResponse] = [fetch(FILES.first), isFirstVisit() && canCompileAtOnce() ? undefined : fetch(FILES.rest)];
const { importsOfApp, load, run } = /** @type {Bindings} */ (await import(FILES.bindings));
const first = await load(await firstResponse, { ...importsOfApp(), halves: { need_rest: needRest, ran: Reflect.get(self, "ran") } });
if (restResponse) await loadRest(restResponse);
run(first.instance, first.module);
if (!restResponse) loadRestBehindPage();

export {};
