// Moves what Plotly has drawn to where another figure has it, without laying the chart out again.
//
// This reads Plotly's internals: its axes' scales, and the data that it attaches to its elements.
// Whatever is not as expected makes `moveTo` return false, and the caller then has Plotly redraw.
import {widthOf} from "./fit.js";
import {inScaleOf} from "./rescale.js";

// The properties that can be moved. Figures that differ in any other need a redraw.
const MOVED = {
  trace: ["x", "y", "base", "width", "text", "name", "hovertext", "hovertemplate", "customdata"],
  shape: ["x0", "x1", "y0", "y1"],
  label: ["x", "y", "ax", "ay", "xshift", "yshift", "text", "xanchor"],
};
// In pixels. Browsers draw paths wrongly that go much further off the screen.
const FAR = 1e5;
// How much of its width a label's middle lies to the right of its anchor.
const LEAN = {left: 0.5, right: -0.5};
const decoder = document.createElement("textarea");

function need(condition) {
  if (!condition) throw new Error("This figure needs a redraw.");
  return condition;
}

const without = (object, keys) => object && {...object, ...Object.fromEntries(keys.map(key => [key, undefined]))};
const isMovable = trace => ["scatter", "bar"].includes(trace.type) && !trace.error_x && !trace.error_y;
const given = value => value !== null && value !== undefined;

const lookOfFrame = layout => JSON.stringify({
  ...without(layout, ["shapes", "annotations"]), yaxis: without(layout.yaxis, ["ticktext"]),
});
const lookOfTrace = trace => JSON.stringify(isMovable(trace) ? {
  ...without(trace, MOVED.trace),
  marker: Array.isArray(trace.marker?.color) && trace.type === "bar" ? without(trace.marker, ["color"]) : trace.marker,
} : trace);
const lookOfShape = shape => JSON.stringify(without(shape, MOVED.shape));
const lookOfLabel = note => JSON.stringify(
  note.bgcolor ? note : {...without(note, MOVED.label), font: without(note.font, ["color"])},
);

// For each thing that is drawn, the wanted one that looks like it, if any. None may be left over.
function paired(drawn, wanted, lookOf) {
  const left = [...wanted], looks = left.map(lookOf);
  const pairs = drawn.map(each => {
    const n = looks.indexOf(lookOf(each));
    if (n < 0) return undefined;
    looks.splice(n, 1);
    return left.splice(n, 1)[0];
  });
  need(!left.length);
  return pairs;
}

// A value's distance in pixels from the start of its axis.
function pixel(axis, value) {
  need(typeof value === "number" && ["linear", "log"].includes(axis.type));
  const at = axis.type === "log" && value <= 0 ? -Math.sign(axis._m) * FAR : axis.c2p(value);
  need(Number.isFinite(at));
  return Math.max(-FAR, Math.min(at, FAR));
}

function pathThrough(points) {
  return points.map((point, n) => point ? `${points[n - 1] ? "L" : "M"}${point}` : "").join("");
}

// Where the line from the middle of a box to a point leaves the box.
function edgeOf([x, y], [width, height], [toX, toY]) {
  const share = Math.min(width / 2 / Math.abs(toX - x), height / 2 / Math.abs(toY - y), 1);
  return [x + share * (toX - x), y + share * (toY - y)];
}

export class Drawing {
  // Give it the figure before Plotly draws it, since Plotly writes into the figure.
  constructor(element, figure) {
    this.element = element;
    ({data: this.traces, layout: this.drawn} = structuredClone(figure));
    this.frame = lookOfFrame(this.drawn);
    this.originals = new Map();
  }

  // Either moves everything and returns true, or changes nothing.
  moveTo(figure) {
    const {data, layout, ticks} = inScaleOf(this.drawn, figure);
    if (lookOfFrame(layout) !== this.frame) return false;
    this.changes = [];
    try {
      this.layout = this.element._fullLayout;
      this.moveTraces(paired(this.traces, data, lookOfTrace));
      paired(this.drawn.shapes, layout.shapes, lookOfShape).forEach((shape, n) => this.moveShape(shape, n));
      paired(this.drawn.annotations, layout.annotations, lookOfLabel).forEach((note, n) => this.moveLabel(note, n));
      for (const [name, wanted] of Object.entries({yaxis: layout.yaxis, ...ticks})) this.nameTicks(name, wanted);
    } catch {
      return false;
    }
    for (const [node, name, value] of this.changes) {
      if (!this.originals.has(node)) this.originals.set(node, {});
      const originals = this.originals.get(node);
      if (!(name in originals)) originals[name] = read(node, name);
      if (read(node, name) !== value) write(node, name, value);
    }
    return true;
  }

