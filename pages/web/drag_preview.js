// Reports a held slider's value, and shows the server's preview of it over the answer and the chart.
//
// A held slider has `data-dragging`, and its input's `aria-valuetext` follows the pointer. If a
// later Streamlit drops either, nothing here fires and pages redraw on release.
import {plotly} from "./library.js";
import "./save.js";

// Milliseconds to wait for a reply. The server never answers a report that a full run interrupts.
const PATIENCE = 3000;
let report, drag, waiting, settling, step = 0;

const mainPlot = () => document.querySelector(".pm-plot");
const lastRun = () => document.querySelector(".pm-run")?.dataset.run;

function heldSlider() {
  const holder = document.querySelector("[data-dragging]")?.closest('[class*="st-key-slide-"]');
  const input = holder?.querySelector("input[type=range]");
  const key = holder?.className.match(/st-key-slide-(\S+)--\d+/)?.[1];
  return input && key ? {key, input, holder} : undefined;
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

// Asks the server for previews of the slider's position and the next few in the drag's direction.
function send() {
  if (waiting || !drag) return;
  const {input, key, known} = drag, at = Number(input.value), way = at - drag.asked;
  if (way) drag.stride = Math.sign(way) * Math.ceil(Math.abs(way) / 3);
  drag.asked = at;
  const unknown = offset => !known.has(at + offset) && at + offset >= 0 && at + offset <= input.max;
  const offsets = [0, 1, 2, 3, 4, 5].map(n => n * drag.stride).filter(unknown);
  if (!drag.stride || !(unknown(0) || (way && unknown(2 * drag.stride)))) return;
  waiting = setTimeout(() => {
    waiting = undefined;
    send();
  }, PATIENCE);
  report("moved", {key, value: input.ariaValueText, offsets, step: ++step});
}

// Shows the received preview that is nearest the slider's position, without going past it.
function follow() {
  if (!drag || drag.drawing) return;
  const mine = drag;
  mine.drawing = requestAnimationFrame(() => {
    mine.drawing = undefined;
    if (drag !== mine) return;
    let position = Number(drag.input.value);
    const back = Math.sign(drag.at - position);
    while (position !== drag.at && !drag.known.get(position)?.head) position += back;
    if (position !== drag.at) showPreview(drag.known.get(drag.at = position));
  });
}

function settle() {
  settling?.disconnect();
  settling = undefined;
  for (const each of document.querySelectorAll(".pm-preview")) each.remove();
  for (const each of document.querySelectorAll("[data-pm-waits]")) each.removeAttribute("data-pm-waits");
  for (const each of document.querySelectorAll(".pm-plot")) if (each.pmPlot.frame) each.pmPlot.release();
}

// After a lost connection, the exact result that a preview waits for may never come.
export function abandon() {
  clearTimeout(waiting);
  drag = waiting = undefined;
  settle();
}

function letGo() {
  const {input, start} = drag, run = lastRun();
  clearTimeout(waiting);
  drag = waiting = undefined;
  if (input.ariaValueText === start) return settle();
  // The preview stays until the exact result arrives. A new figure also unfreezes the axes.
  const plot = mainPlot()?.pmPlot;
  if (plot) plot.held = false;
  settling = new MutationObserver(() => lastRun() === run || settle());
  settling.observe(document.body, {subtree: true, childList: true});
}

function watch(changes) {
  const held = heldSlider();
  if (drag && drag.input !== held?.input) letGo();
  if (held && !drag) {
    settling?.disconnect();
    // A press on the track has already moved the thumb.
    const moved = changes.find(c => c.target === held.input && c.attributeName === "aria-valuetext");
    const start = moved?.oldValue ?? held.input.ariaValueText;
    const before = changes.find(c => c.target === held.input && c.attributeName === "value");
    const at = Number(before?.oldValue ?? held.input.value);
    drag = {...held, start, at, asked: at, stride: 0, known: new Map(), first: step + 1};
  }
  send();
  follow();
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
      preview = Object.assign(document.createElement("div"), {className: "pm-head pm-preview"});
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
  subtree: true, attributeOldValue: true, attributeFilter: ["data-dragging", "aria-valuetext", "value"],
});

export default function ({setTriggerValue}, content) {
  report = setTriggerValue;
  plotly(content.library).catch(() => {});
  if (!waiting || content.step !== step) return;
  clearTimeout(waiting);
  waiting = undefined;
  if (!drag || content.step < drag.first) return send();
  const previews = Object.entries(content.previews);
  for (const [position, preview] of previews) drag.known.set(Number(position), preview);
  // An empty reply means that the server does not know this slider, so stop asking.
  if (previews.length) send();
  follow();
}
