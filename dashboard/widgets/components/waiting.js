// Holds a click on a button until the page has caught up with what was entered: see waiting.py.
// A button of our own has `act`, which gets a promise of the button as it is then, or of nothing.
const SERVER_BUTTON = ".stButton button";
const DOWNLOAD = ".stDownloadButton button";
const MENU = "[data-testid=stPopoverButton]";
const PAGE_LINK = "a[data-testid*=NavLink], a[data-testid=stTopNavDropdownLink]";
const STILL_PIXELS = 6;
const SENDING_MILLISECONDS = 100;

const pause = (milliseconds) => new Promise((done) => setTimeout(done, milliseconds));
const appState = () => document.querySelector("[data-testid=stApp]").dataset;
const waits = (element) => Boolean(element.act) || element.matches(`${SERVER_BUTTON}, ${DOWNLOAD}`);
const targetOf = (event) => event.composedPath().find((node) => node.matches?.("button, a"));

// A run may draw a button anew, so it is known by its key, or else by its words.
function finderOf(button) {
  const box = (button.getRootNode().host ?? button).closest(".stElementContainer");
  const key = [...(box?.classList ?? [])].find((name) => name.startsWith("st-key-"));
  const words = button.textContent;
  const fits = (each) => each.getClientRects().length && (key || each.textContent === words);
  return () => {
    if (button.isConnected && fits(button)) return button;
    const scope = key ? document.getElementsByClassName(key)[0] : document;
    const parts = [...(scope?.querySelectorAll(key ? "*" : button.localName) ?? [])];
    return parts
      .map((part) => part.shadowRoot?.querySelector("button") ?? part)
      .find((part) => part.localName === button.localName && fits(part));
  };
}

// A field sends what it holds when it is left, and not every way of clicking leaves it.
function leaveField() {
  let active = document.activeElement;
  while (active?.shadowRoot?.activeElement) active = active.shadowRoot.activeElement;
  if (active?.matches("input, textarea")) active.blur();
}

class Clicks {
  asked = 0;
  answer = 0;
  held = 0;
  queue = Promise.resolve();
  // Whether anything has been done on the page since the last question.
  isTouched = true;

  constructor() {
    const listen = (type, listener) => addEventListener(type, listener, true);
    for (const type of ["input", "change", "paste", "drop", "keydown", "popstate"]) {
      listen(type, () => (this.isTouched = true));
    }
    listen("pointerdown", (event) => this.press(event));
    listen("pointerup", (event) => this.release(event));
    listen("click", (event) => this.click(event));
  }

  press(event) {
    const button = targetOf(event);
    const isOurs = button && event.button === 0 && (waits(button) || button.matches(MENU));
    this.pressed = isOurs && !button.disabled && { button, find: finderOf(button), x: event.clientX, y: event.clientY };
    if (!isOurs) this.isTouched = true;
  }

  // Pressing sends the last edit, whose result can move the button from under the pointer.
  release(event) {
    const { button, find, x, y } = this.pressed || {};
    this.pressed = null;
    const isStill = Math.hypot(event.clientX - x, event.clientY - y) < STILL_PIXELS;
    if (isStill && targetOf(event) !== button) this.hold(button, find);
  }

  click(event) {
    const target = targetOf(event);
    if (this.isReplaying || target?.hasAttribute("download")) return;
    // Leaving the page would lose the clicks that are held, so that takes its turn too.
    // A tap is so quick that the grid's edit would be sent after it, and lead back to this page.
    const isBusy = this.held || performance.now() - window.epiEditedAt < SENDING_MILLISECONDS;
    if (target && (waits(target) || (isBusy && target.matches(PAGE_LINK)))) {
      event.preventDefault();
      event.stopImmediatePropagation();
      // A double click counts once.
      if (!(this.held && event.detail > 1)) this.hold(target, finderOf(target));
    } else {
      this.isTouched = true;
    }
  }

  hold(button, find) {
    leaveField();
    const current = this.queue.then(() => this.catchUp(find));
    const done = button.act ? button.act(current) : current.then((found) => found && this.replay(found));
    this.count(1);
    this.queue = done.catch(reportError).finally(() => this.count(-1));
  }

  count(change) {
    this.held += change;
    document.body.toggleAttribute("data-waiting", this.held > 0);
  }

  async catchUp(find) {
    if (this.isTouched) {
      await pause(0);
      if (!(await this.ask())) return undefined;
    }
    // Our own buttons get their data a moment after the rest of the page.
    const isBehind = () => find()?.answer < this.answer;
    for (let tries = 0; tries < 250 && isBehind(); tries++) await pause(20);
    return isBehind() ? undefined : find();
  }

  async replay(button) {
    const isForServer = button.matches(SERVER_BUTTON);
    this.isReplaying = true;
    button.click();
    this.isReplaying = false;
    // The question travels with the click, so the next click cannot break off this one's work.
    if (isForServer) await this.ask();
    else if (!button.matches(DOWNLOAD)) this.isTouched = true;
  }

  // False if the visitor stops the run or the connection is lost.
  async ask() {
    this.isTouched = false;
    this.send(++this.asked);
    while (this.answer < this.asked || appState().testScriptState !== "notRunning") {
      const { testScriptState, testConnectionState } = appState();
      if (testScriptState === "stopRequested" || testConnectionState !== "CONNECTED") {
        this.isTouched = true;
        return false;
      }
      await pause(10);
    }
    return true;
  }
}

export default function ({ data, setStateValue }) {
  window.epiClicks ??= new Clicks();
  Object.assign(window.epiClicks, { answer: data.answer, send: (number) => setStateValue("asked", number) });
}
