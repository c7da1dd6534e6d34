// The key to a tab's visit is kept in the tab's own storage, which outlasts a reload: see visit_link.py.
const STORED = "epitables visit";

// A tab that has work holds this lock, which the browser lets go when the tab is closed.
const WORKING = "epitables work";

function markWork(tab, hasWork) {
  if (hasWork && !tab.release) {
    const released = new Promise((done) => (tab.release = done));
    navigator.locks?.request(WORKING, { mode: "shared" }, () => released);
  } else if (!hasWork) {
    tab.release?.();
    tab.release = null;
  }
}

async function isWorkElsewhere() {
  return !!(await navigator.locks?.query())?.held.some((lock) => lock.name === WORKING);
}

function stored() {
  try {
    return JSON.parse(sessionStorage.getItem(STORED)) ?? {};
  } catch {
    return {};
  }
}

function store(visit) {
  try {
    sessionStorage.setItem(STORED, JSON.stringify(visit));
    document.cookie = "epitables_returning=1; path=/; SameSite=Strict";
  } catch {
    // With storage turned off, a reload starts a new visit.
  }
}

export default function ({ data, setStateValue }) {
  const isLoading = !window.epiVisit;
  const tab = (window.epiVisit ??= {});
  if (isLoading) addEventListener("beforeunload", (event) => tab.isUnsaved && event.preventDefault());
  const last = stored();
  if (!data.hasHeard && (!data.key || (last.key && last.key !== data.key))) {
    if (tab.answered !== data.question) {
      const claim = { key: last.key ?? "", hasWork: !!last.hasWork, isLoading, question: data.question };
      isWorkElsewhere().then((found) => setStateValue("claim", { ...claim, isWorkElsewhere: found && !last.key }));
    }
    tab.answered = data.question;
    return;
  }
  // A link's numbers would soon differ from the page's. Streamlit's own way to clear them adds a
  // step to the history, from which Back would only follow the link again.
  if (location.search) history.replaceState(history.state, "", location.pathname);
  tab.isUnsaved = data.isUnsaved;
  markWork(tab, data.hasWork);
  store({ key: data.key, hasWork: data.hasWork });
}
