// The view of one object, as the top of a tree.
import { get } from "./api.js";
import { link, show, targetOf } from "./cells.js";
import { bytes, counted, h, heading, indexForm, number, simpleName, visible } from "./dom.js";
import { tree } from "./tree.js";

/** No node has more rows than this: a longer collection is split into ranges, and those again. */
const FAN_OUT = 100;

/** An object on a page of its own shows this much of a long text. */
const LONG_TEXT = 100_000;

export async function rootView() {
  const { objectId, namedRootsId } = await get("root");
  const caches = namedRootsId !== "0" && h("a.button", { href: `#/object/${namedRootsId}` }, "Caches");
  if (objectId === "0") return heading("No root", "This storage has no root object yet.", caches);
  return objectView(objectId, -1, caches);
}

/** Opens the ranges down to the element with the index `at`, if there is one. */
export async function objectView(id, at, tool) {
  const object = await get(`object/${id}`, { variableLength: FAN_OUT, valueLength: LONG_TEXT });
  const size = object.serialForm ? "serial form, " : object.length ? `${counted(object.length, "element", "elements")}, ` : "";
  const toIndex = (index) => location.assign(`#/object/${id}?at=${index}`);
  return [
    heading(
      [simpleName(object.typeName), " ", link(id)],
      [h("a", { href: `#/types/${object.typeId}` }, visible(object.typeName)), ` · ${size}${bytes(object.byteLength)}`],
      object.length > FAN_OUT && indexForm("Go to index", object.length, toIndex),
      tool,
    ),
    await tree(`Object ${id}`, childrenOf(object, at)),
    h("p.muted.keys", null, "Arrows move, open and close. Enter shows an object by itself."),
  ];
}

function childrenOf(object, at) {
  const fields = object.fields.map((field) => node(name(field.name, field.type), field.value));
  const elements = object.length > FAN_OUT ? ranges(object.objectId, 0, Number(object.length), at) : rows(object, at);
  const all = [...fields, ...elements];
  return all.length > 0 ? all : [{ content: h("span.null", null, "empty") }];
}

const name = (text, title) => h("span.name", { title }, visible(text));

function node(label, cell) {
  const id = targetOf(cell)?.objectId;
  return {
    content: [label, show(cell, { tabindex: -1 })].flat(),
    href: id && `#/object/${id}`,
    children: id && (async () => childrenOf(await get(`object/${id}`, { variableLength: FAN_OUT }), -1)),
  };
}

function ranges(id, from, to, at) {
  let span = FAN_OUT;
  while (span * FAN_OUT < to - from) span *= FAN_OUT;
  return Array.from({ length: Math.ceil((to - from) / span) }, (_, index) => {
    const start = from + index * span;
    const end = Math.min(to, start + span);
    const page = { variableOffset: start, variableLength: end - start };
    return {
      content: h("span.index", null, `[${number(start)} … ${number(end - 1)}]`),
      open: start <= at && at < end,
      children: async () => (end - start > FAN_OUT ? ranges(id, start, end, at) : rows(await get(`object/${id}`, page), at)),
    };
  });
}

function rows(object, at) {
  return (object.rows ?? []).map((cells, row) => {
    const index = Number(object.variableOffset) + row;
    return { ...element(h("span.index", null, object.serialForm ? `part ${index}` : `[${number(index)}]`), object.columns, cells), current: index === at };
  });
}

function element(index, columns, cells) {
  if (cells.length === 1) return node(index, cells[0]);
  const arrow = h("span.muted", null, "→");
  if (cells.length === 2 && !targetOf(cells[0])) return node([index, show(cells[0]), arrow], cells[1]);
  return {
    content: [index, show(cells[0], { tabindex: -1 }), arrow, show(cells[1], { tabindex: -1 })],
    children: async () => cells.map((cell, column) => node(name(columns[column]), cell)),
  };
}