  // Plotly redraws only what differs from the figure that it drew, so it must find that figure.
  restore() {
    for (const [node, originals] of this.originals) {
      for (const [name, value] of Object.entries(originals)) write(node, name, value);
    }
    this.originals.clear();
  }

  original(node, name) {
    const originals = this.originals.get(node) ?? {};
    return name in originals ? originals[name] : read(node, name);
  }

  set(node, name, value) {
    this.changes.push([need(node), name, value]);
  }

  // Plotly writes into the style attribute, where the last declaration of a property counts.
  addStyle(node, style) {
    this.set(node, "style", `${this.original(need(node), "style")};${style}`);
  }

  setFill(node, colour) {
    this.addStyle(node, `fill:${colour};fill-opacity:1`);
  }

  setText(node, text) {
    const lines = String(text).split("<br>");
    const holders = lines.length > 1 ? node.querySelectorAll("tspan.line") : [node];
    need(holders.length === lines.length);
    lines.forEach((line, n) => {
      const {childNodes} = holders[n];
      need(!line.includes("<") && childNodes.length === 1 && childNodes[0].nodeType === Node.TEXT_NODE);
      if (line.includes("&")) decoder.innerHTML = line;
      this.set(childNodes[0], "text", line.includes("&") ? decoder.value : line);
    });
  }

  axis(reference) {
    return need(this.layout[reference.replace(/^[xy]/, "$&axis")]);
  }

  moveTraces(data) {
    const groups = new Map(), stacks = new Map(), outlines = new Map();
    for (const group of this.element.querySelectorAll(".scatterlayer > .trace, .barlayer > .trace")) {
      groups.set(group.__data__[0].trace.index, group);
    }
    data.forEach((wanted, n) => {
      const trace = wanted ?? this.emptied(this.traces[n], data);
      if (!isMovable(trace) || !(trace.x.length || groups.has(n))) return;
      const group = need(groups.get(n)), drawn = group.__data__[0].trace;
      // A stacked area's group also holds the fill of the next, so only its line is hidden.
      for (const part of trace.stackgroup ? group.querySelectorAll(".js-line") : [group]) {
        this.set(part, "display", wanted ? null : "none");
      }
      if (!wanted && !trace.stackgroup) return;
      const axes = [this.axis(drawn.xaxis), this.axis(drawn.yaxis)];
      if (trace.type === "bar") this.moveBars(trace, group, drawn, axes, stacks);
      else this.moveScatter(trace, group, drawn, axes, stacks, outlines);
    });
  }

  // Stands in for a trace that the new figure lacks, such as the area of a cost that is now zero.
  emptied(trace, others) {
    need(isMovable(trace));
    if (!trace.stackgroup) return trace;
    const {x} = need(others.find(other => other?.stackgroup === trace.stackgroup));
    return {...trace, x, y: x.map(() => 0)};
  }

  moveScatter(trace, group, drawn, [across, up], stacks, outlines) {
    need(!drawn.mode.includes("text") && !drawn.connectgaps);
    let {x, y} = trace;
    if (trace.stackgroup) {
      const below = stacks.get(trace.stackgroup);
      need(x.every(given) && (!below || String(below.x) === String(x)));
      y = y.map((value, n) => (value ?? 0) + (below?.y[n] ?? 0));
      stacks.set(trace.stackgroup, {x, y});
    }
    const points = x.map((value, n) => given(value) && given(y[n]) ? [pixel(across, value), pixel(up, y[n])] : null);
    let outline = points;
    if (drawn.line?.shape === "hv") {
      outline = points.flatMap((point, n) => point && points[n - 1] ? [[point[0], points[n - 1][1]], point] : [point]);
    } else {
      need((drawn.line?.shape ?? "linear") === "linear");
    }
    outlines.set(drawn.index, outline);
    if (drawn.mode.includes("lines")) {
      // Plotly draws a path for each unbroken piece, and one path can hold them all.
      const paths = group.querySelectorAll(".js-line");
      need(paths.length || !points.some(Boolean));
      paths.forEach((path, n) => this.set(path, "d", n ? "" : pathThrough(outline)));
    }
    if (drawn.fill !== "none") {
      need(outline.every(Boolean) && ["tozeroy", "tonexty"].includes(drawn.fill));
      const under = drawn.fill === "tonexty" && drawn._prevtrace;
      const floor = under ? outlines.get(under.index) : [outline[0], outline.at(-1)].map(([at]) => [at, pixel(up, 0)]);
      need(floor.every(Boolean));
      const path = (under ? under._nextFill : drawn._ownFill).node();
      need(path.isConnected);
      this.set(path, "d", `${pathThrough([...outline, ...floor.toReversed()])}Z`);
    }
    if (drawn.mode.includes("markers")) {
      this.placeEach(group.querySelectorAll(".points > .point"), points, (marker, point) => {
        this.set(marker, "transform", `translate(${point})`);
      });
    }
  }

