// The list of types, and the table of one.
import { addressOf, get } from "./api.js";
import { link, show } from "./cells.js";
import { bar, bytes, counted, h, heading, indexForm, number, simpleName, visible } from "./dom.js";

const PAGE = 100;

function table(headings, rows) {
  const head = h("thead", null, h("tr", null, headings));
  const body = h("tbody", null, rows.map((cells) => h("tr", null, cells)));
  return h("div.scroll", null, h("table", null, head, body));
}

const warning = (damage) => damage && h("p.error", { role: "alert" }, `Damaged objects are left out. ${damage}`);

export async function typesView() {
  const { types: all, damage } = await get("types");
  const types = all.filter((type) => type.entityCount !== "0").sort((a, b) => b.liveDataLength - a.liveDataLength);
  const hasVersions = (type) => types.some((other) => other !== type && other.typeName === type.typeName);
  const total = types.reduce((sum, type) => sum + Number(type.entityCount), 0);
  const rows = types.map((type) => [
    h(
      "td.wraps",
      null,
      h("a", { href: `#/types/${type.typeId}` }, visible(type.typeName)),
      hasVersions(type) && h("span.muted", null, ` (${visible(type.fields.join(", "))})`),
    ),
    h("td.number", null, number(type.entityCount)),
    h("td.number", null, bytes(type.liveDataLength)),
    h("td.share", null, bar(type.liveDataLength / types[0].liveDataLength, "live")),
  ]);
  return [
    heading("Types", `${counted(total, "object", "objects")} of ${counted(types.length, "type", "types")}, with those not collected yet`),
    warning(damage),
    table([h("th", null, "Type"), h("th.number", null, "Objects"), h("th.number", null, "Size"), h("td")], rows),
  ];
}

export async function tableView(typeId, offset) {
  const page = await get(`types/${typeId}/rows`, { offset, limit: PAGE });
  const count = Number(page.entityCount);
  const address = (first) => `#/types/${typeId}?offset=${first}`;
  const turn = (label, first, isThere) => h("a.button", { href: isThere ? address(first) : null, id: label.toLowerCase() }, label);
  const hasLength = page.rows.some((row) => row.length);
  const rows = page.rows.map((row) => [
    h("td", null, link(row.objectId)),
    ...(row.values?.map((cell) => h("td", null, show(cell))) ?? [h("td.error", { title: row.error }, row.error)]),
    hasLength && h("td", null, number(row.length)),
  ]);
  const shown = rows.length > 0 ? `${number(offset + 1)} to ${number(offset + rows.length)}` : "none";
  return [
    heading(
      simpleName(page.typeName),
      `${visible(page.typeName)} · ${shown} of ${number(count)}`,
      count > PAGE && indexForm("Go to row", count + 1, (row) => location.assign(address(Math.max(0, row - 1)))),
      turn("Previous", Math.max(0, Math.min(offset, count) - PAGE), offset > 0),
      turn("Next", offset + PAGE, offset + PAGE < count),
      h("a.button", { href: addressOf(`types/${typeId}/csv`), download: "" }, "Download CSV"),
    ),
    warning(page.damage),
    table(["Id", ...page.fields, ...(hasLength ? ["Elements"] : [])].map((name) => h("th", null, visible(name))), rows),
  ];
}
