// Fetches previews of a slider's steps ahead of the hand, and shows them over the answer and the
// chart while the slider is held.
//
// A held slider has `data-dragging`, and its input's `aria-valuetext` follows the pointer. If a
// later Streamlit drops either, nothing here fires and pages redraw on release.
import "./access.js";
import {plotly} from "./library.js";
import "./save.js";

// Milliseconds to wait for a reply. The server never answers a report that a full run interrupts.
const PATIENCE = 3000;
// Milliseconds for which the pointer rests on a slider before fetching starts.
const DWELL = 40;
// Milliseconds for which nothing is fetched ahead, after the server has said that it is busy.
// Even a refusal costs the server a run, so the pause grows while it stays busy.
const PAUSES = [1000, 5000, 20000];
// Milliseconds for which the thumb rests on an unknown step before that step is asked for first.
const REST = 120;
// Milliseconds by which a figure may come after the rest of the results. An unchanged one never comes.
const FIGURE_LAG = 300;
// A fast hand skips steps, so every eighth step is fetched far ahead, and every step only nearby.
// Each pair has a stride, and how much farther away its steps count as being.
const STRIDES = [[8, 1], [4, 2], [2, 4], [1, 10]];
const SLIDER = '[class*="st-key-slide-"]', REPLIES = ".st-key-drag-box";
let report, drag, pointedAt, dwelling, waiting, yielding, run, step = 0, refusals = 0;
// The previews of one slider, by position. They hold only for the results of one run.
let fetched;
// Whether a slider has been released at a new value whose results have not yet come.
let settling = false;
// The text that was last taken from each hidden element. Streamlit reuses them for the next reply.
const batchesRead = new WeakMap();

// The browser keeps these lists up to date, which is quicker than a search in every frame.
const [plots, runs, batches] = ["pm-plot", "pm-run", "stText"].map(name => document.getElementsByClassName(name));
const mainPlot = () => plots[0];
const lastRun = () => runs[0]?.dataset.run;

function sliderAround(element) {
  const holder = element?.closest?.(SLIDER), input = holder?.querySelector("input[type=range]");
  const key = holder?.className.match(/st-key-slide-(\S+)--\d+/)?.[1];
  return input && key ? {key, input, holder} : undefined;
}

function fetchedFor({input}) {
  if (fetched?.input !== input) fetched = {input, known: new Map()};
  return fetched;
}

// Dims everything below the main chart, which is not updated until the slider is released.
function dimTheRest() {
  const main = mainPlot()?.closest('[data-testid="stElementContainer"]');
  for (let part = main; part && !part.matches('[data-testid="stMainBlockContainer"]'); part = part.parentElement) {
    for (let next = part.nextElementSibling; next; next = next.nextElementSibling) {
      if (!next.contains(drag.holder)) next.toggleAttribute("data-pm-waits", true);
    }
  }
}

// The positions that are still unknown, in the order in which the hand is likely to need them.
function wanted(at, {input, known}) {
  const remoteness = position => Math.abs(position - at) * STRIDES.find(([stride]) => position % stride === 0)[1];
  return Array.from({length: Number(input.max) + 1}, (_, position) => position)
    .filter(position => !known.has(position))
    .sort((a, b) => remoteness(a) - remoteness(b));
}

// Asks the server for previews. A new request ends the reply to the last, so no backlog can form.
function send(resting = false) {
  const slider = drag ?? (settling ? undefined : pointedAt);
  if (!report || !run || !slider?.input.isConnected) return;
  const store = fetchedFor(slider), at = Number(slider.input.value), ahead = !drag || store.known.has(at);
  if (store.refused || (ahead && yielding)) return;
  if (waiting?.store === store && !(resting && !ahead && waiting.at !== at)) return;
  const offsets = wanted(at, store).map(position => position - at);
  if (!offsets.length) return;
  stopWaiting();
  waiting = {store, at};
  wait();
  report("moved", {key: slider.key, value: slider.input.ariaValueText, offsets, ahead, step: ++step});
  store.firstStep ??= step;
}

