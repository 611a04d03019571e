// Builds elements. Strings only ever become text nodes.

/** As in h("a.link", { href }, "text"). Children that are false or absent are left out. */
export function h(selector, attributes, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes);
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value != null) element.setAttribute(name, value);
  }
  element.append(...children.flat().filter((child) => child != null && child !== false));
  return element;
}

const ESCAPES = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** Spells out what would be invisible, or would turn the text around it. Scripts and emoji need their joiners. */
export function visible(text) {
  return text.replace(
    /(?![ \u200c\u200d])[\p{Cc}\p{Cf}\p{Cs}\p{Z}]/gu,
    (found) => ESCAPES[found] ?? `\\u{${found.codePointAt(0).toString(16)}}`,
  );
}

export const number = (count) => Number(count).toLocaleString("en");

export const counted = (count, one, many) => `${number(count)} ${Number(count) === 1 ? one : many}`;

export function bytes(count) {
  const units = ["KiB", "MiB", "GiB", "TiB"];
  const unit = units.findLastIndex((_, index) => count >= 1024 ** (index + 1));
  return unit < 0 ? `${count} B` : `${(count / 1024 ** (unit + 1)).toFixed(1)} ${units[unit]}`;
}

/** Without the package. The JDK's factory methods keep their class, as in List.of. */
export const simpleName = (type) => visible(type.replace(/^([a-z_][\w]*\.)+(?=.)/, "").replaceAll("$", "."));

export function heading(title, detail, ...tools) {
  const text = h("div", null, h("h1", { tabindex: -1 }, title), h("p.muted", null, detail));
  return h("div.heading", null, text, h("div.tools", null, tools));
}

/** A box for a number from 0 up to, but not including, a length. */
export function indexForm(label, length, go) {
  const input = h("input", { type: "number", min: 0, max: length - 1, required: "", placeholder: label, "aria-label": label });
  const submit = (event) => {
    event.preventDefault();
    go(input.valueAsNumber);
  };
  return h("form", { submit }, input);
}

export function bar(share, name) {
  const element = h(`span.${name}`);
  element.style.width = `${100 * share}%`;
  return element;
}
