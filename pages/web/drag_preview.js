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
const MOST_ASKED = 40;
const SLIDER = '[class*="st-key-slide-"]';
let report, drag, pointedAt, dwelling, waiting, yielding, run, step = 0, refusals = 0;
// The previews of one slider, by position. They hold only for the results of one run.
let fetched;
// Whether a slider has been released at a new value whose results have not yet come.
let settling = false;

const mainPlot = () => document.querySelector(".pm-plot");
const lastRun = () => document.querySelector(".pm-run")?.dataset.run;

function sliderAround(element) {
  const holder = element?.closest?.(SLIDER), input = holder?.querySelector("input[type=range]");
  const key = holder?.className.match(/st-key-slide-(\S+)--\d+/)?.[1];
  return input && key ? {key, input, holder} : undefined;
}

function fetchedFor({input}) {
  if (fetched?.input !== input) fetched = {input, known: new Map(), asked: Number(input.value), perReply: 4};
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

// The positions that are still unknown, as offsets from the thumb. `urgent` has the thumb's own and
// those that the hand is about to pass, and `rest` has all others, nearest first.
function wanted({input}, store) {
  const at = Number(input.value), way = drag ? at - store.asked : 0, last = Number(input.max);
  const unknown = offset => !store.known.has(at + offset) && at + offset >= 0 && at + offset <= last;
  // A hand that is faster than the server gets every second or third step, and is not left behind.
  const stride = Math.sign(way) * Math.ceil(Math.abs(way) / store.perReply);
  const path = Array.from({length: way ? 3 * store.perReply : 0}, (_, n) => Math.trunc(way / 2) + (n + 1) * stride);
  const uncovered = offset => Array.from({length: Math.abs(stride)}, (_, n) => offset - n * Math.sign(way)).every(unknown);
  const urgent = [...(drag && unknown(0) && (!way || uncovered(0)) ? [0] : []), ...path.filter(uncovered)];
  const rest = Array.from({length: last + 1}, (_, position) => position - at).filter(unknown);
  const distance = offset => Math.abs(offset) * (offset * way < 0 ? 4 : 1);
  if (drag && unknown(0) && !urgent.length) urgent.push(0);
  return {urgent, rest: rest.sort((a, b) => distance(a) - distance(b))};
}

// Asks the server for previews, one request at a time, so that no backlog can form.
function send() {
  const slider = drag ?? (settling ? undefined : pointedAt);
  if (waiting || !report || !run || !slider?.input.isConnected) return;
  const store = fetchedFor(slider);
  if (store.refused) return;
  const {urgent, rest} = wanted(slider, store);
  const offsets = [...new Set([...urgent, ...(yielding ? [] : rest)])].slice(0, MOST_ASKED);
  store.asked = Number(slider.input.value);
  if (!offsets.length) return;
  const timer = setTimeout(() => {
    waiting = undefined;
    send();
  }, PATIENCE);
  waiting = {timer, store};
  report("moved", {key: slider.key, value: slider.input.ariaValueText, offsets, ahead: !urgent.length, step: ++step});
}

function stopWaiting() {
  clearTimeout(waiting?.timer);
  waiting = undefined;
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
    if (drag === mine) follow();
  });
}

function settle() {
  settling = false;
  for (const each of document.querySelectorAll(".pm-preview")) each.remove();
  for (const name of ["data-pm-waits", "data-pm-held"]) {
    for (const each of document.querySelectorAll(`[${name}]`)) each.removeAttribute(name);
  }
  for (const each of document.querySelectorAll(".pm-plot")) if (each.pmPlot.frame) each.pmPlot.release();
}

// Drops all previews, since the inputs that they were worked out from may have changed.
function forget() {
  stopWaiting();
  fetched = pointedAt = undefined;
  settle();
}

// After a lost connection, the exact result that a preview waits for may never come.
export function abandon() {
  drag = undefined;
  forget();
}

function letGo() {
  const {input, start, afterRelease} = drag;
  drag = undefined;
  if (input.ariaValueText === start && !afterRelease) return settle();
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
    forget();
    if (drag) Object.assign(drag, {shown: false, outdated: true, afterRelease: false});
  }
  const held = sliderAround(document.querySelector("[data-dragging]"));
  if (drag && drag.input !== held?.input) letGo();
  if (held && !drag) {
    // A press on the track has already moved the thumb.
    const moved = changes.find(c => c.target === held.input && c.attributeName === "aria-valuetext");
    const start = moved?.oldValue ?? held.input.ariaValueText;
    const before = changes.find(c => c.target === held.input && c.attributeName === "value");
    drag = {...held, start, at: Number(before?.oldValue ?? held.input.value), afterRelease: settling};
  }
  if (!drag) return;
  showInBox(drag);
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
    preview.innerHTML = head;
  }
  mainPlot()?.toggleAttribute("data-pm-waits", !chart);
  if (chart) mainPlot()?.pmPlot.preview(chart);
}

new MutationObserver(watch).observe(document.body, {
  subtree: true, childList: true, attributeOldValue: true,
  attributeFilter: ["data-dragging", "aria-valuetext", "value", "data-run"],
});
document.addEventListener("pointermove", point, {passive: true});
// A key may be changing an input, and its result should not wait for previews.
document.addEventListener("keydown", () => pointedAt = undefined, true);

export default function ({setTriggerValue}, content) {
  report = setTriggerValue;
  run ??= lastRun();
  plotly(content.library).catch(() => {});
  if (!waiting || content.step !== step) return;
  const {store} = waiting, previews = Object.entries(content.previews);
  stopWaiting();
  if (!content.busy) {
    clearTimeout(yielding);
    yielding = undefined;
    refusals = 0;
  } else if (!yielding) {
    yielding = setTimeout(() => {
      yielding = undefined;
      send();
    }, PAUSES[refusals++] ?? PAUSES.at(-1));
  }
  // The server does not know this slider, or its results are not those on the screen.
  store.refused = String(content.run) !== run || !(previews.length || content.busy);
  if (!store.refused) {
    for (const [position, preview] of previews) store.known.set(Number(position), preview);
    store.perReply = Math.max(previews.length, 1);
  }
  send();
  followInNextFrame();
}
