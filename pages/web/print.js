// Opens the browser's print dialog on a document, which is laid out in a hidden frame.
import {plotly} from "./library.js";

let printed;

export default async function (_, {library, html, request}) {
  if (request === printed) return;
  printed = request;
  await plotly(library);
  document.querySelector(".pm-print")?.remove();
  const frame = Object.assign(document.createElement("iframe"), {className: "pm-print", srcdoc: html});
  frame.onload = async () => {
    await frame.contentWindow.drawn;
    frame.contentWindow.print();
  };
  document.body.append(frame);
}