  // Calls `move` for each element that has a point, and hides the rest. Every point needs one.
  placeEach(nodes, points, move, indexOf = node => node.__data__.i) {
    let placed = 0;
    for (const node of nodes) {
      const n = indexOf(node);
      this.set(node, "display", points[n] ? null : "none");
      if (!points[n]) continue;
      move(node, points[n], n);
      placed++;
    }
    need(placed === points.filter(Boolean).length);
  }

  moveBars(trace, group, drawn, [across, up], stacks) {
    const flat = drawn.orientation === "h", {barmode} = this.layout;
    const [places, lengths] = flat ? [trace.y, trace.x] : [trace.x, trace.y];
    const alone = this.element.querySelectorAll(".barlayer > .trace").length === 1;
    need(alone || barmode === "overlay" || (barmode === "stack" && !trace.base));
    const nodes = [...group.querySelectorAll(".points > .point")];
    need(nodes.length === places.length);
    const bars = places.map((place, n) => {
      if (!given(lengths[n])) return null;
      const stack = `${drawn.xaxis} ${drawn.yaxis} ${place}`;
      const base = barmode === "stack" ? stacks.get(stack) ?? 0 : trace.base?.[n] ?? trace.base ?? 0;
      stacks.set(stack, base + lengths[n]);
      // Plotly chose the width from the bars' places, so it holds only while they stay.
      const old = nodes[n].__data__;
      need(trace.width || old.p === place);
      const half = (trace.width?.[n] ?? trace.width ?? old.p1 - old.p0) / 2;
      const sides = [place - half, place + half], ends = [base, base + lengths[n]];
      return [(flat ? ends : sides).map(at => pixel(across, at)), (flat ? sides : ends).map(at => pixel(up, at))];
    });
    this.placeEach(nodes, bars, (node, [[x0, x1], [y0, y1]], n) => {
      this.set(node.querySelector("path"), "d", `M${x0},${y0}V${y1}H${x1}V${y0}Z`);
      if (Array.isArray(trace.marker.color)) this.setFill(node.querySelector("path"), trace.marker.color[n]);
      const text = node.querySelector("text");
      if (text) this.set(text, "display", trace.text?.[n] ? null : "none");
      if (!trace.text?.[n]) return;
      const old = node.__data__, transform = this.original(need(text), "transform");
      if (old.p === places[n] && old.s === lengths[n] && !trace.base && barmode !== "stack"
        && drawn.text[n] === trace.text[n]) {
        this.set(text, "transform", transform);
        return this.setText(text, trace.text[n]);
      }
      // Only a figure beyond the end of a bar moves simply. Plotly fits any other text to its bar.
      const position = Array.isArray(drawn.textposition) ? drawn.textposition[n] : drawn.textposition;
      need(position === "outside" && old.p === places[n] && old.s >= 0 && lengths[n] >= 0);
      const width = words => widthOf(words, drawn.outsidetextfont.size, this.layout);
      const shift = flat
        ? [x1 - pixel(across, old.s1) + (width(trace.text[n]) - width(drawn.text[n])) / 2, 0]
        : [0, y1 - pixel(up, old.s1)];
      this.set(text, "transform", `translate(${shift})${transform}`);
      this.setText(text, need(trace.text[n]));
    }, node => nodes.indexOf(node));
  }

  // The place on the whole chart of a value on an axis, or of a share of the plot ("paper").
  place(letter, reference, value, scale) {
    need(typeof value === "number");
    const {l, t, w, h} = this.layout._size;
    if (reference === "paper") return letter === "x" ? l + w * value : t + h * (1 - value);
    const axis = this.axis(reference), at = axis._offset + scale(axis, value);
    need(Number.isFinite(at));
    return at;
  }

