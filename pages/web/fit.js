// Fits a figure to the width that it is drawn at, so that no labels collide.
const ROW = 17;
const ruler = document.createElement("canvas").getContext("2d");

export function widthOf(text, size, layout) {
  const font = `${size}px ${layout.font.family}`;
  if (ruler.font !== font) ruler.font = font;
  const lines = String(text).replace(/&[#\w]+;/g, "x").split("<br>");
  return Math.max(...lines.map(line => ruler.measureText(line).width));
}

export function wrapped(text, room, size, layout) {
  const lines = [];
  for (const word of String(text).split(" ")) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length && widthOf(longer, size, layout) <= room) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines.join("<br>");
}

const linesIn = text => text.split("<br>").length;
const along = (axis, value) => (value - axis.range[0]) / (axis.range[1] - axis.range[0]);
const SIZES = new Set(["size", "standoff", "xshift", "yshift", "height", "l", "r", "t", "b", "pad"]);

function scaled(value, scale, parent) {
  if (Array.isArray(value)) return typeof value[0] === "object" ? value.map(v => scaled(v, scale)) : value;
  if (!value || typeof value !== "object") return value;
  return Object.fromEntries(Object.entries(value).map(([key, each]) => {
    const isSize = SIZES.has(key) || (key === "width" && parent === "line");
    return [key, isSize && typeof each === "number" ? each * scale : scaled(each, scale, key)];
  }));
}

function wrapCategories(layout, width) {
  const {yaxis, margin} = layout;
  if (!yaxis.ticktext || margin.l < 0.36 * width) return;
  const size = layout.font.size * 0.85;
  margin.l = 0.36 * width;
  yaxis.ticktext = yaxis.ticktext.map(text => wrapped(text, margin.l - 8, size, layout));
  yaxis.tickfont = {size};
  const lines = Math.max(...yaxis.ticktext.map(linesIn));
  layout.height = Math.max(layout.height, margin.t + margin.b + yaxis.ticktext.length * (1.3 * size * lines + 4));
}

function fitAcross(layout, inner) {
  const size = layout.font.size;
  let extraLines = 0;
  for (const axis of [layout.xaxis, layout.xaxis2].filter(Boolean)) {
    const [from, to] = axis.domain ?? [0, 1], room = inner * (to - from);
    axis.title.text = wrapped(axis.title.text, room + 20, 1.2 * size, layout);
    extraLines = Math.max(extraLines, linesIn(axis.title.text) - 1);
    if (!axis.ticktext || !axis.range) continue;
    let taken = -Infinity;
    axis.ticktext = axis.ticktext.map((text, n) => {
      const value = axis.tickvals[n];
      const centre = room * along(axis, axis.type === "log" ? Math.log10(value) : value);
      const half = widthOf(text, size, layout) / 2 + 4;
      if (centre < -1 || centre - half < taken) return "";
      taken = centre + half;
      return text;
    });
  }
  layout.margin.b += 1.5 * size * extraLines;
  layout.height += 1.5 * size * extraLines;
}

function placed(layout, name, inner) {
  return layout.annotations.filter(note => note.name === name).map(note => ({
    note,
    centre: layout.margin.l + inner * along(layout.xaxis, note.x),
    half: widthOf(note.text, note.font.size, layout) / 2 + 6,
  }));
}

// Each mark's label goes above its line, in the first row that has room.
function stackMarks(layout, inner, scale, top) {
  const rows = [], height = ROW * scale;
  for (const {note, centre, half} of placed(layout, "mark", inner)) {
    const at = Math.max(half, Math.min(centre, layout.width - half));
    let row = rows.findIndex(taken => taken.every(([a, b]) => b < at - half || a > at + half));
    if (row < 0) row = rows.push([]) - 1;
    rows[row].push([at - half, at + half]);
    // During a drag the top margin is fixed, so rows that do not fit in it go inside the plot.
    const room = top === undefined ? Infinity : Math.floor(top / height);
    Object.assign(note, {xshift: at - centre, yshift: (row < room ? row : room - row - 1) * height});
  }
  if (rows.length) layout.margin.t = top ?? 6 + height * rows.length;
}

// On a narrow chart callouts are wrapped to share one row, where no pointer crosses a label.
function narrowCallouts(layout) {
  const notes = layout.annotations.filter(note => note.name === "callout");
  const fit = () => notes.reduce((sum, {text, font}) => sum + widthOf(text, font.size, layout) + 12, 0) <= layout.width;
  if (fit()) return;
  for (const note of notes) note.text = note.text.replace(" · ", "<br>");
  if (fit()) return;
  for (const note of notes) {
    // A number stays with its unit.
    const lines = note.text.replace(/(?<=\d) /g, "\u00a0").split("<br>");
    note.text = lines.map(line => wrapped(line, layout.width / notes.length - 12, note.font.size, layout)).join("<br>");
  }
  while (!fit() && notes[0].font.size > 10) for (const note of notes) note.font.size -= 1;
}

// Callouts stand side by side above the chart, each with a line to its point.
function spreadCallouts(layout, inner, scale, top) {
  narrowCallouts(layout);
  const all = placed(layout, "callout", inner).sort((a, b) => a.centre - b.centre);
  if (!all.length) return;
  const fits = row => row.reduce((sum, {half}) => sum + 2 * half, 0) <= layout.width;
  const dealt = count => Array.from({length: count}, (_, row) => all.filter((_, n) => n % count === row));
  let rows = dealt(1);
  while (!rows.every(fits) && rows.length < all.length) rows = dealt(rows.length + 1);
  const lines = Math.max(...all.map(({note}) => linesIn(note.text))), usual = 2.2 * ROW * scale;
  const height = usual + 1.3 * all[0].note.font.size * (lines - 2), [low, high] = layout.yaxis.domain ?? [0, 1];
  layout.height += height * rows.length - usual;
  layout.margin.t = top ?? 4 + height * rows.length;
  const tall = (layout.height - layout.margin.t - layout.margin.b) * (high - low);
  rows.forEach((row, level) => {
    for (const each of row) each.at = each.centre;
    for (let turn = 0; turn < 60; turn++) {
      for (const each of row) each.at = Math.max(each.half, Math.min(each.at, layout.width - each.half));
      row.slice(1).forEach((right, n) => {
        const push = Math.max(row[n].at + row[n].half + right.half - right.at, 0) / 2;
        row[n].at -= push;
        right.at += push;
      });
    }
    for (const {note, centre, at} of row) {
      note.y = Math.min(note.y, layout.yaxis.range[1]);
      const below = layout.margin.t + tall * (1 - along(layout.yaxis, note.y));
      Object.assign(note, {ax: at - centre, ay: height * (level + 0.5) - below});
      // From the middle of a tall label, a slanting line would run through its neighbour.
      if (lines > 2) Object.assign(note, {yanchor: "bottom", ay: height * (level + 1) - below - 2});
    }
  });
}

function hold(layout, frame) {
  for (const [name, {range, tickvals, ticktext}] of Object.entries(frame.axes)) {
    Object.assign(layout[name], {range: [...range], autorange: false});
    if (tickvals) Object.assign(layout[name], {tickvals, ticktext});
  }
  Object.assign(layout.margin, {l: frame.margin.l, t: frame.margin.t});
}

// Points that may overlap the frame must not fly off over the page. One that is too high is held at
// the top, and one that is off to a side is left out.
function capped(trace, layout) {
  const {xaxis} = layout, {range} = layout[(trace.yaxis ?? "y").replace("y", "yaxis")];
  if (trace.cliponaxis !== false || !(range?.[1] > range?.[0])) return trace;
  const isAside = x => Math.abs(along(xaxis, xaxis.type === "log" ? Math.log10(x) : x) - 0.5) > 0.501;
  return {...trace, y: trace.y.map((y, n) => isAside(trace.x[n]) ? null : y && Math.min(y, range[1]))};
}

// Returns the figure laid out for `width`. During a drag, `frame` has the axes and margins to keep.
export function fitted(figure, width, {scale = 1, height, frame} = {}) {
  const copy = structuredClone(figure.layout), layout = scale === 1 ? copy : scaled(copy, scale);
  layout.width = width;
  layout.height = height ?? layout.height;
  if (width < 480) for (const note of layout.annotations) note.font.size = Math.min(note.font.size, 12);
  wrapCategories(layout, width);
  if (frame) hold(layout, frame);
  const inner = width - layout.margin.l - layout.margin.r;
  fitAcross(layout, inner);
  stackMarks(layout, inner, scale, frame?.margin.t);
  spreadCallouts(layout, inner, scale, frame?.margin.t);
  const data = frame ? figure.data.map(trace => capped(trace, layout)) : figure.data;
  return {data: scale === 1 ? data : scaled(data, scale), layout};
}
