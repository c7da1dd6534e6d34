async function copy(forms) {
  const entries = Object.entries(forms);
  try {
    const blobs = entries.map(([type, text]) => [type, new Blob([text], { type })]);
    await navigator.clipboard.write([new ClipboardItem(Object.fromEntries(blobs))]);
    return true;
  } catch {
    // A page served to a team without https has only the older way.
    const fill = (event) => {
      entries.forEach(([type, text]) => event.clipboardData.setData(type, text));
      event.preventDefault();
    };
    document.addEventListener("copy", fill, { once: true });
    return document.execCommand("copy");
  }
}

export default function ({ data, parentElement }) {
  const button = parentElement.querySelector("button") ?? parentElement.appendChild(document.createElement("button"));
  Object.assign(button, { textContent: data.label, title: data.help, ariaLive: "polite" });
  button.onclick = async () => {
    if (data.chart) {
      document.querySelector(`.st-key-${data.chart} .modebar-btn[data-title^="Download"]`).click();
      return;
    }
    const forms = data.query
      ? { "text/plain": `${location.origin}${location.pathname}?${data.query}` }
      : { "text/html": data.html, "text/plain": data.text };
    button.textContent = (await copy(forms)) ? "Copied" : "Not allowed";
    setTimeout(() => (button.textContent = data.label), 1500);
  };
}
