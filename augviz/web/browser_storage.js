// Keeps the server's copy of the document in step with the store.
// augviz/app/browser_storage.py is the other half.

import { setAttributes } from "./dom.js";
import { store } from "./editor/store.js";
import { forget, isOwnWork, leftBehind } from "./storage.js";
import { PageTabs } from "./tabs.js";

/** @import { Structure } from "./editor/coverage.js" */
/** @import { Snapshot, Kept } from "./editor/store.js" */
/**
 * @typedef {object} News what the server holds. Until it has been greeted, it sends
 *   only `session` and the code.
 * @property {string} session
 * @property {number} version
 * @property {string} seen
 * @property {string} digest
 * @property {Snapshot} [draft]
 * @property {Structure | null} structure of the draft, while Draw is open
 * @property {Kept["settings"]} settings
 * @property {Kept["view"]} view
 * @property {Kept["lessons"]} lessons
 * @property {number} [drawn] when the page was last drawn or reconnected
 * @property {number} [tabChoice] the last one that it has heard of
 * @property {string} [settled] the document of another tab that has been restored or
 *   discarded
 */

const CONNECTION = "data-test-connection-state";
const LONGEST_DRAWING = 600; // milliseconds; some tabs have no picture
const RESEND_MS = 3000;
const LONGEST_LINK = 2_000_001;

export class BrowserStorage {
  #session = "";
  #greeted = false;
  #drawn = false;
  /** A share link, until the server has taken the revision that brought it. */
  #link = { fragment: "", revision: "" };
  #settled = "";
  #wasSafe = true;
  #resend = 0;
  #alive = new AbortController();
  #connection = new MutationObserver(() => this.#connectionChanged());
  #wasAway = false;

  /** @param {(name: string, value: unknown) => void} send */
  constructor(send) {
    this.tell = send;
    const { signal } = this.#alive;
    store.publish = () => this.#deliver();
    store.addEventListener("change", () => this.#tellIfUnsafe(), { signal });
    const warn = (/** @type {Event} */ event) => store.isSafe || event.preventDefault();
    window.addEventListener("beforeunload", warn, { signal });
    window.addEventListener("hashchange", () => this.#openLink(), { signal });
    this.tabs = new PageTabs((id) => send("tabChoice", id), signal);
    this.app = document.querySelector(`[${CONNECTION}]`);
    if (this.app) this.#connection.observe(this.app, { attributeFilter: [CONNECTION] });
  }

  /** @param {News} news */
  update(news) {
    this.tabs.hear(news.tabChoice);
    if (news.session !== this.#session) {
      this.#session = news.session;
      this.#greeted = false;
      store.version = 0;
      store.touch();
      this.#takeLink();
      this.#deliver();
    } else if (news.draft) this.#hear(news, news.draft);
  }

  stop() {
    clearTimeout(this.#resend);
    this.#alive.abort();
    this.#connection.disconnect();
  }

  /** @param {News} news @param {Snapshot} draft */
  #hear(news, draft) {
    const { seen, version, digest, settings, view, lessons, drawn, settled } = news;
    this.#greeted = true;
    if (settled && settled !== this.#settled) {
      this.#settled = settled;
      forget(settled);
    }
    store.hear({ seen, version, draft });
    if (seen !== store.revision) return;
    clearTimeout(this.#resend);
    store.note({ settings, view, lessons });
    store.setDigest(digest);
    store.setStructure(news.structure);
    this.#drawn ||= Boolean(drawn);
    if (!drawn) this.#tellWhenDrawn();
  }

  /**
   * The sidebar waits for this, so that the browser draws the first picture before it
   * fetches the widgets.
   */
  async #tellWhenDrawn() {
    await new Promise((resolve) => {
      store.addEventListener("shown", resolve, { once: true });
      setTimeout(resolve, LONGEST_DRAWING);
    });
    setTimeout(() => this.tell("drawn", Date.now()));
  }

  /**
   * Returns whether the address held a share link. Once opened, that must not win over
   * later edits at a reload.
   */
  #takeLink() {
    if (!/^#v\d/.test(location.hash)) return false;
    this.#link = {
      fragment: location.hash.slice(1, LONGEST_LINK + 1),
      revision: store.touch(),
    };
    history.replaceState(history.state, "", location.pathname + location.search);
    return true;
  }

  #openLink() {
    if (!this.#takeLink()) return;
    this.tabs.open("Watch");
    this.#deliver();
  }

  #tellIfUnsafe() {
    if (this.#wasSafe && !store.isSafe) this.tell("full", Date.now());
    this.#wasSafe = store.isSafe;
  }

  /** Sends the document until the server has it, even over a dropped connection. */
  #deliver(attempt = 0) {
    const { draft, settings, view, lessons } = store.kept;
    const greeting = !this.#greeted && {
      kept: { settings, view, lessons },
      drawn: this.#drawn,
    };
    const link = store.isWaiting(this.#link.revision) ? this.#link.fragment : "";
    const mayRestore = link || (greeting && !isOwnWork(draft));
    clearTimeout(this.#resend);
    this.tell("edit", {
      session: this.#session,
      revision: store.revision,
      version: store.version,
      draft,
      link,
      leftBehind: mayRestore ? leftBehind() : undefined,
      attempt,
      ...greeting,
    });
    const delay = RESEND_MS * Math.min(attempt + 1, 4);
    this.#resend = setTimeout(() => this.#deliver(attempt + 1), delay);
  }

  /**
   * Streamlit reconnects in silence, perhaps to a server that knows nothing of us and
   * would drop the next click.
   */
  #connectionChanged() {
    const isConnected = this.app?.getAttribute(CONNECTION) === "CONNECTED";
    if (isConnected && this.#wasAway) {
      this.#holdWidgets();
      this.tell("drawn", Date.now());
    }
    this.#wasAway = !isConnected;
  }

  /** Disables each widget until a run that knows the document has sent it again. */
  #holdWidgets() {
    const widgets = document.querySelectorAll(
      '[data-testid="stElementContainer"]:not(:has(.av)), [role="tablist"]',
    );
    const hold = (/** @type {Element} */ widget, /** @type {boolean} */ held) =>
      setAttributes(widget, { inert: held && "", "aria-disabled": held && "true" });
    let held = [...widgets];
    let isKnown = false;
    held.forEach((widget) => hold(widget, true));
    store.addEventListener("digest", () => (isKnown = true), { once: true });
    const timer = setInterval(() => {
      if (!isKnown) return;
      const isStale = (/** @type {Element} */ widget) =>
        widget.isConnected && widget.matches('[data-stale="true"]');
      held.forEach((widget) => hold(widget, isStale(widget)));
      held = held.filter(isStale);
      if (!held.length) clearInterval(timer);
    }, 100);
  }
}
