// Fetches histories and stretched pictures from the app. It is a component of its own,
// so that no request makes the server send a story again. augviz/app/inspector.py is
// the other half.

/** @import { Fetched } from "../player/index.js" */

/**
 * @typedef {Fetched & {id: number, attempt: number}} Reply with nothing more, a
 *   worker is still at it
 */

const RESEND_MS = 3000; // a request can be lost with the connection

class HistoryFetcher {
  /** @type {(name: string, value: unknown) => void} */
  send = () => {};
  /** @type {{id: number, story: string, subject: string, attempt: number} | null} */
  #request = null;
  /** @type {(fetched: Fetched) => void} */
  #resolve = () => {};
  #timer = 0;

  /**
   * Takes the place of any earlier request.
   * @param {string} story
   * @param {string} subject
   * @param {AbortSignal} signal
   * @returns {Promise<Fetched>}
   */
  fetch(story, subject, signal) {
    this.#settle({ error: "Another request took its place." });
    const request = { id: Date.now() + Math.random(), story, subject, attempt: 0 };
    this.#request = request;
    signal.addEventListener("abort", () => {
      if (this.#request !== request) return;
      this.#settle({});
      this.send("asked", { id: request.id, isCancelled: true });
    });
    this.deliver();
    return new Promise((resolve) => (this.#resolve = resolve));
  }

  deliver() {
    clearTimeout(this.#timer);
    if (!this.#request) return;
    this.#request.attempt++;
    this.send("asked", { ...this.#request });
    this.#timer = setTimeout(() => this.deliver(), RESEND_MS);
  }

  /** @param {Reply | null} reply */
  hear(reply) {
    if (!reply || reply.id !== this.#request?.id) return;
    if (reply.history || reply.frame || reply.error) this.#settle(reply);
    else if (reply.attempt === this.#request.attempt) this.deliver();
  }

  /** @param {Fetched} fetched */
  #settle(fetched) {
    clearTimeout(this.#timer);
    this.#request = null;
    this.#resolve(fetched);
  }
}

export const historyFetcher = new HistoryFetcher();
