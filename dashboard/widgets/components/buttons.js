const formsOf = (data) =>
  data.query
    ? { "text/plain": `${location.origin}${location.pathname}?${data.query}` }
    : { "text/html": data.html, "text/plain": data.text };

// The clipboard must be asked for during the click, but can wait for what goes on it.
async function copy(types, current) {
  const forms = current.then((button) => button && formsOf(button.data));
  try {
    const blob = async (type) => new Blob([(await forms)[type]], { type });
    await navigator.clipboard.write([new ClipboardItem(Object.fromEntries(types.map((type) => [type, blob(type)])))]);
    return true;
  } catch {
    // A page served to a team without https has only the older way.
    const entries = Object.entries((await forms) ?? {});
    const fill = (event) => {
      entries.forEach(([type, text]) => event.clipboardData.setData(type, text));
      event.preventDefault();
    };
    document.addEventListener("copy", fill);
    const isCopied = entries.length > 0 && document.execCommand("copy");
    document.removeEventListener("copy", fill);
    return isCopied;
  }
}

async function saveChart(current) {
  const button = await current;
  // The chart is redrawn in the frames after its data arrive.
  await new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));
  const find = () => document.querySelector(`.st-key-${button.data.chart} .modebar-btn[data-title^="Download"]`);
  for (let tries = 0; button && !find() && tries < 250; tries++) await new Promise((done) => setTimeout(done, 20));
  if (button) find()?.click();
}

function say(button, words) {
  clearTimeout(button.timer);
  button.textContent = words;
  button.timer = setTimeout(() => (button.textContent = button.data.label), 1500);
}

export default function ({ data, parentElement }) {
  const button = parentElement.querySelector("button") ?? parentElement.appendChild(document.createElement("button"));
  if (button.data?.label !== data.label) button.textContent = data.label;
  Object.assign(button, { data, answer: data.answer, title: data.help, ariaLive: "polite" });
  // waiting.js takes the click, and calls this with the button as it is once the page has caught up.
  button.act = async (current) => {
    if (data.chart) return saveChart(current);
    clearTimeout(button.timer);
    button.textContent = data.label;
    const isCopied = await copy(Object.keys(formsOf(data)), current);
    say((await current) ?? button, isCopied ? data.copied : data.failed);
  };
  button.onclick = () => button.act(Promise.resolve(button));
}