function wait() {
  clearTimeout(waiting.timer);
  waiting.timer = setTimeout(() => {
    stopWaiting();
    send();
  }, PATIENCE);
  document.body.toggleAttribute("data-pm-fetching", true);
}

function stopWaiting() {
  clearTimeout(waiting?.timer);
  waiting = undefined;
  document.body.removeAttribute("data-pm-fetching");
}

function yieldIf(busy) {
  if (!busy) {
    clearTimeout(yielding);
    yielding = undefined;
    refusals = 0;
  } else if (!yielding) {
    yielding = setTimeout(() => {
      yielding = undefined;
      send();
    }, PAUSES[refusals++] ?? PAUSES.at(-1));
  }
}

// Undoes the server's `_difference`. The parts that did not change are shared, and never written to.
function patched(old, difference) {
  if (Array.isArray(difference)) return difference[0];
  const part = (key, value) => Object.hasOwn(difference, key) ? patched(value, difference[key]) : value;
  if (Array.isArray(old)) return old.map((value, index) => part(index, value));
  return Object.fromEntries(Object.entries(old).map(([key, value]) => [key, part(key, value)]));
}

function receive(batch) {
  // A batch of an earlier request still serves, if that was for the same slider.
  if (!(batch.step >= fetched?.firstStep)) return;
  const {previews} = batch, latest = waiting && batch.step === step;
  // The server does not know this slider, or its results are not those on the screen.
  fetched.refused = String(batch.run) !== run || !(previews.length || batch.busy);
  let preview;
  for (const [position, difference] of fetched.refused ? [] : previews) {
    fetched.known.set(position, preview = patched(preview, difference));
  }
  if (latest && batch.last) {
    stopWaiting();
    yieldIf(batch.busy);
  } else if (latest) {
    wait();
  }
  send();
}

function readBatches(changes) {
  if (!changes.some(({target}) => target.parentElement?.closest(REPLIES) || target.matches?.(REPLIES))) return;
  for (const element of batches) {
    const text = element.closest(REPLIES) && element.textContent;
    if (!text || batchesRead.get(element) === text) continue;
    batchesRead.set(element, text);
    receive(JSON.parse(text));
  }
  followInNextFrame();
}

// Shows the received preview that is nearest the slider's position, without going past it.
function follow() {
  if (!drag) return;
  const {known} = fetchedFor(drag), held = Number(drag.input.value);
  let position = held;
  const back = Math.sign(drag.at - position);
  while (position !== drag.at && !known.get(position)?.head) position += back;
  const moved = position !== drag.at || (drag.outdated && position === held);
  if (!moved || !known.get(position)?.head) return;
  drag.outdated = false;
  showPreview(known.get(drag.at = position));
}

function followInNextFrame() {
  if (!drag || drag.drawing) return;
  const mine = drag;
  mine.drawing = requestAnimationFrame(() => {
    mine.drawing = undefined;
    if (drag !== mine) return;
    showInBox(drag);
    follow();
  });
}

// With `figureFollows`, the chart is left for the new figure to redraw, so the old one never returns.
function settle(figureFollows = false) {
  settling = false;
  for (const each of document.querySelectorAll(".pm-preview")) each.remove();
  for (const name of ["data-pm-waits", "data-pm-held"]) {
    for (const each of document.querySelectorAll(`[${name}]`)) each.removeAttribute(name);
  }
  for (const {pmPlot: plot} of plots) {
    if (!plot.frame) continue;
    if (!figureFollows) plot.release();
    else setTimeout(() => plot.frame && !plot.held && plot.element.isConnected && plot.release(), FIGURE_LAG);
  }
}

// Drops all previews, since the inputs that they were worked out from may have changed.
function forget(figureFollows) {
  stopWaiting();
  fetched = pointedAt = undefined;
  settle(figureFollows);
}

// After a lost connection, the exact result that a preview waits for may never come.
export function abandon() {
  drag = undefined;
  forget();
}

