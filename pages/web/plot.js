// A chart that is changed in place. Streamlit runs the default export each time its figure changes.
import {fitted} from "./fit.js";
import {plotly} from "./library.js";
import {Drawing} from "./moving.js";
import {axesFor, frozenAxes} from "./rescale.js";
import {saveChart} from "./save.js";

const CONFIG = {displayModeBar: false};
const plots = new WeakMap();

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

class Plot {
  constructor(parent) {
    this.element = element("div", {className: "pm-plot", role: "figure", pmPlot: this});
    this.legend = element("p", {className: "pm-legend"});
    const buttons = ["png", "svg"].map(format => element("button", {
      className: "pm-save", textContent: format.toUpperCase(),
      ariaLabel: `Download the chart as ${format.toUpperCase()}`, onclick: () => this.save(format),
    }));
    this.foot = element("div", {className: "pm-foot"}, this.legend, ...buttons);
    parent.append(this.element, this.foot);
    // The observer also gives the first width. Asking for it would force a layout at every step.
    this.observer = new ResizeObserver(([{contentRect}]) => {
      if (Math.floor(contentRect.width) === this.width) return;
      this.width = Math.floor(contentRect.width);
      this.draw();
    });
    this.observer.observe(this.element);
  }

  show(content) {
    this.content = content;
    if (!this.held) this.release();
  }

  // Freezes the axes until the slider is released.
  hold() {
    this.held = true;
    const drawn = this.element._fullLayout;
    if (!drawn || this.frame) return;
    this.frame = {axes: frozenAxes(this.content.figure, drawn), margin: {...this.element.layout.margin}};
    // What is on the screen already has this frame, so even the first preview only moves it.
    this.drawing ??= new Drawing(this.element, this.fit(this.content));
  }

  preview(content) {
    this.previewed = content;
    this.draw();
  }

  release() {
    this.held = this.frame = this.previewed = undefined;
    this.draw();
  }

  fit({figure}) {
    const frame = this.frame && {...this.frame, axes: axesFor(figure, this.frame.axes)};
    return fitted(figure, this.width, {scale: this.content.scale, frame});
  }

  draw() {
    const content = this.previewed ?? this.content, {legend, description} = content;
    const named = JSON.stringify(legend);
    if (named !== this.named) {
      this.named = named;
      this.legend.replaceChildren(...Object.entries(legend).map(([name, [look, colour]]) =>
        element("span", {}, element("i", {className: `pm-${look}`, style: `color:${colour}`}), name)));
    }
    this.element.ariaLabel = description;
    if (!this.width) return;
    const {data, layout} = this.fit(content);
    this.element.style.height = `${layout.height}px`;
    if (!this.library || (this.previewed && this.drawing?.moveTo({data, layout}))) return;
    this.drawing?.restore();
    this.drawing = this.previewed && new Drawing(this.element, {data, layout});
    // Plotly writes into the traces, which are compared with later ones and may be shown again.
    this.library.react(this.element, {data: structuredClone(data), layout, config: CONFIG});
  }

  save(format) {
    const isMain = this.element === document.querySelector(".pm-plot");
    const headline = isMain && document.querySelector(".pm-answer strong")?.textContent;
    return saveChart(this.library, this.content, headline, format);
  }

  remove() {
    this.observer.disconnect();
    this.library?.purge(this.element);
    this.element.remove();
    this.foot.remove();
  }
}

export default async function ({parentElement}, content) {
  if (!plots.has(parentElement)) plots.set(parentElement, new Plot(parentElement));
  const plot = plots.get(parentElement);
  plot.show(content);
  if (!plot.library) {
    plot.library = await plotly(content.library);
    plot.draw();
  }
  // Streamlit also calls this after an interrupted run, so keep a chart that is still on the page.
  return () => parentElement.isConnected || plot.remove();
}
