// Draws the figures of a download when the server cannot: see drawing.py.
const ASKING_MILLISECONDS = 800;
const pause = (milliseconds) => new Promise((done) => setTimeout(done, milliseconds));
const appState = () => document.querySelector("[data-testid=stApp]").dataset;

async function draw(orders, plotly) {
  // In a frame, so as not to disturb the page's own plotly.
  const frame = document.body.appendChild(document.createElement("iframe"));
  Object.assign(frame, { style: "position: fixed; left: -200vw; visibility: hidden", ariaHidden: "true" });
  try {
    const inner = frame.contentWindow;
    inner.document.head.appendChild(inner.document.createElement("script")).textContent = plotly;
    const files = [];
    for (const order of orders) {
      // plotly takes only objects that were made in its own frame.
      const { figure, options } = inner.JSON.parse(JSON.stringify(order));
      const file = await inner.Plotly.toImage(figure, inner.Object.assign(options, { imageDataOnly: true }));
      files.push(options.format === "svg" ? btoa(unescape(encodeURIComponent(file))) : file);
    }
    return files;
  } catch {
    return null;
  } finally {
    frame.remove();
  }
}

// One question at a time, and none once the figures are sent, as each sets off a run.
async function follow(tab, button) {
  await pause(ASKING_MILLISECONDS);
  // Streamlit disables the button until its file is ready.
  while (button.isConnected ? button.disabled : tab.data.isBuilding) {
    if (!(await ask(tab, {}))) return;
    const { jobs, plotly } = tab.data;
    if (jobs) {
      const drawn = {};
      for (const [name, orders] of Object.entries(jobs)) drawn[name] = await draw(orders, plotly);
      return ask(tab, drawn);
    }
    await pause(ASKING_MILLISECONDS);
  }
}

// False if the connection is lost. A question that another run swallowed is asked again.
async function ask(tab, drawn) {
  const number = Math.max(Date.now(), tab.data.heard + 1);
  for (let idle = 0; tab.data.heard < number; await pause(50)) {
    if (appState().testConnectionState !== "CONNECTED") return false;
    if (appState().testScriptState === "notRunning" && idle++ % 100 === 0) tab.send("asked", { number, drawn });
  }
  return true;
}

export default function ({ data, setTriggerValue }) {
  const isNew = !window.epiDrawing;
  const tab = Object.assign((window.epiDrawing ??= { queue: Promise.resolve() }), { data, send: setTriggerValue });
  if (!isNew) return;
  document.addEventListener("click", (event) => {
    const button = event.target.closest?.(".stDownloadButton button");
    if (button) tab.queue = tab.queue.then(() => follow(tab, button)).catch(reportError);
  });
}