function letGo() {
  const released = drag, {input, start, afterRelease} = released;
  drag = undefined;
  if (input.ariaValueText === start && !afterRelease) return settle();
  // The last move may have come after the last frame.
  showInBox(released);
  // The preview stays until the exact result arrives. A new figure also unfreezes the axes.
  const plot = mainPlot()?.pmPlot;
  if (plot) plot.held = false;
  settling = true;
  fetched = undefined;
}

function showInBox({holder, input}) {
  const boxes = holder.parentElement.querySelectorAll('[data-testid="stTextInputRootElement"]');
  for (const box of boxes) if (box.dataset.pmHeld !== input.ariaValueText) box.dataset.pmHeld = input.ariaValueText;
}

function watch(changes) {
  if (run !== (run = lastRun())) {
    forget(settling && !drag);
    if (drag) Object.assign(drag, {shown: false, outdated: true, afterRelease: false});
  }
  const held = sliderAround(document.querySelector("[data-dragging]"));
  if (drag && drag.input !== held?.input) letGo();
  if (held && !drag) {
    // A press on the track has already moved the thumb.
    const moved = changes.find(c => c.target === held.input && c.attributeName === "aria-valuetext");
    const start = moved?.oldValue ?? held.input.ariaValueText;
    const before = changes.find(c => c.target === held.input && c.attributeName === "value");
    const at = Number(before?.oldValue ?? held.input.value);
    drag = {...held, start, at, afterRelease: settling};
  }
  if (!drag) return;
  if (drag.thumb !== (drag.thumb = drag.input.value)) {
    clearTimeout(dwelling);
    dwelling = setTimeout(send, REST, true);
  }
  send();
  followInNextFrame();
}

function point({target, buttons}) {
  const slider = buttons ? undefined : sliderAround(target);
  if (drag || slider?.input === pointedAt?.input) return;
  clearTimeout(dwelling);
  pointedAt = slider;
  if (slider) dwelling = setTimeout(send, DWELL);
}

// Gives `shown` the content of `wanted`. Changing only the text spares the browser most of a layout.
function rewrite(shown, wanted) {
  const [old, fresh] = [[...shown.childNodes], [...wanted.childNodes]];
  const alike = (node, n) => node.nodeName === fresh[n].nodeName && node.className === fresh[n].className;
  if (old.length !== fresh.length || !old.every(alike)) return shown.replaceChildren(...fresh);
  old.forEach((node, n) => {
    if (node.nodeType !== Node.TEXT_NODE) rewrite(node, fresh[n]);
    else if (node.data !== fresh[n].data) node.data = fresh[n].data;
  });
}

function showPreview({head, chart}) {
  if (!drag.shown) {
    drag.shown = true;
    mainPlot()?.pmPlot.hold();
    dimTheRest();
  }
  const real = document.querySelector(".pm-head:not(.pm-preview)");
  if (real) {
    let preview = real.previousElementSibling;
    if (!preview?.matches(".pm-preview")) {
      preview = Object.assign(document.createElement("div"), {className: "pm-head pm-preview", ariaHidden: "true"});
      // The preview is never shorter than the real answer, so the chart below does not jump.
      preview.style.minHeight = `${real.offsetHeight}px`;
      real.before(preview);
    }
    // The server escapes all text in it, as for the answer itself.
    rewrite(preview, Object.assign(document.createElement("template"), {innerHTML: head}).content);
  }
  mainPlot()?.toggleAttribute("data-pm-waits", !chart);
  if (chart) mainPlot()?.pmPlot.preview(chart);
}

new MutationObserver(watch).observe(document.body, {
  subtree: true, childList: true, attributeOldValue: true,
  attributeFilter: ["data-dragging", "aria-valuetext", "value", "data-run"],
});
new MutationObserver(readBatches).observe(document.body, {subtree: true, childList: true, characterData: true});
document.addEventListener("pointermove", point, {passive: true});
// A key may be changing an input, and its result should not wait for previews.
document.addEventListener("keydown", () => pointedAt = undefined, true);

export default function ({setTriggerValue}, content) {
  report = setTriggerValue;
  run ??= lastRun();
  plotly(content.library).catch(() => {});
}
