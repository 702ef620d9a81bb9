// Brings the page back to life after the connection was lost.
//
// Streamlit reconnects by itself, but often runs nothing. If the server has forgotten the visit
// meanwhile, it then ignores every slider, since they are fragments of a run that it never made.
// If a later Streamlit drops the attribute watched here, a reload still restores the page.
import {abandon} from "./drag_preview.js";

const CONNECTION = "data-test-connection-state";
let report, visit, lost = false, drafts = {};

new MutationObserver(changes => {
  const connected = changes.at(-1).target.getAttribute(CONNECTION) === "CONNECTED";
  if (!connected && !lost) {
    const left = [...document.querySelectorAll(".pm-draft")];
    drafts = Object.fromEntries(left.map(({dataset}) => [dataset.name, dataset.draft]));
  }
  if (connected && lost) {
    abandon();
    report?.("back", {});
  }
  lost = !connected;
}).observe(document.body, {subtree: true, attributeFilter: [CONNECTION]});

export default function ({setTriggerValue}, content) {
  report = setTriggerValue;
  if (visit && visit !== content.visit && Object.keys(drafts).length) report("back", drafts);
  visit = content.visit;
}
