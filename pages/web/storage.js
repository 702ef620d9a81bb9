// Keeps the user's work in this browser, as named items in IndexedDB.
//
// The server puts what has changed into a hidden element with every run, so that a slider step
// needs no round trip of its own. The browser answers only to hand over what it holds, to pass on
// what another tab has changed, to confirm a large write, and to say that it cannot store.
const DATABASE = "pm-explorer", ITEMS = "items";
const otherTabs = new BroadcastChannel(DATABASE);
// The text of each item as this tab's server last knew it. Anything else in the store is news.
const known = new Map();
let report, visit, written = 0, queue = Promise.resolve(), refusal = "", holdsWork = false;
let news = [], told = 0, writing = 0, database;

const done = request => new Promise((resolve, reject) => {
  request.onsuccess = request.oncomplete = () => resolve(request.result);
  request.onerror = request.onabort = event => reject(event.target.error);
});

function opened() {
  database ??= (async () => {
    const request = indexedDB.open(DATABASE, 1);
    request.onupgradeneeded = () => request.result.createObjectStore(ITEMS);
    return done(request);
  })();
  return database;
}

// A later report replaces an earlier one that is still on its way, so each holds all that is new.
function tell(message) {
  news.push({...message, number: ++told});
  report("news", {visit, news});
}

// Each report reruns the page, which tries again, so the same refusal is reported only once.
function refused(error) {
  const reason = error?.name === "QuotaExceededError" ? "full" : "blocked";
  if (reason !== refusal) tell({refused: refusal = reason});
}

function inTurn(job) {
  writing++;
  queue = queue.then(job).catch(refused).finally(() => writing--);
}

async function handOver() {
  const store = (await opened()).transaction(ITEMS).objectStore(ITEMS);
  const [names, texts] = await Promise.all([done(store.getAllKeys()), done(store.getAll())]);
  if (names.length) tell({stored: Object.fromEntries(names.map((name, place) => [name, texts[place]]))});
}

// An item that another tab has changed meanwhile is not overwritten. The server keeps both.
async function write({changes, confirm, forget}) {
  const fresh = changes.filter(([number]) => number > written);
  if (!fresh.length && !(forget > written)) return;
  const transaction = (await opened()).transaction(ITEMS, "readwrite");
  const store = transaction.objectStore(ITEMS), stored = {}, clashes = {};
  const forgetting = forget > written, finished = done(transaction);
  let failure;
  if (forgetting) store.clear();
  for (const [, name, text] of fresh) {
    const request = store.get(name);
    request.onsuccess = () => {
      const present = request.result ?? null;
      if (present !== text && !forgetting && present !== (known.get(name) ?? null)) clashes[name] = present;
      else if (present !== text) {
        try {
          if (text === null) store.delete(name); else store.put(text, name);
          stored[name] = text;
        } catch (error) {
          failure = error;
          transaction.abort();
        }
      }
    };
  }
  await finished.catch(error => { throw failure ?? error; });
  if (forgetting) known.clear();
  for (const [, name, text] of fresh) known.set(name, name in clashes ? clashes[name] : text);
  written = fresh.reduce((last, [number]) => Math.max(last, number), Math.max(written, forget));
  if (forgetting || Object.keys(stored).length) otherTabs.postMessage({stored, forgetting});
  if (Object.keys(clashes).length) tell({clashes});
  if (confirm || refusal) tell({written});
  refusal = "";
}

otherTabs.onmessage = ({data: {stored, forgetting}}) => inTurn(() => {
  if (!report) return;
  if (forgetting) known.clear();
  tell({changed: stored, forgotten: forgetting});
});

// A step and a full run each leave an element, and the later of the two counts.
let lastSeen = 0;
function takeChanges() {
  const latest = [...document.querySelectorAll(`.pm-changes[data-visit="${visit}"]`)]
    .sort((one, other) => other.dataset.serial - one.dataset.serial)[0];
  if (!latest || +latest.dataset.serial <= lastSeen) return;
  lastSeen = +latest.dataset.serial;
  const content = JSON.parse(latest.dataset.changes);
  holdsWork = content.holdsWork;
  const heard = news.filter(each => each.number <= content.heard);
  news = news.filter(each => each.number > content.heard);
  inTurn(() => {
    // `known` follows only now that the server has these, so that a change made meanwhile clashes.
    for (const {stored, changed} of heard) {
      for (const [name, text] of Object.entries(stored ?? changed ?? {})) known.set(name, text);
    }
    return write(content);
  });
}

new MutationObserver(takeChanges).observe(document.body, {subtree: true, childList: true});

addEventListener("beforeunload", event => {
  if ((refusal || writing) && holdsWork) event.preventDefault();
});

export default function ({setTriggerValue}, content) {
  report = setTriggerValue;
  if (visit === content.visit) return;
  // The server has begun a new visit, after a reload or a restart, and so knows nothing yet.
  [visit, written, told, news, lastSeen, refusal] = [content.visit, 0, 0, [], 0, ""];
  known.clear();
  inTurn(handOver);
  takeChanges();
}
