// The one rule by which typed text matches a node's name: case, accents, spaces and
// dashes do not count.

/** How well text fits a name. Lower is better. */
export const FIT = { verbatim: 0, whole: 1, start: 3, word: 5, within: 8, none: 255 };

const SEPARATORS = /[\s\p{Pd}\p{Ps}\p{Pe}−→↔<>_.,;:/|"“”]+/u;
const SILENT = /[\p{Mn}'’`]/gu;
/**
 * Letters that Unicode does not take apart into a base and an accent.
 * @type {Record<string, string>}
 */
const PLAIN = {
  ß: "ss",
  æ: "ae",
  œ: "oe",
  ø: "o",
  ł: "l",
  đ: "d",
  ð: "d",
  þ: "th",
  ı: "i",
  ħ: "h",
  ς: "σ",
};
const UNPLAIN = new RegExp(`[${Object.keys(PLAIN).join("")}]`, "g");

// Published networks often name a site by its country's code.
const COUNTRY_CODE = /^[A-Z]{2}$/;
const COUNTRIES = new Intl.DisplayNames("en", { type: "region" });
const FEWEST_COUNTRY_LETTERS = 3;

/** @param {string} text */
export function wordsOf(text) {
  const bare = text.normalize("NFKD").toLowerCase().replace(SILENT, "");
  const plain = bare.replace(UNPLAIN, (letter) => PLAIN[letter]);
  return plain.split(SEPARATORS).filter(Boolean);
}

export class Names {
  /** @param {string[]} labels @param {string[]} ids empty if they are the labels */
  constructor(labels, ids) {
    this.count = labels.length;
    const named = [
      ...labels.entries(),
      ...[...ids.entries()].filter(([node, id]) => id !== labels[node]),
    ];
    this.entries = named.map(([node, text]) => {
      const words = wordsOf(text);
      return { node, text, words, joined: words.join("") };
    });
    this.countries = named
      .filter(([, text]) => COUNTRY_CODE.test(text))
      .map(([node, code]) => ({
        node,
        joined: wordsOf(COUNTRIES.of(code) ?? code).join(""),
      }));
  }

  /**
   * Returns each node's `FIT`.
   * @param {string[]} words
   * @param {string} typed the text that they came from, if known
   */
  fits(words, typed = "") {
    const wanted = words.join("");
    const spaced = ` ${words.join(" ")}`;
    const fits = new Uint8Array(this.count).fill(FIT.none);
    for (const { node, text, words: own, joined } of this.entries) {
      let fit = FIT.none;
      if (typed && text === typed) fit = FIT.verbatim;
      else if (!wanted || !joined.includes(wanted)) continue;
      else if (joined === wanted)
        fit = words.length > own.length ? FIT.start : FIT.whole; // "1 2" is hardly 12
      else if (joined.startsWith(wanted) && words.length <= own.length) fit = FIT.start;
      else if (own.join(" ").includes(spaced)) fit = FIT.word;
      else if (words.length === 1) fit = FIT.within; // or "1 2" would find the node 312
      fits[node] = Math.min(fits[node], fit);
    }
    const isFound = fits.some((fit) => fit !== FIT.none);
    if (isFound || wanted.length < FEWEST_COUNTRY_LETTERS) return fits;
    for (const { node, joined } of this.countries)
      if (joined.startsWith(wanted)) fits[node] = FIT.start;
    return fits;
  }
}
