// Downloads that the browser makes by itself: a chart as a slide, and a table as CSV.
import {fitted, wrapped} from "./fit.js";

const SLIDE = {width: 1600, height: 900}, SCALE = 1.9, INK = "#1d232a";
const plain = text => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll("$", "&#36;");

function offer(href, name, ending) {
  const stem = name.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-").slice(0, 60).replace(/^-|-$/g, "");
  Object.assign(document.createElement("a"), {href, download: `${stem || "table"}.${ending}`}).click();
}

function legendEntry([name, [look, color]]) {
  const entry = {type: "scatter", x: [null], y: [null], name: plain(name), showlegend: true};
  const symbol = {block: "square", point: "circle", tick: "line-ns-open"}[look];
  if (symbol) return {...entry, mode: "markers", marker: {symbol, color, size: 20}};
  return {...entry, mode: "lines", line: {color, dash: look, width: 4}};
}

export async function saveChart(library, {figure, legend, description}, headline, format) {
  // A picture has no page around it, so it repeats the page's line on what was changed.
  const asked = document.querySelector(".pm-what-if")?.textContent;
  const caption = asked ? wrapped(plain(asked), SLIDE.width - 220, 22, figure.layout).split("<br>") : [];
  const above = 140 + 29 * caption.length;
  const {data, layout} = fitted(figure, SLIDE.width, {scale: SCALE, height: SLIDE.height - above - 70});
  const subject = document.querySelector(".pm-kicker")?.textContent ?? "";
  const title = wrapped(plain(headline || description), SLIDE.width - 100, 34, layout);
  Object.assign(layout, {
    ...SLIDE,
    paper_bgcolor: "white",
    font: {...layout.font, family: "Arial, Helvetica, sans-serif", size: layout.font.size * 0.93, color: INK},
    title: {
      text: title, font: {size: 34}, x: 0.025, y: 0.945, yanchor: "top",
      subtitle: {text: [plain(subject), ...caption.map(line => `<b>${line}</b>`)].join("<br>"), font: {size: 22, color: "#5b636d"}},
    },
    margin: {...layout.margin, t: layout.margin.t + above, b: layout.margin.b + 70},
    showlegend: true,
    legend: {orientation: "h", traceorder: "normal", x: 0.5, xanchor: "center", xref: "container", y: 0.01, yref: "container", yanchor: "bottom", font: {size: 21}},
  });
  for (const note of layout.annotations) note.font.size *= 0.88;
  const traces = [...data.map(trace => ({...trace, showlegend: false})), ...Object.entries(legend).map(legendEntry)];
  offer(await library.toImage({data: traces, layout}, {format, ...SLIDE}), description, format);
}

document.addEventListener("click", ({target}) => {
  const {csv, name} = target.closest?.("[data-csv]")?.dataset ?? {};
  if (csv) offer(`data:text/csv;base64,${csv}`, name, "csv");
});
