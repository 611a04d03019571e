// Shows what is in a field or an element.
import { bytes, h, number, simpleName, visible } from "./dom.js";

/** The entity that a cell leads to. A Lazy is looked through. */
export const targetOf = (cell) => cell?.referent ?? (cell?.objectId ? cell : null);

export function show(cell, linkAttributes) {
  if (cell == null) return h("span.null", null, "null");
  const target = targetOf(cell);
  if (!target) return value(cell);
  if (target.error) return h("span.error", null, target.error);
  return h(
    "span.reference",
    null,
    cell.referent && h("span.badge", null, "lazy"),
    h("span.type", { title: target.typeName }, simpleName(target.typeName)),
    target.length && h("span.muted", null, `(${number(target.length)})`),
    link(target.objectId, linkAttributes),
    target.preview ? preview(Object.entries(target.preview)) : !target.length && h("span.muted", null, bytes(target.byteLength)),
  );
}

export const link = (id, attributes) => h("a.id", { href: `#/object/${id}`, ...attributes }, `#${id}`);

function preview(fields) {
  const parts = fields.flatMap(([name, cell], index) => [`${index ? ", " : ""}${visible(name)}: `, value(cell)]);
  return parts.length > 0 && h("span.preview", null, parts);
}

function value(cell) {
  const quote = { String: '"', Character: "'" }[cell.type] ?? "";
  const text = visible(quote ? cell.value.replaceAll("\\", "\\\\") : cell.value);
  return h(
    quote ? "span.text" : "span.value",
    { title: cell.type },
    quote,
    h("bdi", null, text),
    cell.fullLength ? ["…", h("span.muted", null, ` (${number(cell.fullLength)} characters)`)] : quote,
  );
}
