// Lets a frozen y axis give way without a new layout. Its ticks stay where they are, and their
// values grow or shrink by a round factor.
const ROUND = [1, 2, 5, 10];
const TICKS = ["range", "tickvals", "ticktext"];

const isY = name => name.startsWith("yaxis");
const nameOf = (reference = "y") => reference.replace("y", "yaxis");

// Returns the range and ticks with which an axis from zero, drawn as `axis`, reaches up to `top`.
export function stretched(axis, top) {
  const ratio = top / axis.range[1], decade = 10 ** Math.floor(Math.log10(ratio));
  const factor = decade * ROUND.find(step => step * decade >= ratio * (1 - 1e-9));
  const tickvals = axis._vals.map(({x}) => x * factor);
  const ticktext = tickvals.map(value => value.toLocaleString("en-US", {maximumSignificantDigits: 6}));
  return {range: [0, axis.range[1] * factor], tickvals, ticktext};
}

// Returns a figure in the scale of the `drawn` layout, and for each stretched axis its new ticks.
export function inScaleOf(drawn, {data, layout}) {
  const factors = {}, ticks = {}, scaled = {...layout};
  for (const name of Object.keys(layout).filter(isY)) {
    const {range, tickvals, ticktext} = layout[name], was = drawn[name]?.range;
    if (!ticktext || range?.[0] !== 0 || was?.[0] !== 0 || layout[name].type) continue;
    const factor = factors[name] = range[1] / was[1];
    ticks[name] = {tickvals: tickvals.map(value => value / factor), ticktext};
    scaled[name] = {...layout[name], ...Object.fromEntries(TICKS.map(key => [key, drawn[name][key]]))};
  }
  const divided = (thing, reference, keys) => {
    const factor = factors[nameOf(reference)], over = value => typeof value === "number" ? value / factor : value;
    if (!factor || !thing) return thing;
    const present = keys.filter(key => key in thing);
    return {...thing, ...Object.fromEntries(present.map(key => [key, thing[key]?.map?.(over) ?? over(thing[key])]))};
  };
  scaled.shapes = layout.shapes.map(shape => divided(shape, shape.yref, ["y0", "y1"]));
  scaled.annotations = layout.annotations.map(note => divided(note, note.yref, ["y"]));
  const traces = data.map(trace => ({
    ...divided(trace, trace.yaxis, ["y", "base"]),
    error_y: divided(trace.error_y, trace.yaxis, ["array", "arrayminus"]),
  }));
  return {data: traces, layout: scaled, ticks};
}
