// What the keyboard and a screen reader need, and a redraw by Streamlit would take from them.

// Milliseconds for which an answer must stand before it is read out.
const PAUSE = 600;
const CONTROLS = "input, textarea, button";
const isShown = element => element.isConnected && element.getClientRects().length > 0;
const controlsIn = holder => [...holder.querySelectorAll(CONTROLS)].filter(isShown);
let place, byKeyboard, due, pause, pending;

// A widget is replaced under a key with a new ending, so its place is the stem of that key.
function placeOf(control) {
  const holder = control.closest('[data-testid="stElementContainer"]');
  const stem = holder?.className.match(/st-key-\S+?(?=(--\d+)?(\s|$))/)?.[0];
  return stem && {control, stem, index: controlsIn(holder).indexOf(control)};
}

function restoreFocus() {
  if (!byKeyboard || !place || isShown(place.control)) return;
  if (document.activeElement !== document.body && isShown(document.activeElement)) return;
  const holders = document.querySelectorAll(`.${place.stem}, [class*="${place.stem}--"]`);
  const control = [...holders].map(holder => controlsIn(holder)[place.index]).find(Boolean);
  control?.focus({preventScroll: true});
  if (control?.type === "text") control.setSelectionRange(control.value.length, control.value.length);
}

// Streamlit names a widget by its label's Markdown, with the escapes of `controls.literal` in it.
const spoken = new WeakMap();

function unescapeNames() {
  for (const each of document.querySelectorAll('[aria-label*="\\\\"], [aria-label*=":red[]"]')) {
    if (spoken.get(each) === each.ariaLabel) continue;
    each.ariaLabel = each.ariaLabel.replace(/\\([^\w\s]|_)|:red\[\]/g, "$1");
    spoken.set(each, each.ariaLabel);
  }
}

// A live region speaks only if it was there before its text changed, so it stands outside the app.
const region = Object.assign(document.createElement("div"), {className: "pm-spoken", role: "status"});
Object.assign(region, {ariaLive: "polite", ariaAtomic: "true"});
// Its style is its own, since the app's style sheet is away for a moment between two pages.
region.style = "position: fixed; top: 0; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%)";
document.body.append(region);

const isDragged = () => document.querySelector("[data-dragging], .pm-preview");

function announce() {
  const parts = document.querySelectorAll(".pm-head :is(.pm-answer, .pm-warning)");
  const text = [...parts].map(part => part.textContent).join(" ");
  if (text === pending) return;
  pending = text;
  clearTimeout(pause);
  pause = setTimeout(() => {
    if (isDragged()) pending = undefined;
    else if (region.textContent !== text) region.textContent = text;
  }, PAUSE);
}

function afterRedraw() {
  due = undefined;
  if (isDragged()) return;
  restoreFocus();
  unescapeNames();
  announce();
}

document.addEventListener("keydown", () => { byKeyboard = true; }, true);
document.addEventListener("pointerdown", () => { byKeyboard = false; }, true);
document.addEventListener("focusin", ({target}) => { place = placeOf(target); });
new MutationObserver(() => { due ??= requestAnimationFrame(afterRedraw); }).observe(document.body, {
  subtree: true, childList: true, attributeFilter: ["aria-label", "class", "data-dragging"],
});
afterRedraw();
