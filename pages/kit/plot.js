// Streamlit runs this module's default export each time a chart's figure changes.
const CONFIG = {displayModeBar: false};
const plots = new WeakMap();
let loading;

function plotly(address) {
  loading ??= new Promise((loaded, failed) => {
    const script = Object.assign(document.createElement("script"), {src: address});
    script.onload = () => loaded(window.Plotly);
    script.onerror = () => {
      loading = undefined;
      failed(new Error("The chart could not be loaded from the server. Reload the page."));
    };
    document.head.append(script);
  });
  return loading;
}

class Plot {
  constructor(parent) {
    this.element = Object.assign(document.createElement("div"), {className: "pm-plot", role: "figure"});
    parent.append(this.element);
    // The observer also gives the first width. Asking for it would force a layout at every step.
    this.observer = new ResizeObserver(([{contentRect}]) => {
      if (Math.floor(contentRect.width) === this.width) return;
      this.width = Math.floor(contentRect.width);
      this.draw();
    });
    this.observer.observe(this.element);
  }

  draw() {
    if (!this.library || !this.width) return;
    const {data, layout, frames} = this.figure;
    // Frames would pile up on a chart that is changed in place.
    const draw = frames ? this.library.newPlot : this.library.react;
    draw(this.element, {data, layout: {...layout, width: this.width}, frames, config: CONFIG});
  }

  remove() {
    this.observer.disconnect();
    this.library?.purge(this.element);
    this.element.remove();
  }
}

export default async function ({data, parentElement}) {
  const {figure, description, library} = JSON.parse(new TextDecoder().decode(data));
  if (!plots.has(parentElement)) plots.set(parentElement, new Plot(parentElement));
  const plot = plots.get(parentElement);
  plot.figure = figure;
  plot.element.ariaLabel = description;
  plot.element.style.height = `${figure.layout.height}px`;
  plot.library = await plotly(library);
  plot.draw();
  // Streamlit also cleans up after a run that a newer one has overtaken.
  return () => parentElement.isConnected || plot.remove();
}
