// Reports a click on a row of the table that stands in the same box as this component.
const BOX = ".st-key-clickable-rows", ROWS = `${BOX} tbody tr`;
let report, edition;

document.head.append(Object.assign(document.createElement("style"), {textContent: `
  ${ROWS} { cursor: pointer; }
  ${ROWS}:hover { background: rgba(42, 132, 201, 0.12); }
  ${ROWS} th { text-decoration: underline; text-decoration-color: #2a84c9; text-underline-offset: 0.2em; }
`}));

document.addEventListener("click", ({target}) => {
  const row = target.closest?.(ROWS);
  // Dragging over a row to copy its figures also ends in a click.
  if (row && getSelection().isCollapsed) report("row", {place: row.sectionRowIndex, edition});
});

export default function ({setTriggerValue}, content) {
  [report, edition] = [setTriggerValue, content.edition];
}