  moveShape(shape, n) {
    const group = `.shapelayer [data-index="${n}"]`;
    const path = this.element.querySelector(`path:is(${group}), ${group} path`);
    this.set(path, "display", shape ? null : "none");
    if (!shape) return;
    const {xref, yref, type} = this.layout.shapes[n];
    const [x0, x1] = [shape.x0, shape.x1].map(value => this.place("x", xref, value, pixel));
    const [y0, y1] = [shape.y0, shape.y1].map(value => this.place("y", yref, value, pixel));
    const paths = {line: `M${x0},${y0}L${x1},${y1}`, rect: `M${x0},${y0}H${x1}V${y1}H${x0}Z`};
    this.set(path, "d", need(paths[type]));
  }

  moveLabel(note, n) {
    const drawn = this.layout.annotations[n], old = this.drawn.annotations[n];
    const group = this.element.querySelector(`.annotation[data-index="${n}"]`);
    // Plotly leaves out a label whose point is beyond an axis.
    const hidden = !note || ["x", "y"].some(letter => {
      const reference = drawn[`${letter}ref`];
      return reference !== "paper" && Math.abs(this.axis(reference).r2fraction(note[letter]) - 0.5) > 0.5;
    });
    if (group) this.set(group, "display", hidden ? "none" : null);
    if (hidden) return;
    const text = group.querySelector(".annotation-text"), box = text.parentNode, frame = box.querySelector("rect");
    need(!drawn.textangle && drawn.align === "center");
    const tip = each => ["x", "y"].map(letter => {
      const shift = letter === "x" ? each.xshift ?? 0 : -(each.yshift ?? 0);
      return shift + this.place(letter, drawn[`${letter}ref`], each[letter], (axis, value) => axis.r2p(value));
    });
    const anchor = each => tip(each).map((at, k) => at + (drawn.showarrow ? [each.ax, each.ay][k] : 0));
    const [from, to] = [anchor(old), anchor(note)];
    for (const [k, letter] of ["x", "y"].entries()) {
      // Plotly picks such a label's anchor by where it is.
      if (drawn[`${letter}ref`] === "paper" && drawn[`${letter}anchor`] === "auto") need(from[k] === to[k]);
    }
    const width = each => widthOf(each.text, drawn.font.size, this.layout);
    const grown = note.text === old.text ? 0 : width(note) - width(old);
    const [leaned, lean] = [old, note].map(each => LEAN[each.xanchor] ?? 0);
    need(old.xanchor === note.xanchor || (leaned && lean));
    const size = [frame.width.baseVal.value + grown + 1, frame.height.baseVal.value + 1];
    const [left, top] = (this.original(box, "transform") ?? "").match(/-?[\d.]+/g).map(Number);
    const corner = [left + to[0] - from[0] + lean * size[0] - leaned * (size[0] - grown), top + to[1] - from[1]];
    need(corner.every(Number.isFinite));
    this.set(box, "transform", `translate(${corner})`);
    this.setText(text, note.text);
    this.setFill(text, note.font.color);
    if (!drawn.showarrow) return;
    need(!drawn.arrowhead && !lean);
    const pointer = group.querySelector(".annotation-arrow-g path");
    this.set(pointer, "d", `M${edgeOf(to, size, tip(note))}L${tip(note)}`);
    // Plotly draws a pointer as one dash of its first length.
    this.addStyle(pointer, "stroke-dasharray:none");
  }

  nameTicks(name, {tickvals, ticktext}) {
    if (!ticktext || (!this.renamed && String(ticktext) === String(this.drawn[name].ticktext))) return;
    this.renamed = true;
    const ticks = this.element.querySelectorAll(`.${name.replace("axis", "")}tick > text`);
    need(ticks.length === tickvals.length);
    const isAt = tick => value => Math.abs(value - tick.__data__.x) <= 1e-9 * Math.abs(value);
    for (const tick of ticks) this.setText(tick, ticktext[tickvals.findIndex(isAt(tick))] ?? need(false));
  }
}

function read(node, name) {
  return name === "text" ? node.nodeValue : node.getAttribute(name);
}

function write(node, name, value) {
  if (name === "text") node.nodeValue = value;
  else if (value === null) node.removeAttribute(name);
  else node.setAttribute(name, value);
}
