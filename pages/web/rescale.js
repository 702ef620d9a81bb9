// Lets a frozen axis give way where it would cut off what a preview is there to show. An axis from
// zero does so without a new layout: its ticks stay in place, and their values grow by a round factor.
const ROUND = [1, 2, 5, 10];
const TICKS = ["range", "tickvals", "ticktext"];
const figures = new Intl.NumberFormat("en-US", {maximumSignificantDigits: 6});

const nameOf = reference => reference.replace(/^[xy]/, "$&axis");
const isFromZero = ({type, range}) => type !== "log" && range?.[0] === 0;

// Returns the axes to freeze, as Plotly has drawn them, by name. Rows and dates are not frozen.
export function frozenAxes(figure, drawn) {
  const names = Object.keys(figure.layout).filter(name => /^[xy]axis/.test(name) && drawn[name]);
  return Object.fromEntries(names.flatMap(name => {
    const {type, title, tickvals, ticktext} = figure.layout[name], {range, _vals: ticks} = drawn[name];
    if (ticktext && type !== "log") return [];
    const axis = {type, title: title?.text, range: [...range], tickvals, ticktext};
    if (isFromZero(axis) && ticks) Object.assign(axis, {tickvals: ticks.map(({x}) => x), ticktext: ticks.map(({text}) => text)});
    return [[name, axis]];
  }));
}

function stretched(axis, top) {
  const ratio = top / axis.range[1], decade = 10 ** Math.floor(Math.log10(ratio));
  if (!(ratio > 1)) return axis;
  const factor = decade * ROUND.find(step => step * decade >= ratio * (1 - 1e-9));
  const tickvals = axis.tickvals?.map(value => value * factor);
  const ticktext = tickvals?.map(value => figures.format(value));
  return {...axis, range: [0, axis.range[1] * factor], tickvals, ticktext};
}

// Returns a frozen axis as a preview needs it, or undefined if the preview's own axis must be used.
function suited(name, axis, {data, layout}) {
  const wanted = layout[name], [low, high] = axis.range;
  // An axis with a new title may count in another unit.
  if (!wanted || wanted.title?.text !== axis.title) return undefined;
  if (!wanted.range || String(wanted.range) === String(axis.range)) return axis;
  const fromZero = isFromZero(axis) && isFromZero(wanted);
  // The server keeps a curve's x range, so another one belongs to bars that must be seen whole.
  if (name.startsWith("x")) return fromZero ? stretched(axis, wanted.range[1]) : undefined;
  const traces = data.filter(({yaxis = "y"}) => nameOf(yaxis) === name);
  const isGone = ({mode, stackgroup, y}) => mode === "lines" && !stackgroup && y.every(value => value > high || value < low);
  const isCut = ({type, mode, y, base}) => (type === "bar" || mode === "markers")
    && y.some((value, n) => value + (base?.[n] ?? 0) > high);
  if (fromZero) return traces.some(trace => isGone(trace) || isCut(trace)) ? stretched(axis, wanted.range[1]) : axis;
  return axis.type !== "log" && traces.some(trace => isGone(trace) && trace.line.dash === "solid") ? undefined : axis;
}

// Returns the frozen axes that hold for a figure. They depend on no earlier preview, so a slider's
// position always looks the same.
export function axesFor(figure, frozen) {
  const axes = Object.entries(frozen).map(([name, axis]) => [name, suited(name, axis, figure)]);
  return Object.fromEntries(axes.filter(([, axis]) => axis));
}

// Returns a figure in the scale of the `drawn` layout, and the ticks of each axis from zero.
export function inScaleOf(drawn, {data, layout}) {
  const factors = {}, ticks = {}, scaled = {...layout};
  for (const [name, axis] of Object.entries(layout)) {
    if (!axis?.ticktext || !isFromZero(axis) || !isFromZero(drawn[name] ?? {})) continue;
    const factor = factors[name] = axis.range[1] / drawn[name].range[1];
    ticks[name] = {tickvals: axis.tickvals.map(value => value / factor), ticktext: axis.ticktext};
    scaled[name] = {...axis, ...Object.fromEntries(TICKS.map(key => [key, drawn[name][key]]))};
  }
  const divided = (thing, reference, keys) => {
    const factor = factors[nameOf(reference)] ?? 1, over = value => typeof value === "number" ? value / factor : value;
    if (factor === 1 || !thing) return thing;
    const present = keys.filter(key => key in thing);
    return {...thing, ...Object.fromEntries(present.map(key => [key, thing[key]?.map?.(over) ?? over(thing[key])]))};
  };
  for (const letter of ["x", "y"]) {
    const onItsAxis = keys => thing => divided(thing, thing[`${letter}ref`] ?? letter, keys);
    scaled.shapes = scaled.shapes.map(onItsAxis([`${letter}0`, `${letter}1`]));
    scaled.annotations = scaled.annotations.map(onItsAxis([letter]));
    data = data.map(trace => {
      const reference = trace[`${letter}axis`] ?? letter, isLength = (trace.orientation === "h") === (letter === "x");
      return divided(trace, reference, [letter, isLength ? "base" : "width"]);
    });
  }
  return {data, layout: scaled, ticks};
}
