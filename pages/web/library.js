// Plotly's script, fetched once and then taken from the browser's cache.
let loading;

async function load(address) {
  // The server sends no expiry date, and the address changes with Plotly's version.
  const response = await fetch(address, {cache: "force-cache"});
  if (!response.ok) throw new Error(response.statusText);
  const src = URL.createObjectURL(await response.blob());
  await new Promise((onload, onerror) => {
    document.head.append(Object.assign(document.createElement("script"), {src, onload, onerror}));
  });
  URL.revokeObjectURL(src);
  return window.Plotly;
}

export function plotly(address) {
  loading ??= load(address).catch(() => {
    loading = undefined;
    throw new Error("The chart could not be loaded from the server. Reload the page.");
  });
  return loading;
}
